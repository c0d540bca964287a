//! The guides for the three roles, run block by block.

use std::collections::BTreeMap;
use std::fs;

use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use argus_testkit::programs::{finish, line_with, program};
use argus_testkit::{User, files_under, in_repository, text_of};
use tokio::process::Child;

/// Someone who follows one guide.
struct Reader {
    user: User,
    /// The shell blocks that are still to be run, by heading.
    blocks: BTreeMap<String, String>,
}

impl Reader {
    fn new(name: &str, url: &str, guide: &str) -> Self {
        let block = |section: &str| {
            let (heading, text) = section.split_once('\n')?;
            let blocks = text.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
            Some((heading.to_owned(), blocks.collect::<String>())).filter(|it| !it.1.is_empty())
        };
        Self {
            user: User::new(name, url),
            blocks: guide.split("\n## ").filter_map(block).collect(),
        }
    }

    fn start(&mut self, heading: &str, prefix: &str) -> Child {
        let block = self.blocks.remove(heading).expect(heading);
        let argus = program("argus");
        let programs = argus.parent().unwrap().display();
        let mut shell = self.user.program("bash");
        shell.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()));
        shell.env("BOB", User::new("Bob", "").address()).env("ARGUS_PASSPHRASE", "for the guide");
        shell.args(["-euc", &format!("{prefix}{block}")]).spawn().unwrap()
    }

    async fn follow(&mut self, heading: &str) -> String {
        finish(self.start(heading, "")).await.0
    }

    /// Starts a block that is one command, which runs until it is dropped.
    async fn leave_running(&mut self, heading: &str, ready: &str) -> Child {
        let mut running = self.start(heading, "exec ");
        line_with(ready, running.stdout.as_mut().unwrap()).await;
        running
    }
}

#[tokio::test]
async fn the_commands_of_each_guide_play_one_campaign() {
    let (_node, url) = start_node().await;
    // The only edits: a free port, and a campaign that ends within the test.
    let owners_guide =
        text_of("docs/owner.md").replace("127.0.0.1:9955", &free_address().to_string()).replace(
            "--duration 180d --appeal-window 14d",
            "--duration 100s --periods 10 --appeal-window 10s",
        );
    let mut owner = Reader::new("Alice", &url, &owners_guide);
    let mut licensee = Reader::new("Bob", &url, &text_of("docs/licensee.md"));
    let mut informer = Reader::new("Eve", &url, &text_of("docs/informer.md"));
    let roster = format!("Name,Address\nBob,{}\n", licensee.user.address());
    fs::write(owner.user.path("licensees.csv"), roster).unwrap();

    assert_eq!(owner.follow("Look at a copy").await, "preview.png");
    owner.follow("Create a campaign").await;
    owner.follow("Grant licenses").await;
    owner.follow("Put bundles on a static host").await;
    assert!(owner.user.find("www/v1/bundles/").is_file());
    let _service = owner.leave_running("Serve the copies", "serving").await;
    licensee.follow("Accept and fetch").await;
    let copy = image::open(licensee.user.path("copy.png")).unwrap();
    copy.save(informer.user.path("found.jpg")).unwrap();
    assert!(informer.follow("Report").await.contains("rank 1, paid"));
    informer.follow("Keep the manifests available").await;
    licensee.follow("Keep the store").await;
    let _defense = licensee.leave_running("Watch for an accusation", "accused").await;

    let _chores = owner.leave_running("Let it run", "settled").await;
    assert!(informer.follow("Claim the rest").await.starts_with("paid"));
    assert!(owner.follow("Show what happened").await.contains("CONVICTED"));
    assert!(fs::read_to_string(owner.user.path("status.csv")).unwrap().contains("Bob,"));
    for reader in [owner, licensee, informer] {
        assert!(reader.blocks.is_empty(), "not run: {:?}", reader.blocks);
    }
}

#[test]
fn each_test_that_the_security_page_names_exists() {
    let folders = [
        "client/cli/tests",
        "client/lib/src",
        "client/watermark/tests/works",
        "pallets/argus/src",
        "pallets/argus/proof/src",
        "runtime/src",
    ];
    let files = folders.iter().flat_map(|folder| files_under(&in_repository(folder)).into_values());
    let source = String::from_utf8(files.flatten().collect()).unwrap();

    let page = text_of("docs/security.md");
    let names =
        Vec::from_iter(page.lines().filter_map(|row| row.strip_suffix("` |")?.rsplit('`').next()));
    assert!(names.len() > 60);
    for name in names {
        assert!(source.contains(&format!("fn {name}()")), "{name}");
    }
}
