//! A campaign's title, which is a stranger's text wherever it is shown.

use argus_testkit::User;
use argus_testkit::node::start_node;

const TITLE: &str = "=Café\u{1b}[2J\u{202e}";

#[tokio::test]
async fn a_title_is_shown_as_text_in_the_status_in_a_spreadsheet_and_in_a_verdict() {
    let (_node, url) = start_node().await;
    let [owner, licensee] = ["Alice", "Bob"].map(|name| User::new(name, &url));
    let long =
        format!("owner create photo.png --url http://a --bounty 1 --title {}", "é".repeat(65));
    owner.is_refused(&long, "130 bytes, and may have 128").await;
    let _service = owner.license(&licensee, &format!("--bounty 1 --title {TITLE}")).await;
    owner.is_refused("owner describe 0 --title Another", "another title already").await;

    let accused = owner.frame(0, &[(licensee.address(), licensee.undrawn(0))]).await;
    owner.wait_for(&accused.into()).await;
    licensee.run("licensee appeal 0").await;
    let genesis =
        owner.json(&format!("export 0 {} --output case", licensee.address())).await["genesis"]
            .take();
    let verify = format!("verify case --genesis {}", genesis.as_str().unwrap());
    for line in ["status", "status 0", &verify] {
        let said = owner.run(line).await;
        assert!(said.contains(r#""=Café\u{1b}[2J\u{202e}""#), "{said}");
    }
    for line in ["status 0", &verify] {
        assert_eq!(owner.json(line).await["title"], TITLE);
    }
    assert!(owner.run("status 0 --csv").await.ends_with(",'=Café\u{fffd}[2J\u{fffd}"));
}
