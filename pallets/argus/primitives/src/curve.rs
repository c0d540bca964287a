//! The group of the oblivious transfer, BN254 G1, and the bytes of its points and scalars.

pub use ark_bn254::{Fr as Scalar, G1Affine as Point};
use ark_ec::AffineRepr;
use ark_ff::{BigInt, MontFp, PrimeField};

/// W, whose logarithm to the base G nobody knows.
///
/// Its x is H("argus/generator" ‖ counter) mod p for the first counter that lies on the curve, and
/// its y is the smaller of the two.
pub const SECOND_GENERATOR: Point = Point::new_unchecked(
    MontFp!("0x19ba6f512caa382e6c56af6425b38d1d25413250b8a48269c5b3019897ce5521"),
    MontFp!("0x0e8be9f031c276ab44a732ef3ad9e08144c2548c20d68acac54f21f8c8a4b14f"),
);

/// Reads x ‖ y. Refuses the identity, a coordinate from p on, and a point off the curve.
pub fn decode_point(bytes: &[u8; 64]) -> Option<Point> {
    let x = decode_element(bytes.first_chunk()?)?;
    let y = decode_element(bytes.last_chunk()?)?;
    let point = Point::new_unchecked(x, y);
    // The cofactor is 1, so every point on the curve is in the group.
    (!point.is_zero() && point.is_on_curve()).then_some(point)
}

/// Writes x ‖ y. The identity has no encoding.
pub fn encode_point(point: &Point) -> Option<[u8; 64]> {
    let (x, y) = point.xy()?;
    let mut bytes = [0; 64];
    bytes[..32].copy_from_slice(&encode_element(x));
    bytes[32..].copy_from_slice(&encode_element(y));
    Some(bytes)
}

/// Reads a big-endian scalar or coordinate, refusing one that is not below its modulus.
pub fn decode_element<F: PrimeField<BigInt = BigInt<4>>>(bytes: &[u8; 32]) -> Option<F> {
    let (limbs, _) = bytes.as_chunks();
    F::from_bigint(BigInt(core::array::from_fn(|i| u64::from_be_bytes(limbs[3 - i]))))
}

/// Writes a scalar or coordinate big-endian.
pub fn encode_element<F: PrimeField<BigInt = BigInt<4>>>(element: F) -> [u8; 32] {
    let BigInt(limbs) = element.into_bigint();
    core::array::from_fn(|i| limbs[3 - i / 8].to_be_bytes()[i % 8])
}

#[cfg(test)]
mod tests {
    use ark_bn254::Fq;

    use super::*;

    #[test]
    fn the_second_generator_comes_from_its_hash() {
        let derived = (0u32..).find_map(|counter| {
            let digest = crate::hash([b"argus/generator", &counter.to_le_bytes()]);
            Point::get_point_from_x_unchecked(Fq::from_be_bytes_mod_order(&digest), false)
        });
        assert_eq!(derived, Some(SECOND_GENERATOR));
    }
}
