//! The JSON-RPC methods that wallets need beyond those that every node has.

use std::sync::Arc;

use jsonrpsee::RpcModule;
use pallet_transaction_payment_rpc::{TransactionPayment, TransactionPaymentApiServer};
use sc_service::Error;
use substrate_frame_rpc_system::{System, SystemApiServer};

use crate::service::{Client, Pool};

pub fn module(client: &Arc<Client>, pool: &Arc<Pool>) -> Result<RpcModule<()>, Error> {
    let nonces = System::new(client.clone(), pool.clone()).into_rpc();
    let fees = TransactionPayment::new(client.clone()).into_rpc();

    let mut module = RpcModule::new(());
    let merged = module.merge(nonces).and_then(|()| module.merge(fees));
    merged.map_err(|error| Error::Application(error.into()))?;
    Ok(module)
}
