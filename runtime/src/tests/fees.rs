use std::fmt::Write;

use codec::Encode;
use frame_support::dispatch::{DispatchClass, GetDispatchInfo};
use frame_support::traits::{Get, StorageInfoTrait};
use pallet_argus::primitives::{
    APPEAL_RESERVE, Balance, Blinding, Commitment, Denial, Evidence, Node, QUIET_FEE, Terms, Token,
};
use pallet_argus::{
    AccusedCount, Call, Campaigns, Commitments, Config, Descriptions, Lengths, Licenses, Manifest,
    Path, Pledges, Published, PublishedWithin, Reports, Title, Url,
};
use pallet_transaction_payment::{Multiplier, MultiplierUpdate, NextFeeMultiplier};
use sp_runtime::traits::Convert;

use super::story;
use super::world::*;
use crate::config::Weights;
use crate::fees::{Congestion, STORAGE_PRICE};
use crate::*;

fn reveal(periods: u32, versions: u32) -> Call<Runtime> {
    let path = |count: u32| Path::truncate_from(vec![Node([0; 32]); count.ilog2() as usize]);
    Call::reveal_report {
        campaign: 0,
        licensee: id(Bob),
        version: 0,
        token: Token([0; 32]),
        beneficiary: id(Dave),
        period_path: path(periods),
        version_path: path(versions),
    }
}

/// A transfer, and each call with its longest arguments.
pub fn largest_calls() -> Vec<(&'static str, RuntimeCall)> {
    let (campaign, period, version, commitment) = (0, 0, 0, Commitment([0; 32]));
    let (terms, url) = (story::TERMS, Url::truncate_from(vec![0; Url::bound()]));
    let [licensee, informer] = [|| id(Bob), || id(Dave)];
    let (blinding, title) = (Blinding([0; 32]), Title::truncate_from(vec![0; Title::bound()]));
    let publish = |versions: u32| {
        let manifest = Manifest::truncate_from(vec![Node([0; 32]); versions as usize]);
        Call::publish_manifest { campaign, licensee: licensee(), manifest }
    };
    let argus = [
        ("`create_campaign`", Call::create_campaign { terms, bundle_hash: [0; 32], url }),
        (
            "`grant_license`",
            Call::grant_license { campaign, licensee: licensee(), root: Node([0; 32]) },
        ),
        ("`accept_license`", Call::accept_license { campaign, evidence: Evidence([0; 64]) }),
        ("`commit_report`", Call::commit_report { campaign, period, commitment }),
        ("`reveal_report`, first", reveal(Terms::MAX_PERIODS, Terms::MAX_VERSIONS)),
        ("`reveal_report`, cached path", reveal(Terms::MAX_PERIODS, 1)),
        ("`appeal`", Call::appeal { campaign, licensee: licensee(), version, blinding }),
        (
            "`deny`, returned if it wins",
            Call::deny { campaign, licensee: licensee(), proof: Denial([0; 128]) },
        ),
        ("`confirm_guilty`", Call::confirm_guilty { campaign, licensee: licensee() }),
        (
            "`claim_bounty`",
            Call::claim_bounty { campaign, licensee: licensee(), informer: informer() },
        ),
        ("`settle_license`", Call::settle_license { campaign, licensee: licensee() }),
        ("`clear_commitment`", Call::clear_commitment { campaign, period, commitment }),
        ("`describe_campaign`", Call::describe_campaign { campaign, title, format: 2 }),
        ("`pledge`", Call::pledge { campaign, informer: informer(), amount: ARG }),
        ("`settle_pledge`", Call::settle_pledge { campaign, informer: informer() }),
        ("`publish_manifest`, N = 10,000", publish(10_000)),
        ("`publish_manifest`, N = 65,536", publish(Terms::MAX_VERSIONS)),
    ];
    let transfer =
        pallet_balances::Call::transfer_keep_alive { dest: informer().into(), value: ARG };
    let argus = argus.map(|(name, call)| (name, call.into()));
    [("a transfer", transfer.into())].into_iter().chain(argus).collect()
}

fn appeal() -> RuntimeCall {
    story::appeal(id(Bob)).into()
}

fn fee(call: &RuntimeCall) -> Balance {
    let signed = sign(Eve, call.clone());
    TransactionPayment::compute_fee(signed.encoded_size() as u32, &signed.get_dispatch_info(), 0)
}

fn in_arg(amount: Balance) -> f64 {
    amount as f64 / ARG as f64
}

