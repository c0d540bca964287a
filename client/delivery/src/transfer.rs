//! One-out-of-N oblivious transfer.
//!
//! ```text
//! licensee   R = v·W − r·G
//! owner      A = s·G        Q_i = s·(i·W − R)     K_i = H("argus/record" ‖ A ‖ R ‖ i ‖ Q_i)
//! licensee   Q_v = r·A
//! ```

mod progression;

use std::slice;

use argus_primitives::curve::{self, Point, SECOND_GENERATOR, Scalar};
use argus_primitives::{Blinding, Evidence, Opening};
use ark_ec::{AffineRepr, CurveGroup};
use rand::{CryptoRng, Rng};
use rayon::prelude::*;

use self::progression::{Progression, RUN_LEN};
use crate::cipher::RecordKey;
use crate::sha256::{Digests, Kernel, LANES, Messages, digest_in};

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
    // arkworks multiplies a projective point faster than an affine one.
    let times_secret = |point: Point| point.into_group() * secret;
    let sender = curve::encode_point(&times_secret(Point::generator()).into_affine())?;
    let step = times_secret(SECOND_GENERATOR).into_affine();
    let first = -times_secret(evidence.point()?);
    let shared = Progression::new(first, step, versions as usize);

    let transcript = Transcript::new(&sender, evidence);
    let mut keys = vec![RecordKey([0; 32]); versions as usize];
    keys.par_chunks_mut(RUN_LEN).enumerate().try_for_each(|(run, keys)| {
        transcript.write_keys((run * RUN_LEN) as u32, &shared.run(run)?, keys)
    })?;
    Some((sender, keys))
}

/// The licensee's side: K_v.
pub(crate) fn receive(opening: &Opening, sender: &SenderPoint) -> Option<RecordKey> {
    let shared = curve::decode_point(sender)? * opening.blinding.scalar()?;
    let transcript = Transcript::new(sender, &opening.evidence()?);
    let mut key = RecordKey([0; 32]);
    transcript.write_keys(opening.version, &[shared.into_affine()], slice::from_mut(&mut key))?;
    Some(key)
}

/// What K_i is the hash of. Its first two blocks are the same for every i, and are hashed once.
struct Transcript {
    kernel: Kernel,
    messages: Messages<4>,
    halfway: Digests,
}

const INDEX_AT: usize = "argus/record".len() + size_of::<SenderPoint>() + size_of::<Evidence>();
const SHARED_AT: usize = INDEX_AT + size_of::<u32>();

impl Transcript {
    fn new(sender: &SenderPoint, evidence: &Evidence) -> Self {
        let kernel = Kernel::best();
        let messages = Messages::new(|_| [b"argus/record", sender, &evidence.0, &[0; 4], &[0; 64]]);
        Self { kernel, halfway: kernel.hash(&messages.blocks()[..2]), messages }
    }

    /// Fills `keys` with the K_i from i = `first` on, given their Q_i.
    fn write_keys(&self, first: u32, shared: &[Point], keys: &mut [RecordKey]) -> Option<()> {
        let mut messages = self.messages.clone();
        let mut inputs = (first..=u32::MAX).zip(shared);
        for keys in keys.chunks_mut(LANES) {
            for (lane, (index, point)) in (0..keys.len()).zip(&mut inputs) {
                messages.write_lane::<INDEX_AT>(lane, &index.to_le_bytes());
                messages.write_lane::<SHARED_AT>(lane, &curve::encode_point(point)?);
            }
            let digests = self.kernel.resume(self.halfway, &messages.blocks()[2..]);
            keys.iter_mut().enumerate().for_each(|(lane, key)| key.0 = digest_in(&digests, lane));
        }
        Some(())
    }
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
        let protocol = argus_testkit::samples::PROTOCOL_VECTORS;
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
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..500 {
            let (opening, evidence) = draw(8, &mut rng);
            let (sender, keys) = send(&Scalar::from(rng.random::<u128>()), &evidence, 8).unwrap();
            // r·A is all that the licensee can compute, so they try it for every record.
            let shared = curve::decode_point(&sender).unwrap() * opening.blinding.scalar().unwrap();
            let mut tried = vec![RecordKey([0; 32]); 8];
            let transcript = Transcript::new(&sender, &evidence);
            transcript.write_keys(0, &[shared.into_affine(); 8], &mut tried).unwrap();

            let matching: Vec<_> = (0..8).filter(|&i| keys[i].0 == tried[i].0).collect();
            assert_eq!(matching, [opening.version as usize]);
            assert_eq!(receive(&opening, &sender).unwrap().0, keys[matching[0]].0);
        }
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
