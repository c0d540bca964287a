//! The way into the transaction pool, which closes while the pool takes in a block.
//!
//! The SDK's pool has a view for each block, and makes the next from a copy of the last. A call that
//! arrives during that is put only into the old view. If it waits for an earlier call of its
//! account, it is dropped when that view is, which is when the new block is final. Chains that
//! finalize slowly have taken the call into a later view by then. Ours finalizes within the block's
//! second, so the call would be lost after the node had accepted it, and all behind it as well.

use std::collections::HashMap;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use sc_transaction_pool_api::{
    BlockHash, ChainEvent, ImportNotificationStream, MaintainedTransactionPool, PoolStatus,
    ReadyTransactions, TransactionFor, TransactionPool, TransactionSource,
    TransactionStatusStreamFor, TxHash, TxInvalidityReportMap,
};
use tokio::sync::{RwLock, Semaphore};

/// A block waits for the calls that are on their way in, so a flood must not put many there.
const ENTERING_AT_ONCE: usize = 16;

/// A pool that takes no call while it is maintained. Everything else is passed on.
pub struct Gated<Pool> {
    pool: Arc<Pool>,
    places: Semaphore,
    gate: RwLock<()>,
}

type Ready<Pool> =
    Box<dyn ReadyTransactions<Item = Arc<<Pool as TransactionPool>::InPoolTransaction>> + Send>;

impl<Pool> Gated<Pool> {
    pub fn new(pool: Arc<Pool>) -> Self {
        Self { pool, places: Semaphore::new(ENTERING_AT_ONCE), gate: RwLock::new(()) }
    }

    async fn enter<T>(&self, submission: impl Future<Output = T>) -> T {
        let _place = self.places.acquire().await;
        let _open = self.gate.read().await;
        submission.await
    }
}

#[async_trait]
impl<Pool: MaintainedTransactionPool> MaintainedTransactionPool for Gated<Pool> {
    async fn maintain(&self, event: ChainEvent<Self::Block>) {
        let _closed = self.gate.write().await;
        self.pool.maintain(event).await;
    }
}

#[async_trait]
impl<Pool: TransactionPool> TransactionPool for Gated<Pool> {
    type Block = Pool::Block;
    type Hash = Pool::Hash;
    type InPoolTransaction = Pool::InPoolTransaction;
    type Error = Pool::Error;

    async fn submit_at(
        &self,
        at: BlockHash<Self>,
        source: TransactionSource,
        calls: Vec<TransactionFor<Self>>,
    ) -> Result<Vec<Result<TxHash<Self>, Self::Error>>, Self::Error> {
        self.enter(self.pool.submit_at(at, source, calls)).await
    }

    async fn submit_one(
        &self,
        at: BlockHash<Self>,
        source: TransactionSource,
        call: TransactionFor<Self>,
    ) -> Result<TxHash<Self>, Self::Error> {
        self.enter(self.pool.submit_one(at, source, call)).await
    }

    async fn submit_and_watch(
        &self,
        at: BlockHash<Self>,
        source: TransactionSource,
        call: TransactionFor<Self>,
    ) -> Result<Pin<Box<TransactionStatusStreamFor<Self>>>, Self::Error> {
        self.enter(self.pool.submit_and_watch(at, source, call)).await
    }

    async fn ready_at(&self, at: BlockHash<Self>) -> Ready<Self> {
        self.pool.ready_at(at).await
    }

    async fn ready_at_with_timeout(&self, at: BlockHash<Self>, timeout: Duration) -> Ready<Self> {
        self.pool.ready_at_with_timeout(at, timeout).await
    }

    fn ready(&self) -> Ready<Self> {
        self.pool.ready()
    }

    async fn report_invalid(
        &self,
        at: Option<BlockHash<Self>>,
        errors: TxInvalidityReportMap<TxHash<Self>>,
    ) -> Vec<Arc<Self::InPoolTransaction>> {
        self.pool.report_invalid(at, errors).await
    }

    fn futures(&self) -> Vec<Self::InPoolTransaction> {
        self.pool.futures()
    }

    fn status(&self) -> PoolStatus {
        self.pool.status()
    }

    fn import_notification_stream(&self) -> ImportNotificationStream<TxHash<Self>> {
        self.pool.import_notification_stream()
    }

    fn on_broadcasted(&self, propagations: HashMap<TxHash<Self>, Vec<String>>) {
        self.pool.on_broadcasted(propagations);
    }

    fn hash_of(&self, call: &TransactionFor<Self>) -> TxHash<Self> {
        self.pool.hash_of(call)
    }

    fn ready_transaction(&self, hash: &TxHash<Self>) -> Option<Arc<Self::InPoolTransaction>> {
        self.pool.ready_transaction(hash)
    }
}
