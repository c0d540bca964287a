//! A leaker who lists their mark in slow campaigns of their own, to tie up informers' deposits.

use argus_client::{ARG, Account, Commitment, Mark, Signer, Terms, Ticket};
use argus_primitives::{Blinding, Opening};
use argus_testkit::calls::{Call, Target, account, best_block};
use argus_testkit::node::start_node;
use argus_testkit::ports::NOWHERE;
use argus_testkit::programs::finish;
use argus_testkit::{User, Watch};

/// Makes campaigns 1 to 3 with a period of a year and a far larger bounty, and campaign 4, which is
/// quick and pays nothing.
async fn set_out(leaker: &User, url: &str, mark: Mark) {
    let evidence = Opening { version: 0, blinding: Blinding([9; 32]) }.evidence().unwrap();
    let (year, marks) = (Terms::MAX_LENGTH, vec![*mark.as_bytes(), [0; 16]]);
    for (campaign, (period_length, bounty)) in
        (1..).zip([(year, 500), (year, 600), (year, 700), (10, 0)])
    {
        let terms = Terms {
            versions: 2,
            periods: 100,
            period_length,
            appeal_window: 10,
            bounty: bounty * ARG,
            guaranteed: bounty * ARG,
            ranks: 20,
            owner_bond: 0,
            licensee_bond: 0,
        };
        let (scope, licensee) = (leaker.scope(campaign).await, account("Bob"));
        let manifest = Vec::from_iter(marks.iter().map(|it| scope.version_root(it, terms.periods)));
        let calls = [
            Call::argus(0, (terms, [0u8; 32], format!("http://{NOWHERE}"))),
            Target { campaign, scope, terms, licensee, marks: marks.clone() }.grant(),
            Call::argus(2, (campaign, evidence)),
            Call::argus(10, (campaign, licensee, manifest)),
        ];
        Call::batch(calls).send(url, "Bob").await;
    }
    leaker.wait_for(&best_block(url).await.into()).await;
}

#[tokio::test]
async fn slow_decoys_get_neither_the_first_deposit_nor_the_last() {
    let (_node, url) = start_node().await;
    let [owner, leaker, poor, rich] =
        ["Alice", "Bob", "Poor", "Dave"].map(|name| User::new(name, &url));
    let _service = owner.license(&leaker, "--bounty 0.3").await;
    let copy = leaker.path(&leaker.run("licensee fetch 0").await);
    let mark = leaker.run(&format!("mark detect {}", copy.display())).await.parse().unwrap();
    set_out(&leaker, &url, mark).await;
    let alice = Signer::from_uri("//Alice").unwrap();
    owner.chain().await.transfer(&alice, Account(account("Poor")), ARG * 12 / 100).await.unwrap();

    let report = async |user: &User| {
        let (paid, said) =
            finish(user.command(&format!("report {} --json", copy.display())).spawn().unwrap())
                .await;
        assert_eq!(serde_json::from_str::<serde_json::Value>(&paid).unwrap()["campaign"], 0);
        assert!(
            said.contains("Campaign 0: holding 0.1 ARG until the reveal, from block"),
            "{said}"
        );
        assert!(said.contains("Campaign 4: left out, as it pays less than the fees"), "{said}");
        said
    };
    let (poors, richs) = tokio::join!(report(&poor), report(&rich));
    assert_eq!(poors.matches("it would lock the last deposit").count(), 3, "{poors}");
    assert_eq!(richs.matches("its reveal is due only from block").count(), 3, "{richs}");
    assert_eq!([poor.funds().await.held, rich.funds().await.held], [0, 3 * ARG / 10]);
    assert!(poor.files().keys().all(|path| !path.to_string_lossy().contains("informer/")));

    let ticket = Ticket::Commit { campaign: 1, period: 0, commitment: Commitment([1; 32]) };
    poor.is_refused(&format!("sponsor {ticket}"), "last deposit").await;
    let (_, said) =
        finish(poor.command(&format!("sponsor {ticket} --last-deposit")).spawn().unwrap()).await;
    assert!(said.contains("holding 0.1 ARG") && said.contains("in 364d 23h"), "{said}");
}

#[tokio::test]
async fn a_watcher_reveals_a_report_that_was_left_committed_when_its_period_comes() {
    let (_node, url) = start_node().await;
    let [owner, leaker, informer] = ["Alice", "Bob", "Dave"].map(|name| User::new(name, &url));
    let (_, _service) = owner.launch("--bounty 1 --versions 4 --period-length 80").await;
    owner.run(&format!("owner grant 0 {}", leaker.address())).await;
    let copy = leaker.receive("0").await;

    assert!(informer.kill_once_sent(&format!("report {}", copy.display())).await);
    assert_eq!(Watch::start(&informer, "").tells("reported").await["rank"], 1);
    assert_eq!(informer.funds().await.held, 0);
}
