//! A request to the owner's service, made from `docs/delivery.md` and not by the library.

use argus_client::Account;
use argus_primitives::Scope;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::json;
use sha2::{Digest, Sha256};
use subxt_signer::sr25519::Keypair;

/// The value of `Argus-Request`, for campaign 0.
pub fn header(key: &Keypair, scope: &Scope, expires: u32, query: &[u8]) -> String {
    let (licensee, hash) = (Account(key.public_key().0), Sha256::digest(query));
    let statement = [b"argus/request", &scope.0[..], &licensee.0, &expires.to_le_bytes(), &hash];
    let request = json!({
        "campaign": 0,
        "licensee": licensee,
        "expires": expires,
        "query_hash": hex::encode(hash),
        "signature": hex::encode(key.sign(&statement.concat()).0),
    });
    request.to_string()
}

/// The JSON-RPC call that carries `query`.
pub fn body(query: &[u8]) -> String {
    let params = [BASE64_STANDARD.encode(query)];
    json!({ "jsonrpc": "2.0", "id": 1, "method": "argus_deliver", "params": params }).to_string()
}

/// The answer in a reply, if it has one.
pub fn answer(reply: &[u8]) -> Option<Vec<u8>> {
    let reply: serde_json::Value = serde_json::from_slice(reply).ok()?;
    BASE64_STANDARD.decode(reply["result"].as_str()?).ok()
}

/// The start of a bundle whose words have so many `tracing_bits`, or of one in format 1.
pub fn bundle_header(tracing_bits: Option<usize>) -> Vec<u8> {
    let bits = tracing_bits.map_or(0, |bits| bits as u16).to_le_bytes();
    [&b"ARGUSBDL"[..], &[1 + u8::from(tracing_bits.is_some())], &[7; 32], &bits, &[1]].concat()
}
