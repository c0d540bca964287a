//! Calls that the client would never send, put together from the bytes that the docs give.
//!
//! Nothing here waits for finality, as a cheat would not.

use std::time::Duration;

use argus_primitives::{CampaignId, Node, Scope, Terms, tree};
use codec::{Compact, Decode, Encode};
use serde_json::{Value, json};
use sp_crypto_hashing::{blake2_256, twox_128};
use tokio::time::sleep;

use crate::http::ask;
use crate::keypair;

/// A call in SCALE: the pallet's index, the call's, and the arguments.
#[derive(Clone)]
pub struct Call(pub Vec<u8>);

impl Encode for Call {
    fn encode_to<Out: codec::Output + ?Sized>(&self, out: &mut Out) {
        out.write(&self.0);
    }
}

impl Call {
    /// Any call, by its two indices.
    pub fn new(pallet: u8, call: u8, arguments: impl Encode) -> Self {
        Self((pallet, call, arguments).encode())
    }

    /// A call of the Argus pallet.
    pub fn argus(call: u8, arguments: impl Encode) -> Self {
        Self::new(40, call, arguments)
    }

    /// `utility.batch_all`
    pub fn batch(calls: impl IntoIterator<Item = Self>) -> Self {
        Self::new(2, 2, Vec::from_iter(calls))
    }

    /// This call as root and with no weight, which `//Alice` can send on a development chain.
    pub fn as_root(self) -> Self {
        Self::new(30, 1, (self, Compact(0u64), Compact(0u64)))
    }

    /// Has the development account `name` send it, and returns once the best block has it.
    pub async fn send(&self, url: &str, name: &str) {
        self.try_send(url, name, None).await.unwrap();
    }

    /// The same, with a metadata hash if there is one. A call that would fail is not sent, and the
    /// error has the runtime's answer in hex.
    pub async fn try_send(
        &self,
        url: &str,
        name: &str,
        metadata: Option<[u8; 32]>,
    ) -> Result<(), String> {
        // The first state does not know its own hash yet, and takes no signature.
        reach(url, 1).await;
        let (key, account) = (keypair(name), account(name));
        let nonce = async || {
            let params = json!(["AccountNonceApi_account_nonce", hex(&account)]);
            u32::decode(&mut &bytes(ask(url, "state_call", params).await.unwrap())[..]).unwrap()
        };
        let version = ask(url, "state_getRuntimeVersion", json!([])).await.unwrap();
        let version =
            ["specVersion", "transactionVersion"].map(|it| version[it].as_u64().unwrap() as u32);
        let (before, genesis) = (nonce().await, genesis(url).await);

        let extra = (0u8, Compact(before), Compact(0u128), metadata.is_some());
        let payload = (self, extra, version, genesis, genesis, metadata).encode();
        let payload = if payload.len() > 256 { blake2_256(&payload).into() } else { payload };
        let signed = (0x84u8, 0u8, account, 1u8, key.sign(&payload).0, extra, self).encode();
        let signed = json!([hex(&signed.encode())]);

        let outcome = ask(url, "system_dryRun", signed.clone()).await.unwrap();
        // The last of these says that the block is full.
        if !["0x0000", "0x010006"].map(Value::from).contains(&outcome) {
            return Err(outcome.as_str().unwrap().into());
        }
        ask(url, "author_submitExtrinsic", signed).await.unwrap();
        while nonce().await == before {
            sleep(Duration::from_millis(300)).await;
        }
        Ok(())
    }
}

/// A license whose marks the test knows.
pub struct Target {
    /// Its campaign.
    pub campaign: CampaignId,
    /// That campaign's scope.
    pub scope: Scope,
    /// That campaign's terms.
    pub terms: Terms,
    /// Whose license it is.
    pub licensee: [u8; 32],
    /// The mark of each version.
    pub marks: Vec<[u8; 16]>,
}

impl Target {
    fn manifest(&self) -> Vec<Node> {
        self.marks.iter().map(|mark| self.scope.version_root(mark, self.terms.periods)).collect()
    }

    /// `grant_license`
    pub fn grant(&self) -> Call {
        Call::argus(1, (self.campaign, self.licensee, tree::root(self.manifest())))
    }

    /// The commitment to a report of `version` in `period`, and its reveal.
    pub fn report(&self, version: u32, period: u32, beneficiary: [u8; 32]) -> [Call; 2] {
        let Self { campaign, scope, terms, licensee, .. } = self;
        let mark = &self.marks[version as usize];
        let token = scope.token(mark, period);
        let paths = (
            tree::path(scope.leaves(mark, terms.periods), period).unwrap(),
            tree::path(self.manifest(), version).unwrap(),
        );
        [
            Call::argus(3, (campaign, period, token.commit(*campaign, period, &beneficiary))),
            Call::argus(4, (campaign, licensee, version, token, beneficiary, paths)),
        ]
    }
}

/// The 32 bytes of the development account `name`.
pub fn account(name: &str) -> [u8; 32] {
    keypair(name).public_key().0
}

/// The hash of a chain's block 0.
pub async fn genesis(url: &str) -> [u8; 32] {
    bytes(ask(url, "chain_getBlockHash", json!([0])).await.unwrap()).try_into().unwrap()
}

/// The number of a node's best block.
pub async fn best_block(url: &str) -> u32 {
    let header = ask(url, "chain_getHeader", json!([])).await.unwrap();
    u32::from_str_radix(&header["number"].as_str().unwrap()[2..], 16).unwrap()
}

/// Waits until a node has `block`, final or not.
pub async fn reach(url: &str, block: u32) {
    while best_block(url).await < block {
        sleep(Duration::from_millis(300)).await;
    }
}

/// The key of a storage item, and the start of those in it.
pub fn storage_key(pallet: &str, item: &str) -> Vec<u8> {
    [pallet, item].map(|name| twox_128(name.as_bytes())).concat()
}

/// What the best block has under `key`.
pub async fn stored(url: &str, key: &[u8]) -> Vec<u8> {
    bytes(ask(url, "state_getStorage", json!([hex(key)])).await.unwrap())
}

/// Bytes as JSON-RPC takes them.
pub fn hex(bytes: &[u8]) -> String {
    format!("0x{}", hex::encode(bytes))
}

/// Bytes as JSON-RPC gives them.
pub fn bytes(value: Value) -> Vec<u8> {
    hex::decode(&value.as_str().unwrap()[2..]).unwrap()
}
