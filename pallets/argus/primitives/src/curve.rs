//! The group of the oblivious transfer, BN254 G1, and the bytes of its points and scalars.

use ark_bn254::G1Projective;
pub use ark_bn254::{Fr as Scalar, G1Affine as Point};
use ark_ec::{AffineRepr, CurveGroup};
use ark_ff::{AdditiveGroup, BigInt, BigInteger, MontFp, PrimeField};

/// W, whose logarithm to the base G nobody knows.
///
/// Its x is H("argus/generator" ‖ counter) mod p for the first counter that lies on the curve, and
/// its y is the smaller of the two.
pub const SECOND_GENERATOR: Point = Point::new_unchecked(
    MontFp!("0x19ba6f512caa382e6c56af6425b38d1d25413250b8a48269c5b3019897ce5521"),
    MontFp!("0x0e8be9f031c276ab44a732ef3ad9e08144c2548c20d68acac54f21f8c8a4b14f"),
);

/// G, 2⁶⁴·G, 2¹²⁸·G and 2¹⁹²·G: the base for each limb of a scalar.
const LIMB_BASES: [Point; 4] = [
    Point::new_unchecked(MontFp!("1"), MontFp!("2")),
    Point::new_unchecked(
        MontFp!("0x0457cafda1576b6f5fea6125056e6d52c4b01de7b44ae5aae162e83c9fe86928"),
        MontFp!("0x16471c8dad2cb3ea4c4645d8b108abfb95fdb1c87485a1d78a3d158e529aaabc"),
    ),
    Point::new_unchecked(
        MontFp!("0x13b8fec4a1eb2c7e3ccc07061ad516277c3bbe57bd4a302012b58a517f6437a4"),
        MontFp!("0x224d978b5763831dff16ce9b2c42222684835fedfc70ffec005789bb0c10de36"),
    ),
    Point::new_unchecked(
        MontFp!("0x2642b0d7d17b3ae1c6c1ddc1b018ecff936f658d2acc47474a330c8d6cd2d5f7"),
        MontFp!("0x0af05ffe2aa2cf4f27db4fc64b9bdc681e15f4fc2bb57f6ce23e2e1f89003c72"),
    ),
];

/// v·W − r·G, which is most of what an appeal costs.
///
/// The version and the four limbs of r share one run of 64 doublings, where a plain multiplication
/// by r takes 254. Each step adds the sum of the bases whose limbs have that bit set.
pub(crate) fn hide(version: u32, blinding: Scalar) -> Point {
    let mut sums = [G1Projective::ZERO; 16];
    for subset in 1..sums.len() {
        sums[subset] = sums[subset & (subset - 1)] + LIMB_BASES[subset.trailing_zeros() as usize];
    }

    let BigInt(limbs) = blinding.into_bigint();
    let mut point = G1Projective::ZERO;
    for bit in (0..u64::BITS).rev() {
        point.double_in_place();
        point -=
            sums[limbs.iter().rfold(0, |subset, limb| 2 * subset + (limb >> bit & 1)) as usize];
        if u64::from(version) >> bit & 1 == 1 {
            point += SECOND_GENERATOR;
        }
    }
    point.into_affine()
}

/// The sum of three multiples, which share one run of doublings. Its time depends on the scalars.
pub(crate) fn combine(terms: [(Scalar, Point); 3]) -> G1Projective {
    let mut sums = [G1Projective::ZERO; 8];
    for subset in 1..sums.len() {
        sums[subset] = sums[subset & (subset - 1)] + terms[subset.trailing_zeros() as usize].1;
    }
    // Adding a point in affine form is a third cheaper.
    let sums = G1Projective::normalize_batch(&sums);

    let scalars = terms.map(|(scalar, _)| scalar.into_bigint());
    let mut point = G1Projective::ZERO;
    for bit in (0..Scalar::MODULUS_BIT_SIZE as usize).rev() {
        point.double_in_place();
        point += sums[scalars.iter().rfold(0, |subset, it| 2 * subset + it.get_bit(bit) as usize)];
    }
    point
}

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
    fn hiding_agrees_with_two_plain_multiplications() {
        let hashed = (0u8..32).map(|seed| Scalar::from_be_bytes_mod_order(&crate::hash([&[seed]])));
        let limb_edges = [1, 2, u64::MAX.into(), 1 << 64, u128::MAX].map(Scalar::from);
        for blinding in hashed.chain(limb_edges).chain(limb_edges.map(|edge| -edge)) {
            for version in [0, 1, 9_999, u32::MAX] {
                let plain =
                    SECOND_GENERATOR * Scalar::from(version) - Point::generator() * blinding;
                assert_eq!(hide(version, blinding), plain);
            }
        }
    }

    #[test]
    fn the_second_generator_comes_from_its_hash() {
        let derived = (0u32..).find_map(|counter| {
            let digest = crate::hash([b"argus/generator", &counter.to_le_bytes()]);
            Point::get_point_from_x_unchecked(Fq::from_be_bytes_mod_order(&digest), false)
        });
        assert_eq!(derived, Some(SECOND_GENERATOR));
    }
}
