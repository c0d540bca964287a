//! `argus owner trace`, against licensees who mix their copies.

use std::fs;

use argus_testkit::User;
use argus_testkit::node::start_node;
use argus_testkit::samples::{PHOTO, SPEECH};
use argus_testkit::shell::shell;
use futures::future::join_all;
use serde_json::Value;

#[tokio::test]
async fn three_who_keep_the_value_that_differs_are_named_and_reported_and_the_fourth_is_not() {
    let (_node, url) = start_node().await;
    let owner = User::new("Alice", &url);
    let licensees = ["Bob", "Charlie", "Dave", "Eve"].map(|name| User::new(name, &url));
    let addresses = licensees.each_ref().map(User::address);
    let (_, _service) = owner.launch("--bounty 1 --versions 50 --period-length 10").await;
    owner.run(&format!("owner grant 0 {}", addresses.join(" "))).await;
    let copies = join_all(licensees.iter().map(|licensee| licensee.receive("0"))).await;

    let [mut mixed, second, third] =
        [0, 1, 2].map(|it| image::open(&copies[it]).unwrap().into_rgb8());
    for ((value, &second), &third) in mixed.iter_mut().zip(second.iter()).zip(third.iter()) {
        let mut all = [*value, second, third];
        all.sort();
        *value = all[0] + (all[2] - all[1]);
    }
    image::imageops::crop(&mut mixed, 9, 14, 570, 380)
        .to_image()
        .save(owner.path("found.png"))
        .unwrap();

    let said = owner.run("owner trace 0 photo.png found.png --report --json").await;
    let named =
        Vec::from_iter(said.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    assert!(!named.is_empty());
    for leaker in &named {
        assert!(addresses[..3].iter().any(|address| leaker["licensee"] == *address), "{leaker}");
        assert!(leaker["chance"].as_f64().unwrap() < 1e-6, "{leaker}");
        assert!((0.85..0.95).contains(&leaker["found"].as_f64().unwrap()), "{leaker}");
    }
    for license in owner.json("status 0").await["licenses"].as_array().unwrap() {
        let is_named = named.iter().any(|leaker| leaker["licensee"] == license["licensee"]);
        assert_eq!(license["status"], if is_named { "Accused" } else { "Normal" });
    }

    fs::write(owner.path("other.flac"), SPEECH).unwrap();
    owner.is_refused("owner trace 0 photo.png other.flac", "other.flac is not this work").await;
}

#[tokio::test]
async fn a_licensee_gets_a_jpeg_of_a_jpeg_or_the_format_that_the_name_picks() {
    let (_node, url) = start_node().await;
    let (owner, licensee) = (User::new("Alice", &url), User::new("Bob", &url));
    let script = "magick in -quality 90 out.jpg; exiftool -q -overwrite_original -IPTC:CopyrightNotice=Mine out.jpg";
    fs::write(owner.path("photo.png"), shell(PHOTO, script)).unwrap();
    let _service = owner.license(&licensee, "--bounty 1 --strength strong").await;

    assert_eq!(licensee.run("licensee fetch 0").await, "campaign-0.jpg");
    let mark = licensee.run("mark detect campaign-0.jpg").await;
    for (asked, name, magic, dropped) in [
        ("a.tif", "a.tif", &b"II*"[..], 0),
        ("b.webp", "b.webp", b"RIFF", 1),
        ("c.gif", "c.gif.jpg", b"\xff\xd8", 0),
    ] {
        let said = licensee.json(&format!("licensee fetch 0 --output {asked}")).await;
        assert_eq!(
            (said["copy"].as_str(), said["dropped"].as_array().map(Vec::len)),
            (Some(name), Some(dropped))
        );
        assert!(fs::read(licensee.path(name)).unwrap().starts_with(magic));
        assert_eq!(licensee.run(&format!("mark detect {name}")).await, mark);
    }
}

#[tokio::test]
async fn creating_says_what_a_file_resists_and_how_large_its_bundle_is() {
    let (_node, url) = start_node().await;
    let owner = User::new("Alice", &url);
    let create = |colluders| {
        format!(
            "owner create photo.png --url http://127.0.0.1:1 --bounty 1 --colluders {colluders}"
        )
    };
    owner.is_refused(&create(3), "use 1, 4 or 8").await;

    let eight = owner.command(&create(8)).output().await.unwrap();
    let said = String::from_utf8(eight.stderr).unwrap();
    assert!(
        said.contains("up to 6 licensees who mix their copies: this work has no room"),
        "{said}"
    );
    let one = owner.json(&create(1)).await;
    assert_eq!((&one["campaign"], &one["resists"]), (&1.into(), &1.into()));
    let is_that_bundle =
        |bytes: &Vec<u8>| bytes.starts_with(b"ARGUSBDL\x02") && one["bundle_bytes"] == bytes.len();
    assert_eq!(owner.files().values().filter(|bytes| is_that_bundle(bytes)).count(), 1);
}
