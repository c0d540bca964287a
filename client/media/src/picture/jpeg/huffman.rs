//! Codes the symbols of a scan, with tables that are made for them. No encoder in Rust takes coefficients.

use std::{cmp::Reverse, collections::BinaryHeap};

/// A run of zeros and a value, for one of four tables: luma's two, and chroma's.
#[derive(Clone, Copy)]
pub struct Symbol {
    table: usize,
    byte: u8,
    extra: u16,
}

impl Symbol {
    pub fn new(table: usize, zeros: u8, value: i16) -> Self {
        let size = 16 - value.unsigned_abs().leading_zeros();
        let extra = (value - i16::from(value < 0)).cast_unsigned() & ((1 << size) - 1);
        Self { table, byte: zeros << 4 | size as u8, extra }
    }
}

/// The body of the segment of tables, and the scan. `symbols` is gone through twice.
pub fn encode(symbols: impl Fn(&mut dyn FnMut(Symbol))) -> (Vec<u8>, Vec<u8>) {
    let mut counts = [[0; 256]; 4];
    symbols(&mut |symbol| counts[symbol.table][usize::from(symbol.byte)] += 1);

    let (mut tables, mut codes) = (Vec::new(), [[(0, 0); 256]; 4]);
    for (table, id) in [0x00, 0x10, 0x01, 0x11].into_iter().enumerate() {
        let (lengths, mut code, mut last) = (lengths(&counts[table]), 0u64, 0);
        if !lengths.is_empty() {
            tables.push(id);
            tables.extend(
                (1..=16).map(|length| lengths.iter().filter(|it| it.0 == length).count() as u8),
            );
        }
        for (length, byte) in lengths {
            code <<= length - std::mem::replace(&mut last, length);
            codes[table][byte] = (code, length);
            code += 1;
            tables.push(byte as u8);
        }
    }

    let (mut scan, mut pending, mut held) = (Vec::new(), 0u64, 0);
    let mut put = |bits: u64, count: u32| {
        (pending, held) = (pending << count | bits, held + count);
        while held >= 8 {
            held -= 8;
            let byte = (pending >> held) as u8;
            scan.extend(&[byte, 0][..1 + usize::from(byte == 0xff)]);
        }
    };
    symbols(&mut |Symbol { table, byte, extra }| {
        let ((code, length), size) = (codes[table][usize::from(byte)], u32::from(byte & 15));
        put(code << size | u64::from(extra), length + size);
    });
    put(0x7f, 7);
    (tables, scan)
}

/// The length of the code of each byte that occurs, in order. None is over 16, and none is all ones.
fn lengths(counts: &[u64; 256]) -> Vec<(u32, usize)> {
    const RESERVED: usize = 256;
    for halvings in 0.. {
        let used = (0..RESERVED)
            .filter(|&byte| counts[byte] > 0)
            .map(|byte| ((counts[byte] >> halvings) + 1, vec![byte]));
        let mut trees = BinaryHeap::from_iter(used.chain([(0, vec![RESERVED])]).map(Reverse));
        let mut depths = [0; RESERVED + 1];
        while let (Some(Reverse(a)), Some(Reverse(b))) = (trees.pop(), trees.pop()) {
            let leaves = [a.1, b.1].concat();
            leaves.iter().for_each(|&leaf| depths[leaf] += 1);
            trees.push(Reverse((a.0 + b.0, leaves)));
        }
        if depths.iter().all(|&depth| depth <= 16) {
            let mut lengths =
                Vec::from_iter(depths.into_iter().zip(0..RESERVED).filter(|it| it.0 > 0));
            lengths.sort_unstable();
            return lengths;
        }
    }
    unreachable!("equal counts give codes of at most 9 bits")
}
