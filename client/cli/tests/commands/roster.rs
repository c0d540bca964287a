//! Many licensees in one command.

use std::fs;

use argus_client::{ARG, Account};
use argus_testkit::User;
use argus_testkit::node::start_node;

#[tokio::test]
async fn a_roster_of_a_thousand_is_checked_granted_across_a_kill_and_exported() {
    let (_node, url) = start_node().await;
    let owner = User::new("Alice", &url);
    let (_, _service) = owner.launch("--bounty 2 --versions 2 --periods 10").await;
    let address = |number: u32| Account(std::array::from_fn(|at| number.to_le_bytes()[at % 4]));
    let mut roster = format!("Licensees\r\nName;Address\r\n=SUM(A1);{}\r\n", address(1));
    roster.extend((2..=1_000).map(|number| format!("Shop {number};{}\r\n", address(number))));
    fs::write(owner.path("roster.csv"), &roster).unwrap();
    fs::write(owner.path("bad.csv"), format!("{roster}Again;{}", address(7))).unwrap();

    let grant = "owner grant 0 --roster roster.csv";
    owner.is_refused("owner grant 0 --roster bad.csv", "row 1003: the same account as row 9").await;
    let plan = owner.run(&format!("{grant} --dry-run")).await;
    assert!(plan.contains("Shop 1000") && plan.contains("would lock 2,100 ARG"), "{plan}");
    assert_eq!(owner.funds().await.held, ARG + ARG / 10);

    assert!(owner.kill_once_sent(grant).await);
    owner.run(grant).await;
    assert_eq!(owner.funds().await.held, 2_101 * ARG + ARG / 10);
    assert_eq!(owner.run(grant).await, "offered 0 licenses, and 1000 had been granted before");

    let sheet = owner.run("status 0 --csv --roster roster.csv").await;
    assert_eq!(
        sheet.lines().filter(|row| row.ends_with(",Offered,,0,2,0,false,host")).count(),
        1_000
    );
    assert!(sheet.contains(&format!("\n'=SUM(A1),{},", address(1))));
}
