//! Crafted programs, and their layouts.

/// The headers of a program with this many executable regions, each of the first `size` bytes.
pub fn elf(regions: u16, size: u64) -> Vec<u8> {
    let mut file = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x02\0\x3e\0\x01\0\0\0".to_vec();
    file.extend([0, 64, 0].map(u64::to_le_bytes).concat());
    file.extend([0, 0, 64, 56, regions, 64, 0, 0].map(u16::to_le_bytes).concat());
    for index in 0..u64::from(regions) {
        file.extend([5 << 32 | 1, 0, index << 32, 0, size, size, 1].map(u64::to_le_bytes).concat());
    }
    file
}

/// A Zstandard frame of `start` and this many MiB of zeros, which states its size if `is_sized`.
pub fn zstd_zeros(start: &[u8], mebibytes: usize, is_sized: bool) -> Vec<u8> {
    let block = |kind: usize, size: usize| (size << 3 | kind).to_le_bytes()[..3].to_vec();
    let mut frame = vec![0x28, 0xb5, 0x2f, 0xfd, if is_sized { 0xc0 } else { 0 }, 0x50];
    if is_sized {
        frame.extend((start.len() as u64 + ((mebibytes as u64) << 20)).to_le_bytes());
    }
    frame.extend([block(0, start.len()), start.to_vec()].concat());
    frame.extend([block(2, 1 << 17), vec![0]].concat().repeat(8 * mebibytes));
    frame.extend(block(1, 0));
    frame
}

/// A layout that claims this many `holes`, and then has this many MiB of zeros.
pub fn layout(holes: u32, mebibytes: usize, is_sized: bool) -> Vec<u8> {
    [vec![1, 3], zstd_zeros(&holes.to_le_bytes(), mebibytes, is_sized)].concat()
}
