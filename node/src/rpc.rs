//! The JSON-RPC methods that wallets need beyond those that every node has.

use std::sync::Arc;

use jsonrpsee::RpcModule;
use jsonrpsee::core::RegisterMethodError;
use pallet_transaction_payment_rpc::{TransactionPayment, TransactionPaymentApiServer};
use substrate_frame_rpc_system::{System, SystemApiServer};

use crate::prover::Prover;
use crate::service::{Client, Pool};

pub fn module(
    client: &Arc<Client>,
    pool: &Arc<Pool>,
    prover: &Arc<Prover>,
) -> Result<RpcModule<()>, RegisterMethodError> {
    let mut module = RpcModule::new(());
    module.merge(System::new(client.clone(), pool.clone()).into_rpc())?;
    module.merge(TransactionPayment::new(client.clone()).into_rpc())?;
    module.merge(argus_rpc::methods(client.clone())?)?;
    module.merge(prover.clone().methods()?)?;
    Ok(module)
}