/// A way to fill blocks: its calls, from the largest to the smallest.
type Filler = (&'static str, Vec<fn() -> RuntimeCall>);

fn fillers() -> [Filler; 4] {
    fn remark(bytes: usize) -> RuntimeCall {
        frame_system::Call::remark { remark: vec![0; bytes] }.into()
    }
    let commitment = || {
        let commitment =
            Commitment(sp_io::hashing::blake2_256(&System::account_nonce(id(Eve)).encode()));
        Call::commit_report { campaign: 0, period: 0, commitment }.into()
    };
    let failing = || frame_system::Call::kill_prefix { prefix: vec![], subkeys: 100 }.into();
    [
        ("commitments", vec![commitment]),
        ("empty remarks", vec![|| remark(0)]),
        ("long remarks", vec![|| remark(100_000), || remark(2_000), || remark(0)]),
        ("operational calls that fail", vec![failing, || remark(0)]),
    ]
}

/// The fees for keeping an appeal out of every block of the shortest window, from a quiet chain.
///
/// One block is really filled. Its calls are then priced at each multiplier that such blocks lead to.
fn cost_of_blocking(calls: &[fn() -> RuntimeCall]) -> Balance {
    launched().execute_with(|| {
        send(Alice, story::create()).unwrap();
        pass_blocks(1);
        let has_room = |extrinsic: &Extrinsic| {
            let (info, length) = (extrinsic.get_dispatch_info(), extrinsic.encoded_size());
            frame_support::storage::with_transaction_unchecked(|| {
                type Check = frame_system::CheckWeight<Runtime>;
                let room = Check::do_validate(&info, length)
                    .and_then(|(_, total)| Check::do_prepare(&info, length, total));
                sp_runtime::TransactionOutcome::Rollback(room.is_ok())
            })
        };
        let (appeal, mut block) = (sign(Bob, appeal()), Vec::new());
        for call in calls {
            while has_room(&appeal) && has_room(&sign(Eve, call())) {
                block.push(call());
                let _succeeds_or_not = include(Eve, call()).unwrap();
            }
        }
        assert!(!has_room(&appeal), "the block is not full");

        let price_at = |multiplier| {
            NextFeeMultiplier::<Runtime>::put(Multiplier::from_u32(multiplier));
            block.iter().map(fee).sum::<Balance>() as f64
        };
        let (quiet, slope) = (price_at(1), price_at(2) - price_at(1));
        let (mut multiplier, mut total) = (Congestion::min(), 0.0);
        for _ in 0..Lengths::default().appeal_window {
            total += quiet + slope * (multiplier.to_float() - 1.0);
            if multiplier < Congestion::max() {
                multiplier = Congestion::convert(multiplier);
            }
        }
        total as Balance
    })
}

/// The cost of doing that with free denials, each of an accusation of the blocker's own puppet.
///
/// The accusations are made beforehand, slowly enough to pay the lowest fees, and in batches that
/// share a signature. Each puppet signs its own acceptance. The deposit for its license stays locked.
fn cost_of_stockpiling() -> Balance {
    launched().execute_with(|| {
        story::frame_bob();
        let denial = Extrinsic::new_bare(story::deny(id(Bob), story::DRAWN + 1).into());
        let limits = Weights::get().get(DispatchClass::Normal).clone();
        let each = denial.get_dispatch_info().total_weight() + limits.base_extrinsic;
        let per_block = limits.max_total.unwrap().ref_time() / each.ref_time();

        let batched = |call: Call<Runtime>| {
            TransactionPayment::weight_to_fee(call.get_dispatch_info().call_weight)
                + TransactionPayment::length_to_fee(call.encoded_size() as u32)
        };
        let commit =
            Call::commit_report { campaign: 0, period: 0, commitment: Commitment([0; 32]) };
        let puppet =
            [story::grant(id(Bob)), commit, reveal(1, 2)].map(batched).iter().sum::<Balance>()
                + fee(&story::accept().into())
                + <<Runtime as Config>::LicenseDeposit as Get<Balance>>::get();
        puppet * Balance::from(per_block) * Balance::from(Lengths::default().appeal_window)
    })
}

#[test]
fn a_full_block_raises_fees_and_empty_ones_bring_them_back_to_the_floor() {
    launched().execute_with(|| {
        let quiet = fee(&appeal());
        while include(Eve, frame_system::Call::remark { remark: vec![0; 100_000] }).is_ok() {}
        pass_blocks(1);
        assert!(fee(&appeal()) > quiet + quiet / 2_000);
        pass_blocks(5);
        assert_eq!(fee(&appeal()), quiet);
    });
}

#[test]
fn every_record_is_paid_for() {
    fn price<Map: StorageInfoTrait>() -> Balance {
        // The 32 bytes that name the map are not counted in its size.
        STORAGE_PRICE * Balance::from(32 + Map::storage_info()[0].max_size.unwrap())
    }
    let report = price::<Reports<Runtime>>();
    let license = price::<Licenses<Runtime>>()
        + price::<Published<Runtime>>()
        + price::<PublishedWithin<Runtime>>()
        + Balance::from(Terms::MAX_RANKS) * report;
    let covers = |deposit: Balance, price: Balance| assert!(price <= deposit);
    covers(
        <Runtime as Config>::CampaignDeposit::get(),
        price::<Campaigns<Runtime>>() + price::<AccusedCount<Runtime>>(),
    );
    covers(<Runtime as Config>::LicenseDeposit::get(), price::<Descriptions<Runtime>>());
    covers(
        <Runtime as pallet_balances::Config>::ExistentialDeposit::get(),
        price::<Pledges<Runtime>>(),
    );
    covers(<Runtime as Config>::LicenseDeposit::get(), license);
    covers(<Runtime as Config>::CommitmentDeposit::get(), price::<Commitments<Runtime>>());

    // A report past those is paid for by the fees that it burns. They are least inside a batch,
    // which shares the signature and the base weight, and with empty paths.
    use pallet_argus::WeightInfo;
    type Measured = <Runtime as Config>::WeightInfo;
    let weight = Measured::commit_report() + Measured::reveal_own(0);
    let commit = Call::commit_report { campaign: 0, period: 0, commitment: Commitment([0; 32]) };
    let calls = [commit, reveal(1, 1)].map(RuntimeCall::from);
    let burned = launched().execute_with(|| {
        TransactionPayment::weight_to_fee(weight)
            + TransactionPayment::length_to_fee(calls.encoded_size() as u32)
    });
    assert!(report <= burned, "{report} > {burned}");
}

/// `make weights` runs this with `REWRITE_DOCS` set.
#[test]
fn blocking_an_appeal_is_ruinous_and_the_docs_give_the_present_figures() {
    let mut tables = String::from(
        "| call | weight, µs | bytes | fee, ARG | weight ÷ a transfer's |\n|---|--:|--:|--:|--:|\n",
    );
    let dearest_appeal = launched().execute_with(|| {
        let mut transfer = None;
        for (name, call) in largest_calls() {
            let signed = sign(Eve, call.clone());
            let info = signed.get_dispatch_info();
            let weight = info.total_weight() + Weights::get().get(info.class).base_extrinsic;
            assert!(
                frame_system::CheckWeight::<Runtime>::do_validate(&info, signed.encoded_size())
                    .is_ok(),
                "{name}"
            );
            let is_bounded = !["`publish", "`deny"].iter().any(|other| name.starts_with(other));
            assert!(!is_bounded || fee(&call) <= QUIET_FEE, "{name}");
            let (micros, bytes) = (weight.ref_time() as f64 / 1e6, signed.encoded_size());
            let (fee, ratio) = (in_arg(fee(&call)), micros / *transfer.get_or_insert(micros));
            writeln!(tables, "| {name} | {micros:.0} | {bytes} | {fee:.5} | {ratio:.1} |").unwrap();
        }
        NextFeeMultiplier::<Runtime>::put(Congestion::max());
        assert!(fee(&appeal()) <= APPEAL_RESERVE);
        in_arg(fee(&appeal()))
    });

    tables += "\n| keeping an appeal out for seven days with | costs, million ARG |\n|---|--:|\n";
    for (name, calls) in fillers() {
        let cost = cost_of_blocking(&calls);
        assert!(cost > 500_000_000 * ARG, "{name}: {}", in_arg(cost));
        writeln!(tables, "| {name} | {:.0} |", in_arg(cost) / 1e6).unwrap();
    }
    let stockpile = cost_of_stockpiling();
    assert!(stockpile > 1_500_000 * ARG, "{}", in_arg(stockpile));
    writeln!(tables, "| stockpiled denials | {:.1} |", in_arg(stockpile) / 1e6).unwrap();
    writeln!(tables, "\nAt the ceiling, an appeal costs {dearest_appeal:.1} ARG.").unwrap();

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/fees.md");
    let page = std::fs::read_to_string(path).unwrap();
    let [before, _, after] = page.split("<!-- make weights -->\n").collect::<Vec<_>>()[..] else {
        panic!("{path} has no place for the tables");
    };
    let current = [before, &tables, after].join("<!-- make weights -->\n");
    match std::env::var_os("REWRITE_DOCS") {
        Some(_) => std::fs::write(path, current).unwrap(),
        None => assert!(page == current, "docs/fees.md should now say:\n{tables}"),
    }
}
