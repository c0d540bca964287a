//! An informer who has only a file, and an owner who takes the manifests offline.

use std::fs;

use argus_testkit::User;
use argus_testkit::node::start_node;
use argus_testkit::ports::free_address;
use serde_json::Value;

#[tokio::test]
async fn a_manifest_comes_from_its_host_a_mirror_a_folder_or_a_block() {
    let (_node, url) = start_node().await;
    let [owner, licensee, keeper] = ["Alice", "Bob", "Charlie"].map(|name| User::new(name, &url));
    let terms = "--bounty 10 --versions 65536 --periods 60 --period-length 10";
    let (_, service) = owner.launch(terms).await;
    owner.run(&format!("owner grant 0 {}", licensee.address())).await;
    let copy = licensee.receive("0").await;
    let informer = || {
        let informer = User::new("Dave", &url);
        fs::copy(&copy, informer.path("found.png")).unwrap();
        informer
    };
    let finds = async |options: &str| {
        let leak = informer().json(&format!("report found.png --dry-run {options}")).await;
        assert_eq!((&leak["licensee"], &leak["rank"]), (&licensee.address().into(), &1.into()));
    };
    let availability =
        async || -> Value { keeper.json("status 0").await["licenses"][0]["manifest"].take() };

    assert_eq!(availability().await, "host");
    informer().is_refused("report found.png --private-hosts false", "a private address").await;
    licensee.run("licensee fetch 0 --private-hosts false").await;
    keeper.run("manifests fetch 0").await;
    drop(service);
    informer().is_refused("report found.png", "cannot download").await;
    assert_eq!(availability().await, "missing");

    let address = free_address();
    let mirror = owner.serve("0", address).await;
    finds(&format!("--mirror http://{address} --private-hosts false")).await;
    drop(mirror);
    finds(&format!("--mirror {}", keeper.path("argus-data/cache").display())).await;
    finds(&format!("--mirror {}", keeper.path("argus-data/cache/v1/manifests").display())).await;

    let publish = format!("manifests publish 0 {}", licensee.address());
    informer().is_refused(&publish, "cannot download").await;
    keeper.run(&publish).await;
    let funds = keeper.funds().await;
    keeper.run(&publish).await;
    assert_eq!((keeper.funds().await, availability().await), (funds, "chain".into()));

    // The folder has the leak twice, and an unmarked photo.
    let informer = informer();
    fs::create_dir(informer.path("deeper")).unwrap();
    fs::copy(&copy, informer.path("deeper/again.png")).unwrap();
    assert_eq!(informer.json("report .").await["rank"], 1);
}
