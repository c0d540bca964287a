//! A development node, and calls sent to it by the thousand.
//!
//! The library waits for each call to be final, which would never fill a block. These are signed in
//! advance and sent all at once.

use std::collections::HashSet;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use argus_client::{Account, Chain};
use argus_testkit::keypair;
use argus_testkit::node::DevNode;
use argus_testkit::programs::program;
use futures::{StreamExt, TryStreamExt, stream};
use rayon::prelude::*;
use subxt::config::{DefaultExtrinsicParamsBuilder, RpcConfigFor};
use subxt::dynamic::{self, Value};
use subxt::rpcs::{LegacyRpcMethods, RpcClient};
use subxt::transactions::Payload;
use subxt::{OnlineClient, SubstrateConfig};
use subxt_signer::sr25519::Keypair;

/// Calls arrive out of order, and a pool keeps only 819 that wait for an earlier one.
const FROM_ONE_ACCOUNT: usize = 800;

pub type Signed = Vec<u8>;

pub struct Node {
    pub url: String,
    pub chain: Chain,
    pub client: OnlineClient<SubstrateConfig>,
    pub rpc: LegacyRpcMethods<RpcConfigFor<SubstrateConfig>>,
}

/// Runs `work` on a new development chain.
pub fn run<T>(work: impl AsyncFnOnce(&Node) -> Result<T>) -> Result<T> {
    tokio::runtime::Runtime::new()?.block_on(async {
        let (_running, url) = DevNode::start(&program("argus-node"), &[]).await?;
        let rpc = RpcClient::from_insecure_url(&url).await?;
        let node = Node {
            chain: Chain::connect(&url).await?,
            client: OnlineClient::from_insecure_url(&url).await?,
            rpc: LegacyRpcMethods::new(rpc),
            url,
        };
        work(&node).await
    })
}

/// The keys of accounts that do not exist yet.
pub fn strangers(count: u32) -> Result<Vec<Keypair>> {
    let seed = |number: u32| std::array::from_fn(|i| number.to_le_bytes()[i % 4]);
    (1..=count).map(|number| Ok(Keypair::from_secret_key(seed(number))?)).collect()
}

pub fn account(key: &Keypair) -> Account {
    Account(key.public_key().0)
}

pub fn transfer(to: [u8; 32], amount: u128) -> impl Payload + Sync {
    let to = Value::unnamed_variant("Id", [Value::from_bytes(to)]);
    dynamic::transaction("Balances", "transfer_keep_alive", (to, amount))
}

impl Node {
    /// Signs each call with its key and nonce.
    pub async fn sign<'a, Call: Payload + Sync>(
        &self,
        calls: impl IntoIterator<Item = (&'a Keypair, u64, Call)>,
    ) -> Result<Vec<Signed>> {
        let at = self.client.at_current_block().await?;
        let sign = |(key, nonce, call): &(&Keypair, u64, Call)| {
            let params = DefaultExtrinsicParamsBuilder::new().nonce(*nonce).immortal().build();
            let mut signable = at.transactions().create_signable_offline(call, params)?;
            Ok(signable.sign(*key)?.into_encoded())
        };
        Vec::from_iter(calls).par_iter().map(sign).collect()
    }

    /// Has Alice send these calls, and waits until they are final.
    pub async fn send_as_alice(
        &self,
        calls: impl IntoIterator<Item = impl Payload + Sync>,
    ) -> Result<()> {
        let alice = keypair("Alice");
        let next = self.rpc.system_account_next_index(&alice.public_key().to_account_id()).await?;
        let signed = self.sign((next..).zip(calls).map(|(nonce, call)| (&alice, nonce, call)));
        for calls in signed.await?.chunks(FROM_ONE_ACCOUNT) {
            self.flood(calls).await?;
        }
        Ok(())
    }

    /// Sends all calls at once and checks that each succeeds. Returns the number that each block
    /// took and the block's time, from the first block with any to the last.
    pub async fn flood(&self, calls: &[Signed]) -> Result<Vec<(usize, Duration)>> {
        let mut block = self.chain.finalized().await?.block();
        let submit = |call| self.rpc.author_submit_extrinsic(call);
        let sent = stream::iter(calls.iter().map(Vec::as_slice)).map(submit).buffered(128);
        sent.try_collect::<Vec<_>>().await.context("the pool refused a call")?;
        // Reading the blocks any sooner would take the node's time.
        let (mut waiting, mut blocks) = (HashSet::<&Signed>::from_iter(calls), Vec::new());
        while self.is_pending().await? {
            tokio::time::sleep(Duration::from_secs(2)).await;
        }

        let mut idle = 0;
        while !waiting.is_empty() {
            block += 1;
            self.chain.wait_for(block).await?;
            let at = self.client.at_block(block).await?;
            let body =
                self.rpc.chain_get_block(Some(at.block_hash())).await?.context("no block")?;
            let taken = body.block.extrinsics.iter().filter(|it| waiting.remove(&it.0)).count();
            for event in at.events().fetch().await?.iter() {
                ensure!(event?.event_name() != "ExtrinsicFailed", "a call failed in block {block}");
            }
            let time = dynamic::storage::<(), u64>("Timestamp", "Now");
            let time = Duration::from_millis(at.storage().fetch(time, ()).await?.decode()?);
            if taken > 0 || !blocks.is_empty() {
                blocks.push((taken, time));
            }
            idle = if taken > 0 { 0 } else { idle + 1 };
            ensure!(idle < 60, "{} calls never reached a block", waiting.len());
        }
        Ok(blocks)
    }

    /// Whether the latest block took any call, beside its timestamp.
    async fn is_pending(&self) -> Result<bool> {
        let latest = self.rpc.chain_get_block(None).await?.context("no block")?;
        Ok(latest.block.extrinsics.len() > 1)
    }
}
