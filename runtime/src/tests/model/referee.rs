//! Plays each move on the chain and in the model, and checks all that must hold after it.

use std::collections::BTreeMap;
use std::iter::successors;

use codec::Encode;
use frame_support::traits::{GetCallMetadata, PalletInfoAccess};
use pallet_argus::{Event, Licenses, Status};
use sp_runtime::transaction_validity::InvalidTransaction;
use sp_runtime::{AccountId32, ApplyExtrinsicResult, DispatchError, TokenError};

use super::Tally;
use super::ledger::Purpose;
use super::moves::{ACCOUNTS, JANITOR, KEYS, LicenseId, Move, Who, account};
use super::rules::{CAMPAIGN_DEPOSIT, CANNOT_SPARE, LICENSE_DEPOSIT, License, Refusal, Rules};
use crate::tests::world::{FUNDS, fees_paid, free, pass_blocks, sign};
use crate::*;

const CANNOT_PAY: Refusal = "CannotPayFee";

pub struct Referee<'a> {
    pub rules: Rules,
    seed: u64,
    tally: &'a mut Tally,
    burned: u128,
    /// What the chain's events say that each license has paid informers.
    paid: BTreeMap<(u32, AccountId32), u128>,
    statuses: BTreeMap<LicenseId, Status>,
    /// Every key and value of the pallet, as the last call left them.
    storage: Vec<(Vec<u8>, Vec<u8>)>,
}

impl<'a> Referee<'a> {
    pub fn new(seed: u64, tally: &'a mut Tally) -> Self {
        let mut rules = Rules::default();
        (0..KEYS.len()).for_each(|who| rules.ledger.credit(who, FUNDS));
        let (paid, statuses, storage) = (BTreeMap::new(), BTreeMap::new(), pallet_storage());
        Self { rules, seed, tally, burned: 0, paid, statuses, storage }
    }

    /// Says whether the call was taken.
    pub fn judge(&mut self, sender: Who, step: &Move) -> bool {
        self.rules.now = System::block_number();
        let call = step.to_call();
        let name = call.get_call_metadata().function_name;
        let is_bare = matches!(step, Move::Deny { is_signed: false, .. });
        let transaction =
            if is_bare { Extrinsic::new_bare(call) } else { sign(KEYS[sender], call) };
        let length = transaction.encoded_size() as u32;
        let advance = TransactionPayment::query_info(transaction.clone(), length).partial_fee;

        System::reset_events();
        let outcome = Executive::apply_extrinsic(transaction);
        let (seed, now) = (self.seed, self.rules.now);
        let context = format!("seed {seed}, block {now}: {step:?} by {sender} gave {outcome:?}");

        // The most that a call can cost is charged first, and the rest comes back after it.
        let can_pay = !is_bare && self.rules.ledger.debit(sender, advance).is_some();
        let next = match self.rules.after(sender, step) {
            Err("WrongDenial") if is_bare => Err("BadProof"),
            Err(_) if is_bare => Err("Stale"),
            _ if !is_bare && !can_pay => Err(CANNOT_PAY),
            next => next,
        };
        let refusal = next.as_ref().err().copied();
        assert_eq!(refusal_in(outcome), refusal, "{context}");
        let is_taken = refusal.is_none();
        match next {
            Ok(next) => self.rules = next,
            Err(refusal) => *self.tally.entry((refusal, "error")).or_default() += 1,
        }
        if can_pay {
            let fee = fees_paid();
            assert_eq!(fee == 0, is_taken && name == "deny", "{context}");
            self.rules.ledger.credit(sender, advance - fee);
            self.burned += fee;
        }

        let before = std::mem::replace(&mut self.storage, pallet_storage());
        assert!(is_taken || before == self.storage, "a refused call left a trace: {context}");
        self.check_money(&context);
        self.check_payouts(&context);
        self.check_licenses(&context);
        *self.tally.entry((name, if is_taken { "taken" } else { "refused" })).or_default() += 1;
        is_taken
    }

    /// Closes everything that is open. Only the deposits for records may stay held.
    pub fn wind_up(mut self) {
        let mut steps = Vec::from_iter(self.rules.commitments.keys().copied().map(Move::Clear));
        steps.extend(self.rules.pledges.keys().copied().map(Move::SettlePledge));
        for (&id, license) in &self.rules.licenses {
            steps.extend(
                license.case.filter(|_| license.is_guilty.is_none()).map(|_| Move::Confirm(id)),
            );
            steps.extend((!license.is_settled).then_some(Move::Settle(id)));
            let owed = license.informers.iter().filter(|(_, has_claimed)| !has_claimed);
            steps.extend(owed.map(|&(informer, _)| Move::Claim { license: id, informer }));
        }
        for block in steps.chunks(100) {
            block
                .iter()
                .for_each(|it| assert!(self.judge(JANITOR, it), "seed {}: {it:?}", self.seed));
            pass_blocks(1);
        }
        let records = self.rules.campaigns.len() as u128 * CAMPAIGN_DEPOSIT
            + (self.rules.licenses.len() + self.rules.described.len()) as u128 * LICENSE_DEPOSIT;
        let held = (0..ACCOUNTS).map(|who| Balances::reserved_balance(account(who)));
        assert_eq!(held.sum::<u128>(), records, "seed {}", self.seed);
    }

