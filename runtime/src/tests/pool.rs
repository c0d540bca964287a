//! What a node's pool is told about an appeal.

use sp_runtime::transaction_validity::{TransactionPriority, TransactionSource};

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
