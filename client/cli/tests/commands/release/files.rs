//! The files of release 1 that are opened without its chain.

use std::fs;

use argus_client::Ticket;
use argus_testkit::node::start_node;
use argus_testkit::ports::NOWHERE;
use argus_testkit::programs::line_with;
use argus_testkit::release::{self, PASSPHRASE, assert_answers_as_released};
use argus_testkit::{User, files_under};

use super::Answers;

#[tokio::test]
async fn marked_files_verdicts_and_stores_are_read_as_they_were() {
    let (user, mut answers) = (User::offline().with_passphrase(PASSPHRASE), Answers::default());
    for folder in ["marked", "copies", "verdicts"] {
        user.inherit(folder, folder);
    }
    for file in ["marked", "copies"].iter().flat_map(|it| files_under(&user.path(it)).into_keys()) {
        let file = file.strip_prefix(user.path("")).unwrap().display();
        answers.of(&user, &format!("mark detect {file}")).await;
    }
    let genesis = fs::read_to_string(release::path("stores/owner/chain")).unwrap();
    for name in ["guilty", "exonerated"] {
        let verdict = user.json(&format!("verify verdicts/{name} --genesis {genesis}")).await;
        answers.keep(name, verdict);
    }

    user.inherit("stores/encrypted", "argus-data");
    user.inherit("stores/owner", "plain");
    for line in [
        "store backup backup",
        "store restore backup --store restored",
        "store encrypt --store restored",
        "store encrypt --store plain",
        "address",
        "rewards --bounty 1000 --informers 2",
        &format!("mark embed photo.png out.png --id {}", "7".repeat(32)),
        &format!("owner create photo.png --url http://{NOWHERE} --bounty 1 --dry-run"),
    ] {
        answers.of(&user, line).await;
    }
    assert_answers_as_released("files", &answers.0.into(), &[]);
}

#[tokio::test]
async fn a_new_campaign_a_withdrawal_and_a_ticket_are_told_as_they_were() {
    let (_node, url) = start_node().await;
    let ([owner, licensee], mut answers) =
        (["Alice", "Bob"].map(|name| User::new(name, &url)), Answers::default());
    let create = format!("owner create photo.png --url http://{NOWHERE} --bounty 1 --versions 2");
    answers.of(&owner, &create).await;
    let (withdrawn, own) = (licensee.address(), owner.address());
    owner.run(&format!("owner grant 0 {withdrawn} {own}")).await;
    answers.of(&owner, &format!("owner settle 0 {withdrawn}")).await;

    owner.run("licensee accept 0").await;
    let mark = owner.mark(0, &owner, 0).await;
    owner.run(&format!("mark embed photo.png found.png --id {mark}")).await;
    let report = format!("report found.png --sponsored {own} --json");
    let mut reporting = owner.command(&report).spawn().unwrap();
    let printed = line_with("{", reporting.stdout.as_mut().unwrap()).await;
    answers.keep("report --sponsored", serde_json::from_str(&printed).unwrap());
    assert_answers_as_released("new", &answers.0.into(), &["ticket"]);
}

/// The last is sent in `campaigns`. The others have had their period.
#[test]
fn tickets_are_read_and_written_as_they_were() {
    let text = fs::read_to_string(release::path("tickets.txt")).unwrap();
    let tickets = Vec::from_iter(text.lines().map(|line| line.parse::<Ticket>().unwrap()));
    use Ticket::*;
    assert!(matches!(
        tickets[..],
        [Commit { campaign: 3, .. }, Reveal(_), Claim { campaign: 3, .. }]
    ));
    assert!(tickets.iter().map(Ticket::to_string).eq(text.lines()));
}
