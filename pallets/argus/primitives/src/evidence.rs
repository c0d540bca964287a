//! What a licensee leaves on the chain about the version they drew, and how an appeal opens it.

use core::fmt;

use ark_ff::Zero;
use codec::{Decode, DecodeWithMemTracking, Encode, MaxEncodedLen};
use scale_info::TypeInfo;
use zeroize::ZeroizeOnDrop;

use crate::curve::{self, Point, Scalar};

/// R = v·W − r·G as x ‖ y on BN254: it hides the version v, and opens to no other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Evidence(pub [u8; 64]);

/// r, the big-endian scalar that hides a version. Secret until an accusation is final.
#[derive(Clone, PartialEq, Eq, ZeroizeOnDrop)]
#[derive(Encode, Decode, DecodeWithMemTracking, MaxEncodedLen, TypeInfo)]
pub struct Blinding(pub [u8; 32]);

/// (v, r): the licensee's draw, and their only defense against an accusation.
#[derive(Clone, PartialEq, Eq, ZeroizeOnDrop)]
pub struct Opening {
    /// v, the version drawn.
    pub version: u32,
    /// r, which hides it.
    pub blinding: Blinding,
}

impl Evidence {
    /// R, unless the bytes are the identity or no point of the curve.
    pub fn point(&self) -> Option<Point> {
        curve::decode_point(&self.0)
    }
}

impl Blinding {
    /// r, unless it is 0 or not below the group order.
    pub fn scalar(&self) -> Option<Scalar> {
        curve::decode_element(&self.0).filter(|r: &Scalar| !r.is_zero())
    }
}

impl Opening {
    /// The evidence that this opens, if the blinding is valid.
    pub fn evidence(&self) -> Option<Evidence> {
        curve::encode_point(&curve::hide(self.version, self.blinding.scalar()?)).map(Evidence)
    }
}

impl fmt::Debug for Blinding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Blinding(..)")
    }
}

impl fmt::Debug for Opening {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Opening(..)")
    }
}
