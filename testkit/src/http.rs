//! Plain requests to a node or a service.

use serde_json::{Value, json};

/// A client that goes through no proxy.
pub fn client() -> reqwest::Client {
    reqwest::Client::builder().no_proxy().tls_built_in_root_certs(false).build().unwrap()
}

/// The result of a JSON-RPC call, or the code of its error.
pub async fn ask(url: &str, method: &str, params: Value) -> Result<Value, i64> {
    let request = json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params });
    let post =
        client().post(url.replace("ws:", "http:")).header("content-type", "application/json");
    let body = post.body(request.to_string()).send().await.unwrap().bytes().await.unwrap();
    let mut answer: Value = serde_json::from_slice(&body).unwrap();
    answer["error"]["code"].as_i64().map_or_else(|| Ok(answer["result"].take()), Err)
}

/// The status and the body of a response.
pub async fn get(url: String) -> (u16, String) {
    let response = client().get(url).send().await.unwrap();
    (response.status().as_u16(), response.text().await.unwrap())
}
