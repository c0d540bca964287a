use argus_primitives::{Node, tree};
use codec::Encode;
use sp_runtime::DispatchResult;

use super::*;
use crate::{Licenses, Published, PublishedWithin};

/// Starts a transaction that has `entries` and then `tail` at its end, and returns its call.
fn transaction(entries: Vec<Node>, tail: &[u8]) -> impl Fn() -> DispatchResult {
    System::note_extrinsic([b"signature", &entries.encode()[..], tail].concat());
    move || {
        Argus::publish_manifest(signed(STRANGER), 0, LICENSEE, entries.clone().try_into().unwrap())
    }
}

#[test]
fn anyone_publishes_a_manifest_and_the_latest_block_is_kept() {
    World::licensed().run(|| {
        for block in [7, 900] {
            go_to_block(block);
            assert_ok!(transaction(manifest(), b"")());
            assert_eq!(Published::<Test>::get(0, LICENSEE), Some(block));
        }
        assert_event(Event::ManifestPublished { campaign: 0, licensee: LICENSEE });
    });
}

#[test]
fn only_the_whole_manifest_is_published_and_only_where_readers_look() {
    World::licensed().run(|| {
        let mut changed = manifest();
        changed[4].0[0] ^= 1;
        let padded = [manifest(), vec![Node([0; 32])]].concat();
        assert_eq!(tree::root(padded.clone()), license().root);
        for entries in [changed, padded, vec![license().root], vec![]] {
            let publish = transaction(entries, b"");
            assert_noop!(publish(), Error::WrongManifest);
        }
        let publish = transaction(manifest(), &[0; 65]);
        assert_noop!(publish(), Error::ManifestNotLast);

        // The transaction ends with another manifest that begins alike.
        let publish = transaction(manifest(), b"");
        let mut other = manifest();
        other[4].0[0] ^= 1;
        System::note_extrinsic(other.encode());
        assert_noop!(publish(), Error::ManifestNotLast);
    });
}

#[test]
fn a_manifest_that_a_few_bytes_follow_is_recorded_apart() {
    World::licensed().run(|| {
        assert_ok!(transaction(manifest(), b"")());
        go_to_block(9);
        for trailer in [1, 64] {
            assert_ok!(transaction(manifest(), &vec![0; trailer.into()])());
            assert_eq!(PublishedWithin::<Test>::get(0, LICENSEE), Some((9, trailer)));
        }
        assert_eq!(Published::<Test>::get(0, LICENSEE), Some(START));
    });
}

#[test]
fn a_manifest_is_not_mistaken_for_a_repeat_of_its_first_entry() {
    World::licensed().run(|| {
        // The place that is tried first lies 64 bytes in, and has the length and 48 more bytes alike.
        let mut entries = manifest();
        entries[1].0[31] = entries.encode()[0];
        entries[2] = entries[0];
        let second = entries[1];
        entries[3].0[..16].copy_from_slice(&second.0[..16]);
        let root = tree::root(entries.clone());
        Licenses::<Test>::mutate(0, LICENSEE, |license| license.as_mut().unwrap().root = root);

        assert_ok!(transaction(entries, &[0; 64])());
        assert_eq!(PublishedWithin::<Test>::get(0, LICENSEE), Some((START, 64)));
    });
}

#[test]
fn the_manifest_of_an_offer_is_not_published() {
    World::offered().run(|| {
        let publish = transaction(manifest(), b"");
        assert_noop!(publish(), Error::NotAccepted);
    });
}
