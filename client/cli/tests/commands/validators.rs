//! Validators who are replaced by force, or vote twice.

use std::time::Duration;

use argus_testkit::User;
use argus_testkit::calls::{Call, account, best_block, reach, storage_key, stored};
use argus_testkit::http::ask;
use argus_testkit::validator::Validator;
use codec::Encode;
use serde_json::json;
use tokio::time::{sleep, timeout};

use crate::defense::frame;

/// Has governance use `grandpa.note_stalled`, and waits until the new validators finalize.
async fn force_a_change(user: &User, url: &str) {
    let last_final = user.chain().await.finalized().await.unwrap().block();
    Call::new(21, 2, (2u32, last_final)).as_root().send(url, "Alice").await;
    // The next session begins within ten blocks.
    user.wait_for(&(best_block(url).await + 14).into()).await;
}

async fn until_alice_is_alone(url: &str) {
    let alone = async {
        while stored(url, &storage_key("Session", "Validators")).await
            != vec![account("Alice")].encode()
        {
            sleep(Duration::from_secs(1)).await;
        }
    };
    timeout(Duration::from_secs(300), alone).await.unwrap();
}

#[tokio::test]
async fn a_verdict_is_exported_after_a_forced_change_and_says_what_is_trusted() {
    let [alice, bob] = Validator::pair().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &alice.url));
    let _service = owner.license(&licensee, "--bounty 1").await;
    owner.wait_for(&frame(&owner, &licensee).await.into()).await;
    licensee.run("licensee appeal 0").await;
    let export = format!("export 0 {} -o case", licensee.address());

    force_a_change(&owner, &alice.url).await;
    let file = owner.json(&export).await;
    let verify = format!("verify case --genesis {}", file["genesis"].as_str().unwrap());
    assert!(
        file["checkpoint"].is_null()
            && owner.run(&verify).await.contains("nothing more is trusted")
    );

    drop(bob);
    Call::new(31, 3, (0u8, account("Bob"), 0u16)).as_root().send(&alice.url, "Alice").await;
    until_alice_is_alone(&alice.url).await;
    reach(&alice.url, best_block(&alice.url).await + 1).await;
    force_a_change(&owner, &alice.url).await;
    let checkpoint = owner.json(&export).await["checkpoint"].take();
    owner.fails(&verify, 1, "changed by force").await;
    owner.fails(&format!("{verify} --checkpoint {}", "7".repeat(64)), 1, "changed by force").await;

    let verdict =
        owner.json(&format!("{verify} --checkpoint {}", checkpoint.as_str().unwrap())).await;
    assert_eq!((&verdict["status"], &verdict["validators"]), (&json!("Exonerated"), &json!(1)));
    let own_source = ask(&alice.url, "chain_getBlockHash", json!([verdict["checkpoint_block"]]));
    assert_eq!(own_source.await, Ok(checkpoint));
}

/// Two nodes with Bob's keys each author a block in his slots, and each vote for their own.
#[tokio::test]
async fn a_validator_who_votes_twice_is_reported_by_the_others_and_removed() {
    let [alice, _bob] = Validator::pair().await;
    let _twin = alice.join("--bob").await;
    until_alice_is_alone(&alice.url).await;
}
