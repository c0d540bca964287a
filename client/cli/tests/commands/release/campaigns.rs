//! The campaigns that release 1 left in the middle, carried on by today's node and command.

use std::fs;

use argus_testkit::http::ask;
use argus_testkit::ports::free_address;
use argus_testkit::programs::line_with;
use argus_testkit::release::{self, PASSPHRASE, assert_answers_as_released_but, resume_chain};
use argus_testkit::{User, Watch};
use serde_json::{Value, json};
use tokio::join;
use tokio::process::Child;

use super::{Answers, ENDED, WORKS};

/// What depends on the block or the port, and the sentences that are meant for people.
const VARYING: &[&str] = &["block", "now", "period", "time", "message", "link", "verdict"];

struct Cast {
    url: String,
    owner: User,
    leaker: User,
    framed: User,
    informer: User,
    stranger: User,
}

#[tokio::test]
async fn each_role_carries_on_from_its_store_to_the_end() {
    let (_node, url) = resume_chain().await;
    let with_store = |name, store| {
        let user = User::new(name, &url);
        user.inherit(&format!("stores/{store}"), "argus-data");
        user
    };
    let cast = Cast {
        owner: with_store("Alice", "owner"),
        leaker: with_store("Bob", "licensee"),
        framed: with_store("Charlie", "encrypted").with_passphrase(PASSPHRASE),
        informer: with_store("Dave", "informer"),
        stranger: User::new("Eve", &url),
        url: url.clone(),
    };
    cast.owner.inherit("originals", "");
    cast.owner.inherit("copies", "");
    cast.stranger.inherit("copies", "");

    let mut answers = Answers::default();
    cast.read_the_chain(&mut answers).await;
    cast.reopen_saved_answers().await;
    let (mirrors, _services) = cast.serve_and_fetch(&mut answers).await;
    let parts = join!(cast.defend(), cast.inform(), cast.report(&mirrors), cast.license(&mirrors));
    for part in <[_; 4]>::from(parts) {
        answers.0.extend(part.0);
    }
    cast.close(&mut answers).await;
    // No license here has anything left to release, so a watcher no longer pays to settle one. The
    // test of watchers compares that event.
    assert_answers_as_released_but("campaigns", &answers.0.into(), VARYING, &["settled"]);
}

impl Cast {
    async fn read_the_chain(&self, answers: &mut Answers) {
        let (leaker, informer) = (self.leaker.address(), self.informer.address());
        for line in ["status", "status 0", &format!("status {ENDED}")] {
            answers.of(&self.stranger, line).await;
        }
        for (method, params) in [
            ("argus_campaign", json!([0])),
            ("argus_licenses", json!([0, null, 2])),
            ("argus_dues", json!([ENDED, informer])),
            ("argus_nextReward", json!([0, leaker])),
        ] {
            answers.keep(method, ask(&self.url, method, params).await.unwrap());
        }
        let proof = ask(&self.url, "argus_proveLicense", json!([0, leaker])).await.unwrap();
        answers.keep("argus_proveLicense", json!({ "verdict": proof }));
    }

    /// No service runs yet, so these come from the saved answers and the cached bundles.
    async fn reopen_saved_answers(&self) {
        for (id, (_, extension)) in WORKS.into_iter().enumerate() {
            let copy = self.leaker.path(&self.leaker.run(&format!("licensee fetch {id}")).await);
            let released = release::path(&format!("copies/{id}.{extension}"));
            assert!(fs::read(copy).unwrap() == fs::read(released).unwrap(), "{extension}");
        }
    }

    /// Returns the options that lead to the services, and the services.
    async fn serve_and_fetch(&self, answers: &mut Answers) -> (String, Vec<Child>) {
        let (mut mirrors, mut services) = (String::new(), Vec::new());
        for id in 0..WORKS.len() {
            let address = free_address();
            let serve = format!("owner serve {id} --listen {address} --json");
            let mut service = self.owner.command(&serve).spawn().unwrap();
            let said = line_with("{", service.stdout.as_mut().unwrap()).await;
            let mut said: Value = serde_json::from_str(&said).unwrap();
            assert_eq!(said["url"].take(), format!("http://{address}"));
            answers.keep(&format!("owner serve {id}"), said["campaign"].take());

            let mirror = format!(" --mirror http://{address}");
            let fetch = format!("licensee fetch {id} --service http://{address} {mirror}");
            let fetched = answers.keep(&format!("fetch {id}"), self.framed.json(&fetch).await);
            let copy = fetched["copy"].as_str().unwrap();
            answers.of(&self.framed, &format!("mark detect {copy}")).await;
            mirrors += &mirror;
            services.push(service);
        }
        (mirrors, services)
    }

