//! Signing with the opening of a license, for a licensee whose account cannot sign a message: a
//! multisig has no key, and a hardware wallet keeps its own.
//!
//! This is Okamoto's proof of knowing (v, r) with R = v·W − r·G, made into a signature by
//! Fiat–Shamir. Every version gives the same distribution of proofs, so one says nothing about v.
//!
//! ```text
//! T = a·W − b·G
//! c = SHA-512("argus/possession" ‖ R ‖ T ‖ message)
//! proof = T ‖ a + c·v ‖ b + c·r
//! ```

use argus_primitives::curve::{self, Point, SECOND_GENERATOR, Scalar};
use argus_primitives::{Evidence, Opening};
use ark_bn254::G1Projective;
use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::PrimeField;
use rand::{CryptoRng, Rng};
use sha2::{Digest, Sha512};
use zeroize::Zeroizing;

/// Signs `message` with `opening`, unless its blinding is invalid.
pub fn sign(opening: &Opening, message: &[u8], rng: &mut impl CryptoRng) -> Option<Vec<u8>> {
    let mut nonce = || {
        let wide = Zeroizing::new(rng.random::<[u8; 64]>());
        Zeroizing::new(Scalar::from_be_bytes_mod_order(&*wide))
    };
    let (a, b) = (nonce(), nonce());
    let announcement = curve::encode_point(&combine(&a, &b).into_affine())?;
    let c = challenge(&opening.evidence()?, &announcement, message);
    let responses = [*a + c * Scalar::from(opening.version), *b + c * opening.blinding.scalar()?];
    Some([&announcement[..], responses.map(curve::encode_element).as_flattened()].concat())
}

/// Whether someone who can open `evidence` signed `message`. After an appeal, anyone can.
pub fn verify(evidence: &Evidence, message: &[u8], proof: &[u8]) -> bool {
    let holds = || {
        let (announcement, responses) = proof.split_first_chunk()?;
        let ([x, y], []) = responses.as_chunks() else {
            return None;
        };
        let c = challenge(evidence, announcement, message);
        let expected = evidence.point()? * c + curve::decode_point(announcement)?;
        Some(combine(&curve::decode_element(x)?, &curve::decode_element(y)?) == expected)
    };
    holds() == Some(true)
}

fn combine(version: &Scalar, blinding: &Scalar) -> G1Projective {
    SECOND_GENERATOR * version - Point::generator() * blinding
}

fn challenge(evidence: &Evidence, announcement: &[u8; 64], message: &[u8]) -> Scalar {
    let hash = Sha512::new_with_prefix("argus/possession")
        .chain_update(evidence.0)
        .chain_update(announcement)
        .chain_update(message);
    Scalar::from_be_bytes_mod_order(&hash.finalize())
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::draw;

    #[test]
    fn a_proof_holds_for_one_evidence_and_one_message_only() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        let ((opening, evidence), (other_opening, other)) = (draw(8, rng), draw(8, rng));
        let proof = sign(&opening, b"query", rng).unwrap();
        assert!(verify(&evidence, b"query", &proof));

        assert!(!verify(&evidence, b"other", &proof));
        assert!(!verify(&other, b"query", &proof));
        assert!(!verify(&evidence, b"query", &sign(&other_opening, b"query", rng).unwrap()));
        assert!(!verify(&evidence, b"query", &proof[1..]));
        for byte in 0..proof.len() {
            let mut changed = proof.clone();
            changed[byte] ^= 1;
            assert!(!verify(&evidence, b"query", &changed), "{byte}");
        }
    }
}
