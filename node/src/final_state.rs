//! Keeping the state of the last final block, however long finality stalls.
//!
//! The database takes a block for settled once 4,096 others are on top of it, final or not, and
//! prunes from there. After 73 minutes without finality, no client could read anything that is final.

use std::sync::Arc;

use futures::StreamExt;
use sc_client_api::{Backend as _, BlockchainEvents, HeaderBackend};

use crate::service::{Backend, Client};

/// The SDK's own number. A fork from further back cannot be followed.
pub const FORK_DEPTH: u64 = 4_096;

/// Pins the present final block at once, and returns the task that moves the pin along.
///
/// Pruning halts at a pinned block, so the state of each later one stays too.
pub fn keep(client: &Client, backend: Arc<Backend>) -> impl Future<Output = ()> + use<> {
    let mut finalized = client.finality_notification_stream();
    // It fails only if the state has gone already, or has not been downloaded yet.
    let mut pinned = Some(client.info().finalized_hash).filter(|it| backend.pin_block(*it).is_ok());
    async move {
        while let Some(block) = finalized.next().await {
            if backend.pin_block(block.hash).is_ok()
                && let Some(earlier) = pinned.replace(block.hash)
            {
                backend.unpin_block(earlier);
            }
        }
    }
}
