//! An appeal that shows nothing: a proof in zero knowledge that evidence does not hold a version.
//!
//! With D = R − a·W for the accused version a, the licensee proves to know α and β with
//! α·D + β·G = W. If the evidence held a, D would be a known multiple of G, and so would W.

use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::{Field, PrimeField};
use codec::{Decode, DecodeWithMemTracking, Encode, MaxEncodedLen};
use scale_info::TypeInfo;
use sha2::{Digest, Sha512};
use zeroize::Zeroizing;

use crate::curve::{self, Point, SECOND_GENERATOR, Scalar};
use crate::{Evidence, Opening, Scope};

/// What a denial answers. Its proof holds for nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charge {
    /// The campaign's scope.
    pub scope: Scope,
    /// Who is accused.
    pub licensee: [u8; 32],
    /// a, the version that the accusation names.
    pub version: u32,
    /// R, the license's evidence.
    pub evidence: Evidence,
}

/// T ‖ z₁ ‖ z₂. It tells that the licensee does not hold the accused version, and no more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Denial(pub [u8; 128]);

impl Denial {
    /// Denies `charge`, unless it names the drawn version or `opening` does not open its evidence.
    ///
    /// `randomness` must be secret, uniform and new: two denials with the same show the opening.
    pub fn new(charge: &Charge, opening: &Opening, randomness: &[[u8; 64]; 2]) -> Option<Self> {
        if opening.evidence()? != charge.evidence {
            return None;
        }
        let accused = Scalar::from(charge.version);
        let alpha = Zeroizing::new((Scalar::from(opening.version) - accused).inverse()?);
        let beta = Zeroizing::new(*alpha * opening.blinding.scalar()?);
        let [k1, k2] =
            randomness.each_ref().map(|it| Zeroizing::new(Scalar::from_be_bytes_mod_order(it)));

        let difference = charge.evidence.point()? - SECOND_GENERATOR * accused;
        let announcement = difference * *k1 + Point::generator() * *k2;
        let announcement = curve::encode_point(&announcement.into_affine())?;
        let challenge = charge.challenge(&announcement);
        let [z1, z2] =
            [*k1 + challenge * *alpha, *k2 + challenge * *beta].map(curve::encode_element);
        [&announcement[..], &z1, &z2].concat().try_into().ok().map(Self)
    }

    /// Whether this proves `charge` false.
    pub fn refutes(&self, charge: &Charge) -> bool {
        let check = || {
            let (announcement, responses) = self.0.split_first_chunk()?;
            let z1: Scalar = curve::decode_element(responses.first_chunk()?)?;
            let z2: Scalar = curve::decode_element(responses.last_chunk()?)?;
            // z₁·D + z₂·G − c·W, with D written out.
            let of_w = z1 * Scalar::from(charge.version) + charge.challenge(announcement);
            let sum = curve::combine([
                (z1, charge.evidence.point()?),
                (z2, Point::generator()),
                (-of_w, SECOND_GENERATOR),
            ]);
            Some(sum == curve::decode_point(announcement)?)
        };
        check() == Some(true)
    }
}

impl Charge {
    fn challenge(&self, announcement: &[u8; 64]) -> Scalar {
        let Self { scope, licensee, version, evidence } = self;
        let version = version.to_le_bytes();
        let parts = [&b"argus/denial"[..], &scope.0, licensee, &version, &evidence.0, announcement];
        Scalar::from_be_bytes_mod_order(&Sha512::digest(parts.concat()))
    }
}
