//! What a node's pool is told about an appeal or a denial.

use sp_runtime::transaction_validity::{
    InvalidTransaction, TransactionPriority, TransactionSource,
};

use super::story::{self, DRAWN, Report, TERMS};
use super::world::*;
use crate::{Extrinsic, pool};

fn priority(transaction: Extrinsic) -> TransactionPriority {
    on_a_fork(|| pool::validate(TransactionSource::External, transaction, [0; 32].into()))
        .unwrap()
        .priority
}

#[test]
fn no_tip_outranks_an_appeal_that_would_be_heard() {
    launched().execute_with(|| {
        send(Alice, story::create()).unwrap();
        send(Alice, story::grant(id(Bob))).unwrap();
        send(Bob, story::accept()).unwrap();
        let appeal = || story::appeal(id(Bob));
        let unheard = priority(sign(Bob, appeal()));

        let framing = Report { version: DRAWN + 1, period: 0, informer: id(Alice) };
        send(Alice, framing.commit()).unwrap();
        pass_blocks(TERMS.period_length);
        send(Alice, framing.reveal(id(Bob))).unwrap();

        let heard = priority(sign(Bob, appeal()));
        let richest_rival = priority(sign_ahead(Alice, story::create(), 0, FUNDS / 2));
        let behind_another = priority(sign_ahead(Alice, appeal(), 1, FUNDS / 2));
        assert!([unheard, richest_rival, behind_another].iter().all(|&other| other < heard));
    });
}

#[test]
fn a_denial_ranks_with_an_appeal_and_costs_nothing() {
    launched().execute_with(|| {
        story::frame_bob();
        let denial = || story::deny(id(Bob), DRAWN + 1);
        for transaction in [Extrinsic::new_bare(denial().into()), sign(Eve, denial())] {
            assert_eq!(priority(transaction.clone()), priority(sign(Bob, story::appeal(id(Bob)))));
            on_a_fork(|| {
                let before = [Bob, Eve].map(|who| free(&id(who)));
                assert_eq!(crate::Executive::apply_extrinsic(transaction), Ok(Ok(())));
                let after = [Bob, Eve].map(|who| free(&id(who)));
                assert_eq!(after, [before[0] + TERMS.owner_bond, before[1]]);
            });
        }
    });
}

#[test]
fn a_wrong_denial_pays_its_fee_and_without_a_signature_reaches_neither_pool_nor_block() {
    launched().execute_with(|| {
        story::frame_bob();
        let wrong = || story::deny(id(Bob), DRAWN - 1);
        let bare = Extrinsic::new_bare(wrong().into());
        let pooled =
            on_a_fork(|| pool::validate(TransactionSource::External, bare, [0; 32].into()));
        assert_eq!(pooled, Err(InvalidTransaction::BadProof.into()));
        assert_eq!(include_bare(wrong()), Err(InvalidTransaction::BadProof.into()));

        assert!(priority(sign(Eve, wrong())) < TransactionPriority::MAX);
        assert!(send(Eve, wrong()).is_err() && free(&id(Eve)) < FUNDS);
    });
}
