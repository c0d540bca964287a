//! What holds between any two calls.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use argus_primitives::{Balance, CampaignId};
use frame_support::pallet_prelude::*;
use frame_support::traits::fungible::InspectHold;
use sp_runtime::AccountId32;

use crate::{
    AccusedCount, Campaign, CampaignCount, Campaigns, Commitments, Config, Descriptions,
    HoldReason, License, Licenses, Pallet, Pledges, Reports, Status,
};

impl<T: Config> Pallet<T> {
    pub(crate) fn do_try_state() -> DispatchResult {
        let mut ids: Vec<_> = Campaigns::<T>::iter_keys().collect();
        ids.sort_unstable();
        ensure!(
            ids.into_iter().eq(0..CampaignCount::<T>::get()),
            "campaigns are numbered without gaps"
        );

        for (id, licensee, license) in Licenses::<T>::iter() {
            Self::check_status(id, &license)?;
            Self::check_payouts(id, &licensee, &license)?;
        }
        for (id, licensee, _) in Reports::<T>::iter_keys() {
            Self::license(id, &licensee)?;
        }
        for (id, period, _) in Commitments::<T>::iter_keys() {
            let (campaign, calendar) = Self::campaign(id)?;
            let begun = period <= calendar.period_at(Self::now());
            ensure!(
                begun && period < campaign.terms.periods,
                "a commitment is from a period that has begun"
            );
        }
        for (id, count) in AccusedCount::<T>::iter() {
            let accused = Licenses::<T>::iter_prefix_values(id).filter(|it| it.reports > 0);
            ensure!(count as usize <= accused.count(), "only accused licenses are counted");
        }
        for (id, _, pledge) in Pledges::<T>::iter() {
            ensure!(pledge.accused <= AccusedCount::<T>::get(id), "the count never falls");
        }
        Self::check_holds()
    }

    fn check_status(id: CampaignId, license: &License) -> DispatchResult {
        let (Campaign { terms, .. }, calendar) = Self::campaign(id)?;
        let (status, held) = (license.status, license.held);
        let accepted = status != Status::Offered;
        let reported = accepted && status != Status::Normal;
        ensure!(license.evidence.is_some() == accepted, "evidence comes with acceptance");
        ensure!(license.accusation.is_some() == reported, "an accusation comes with a case");
        ensure!((license.reports > 0) == reported, "a case comes with a report");

        let open = !accepted || matches!(status, Status::Accused { .. });
        let over = Self::now() >= calendar.end();
        ensure!(!license.settled || (over && !open), "only a finished license is settled");
        ensure!(license.claims == 0 || over, "claims follow collection");

        let bond = |amount, due: bool| if due && !license.settled { amount } else { 0 };
        ensure!(
            held.owner_bond == bond(terms.owner_bond, status != Status::Exonerated),
            "the owner's bond is held until exoneration or settlement"
        );
        ensure!(
            held.licensee_bond == bond(terms.licensee_bond, accepted && status != Status::Guilty),
            "the licensee's bond is held from acceptance until conviction or settlement"
        );
        Ok(())
    }

    fn check_payouts(id: CampaignId, licensee: &AccountId32, license: &License) -> DispatchResult {
        let (campaign, _) = Self::campaign(id)?;
        let schedule = Self::schedule(&campaign)?;
        let b2 = schedule.b2(license.reports);

        let mut reports: Vec<_> = Reports::<T>::iter_prefix_values((id, licensee)).collect();
        reports.sort_unstable_by_key(|report| report.rank);
        ensure!(
            reports.iter().map(|report| report.rank).eq(1..=license.reports),
            "ranks run from 1 to the count"
        );
        let claims = reports.iter().filter(|report| report.b2.is_some()).count();
        ensure!(claims == license.claims as usize, "claims are counted");

        let mut spent = b2 * Balance::from(license.claims);
        for report in reports {
            let b1 = schedule.b1(report.rank);
            ensure!([0, b1].contains(&report.b1), "B1 is paid whole or skipped");
            ensure!([0, b2].contains(&report.b2.unwrap_or(0)), "B2 is paid whole or skipped");
            spent += b1;
        }

        let owed = Self::owed(&campaign, license)?;
        let left = campaign
            .terms
            .bounty
            .checked_sub(spent)
            .ok_or("no license pays more than its bounty")?;
        ensure!(left >= owed, "what is left covers what is owed");
        ensure!(
            license.held.bounty == if license.settled { owed } else { left },
            "the bounty is held until it is paid or settled"
        );
        Ok(())
    }

    /// Each account's holds equal what the records say, and it has no others from this pallet.
    fn check_holds() -> DispatchResult {
        use HoldReason::*;

        let mut recorded = BTreeMap::<(AccountId32, Vec<u8>), Balance>::new();
        let mut record = |who: &AccountId32, reason: HoldReason, amount| {
            *recorded.entry((who.clone(), reason.encode())).or_default() += amount;
        };
        for (id, campaign) in Campaigns::<T>::iter() {
            record(&campaign.owner, Record, campaign.deposit);
            for (licensee, License { held, .. }) in Licenses::<T>::iter_prefix(id) {
                record(&campaign.owner, Bounty, held.bounty);
                record(&campaign.owner, OwnerBond, held.owner_bond);
                record(&campaign.owner, Record, held.deposit);
                record(&licensee, LicenseeBond, held.licensee_bond);
            }
        }
        for (id, description) in Descriptions::<T>::iter() {
            record(&Self::campaign(id)?.0.owner, Record, description.deposit);
        }
        for (id, _, pledge) in Pledges::<T>::iter() {
            record(&Self::campaign(id)?.0.owner, Pledge, pledge.amount);
        }
        for deposit in Commitments::<T>::iter_values() {
            record(&deposit.depositor, Commitment, deposit.amount);
        }

        for who in frame_system::Account::<T>::iter_keys() {
            for reason in [Bounty, OwnerBond, LicenseeBond, Record, Commitment, Pledge] {
                let expected = recorded.remove(&(who.clone(), reason.encode())).unwrap_or(0);
                ensure!(
                    T::Currency::balance_on_hold(&reason.into(), &who) == expected,
                    "holds equal the records"
                );
            }
        }
        ensure!(recorded.values().all(|amount| *amount == 0), "an account with a hold exists");
        Ok(())
    }
}
