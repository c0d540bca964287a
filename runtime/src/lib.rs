//! The runtime of the Argus chain: [`pallet_argus`], and what it takes to run a chain around it.

#![cfg_attr(not(feature = "std"), no_std)]
// The SDK's macros generate public items without docs.
#![allow(missing_docs)]

extern crate alloc;

#[cfg(feature = "std")]
include!(concat!(env!("OUT_DIR"), "/wasm_binary.rs"));

mod apis;
mod balances_weights;
#[cfg(feature = "runtime-benchmarks")]
mod benchmarks;
mod config;
mod equivocation;
mod fees;
mod genesis;
mod governance;
mod pool;
mod proxy;
#[cfg(test)]
mod tests;
mod validators;

use alloc::borrow::Cow;
use alloc::vec::Vec;

use pallet_argus::primitives::BlockNumber;
use sp_runtime::traits::BlakeTwo256;
use sp_runtime::{AccountId32, MultiAddress, MultiSignature, generic};
use sp_version::RuntimeVersion;

pub use apis::RuntimeApi;
pub use pallet_argus::Lengths;
pub use pallet_argus::primitives::{ARG, DECIMALS};

/// The address format that wallets show: the generic one of Substrate.
pub const SS58_PREFIX: u16 = 42;

#[sp_version::runtime_version]
pub const VERSION: RuntimeVersion = RuntimeVersion {
    spec_name: Cow::Borrowed("argus"),
    impl_name: Cow::Borrowed("argus"),
    authoring_version: 1,
    spec_version: 2,
    impl_version: 1,
    apis: apis::RUNTIME_API_VERSIONS,
    transaction_version: 1,
    system_version: 1,
};

type Header = generic::Header<BlockNumber, BlakeTwo256>;

/// A block as the node sees it, which stays the same across runtime upgrades.
pub type OpaqueBlock = generic::Block<Header, sp_runtime::OpaqueExtrinsic>;

/// A block as this runtime reads it.
pub type Block = generic::Block<Header, Extrinsic>;

type Extrinsic = generic::UncheckedExtrinsic<
    MultiAddress<AccountId32, ()>,
    RuntimeCall,
    MultiSignature,
    Extensions,
>;

/// Only extensions that polkadot.js knows, so that it needs no custom types to sign.
type Extensions = (
    frame_system::CheckNonZeroSender<Runtime>,
    frame_system::CheckSpecVersion<Runtime>,
    frame_system::CheckTxVersion<Runtime>,
    frame_system::CheckGenesis<Runtime>,
    frame_system::CheckEra<Runtime>,
    frame_system::CheckNonce<Runtime>,
    frame_system::CheckWeight<Runtime>,
    pallet_transaction_payment::ChargeTransactionPayment<Runtime>,
    frame_metadata_hash_extension::CheckMetadataHash<Runtime>,
);

type Executive = frame_executive::Executive<
    Runtime,
    Block,
    frame_system::ChainContext<Runtime>,
    Runtime,
    AllPalletsWithSystem,
>;

sp_runtime::impl_opaque_keys! {
    pub struct SessionKeys {
        pub aura: Aura,
        pub grandpa: Grandpa,
    }
}

// The indices are part of every signed transaction, so they never change.
#[frame_support::runtime]
mod runtime {
    #[runtime::runtime]
    #[runtime::derive(
        RuntimeCall,
        RuntimeEvent,
        RuntimeError,
        RuntimeOrigin,
        RuntimeFreezeReason,
        RuntimeHoldReason,
        RuntimeTask,
        RuntimeViewFunction
    )]
    pub struct Runtime;

    #[runtime::pallet_index(0)]
    pub type System = frame_system;
    #[runtime::pallet_index(1)]
    pub type Timestamp = pallet_timestamp;
    #[runtime::pallet_index(2)]
    pub type Utility = pallet_utility;
    #[runtime::pallet_index(3)]
    pub type Multisig = pallet_multisig;
    #[runtime::pallet_index(4)]
    pub type Proxy = pallet_proxy;

    #[runtime::pallet_index(10)]
    pub type Balances = pallet_balances;
    #[runtime::pallet_index(11)]
    pub type TransactionPayment = pallet_transaction_payment;

    #[runtime::pallet_index(20)]
    pub type Aura = pallet_aura;
    #[runtime::pallet_index(21)]
    pub type Grandpa = pallet_grandpa;
    #[runtime::pallet_index(22)]
    pub type Session = pallet_session;
    #[runtime::pallet_index(23)]
    pub type Equivocation = equivocation;

    #[runtime::pallet_index(30)]
    pub type Sudo = pallet_sudo;
    #[runtime::pallet_index(31)]
    pub type RankedCollective = pallet_ranked_collective;
    #[runtime::pallet_index(32)]
    pub type RankedPolls = pallet_referenda;
    #[runtime::pallet_index(33)]
    pub type Scheduler = pallet_scheduler;
    #[runtime::pallet_index(34)]
    pub type Preimage = pallet_preimage;

    #[runtime::pallet_index(40)]
    pub type Argus = pallet_argus;
}

/// The metadata that `argus-client` is generated from.
#[cfg(feature = "std")]
pub fn client_metadata() -> Option<Vec<u8>> {
    // The governance delay is listed among the constants, and is read from storage.
    let metadata =
        sp_io::TestExternalities::default().execute_with(|| Runtime::metadata_at_version(15));
    metadata.map(|metadata| metadata.to_vec())
}