    /// The licensee with the encrypted store stands accused in campaigns 0 and 1.
    async fn defend(&self) -> Answers {
        let mut answers = Answers::default();
        answers.of(&self.framed, "licensee appeal 1").await;
        let mut watch = Watch::start(&self.framed, "");
        for event in ["watching", "accused", "exonerated"] {
            answers.keep(event, watch.tells(event).await);
        }
        answers
    }

    /// The informer has a report to finish and a reward to claim, and a stranger has a ticket.
    async fn inform(&self) -> Answers {
        let mut answers = Answers::default();
        let tickets = fs::read_to_string(release::path("tickets.txt")).unwrap();
        let sponsor = format!("sponsor {}", tickets.lines().last().unwrap());
        answers.keep("sponsor", User::new("Eve//stash", &self.url).json(&sponsor).await);

        let mut watch = Watch::start(&self.informer, "");
        for event in ["reported", "claimed"] {
            answers.keep(event, watch.tells(event).await);
        }
        answers.of(&self.informer, &format!("claim {ENDED}")).await;
        answers
    }

    /// A stranger finds the program, and the owner finds copies whose public mark is overwritten.
    async fn report(&self, mirrors: &str) -> Answers {
        let (mut answers, stranger) = (Answers::default(), &self.stranger);
        let report = format!("report 2.elf {mirrors}");
        answers.keep("report --dry-run", stranger.json(&format!("{report} --dry-run")).await);
        let cache = format!("manifests fetch 2 {mirrors}");
        answers.keep("manifests fetch", stranger.json(&cache).await);

        let trace = async |line| self.owner.json(&format!("owner trace {line}")).await;
        answers.keep("trace 1", trace("1 speech.flac overwritten.flac").await);
        let (reported, traced) =
            join!(stranger.json(&report), trace("0 picture.png overwritten.png --report"));
        answers.keep("report", reported);
        answers.keep("trace 0", traced);

        answers.of(stranger, &format!("manifests publish 2 {}", self.leaker.address())).await;
        answers.keep("cleared", Watch::start(stranger, "").tells("cleared").await);
        answers
    }

    /// An offer of release 1 is accepted, and its campaign takes a new licensee.
    async fn license(&self, mirrors: &str) -> Answers {
        let mut answers = Answers::default();
        let [offered, poor] = ["Ferdie", "Poor"].map(|name| User::new(name, &self.url));
        let accept = format!("licensee accept 0 {mirrors}");
        answers.keep("accept", offered.json(&accept).await);
        answers.keep("failed", Watch::start(&offered, "--store empty").tells("failed").await);

        let roster = format!("Name,Address\nA shop,{}\n", poor.address());
        fs::write(self.owner.path("roster.csv"), roster).unwrap();
        answers.of(&self.owner, "owner grant 0 --roster roster.csv --dry-run").await;
        answers.of(&self.owner, "owner grant 0 --roster roster.csv").await;
        poor.fund(&poor.chain().await, 6).await;
        poor.run(&accept).await;
        let mut low = Watch::start(&poor, "").tells("low_funds").await;
        // What is left depends on the fee.
        assert!(low["free"].take().as_str().unwrap().parse::<u64>().is_ok());
        answers.keep("low_funds", low);
        answers
    }

    async fn close(&self, answers: &mut Answers) {
        let (owner, leaker) = (&self.owner, self.leaker.address());
        let past = User::new("Bob//stash", &self.url).address();
        let now = owner.chain().await.finalized().await.unwrap().block();
        answers.of(owner, &format!("owner settle {ENDED} {past} --print")).await;
        answers.of(owner, &format!("owner settle {ENDED} {past}")).await;
        owner.wait_for(&(now + 11).into()).await;
        let confirm = |id| format!("owner confirm {id} {leaker}");
        answers.of(owner, &confirm(0)).await;
        owner.run(&confirm(1)).await;
        let mut watch = Watch::start(owner, "");
        answers.keep("convicted", watch.tells("convicted").await);

        for id in 0..WORKS.len() {
            let file = answers.of(owner, &format!("export {id} {leaker} -o {id}.verdict")).await;
            let genesis = file["genesis"].as_str().unwrap();
            let verdict = owner.json(&format!("verify {id}.verdict --genesis {genesis}")).await;
            assert_eq!(verdict["status"], "Guilty");
            answers.keep(&format!("verify {id}"), verdict);
        }
    }
}
