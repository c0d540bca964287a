//! What an operator's tools read: the node's `argus_*` methods, and the service's health and metrics.

use argus_testkit::User;
use argus_testkit::http::{ask, client, get};
use argus_testkit::node::{start_node, start_node_with};
use argus_testkit::rewards::reference_payouts;
use serde_json::{Value, json};

#[tokio::test]
async fn a_campaign_is_read_over_json_rpc_and_its_service_is_monitored() {
    let (node, url) = start_node().await;
    let [owner, licensee, offered, informer] =
        ["Alice", "Bob", "Charlie", "Dave"].map(|name| User::new(name, &url));
    let (_, _service) = owner.launch("--bounty 1000000 --versions 50 --period-length 10").await;
    owner.run(&format!("owner grant 0 {} {}", licensee.address(), offered.address())).await;
    licensee.run("licensee accept 0").await;
    let copy = licensee.path(&licensee.run("licensee fetch 0").await);

    let campaign = ask(&url, "argus_campaign", json!([0])).await.unwrap();
    assert_eq!(campaign["owner"], owner.address());
    assert_eq!(campaign["terms"]["bounty"], "1000000000000000000");
    let [now, start] = ["now", "start"].map(|key| campaign[key].as_u64().unwrap());
    assert_eq!(campaign["period"], (now - start) / 10);

    let first = ask(&url, "argus_licenses", json!([0, null, 1])).await.unwrap();
    let second = ask(&url, "argus_licenses", json!([0, first["next"]])).await.unwrap();
    let mut statuses = [&first, &second].map(|page| page["items"][0]["status"].as_str().unwrap());
    statuses.sort_unstable();
    assert_eq!((statuses, &second["next"]), (["Normal", "Offered"], &Value::Null));

    let (b1, b2) = reference_payouts(1).remove(0);
    let reward = ask(&url, "argus_nextReward", json!([0, licensee.address()])).await;
    assert_eq!(reward, Ok(json!({ "rank": 1, "b1": b1, "b2": b2 })));
    informer.run(&format!("report {}", copy.display())).await;
    let dues = ask(&url, "argus_dues", json!([0, informer.address()])).await.unwrap();
    let due = json!({
        "licensee": licensee.address(), "rank": 1, "b1": b1, "b2": b2,
        "claimed": false, "claimable": false,
    });
    assert_eq!(dues, json!({ "items": [due], "next": null }));

    for (method, params, code) in [
        ("argus_campaign", json!([0, format!("0x{}", "1".repeat(64))]), 9000),
        ("argus_campaign", json!([u32::MAX]), 9001),
        ("argus_nextReward", json!([0, owner.address()]), 9002),
        ("argus_licenses", json!([0, null, u32::MAX]), 9003),
        ("argus_dues", json!([0, owner.address(), null, 0]), 9003),
        ("argus_nextReward", json!([0, offered.address()]), 9004),
        ("argus_licenses", json!([0, null, u64::MAX]), -32602),
        ("argus_campaign", json!([-1]), -32602),
        ("argus_campaign", json!([]), -32602),
        ("argus_dues", json!([0, "Dave"]), -32602),
        ("argus_dues", json!([0, "z".repeat(1_000_000)]), -32602),
    ] {
        assert_eq!(ask(&url, method, params).await, Err(code), "{method}");
    }

    let service = campaign["url"].as_str().unwrap();
    assert_eq!(ask(service, "argus_deliver", json!([""])).await, Err(1));
    assert_eq!(get(format!("{service}/health")).await, (200, "ok\n".into()));
    let (_, metrics) = get(format!("{service}/metrics")).await;
    for line in [
        "argus_service_healthy 1",
        "argus_service_answer_seconds_count 1",
        "argus_service_requests_total{outcome=\"answered\"} 1",
        "argus_service_requests_total{outcome=\"refused\"} 1",
    ] {
        assert!(metrics.lines().any(|found| found == line), "no {line} in {metrics}");
    }

    drop(node);
    assert_eq!(get(format!("{service}/health")).await.0, 503);
    assert!(get(format!("{service}/metrics")).await.1.contains("argus_service_healthy 0"));
}

#[tokio::test]
async fn over_http_a_page_is_allowed_only_by_its_exact_origin() {
    let named = "http://localhost:5180";
    let (_node, url) = start_node_with(&[&format!("--rpc-cors={named},http://127.0.0.1:*")]).await;
    for (origin, is_allowed) in [(named, true), ("http://127.0.0.1:5180", false)] {
        let response = client().post(url.replace("ws:", "http:")).header("origin", origin).send();
        let headers = response.await.unwrap().headers().clone();
        assert_eq!(headers.contains_key("access-control-allow-origin"), is_allowed, "{origin}");
    }
}
