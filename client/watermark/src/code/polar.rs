//! A polar code with successive-cancellation list decoding.

use std::{array, sync::LazyLock};

use crate::scheme::SEGMENTS;

/// The code has 176 inputs that are not frozen.
pub(super) const MESSAGE_BYTES: usize = 22;

/// How many candidates the decoder keeps.
pub(super) const LIST: usize = 32;

type Message = [u8; MESSAGE_BYTES];

/// Which inputs of the transform carry the message. The others are frozen at `false`.
static CARRIES: LazyLock<[bool; SEGMENTS]> = LazyLock::new(|| {
    // An input's reliability is ranked by its polarization weight: bit j of its index counts
    // 2^(j/4). The weights are integers so that every platform builds the same code.
    const WEIGHTS: [u32; 9] = [1000, 1189, 1414, 1682, 2000, 2378, 2828, 3364, 4000];
    let weight = |input: usize| -> u32 {
        let set_bits = (0..WEIGHTS.len()).filter(|bit| input >> bit & 1 == 1);
        set_bits.map(|bit| WEIGHTS[bit]).sum()
    };
    let mut inputs: [usize; SEGMENTS] = array::from_fn(|input| input);
    inputs.sort_by_key(|&input| weight(input));
    let best = &inputs[SEGMENTS - 8 * MESSAGE_BYTES..];
    array::from_fn(|input| best.contains(&input))
});

fn message_inputs() -> impl Iterator<Item = usize> {
    let carries = &*CARRIES;
    (0..SEGMENTS).filter(|&input| carries[input])
}

pub(super) fn encode(message: &Message) -> [bool; SEGMENTS] {
    let mut bits = [false; SEGMENTS];
    for (i, input) in message_inputs().enumerate() {
        bits[input] = message[i / 8] >> (i % 8) & 1 == 1;
    }
    transform(&mut bits);
    bits
}

/// The [`LIST`] likeliest messages, given log-likelihood ratios that are positive for `true`.
pub(super) fn decode(ratios: &[f32; SEGMENTS]) -> Vec<Message> {
    let mut paths = decode_block(ratios, &*CARRIES, &mut vec![0.0]);
    let message_of = |codeword: &mut [bool]| {
        transform(codeword);
        let mut message = [0; MESSAGE_BYTES];
        for (i, input) in message_inputs().enumerate() {
            message[i / 8] |= u8::from(codeword[input]) << (i % 8);
        }
        message
    };
    paths.bits.chunks_mut(SEGMENTS).map(message_of).collect()
}

/// Arıkan's transform, which is its own inverse.
fn transform(bits: &mut [bool]) {
    for half in (0..bits.len().ilog2()).map(|level| 1 << level) {
        for block in bits.chunks_exact_mut(2 * half) {
            let (left, right) = block.split_at_mut(half);
            left.iter_mut().zip(right).for_each(|(l, r)| *l ^= *r);
        }
    }
}

/// The paths that survive a block.
struct Paths {
    /// For each, the path that it continues.
    parents: Vec<usize>,
    /// For each, its codeword for the block, one after another.
    bits: Vec<bool>,
}

/// Decodes a block for every path at once. `ratios` holds one block for each entry of `costs`.
fn decode_block(ratios: &[f32], carries: &[bool], costs: &mut Vec<f32>) -> Paths {
    let size = carries.len();
    if !carries.contains(&true) {
        for (cost, block) in costs.iter_mut().zip(ratios.chunks(size)) {
            *cost += block.iter().map(|ratio| ratio.max(0.0)).sum::<f32>();
        }
        return Paths { parents: (0..costs.len()).collect(), bits: vec![false; ratios.len()] };
    }
    if size == 1 {
        return fork(ratios, costs);
    }

    let half = size / 2;
    let pairs = |path: usize| {
        let (left, right) = ratios[path * size..][..size].split_at(half);
        left.iter().zip(right)
    };

    let of_xor = |(l, r): (&f32, &f32)| -l.abs().min(r.abs()).copysign(l * r);
    let xors: Vec<f32> = (0..costs.len()).flat_map(pairs).map(of_xor).collect();
    let first = decode_block(&xors, &carries[..half], costs);

    let sums: Vec<f32> = (first.parents.iter().flat_map(|&path| pairs(path)))
        .zip(&first.bits)
        .map(|((l, r), &differ)| if differ { r - l } else { r + l })
        .collect();
    let second = decode_block(&sums, &carries[half..], costs);

    let mut bits = Vec::with_capacity(second.parents.len() * size);
    for (&path, right) in second.parents.iter().zip(second.bits.chunks(half)) {
        let xor = &first.bits[path * half..][..half];
        bits.extend(xor.iter().zip(right).map(|(x, r)| x ^ r));
        bits.extend(right);
    }
    let parents = second.parents.iter().map(|&p| first.parents[p]).collect();
    Paths { parents, bits }
}

/// Continues every path with both values of one message bit, and keeps the cheapest.
fn fork(ratios: &[f32], costs: &mut Vec<f32>) -> Paths {
    let mut forks = Vec::with_capacity(2 * costs.len());
    for (path, (cost, ratio)) in costs.iter().zip(ratios).enumerate() {
        forks.push((cost + ratio.max(0.0), path, false));
        forks.push((cost - ratio.min(0.0), path, true));
    }
    forks.sort_by(|a, b| a.0.total_cmp(&b.0));
    forks.truncate(LIST);
    *costs = forks.iter().map(|fork| fork.0).collect();
    Paths {
        parents: forks.iter().map(|fork| fork.1).collect(),
        bits: forks.iter().map(|fork| fork.2).collect(),
    }
}