    fn check_money(&self, context: &str) {
        use Purpose::*;
        let (ledger, mut total) = (&self.rules.ledger, 0);
        for who in 0..ACCOUNTS {
            let mut holds = [0; 6];
            for hold in pallet_balances::Holds::<Runtime>::get(account(who)) {
                let RuntimeHoldReason::Argus(reason) = hold.id else { panic!("{context}") };
                holds[reason as usize] = hold.amount;
            }
            let owed = [Bounty, OwnerBond, LicenseeBond, Record, Commitment, Pledge]
                .map(|purpose| ledger.held.get(&(who, purpose)).copied().unwrap_or(0));
            assert_eq!((free(&account(who)), holds), (ledger.free(who), owed), "{who}: {context}");
            total += ledger.free(who) + Balances::reserved_balance(account(who));
        }
        let issued = KEYS.len() as u128 * FUNDS - self.burned;
        assert_eq!([Balances::total_issuance(), total], [issued; 2], "{context}");
    }

    fn check_payouts(&mut self, context: &str) {
        for record in System::events() {
            if let RuntimeEvent::Argus(
                Event::ReportRevealed { campaign, licensee, paid, .. }
                | Event::BountyClaimed { campaign, licensee, paid, .. },
            ) = record.event
            {
                let total = self.paid.entry((campaign, licensee)).or_default();
                *total += paid;
                assert!(
                    *total <= self.rules.campaigns[campaign as usize].terms.bounty,
                    "{context}"
                );
            }
        }
    }

    fn check_licenses(&mut self, context: &str) {
        let mut statuses = BTreeMap::new();
        for (campaign, licensee, found) in Licenses::<Runtime>::iter() {
            let id = (campaign, (0..ACCOUNTS).find(|&who| account(who) == licensee).unwrap());
            let license = self.rules.licenses.get(&id).expect(context);
            let expected = (status(license), license.informers.len(), license.is_settled);
            assert_eq!(
                (found.status, found.reports as usize, found.settled),
                expected,
                "{context}"
            );
            statuses.insert(id, found.status);

            use Status::*;
            let reached = match (self.statuses.remove(&id), found.status) {
                (before, now) if before == Some(now) => continue,
                (None, Offered) => "Offered",
                (Some(Offered), Normal) => "Normal",
                (Some(Normal), Accused { .. }) => "Accused",
                (Some(Accused { .. }), Guilty) => "Guilty",
                (Some(Accused { .. }), Exonerated) => "Exonerated",
                change => panic!("{change:?} is no step forward: {context}"),
            };
            *self.tally.entry((reached, "reached")).or_default() += 1;
        }
        assert_eq!(statuses.len(), self.rules.licenses.len(), "{context}");
        let erased = std::mem::replace(&mut self.statuses, statuses);
        assert!(erased.into_values().all(|status| status == Status::Offered), "{context}");
    }
}

fn refusal_in(outcome: ApplyExtrinsicResult) -> Option<Refusal> {
    use TokenError::*;
    Some(match outcome {
        Ok(Ok(())) => return None,
        Ok(Err(DispatchError::Module(error))) if usize::from(error.index) == Argus::index() => {
            error.message.unwrap()
        }
        Ok(Err(DispatchError::Token(FundsUnavailable | Frozen | NotExpendable))) => CANNOT_SPARE,
        Ok(Err(DispatchError::Token(BelowMinimum))) => "BelowMinimum",
        Err(error) if error == InvalidTransaction::Payment.into() => CANNOT_PAY,
        Err(error) if error == InvalidTransaction::BadProof.into() => "BadProof",
        Err(error) if error == InvalidTransaction::Stale.into() => "Stale",
        _ => "one that the model does not know",
    })
}

fn status(license: &License) -> Status {
    match *license {
        License { drawn: None, .. } => Status::Offered,
        License { case: None, .. } => Status::Normal,
        License { case: Some((_, deadline)), is_guilty: None, .. } => Status::Accused { deadline },
        License { is_guilty: Some(true), .. } => Status::Guilty,
        License { is_guilty: Some(false), .. } => Status::Exonerated,
    }
}

fn pallet_storage() -> Vec<(Vec<u8>, Vec<u8>)> {
    let prefix = Argus::name_hash();
    let keys = successors(sp_io::storage::next_key(&prefix), |key| sp_io::storage::next_key(key));
    let entry = |key: Vec<u8>| (key.clone(), sp_io::storage::get(&key).unwrap().into());
    keys.take_while(|key| key.starts_with(&prefix)).map(entry).collect()
}
