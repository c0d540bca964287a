//! One-out-of-N oblivious transfer.
//!
//! ```text
//! licensee   R = v·W − r·G
//! owner      A = s·G        Q_i = s·(i·W − R)     K_i = H("argus/record" ‖ A ‖ R ‖ i ‖ Q_i)
//! licensee   Q_v = r·A
//! ```

use std::iter::successors;

use argus_primitives::curve::{self, Point, SECOND_GENERATOR, Scalar};
use argus_primitives::{Blinding, Evidence, Opening};
use ark_bn254::G1Projective;
use ark_ec::{AffineRepr, CurveGroup};
use rand::{CryptoRng, Rng};
use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

use crate::cipher::RecordKey;

/// A, as x ‖ y.
pub(crate) type SenderPoint = [u8; 64];

/// Draws one of `versions` and a blinding for it, and returns them with their evidence.
///
/// Save the opening durably before the evidence leaves the machine.
pub fn draw(versions: u32, rng: &mut impl CryptoRng) -> (Opening, Evidence) {
    let version = rng.random_range(0..versions.max(1));
    loop {
        // About one in five strings is a valid blinding, and rejecting the rest keeps it uniform.
        let opening = Opening { version, blinding: Blinding(rng.random()) };
        if let Some(evidence) = opening.evidence() {
            return (opening, evidence);
        }
    }
}

/// The owner's side: A and every K_i. Refuses evidence that makes any Q_i the identity.
pub(crate) fn send(
    secret: &Scalar,
    evidence: &Evidence,
    versions: u32,
) -> Option<(SenderPoint, Vec<RecordKey>)> {
    let sender = curve::encode_point(&(Point::generator() * secret).into_affine())?;
    let step = (SECOND_GENERATOR * secret).into_affine();
    let first = -(evidence.point()? * secret);

    let shared = successors(Some(first), |point| Some(*point + step)).take(versions as usize);
    let shared = Zeroizing::new(shared.collect::<Vec<_>>());
    let shared = Zeroizing::new(G1Projective::normalize_batch(&shared));
    let keys =
        (0..).zip(shared.iter()).map(|(index, point)| record_key(&sender, evidence, index, point));
    Some((sender, keys.collect::<Option<_>>()?))
}

/// The licensee's side: K_v.
pub(crate) fn receive(opening: &Opening, sender: &SenderPoint) -> Option<RecordKey> {
    let shared = curve::decode_point(sender)? * opening.blinding.scalar()?;
    record_key(sender, &opening.evidence()?, opening.version, &shared.into_affine())
}

fn record_key(
    sender: &SenderPoint,
    evidence: &Evidence,
    index: u32,
    shared: &Point,
) -> Option<RecordKey> {
    let hash = Sha256::new_with_prefix("argus/record")
        .chain_update(sender)
        .chain_update(evidence.0)
        .chain_update(index.to_le_bytes())
        .chain_update(curve::encode_point(shared)?);
    Some(RecordKey(hash.finalize().into()))
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;
    use serde_json::Value;

    use super::*;

    fn bytes<const N: usize>(value: &Value) -> [u8; N] {
        hex::decode(value.as_str().unwrap()).unwrap().try_into().unwrap()
    }

    #[test]
    fn both_sides_reproduce_the_reference_keys() {
        let protocol =
            include_str!("../../../pallets/argus/primitives/tests/vectors/protocol.json");
        let protocol: Value = serde_json::from_str(protocol).unwrap();
        let cases = protocol["transfers"].as_array().unwrap();
        assert_eq!(cases.len(), 4);
        for case in cases {
            let secret = curve::decode_element(&bytes(&case["sender_secret"])).unwrap();
            let (sender, keys) =
                send(&secret, &Evidence(bytes(&case["evidence"])), 10_000).unwrap();
            assert_eq!(sender, bytes(&case["sender_point"]));
            for (index, key) in case["record_keys"].as_object().unwrap() {
                assert_eq!(keys[index.parse::<usize>().unwrap()].0, bytes(key));
            }

            let version = case["choice"].as_u64().unwrap() as u32;
            let opening = Opening { version, blinding: Blinding(bytes(&case["blinding"])) };
            assert_eq!(receive(&opening, &sender).unwrap().0, keys[version as usize].0);
        }
    }

    #[test]
    fn the_licensee_gets_the_key_of_the_drawn_version_only() {
        let (opening, evidence) = draw(8, &mut ChaCha8Rng::seed_from_u64(1));
        let (sender, keys) = send(&Scalar::from(99u8), &evidence, 8).unwrap();
        let key = receive(&opening, &sender).unwrap();
        let matching: Vec<_> = (0..8).filter(|&i| keys[i as usize].0 == key.0).collect();
        assert_eq!(matching, [opening.version]);
    }

    #[test]
    fn evidence_without_a_blinding_is_refused() {
        let bare = (SECOND_GENERATOR * Scalar::from(5u8)).into_affine();
        let evidence = Evidence(curve::encode_point(&bare).unwrap());
        assert!(send(&Scalar::from(99u8), &evidence, 8).is_none());
    }

    #[test]
    fn every_version_is_drawn_about_equally_often() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut counts = [0; 4];
        (0..400).for_each(|_| counts[draw(4, &mut rng).0.version as usize] += 1);
        assert!(counts.iter().all(|count| (70..130).contains(count)), "{counts:?}");
    }
}
