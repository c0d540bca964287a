//! Keeping the state of the last final block, however long finality stalls.
//!
//! The database takes a block for settled once 4,096 others are on top of it, final or not, and
//! prunes from there. After 73 minutes without finality, no client could read anything that is final.

use std::sync::Arc;

use argus_runtime::OpaqueBlock as Block;
use async_trait::async_trait;
use sc_client_api::{Backend as _, HeaderBackend};
use sc_consensus::{BlockCheckParams, BlockImport, BlockImportParams, ImportResult};
use tokio::sync::Mutex;

use crate::service::Backend;

/// The SDK's own number. A fork from further back cannot be followed.
pub const FORK_DEPTH: u64 = 4_096;

/// Imports each block with the last final one pinned, since an import is what prunes past that.
///
/// Pruning halts at a pinned block, so the state of each later one stays too. One lasting pin would
/// not do: the database forgets every pin when a write fails, and a validator can make one fail.
#[derive(Clone)]
pub struct Keeper<Import> {
    import: Import,
    backend: Arc<Backend>,
    fork_depth: u64,
    /// Or one import could fail, and take the pin of another that is under way.
    turn: Arc<Mutex<()>>,
}

impl<Import> Keeper<Import> {
    /// `fork_depth` has to be the one that `backend` was opened with.
    pub fn new(import: Import, backend: Arc<Backend>, fork_depth: u64) -> Self {
        Self { import, backend, fork_depth, turn: Arc::default() }
    }

    /// Whether the database has taken a block of this number for settled, without finality.
    fn is_settled(&self, number: u32) -> bool {
        let chain = self.backend.blockchain().info();
        let depth = chain.best_number.checked_sub(number).map(u64::from);
        number > chain.finalized_number && depth.is_some_and(|depth| depth >= self.fork_depth)
    }
}

#[async_trait]
impl<Import: BlockImport<Block> + Sync> BlockImport<Block> for Keeper<Import> {
    type Error = Import::Error;

    /// A validator who returns from a stall first authors on the block where they left. The database
    /// would refuse that with an error, which restarts the sync and can end in a ban of the very
    /// peer whose vote is missing. A block without a state is merely passed over.
    async fn check_block(
        &self,
        block: BlockCheckParams<Block>,
    ) -> Result<ImportResult, Self::Error> {
        let number = block.number;
        Ok(match self.import.check_block(block).await? {
            ImportResult::Imported(_) | ImportResult::UnknownParent if self.is_settled(number) => {
                ImportResult::MissingState
            }
            verdict => verdict,
        })
    }

    async fn import_block(
        &self,
        block: BlockImportParams<Block>,
    ) -> Result<ImportResult, Self::Error> {
        let _turn = self.turn.lock().await;
        let last_final = self.backend.blockchain().info().finalized_hash;
        // It fails only if the state has gone already, or has not been downloaded yet.
        let is_pinned = self.backend.pin_block(last_final).is_ok();
        let outcome = self.import.import_block(block).await;
        if is_pinned {
            self.backend.unpin_block(last_final);
        }
        outcome
    }
}
