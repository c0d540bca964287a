//! A chain without a node.

use std::sync::LazyLock;

use codec::Encode;
use frame_support::storage::{TransactionOutcome, with_transaction_unchecked};
use pallet_argus::primitives::{Balance, BlockNumber};
use pallet_transaction_payment::Event::TransactionFeePaid;
use serde_json::{Value, json};
use sp_consensus_aura::{AURA_ENGINE_ID, Slot};
use sp_core::{Pair, sr25519};
use sp_io::TestExternalities;
use sp_keyring::{Ed25519Keyring, Sr25519Keyring};
use sp_runtime::generic::{Era, SignedPayload};
use sp_runtime::traits::Header as _;
use sp_runtime::{AccountId32, ApplyExtrinsicResult, Digest, DigestItem, DispatchResult};

pub use Sr25519Keyring::{Alice, Bob, Charlie, Dave, Eve, Ferdie};
pub use pallet_argus::primitives::ARG;

use crate::config::BLOCK_MILLIS;
use crate::*;

/// What each of the six accounts starts with.
pub const FUNDS: Balance = 10u128.pow(24);

/// The keyring would stretch a phrase for each signature.
static PAIRS: LazyLock<Vec<sr25519::Pair>> =
    LazyLock::new(|| Sr25519Keyring::iter().map(Sr25519Keyring::pair).collect());

/// The genesis of a launched chain whose validators are Alice, Bob, Charlie and Dave.
pub fn launch_settings() -> Value {
    let validators = [Alice, Bob, Charlie, Dave].map(|who| json!([id(who), id(who), keys(who)]));
    let balances = [Alice, Bob, Charlie, Dave, Eve, Ferdie].map(|who| (id(who), FUNDS));
    let mut genesis = serde_json::to_value(RuntimeGenesisConfig::default()).unwrap();
    genesis["session"]["keys"] = json!(validators);
    genesis["balances"]["balances"] = json!(balances);
    genesis["argus"] = json!({ "shortestPeriod": 10, "shortestAppealWindow": 30 });
    genesis
}

/// That chain, with block 1 open.
pub fn launched() -> TestExternalities {
    let mut chain = TestExternalities::default();
    chain.execute_with(|| {
        genesis::build(launch_settings().to_string().as_bytes()).unwrap();
        open_block(1);
    });
    chain
}

pub fn id(who: Sr25519Keyring) -> AccountId32 {
    who.to_account_id()
}

pub fn keys(who: Sr25519Keyring) -> SessionKeys {
    let grandpa = Ed25519Keyring::iter().nth(who as usize).unwrap();
    SessionKeys { aura: who.public().into(), grandpa: grandpa.public().into() }
}

pub fn free(who: &AccountId32) -> Balance {
    Balances::free_balance(who)
}

pub fn open_block(number: BlockNumber) {
    let slot = DigestItem::PreRuntime(AURA_ENGINE_ID, Slot::from(u64::from(number)).encode());
    let parent = [number as u8; 32].into();
    let digest = Digest { logs: vec![slot] };
    Executive::initialize_block(&Header::new(
        number,
        [0; 32].into(),
        [0; 32].into(),
        parent,
        digest,
    ));
    let time = pallet_timestamp::Call::set { now: u64::from(number) * BLOCK_MILLIS };
    Executive::apply_extrinsic(Extrinsic::new_bare(time.into())).unwrap().unwrap();
}

pub fn go_to_block(number: BlockNumber) {
    while System::block_number() < number {
        open_block(Executive::finalize_block().number + 1);
    }
}

pub fn pass_blocks(count: BlockNumber) {
    go_to_block(System::block_number() + count);
}

/// Runs `story` on a fork that is then dropped.
pub fn on_a_fork<T>(story: impl FnOnce() -> T) -> T {
    with_transaction_unchecked(|| TransactionOutcome::Rollback(story()))
}

/// The fees that this block's events tell of.
pub fn fees_paid() -> Balance {
    let fee = |event| match event {
        RuntimeEvent::TransactionPayment(TransactionFeePaid { actual_fee, .. }) => actual_fee,
        _ => 0,
    };
    System::events().into_iter().map(|record| fee(record.event)).sum()
}

pub fn sign(who: Sr25519Keyring, call: impl Into<RuntimeCall>) -> Extrinsic {
    sign_ahead(who, call, 0, 0)
}

/// A call with a `tip`, to follow the `earlier` ones of its account that are in no block yet.
pub fn sign_ahead(
    who: Sr25519Keyring,
    call: impl Into<RuntimeCall>,
    earlier: u32,
    tip: Balance,
) -> Extrinsic {
    let extensions: Extensions = (
        frame_system::CheckNonZeroSender::new(),
        frame_system::CheckSpecVersion::new(),
        frame_system::CheckTxVersion::new(),
        frame_system::CheckGenesis::new(),
        frame_system::CheckEra::from(Era::Immortal),
        frame_system::CheckNonce::from(System::account_nonce(id(who)) + earlier),
        frame_system::CheckWeight::new(),
        pallet_transaction_payment::ChargeTransactionPayment::from(tip),
        frame_metadata_hash_extension::CheckMetadataHash::new(false),
    );
    let payload = SignedPayload::new(call.into(), extensions).unwrap();
    let signature = payload.using_encoded(|bytes| PAIRS[who as usize].sign(bytes));
    let (call, extensions, _) = payload.deconstruct();
    Extrinsic::new_signed(call, id(who).into(), signature.into(), extensions)
}

/// Puts a call into the open block, if it has room.
pub fn include(who: Sr25519Keyring, call: impl Into<RuntimeCall>) -> ApplyExtrinsicResult {
    Executive::apply_extrinsic(sign(who, call))
}

/// Puts a call with no signature into the open block, if the runtime admits it.
pub fn include_bare(call: impl Into<RuntimeCall>) -> ApplyExtrinsicResult {
    Executive::apply_extrinsic(Extrinsic::new_bare(call.into()))
}

/// Puts a call into the open block or, if that is full, into the next.
pub fn send(who: Sr25519Keyring, call: impl Into<RuntimeCall>) -> DispatchResult {
    let call = call.into();
    include(who, call.clone()).unwrap_or_else(|_| {
        pass_blocks(1);
        include(who, call).unwrap()
    })
}
