//! Accounts that act through a proxy or a multisig.

use frame_support::dispatch::GetDispatchInfo;
use pallet_argus::{Call, Campaigns, Licenses, Manifest, PublishedWithin};
use sp_runtime::DispatchResult;
use sp_runtime::traits::{BlakeTwo256, Hash};

use super::story;
use super::world::*;
use crate::proxy::ProxyType;
use crate::*;

fn appoint(delay: u32) -> pallet_proxy::Call<Runtime> {
    pallet_proxy::Call::add_proxy { delegate: id(Eve).into(), proxy_type: ProxyType::Argus, delay }
}

/// What comes of a call that Eve makes for Alice.
fn for_alice(call: impl Into<RuntimeCall>) -> DispatchResult {
    let (real, call) = (id(Alice).into(), Box::new(call.into()));
    send(Eve, pallet_proxy::Call::proxy { real, force_proxy_type: None, call })?;
    let outcome = System::events().into_iter().rev().find_map(|record| match record.event {
        RuntimeEvent::Proxy(pallet_proxy::Event::ProxyExecuted { result }) => Some(result),
        _ => None,
    });
    outcome.unwrap()
}

fn batch(call: impl Into<RuntimeCall>) -> RuntimeCall {
    pallet_utility::Call::batch_all { calls: vec![call.into()] }.into()
}

#[test]
fn an_argus_proxy_runs_campaigns_and_does_nothing_else() {
    launched().execute_with(|| {
        assert!(for_alice(story::create()).is_err());
        send(Alice, appoint(0)).unwrap();
        for_alice(story::create()).unwrap();
        for_alice(batch(story::grant(id(Bob)))).unwrap();
        assert_eq!(Campaigns::<Runtime>::get(0).unwrap().owner, id(Alice));
        assert!(Licenses::<Runtime>::contains_key(0, id(Bob)));

        let theft = pallet_balances::Call::transfer_keep_alive { dest: id(Eve).into(), value: ARG };
        let derived = pallet_utility::Call::as_derivative {
            index: 0,
            call: Box::new(story::create().into()),
        };
        let before = free(&id(Alice));
        for call in [batch(theft.clone()), theft.into(), appoint(1).into(), derived.into()] {
            let filtered = frame_system::Error::<Runtime>::CallFiltered;
            assert_eq!(for_alice(call), Err(filtered.into()));
        }
        assert_eq!(free(&id(Alice)), before);
    });
}

/// A grant can be won by whoever makes it, so only a delay guards the money itself.
#[test]
fn a_proxy_with_a_delay_grants_nothing_that_the_owner_rejects() {
    launched().execute_with(|| {
        send(Alice, appoint(5)).unwrap();
        send(Alice, story::create()).unwrap();
        let [real, delegate] = [Alice, Eve].map(|who| move || id(who).into());
        for (licensee, is_rejected) in [(Bob, false), (Eve, true)] {
            let call = Box::new(RuntimeCall::from(story::grant(id(licensee))));
            let call_hash = BlakeTwo256::hash_of(&call);
            assert!(for_alice(*call.clone()).is_err());
            send(Eve, pallet_proxy::Call::announce { real: real(), call_hash }).unwrap();
            if is_rejected {
                let reject =
                    pallet_proxy::Call::reject_announcement { delegate: delegate(), call_hash };
                send(Alice, reject).unwrap();
            }
            pass_blocks(5);
            let (delegate, real, force_proxy_type) = (delegate(), real(), None);
            let _ = send(
                Eve,
                pallet_proxy::Call::proxy_announced { delegate, real, force_proxy_type, call },
            );
            assert_eq!(Licenses::<Runtime>::contains_key(0, id(licensee)), !is_rejected);
        }
    });
}

#[test]
fn a_multisig_publishes_a_manifest() {
    launched().execute_with(|| {
        story::frame_bob();
        let manifest = Manifest::truncate_from(story::manifest());
        let call =
            RuntimeCall::from(Call::publish_manifest { campaign: 0, licensee: id(Bob), manifest });
        let max_weight = call.get_dispatch_info().call_weight;
        let approval = |other, maybe_timepoint| pallet_multisig::Call::as_multi {
            threshold: 2,
            other_signatories: vec![id(other)],
            maybe_timepoint,
            call: Box::new(call.clone()),
            max_weight,
        };
        let timepoint = Multisig::timepoint();
        send(Dave, approval(Eve, None)).unwrap();
        send(Eve, approval(Dave, Some(timepoint))).unwrap();
        let trailer = codec::Encode::encoded_size(&max_weight) as u8;
        assert_eq!(
            PublishedWithin::<Runtime>::get(0, id(Bob)),
            Some((System::block_number(), trailer))
        );
    });
}
