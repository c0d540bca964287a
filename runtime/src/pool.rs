//! The order of transactions in a node's pool.
//!
//! The pool checks each of an account's waiting calls against the same balance. So one cheap call
//! that empties the account, followed by thousands that will never pay, fills it for almost nothing,
//! and no tip would keep an appeal in. An appeal or a denial that would be heard therefore outranks
//! everything, and can be crowded out only by calls that reach a block.

use frame_support::storage::{TransactionOutcome, with_transaction};
use frame_support::traits::UnfilteredDispatchable;
use pallet_argus::Call;
use sp_core::H256;
use sp_runtime::DispatchError;
use sp_runtime::transaction_validity::{
    TransactionPriority, TransactionSource, TransactionValidity,
};

use crate::{Executive, Extrinsic, Runtime, RuntimeCall, RuntimeOrigin};

pub fn validate(
    source: TransactionSource,
    transaction: Extrinsic,
    at: H256,
) -> TransactionValidity {
    let appeal = match &transaction.function {
        RuntimeCall::Argus(call @ (Call::appeal { .. } | Call::deny { .. })) => Some(call.clone()),
        _ => None,
    };
    let mut valid = Executive::validate_transaction(source, transaction, at)?;
    // One that waits for an earlier call of its account may be among those that never pay.
    valid.priority = match valid.requires.is_empty() && appeal.is_some_and(would_succeed) {
        true => TransactionPriority::MAX,
        false => valid.priority.min(TransactionPriority::MAX - 1),
    };
    Ok(valid)
}

/// Anyone may send an appeal, so it does not matter who does.
fn would_succeed(appeal: Call<Runtime>) -> bool {
    let outcome = with_transaction(|| {
        let outcome = appeal.dispatch_bypass_filter(RuntimeOrigin::signed([0; 32].into()));
        TransactionOutcome::Rollback(Ok::<_, DispatchError>(outcome.is_ok()))
    });
    outcome == Ok(true)
}
