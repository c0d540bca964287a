//! Rewrites an Exif block so that it holds no thumbnail or preview, which would show the original.

/// What fits in a JPEG's Exif segment.
pub(super) const MAX_BYTES: usize = 65_000;

/// Enough for a caption, and too little for a picture.
const MAX_VALUE_BYTES: usize = 512;

const ENTRY_BYTES: usize = 12;

/// The tags that point to the directories of exposure, location and interoperability.
const DIRECTORIES: [usize; 3] = [0x8769, 0x8825, 0xa005];

/// Orientation and size, which decoding has changed; the offsets of embedded pictures; and the
/// maker's note, which has offsets of its own.
const DROPPED: [usize; 9] = [0x112, 0xa002, 0xa003, 0x111, 0x117, 0x14a, 0x201, 0x202, 0x927c];

/// The small fields that describe the main picture. `None` if the block is malformed.
pub(super) fn without_pictures(exif: &[u8]) -> Option<Vec<u8>> {
    let source = exif.strip_prefix(b"Exif\0\0").unwrap_or(exif);
    let big_endian = match source.get(..4)? {
        b"MM\0*" => true,
        b"II*\0" => false,
        _ => return None,
    };
    let mut copier = Copier { source, big_endian, copy: source.get(..8)?.to_vec() };
    copier.set(4, 4, 8);
    copier.copy_directory(copier.number(&source[4..8]), 0)?;
    Some(copier.copy)
}

struct Copier<'a> {
    source: &'a [u8],
    big_endian: bool,
    copy: Vec<u8>,
}

impl Copier<'_> {
    fn number(&self, bytes: &[u8]) -> usize {
        let append = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
        if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
    }

    /// Overwrites `size` bytes of the copy with a number.
    fn set(&mut self, place: usize, size: usize, number: usize) {
        let bytes = &mut self.copy[place..place + size];
        bytes.copy_from_slice(&number.to_le_bytes()[..size]);
        if self.big_endian {
            bytes.reverse();
        }
    }

    /// The size of an entry's value, if it is to be kept.
    fn kept_size(&self, entry: &[u8]) -> Option<usize> {
        const TYPE_BYTES: [usize; 13] = [1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
        let unit = TYPE_BYTES.get(self.number(&entry[2..4]).checked_sub(1)?)?;
        let size = unit.checked_mul(self.number(&entry[4..8]))?;
        (size <= MAX_VALUE_BYTES && !DROPPED.contains(&self.number(&entry[..2]))).then_some(size)
    }

    /// Appends a directory and what it points to, but not the next one, which is the thumbnail's.
    fn copy_directory(&mut self, offset: usize, depth: usize) -> Option<()> {
        const MAX_ENTRIES: usize = 256;
        let (count, entries) = self.source.get(offset..)?.split_at_checked(2)?;
        let entries: Vec<_> = (entries.chunks_exact(ENTRY_BYTES))
            .take(self.number(count).min(MAX_ENTRIES))
            .filter_map(|entry| Some((entry, self.kept_size(entry)?)))
            .collect();

        let start = self.copy.len();
        self.copy.resize(start + 2 + entries.len() * ENTRY_BYTES + 4, 0);
        self.set(start, 2, entries.len());
        for (index, (entry, size)) in entries.into_iter().enumerate() {
            let place = start + 2 + index * ENTRY_BYTES;
            self.copy[place..place + ENTRY_BYTES].copy_from_slice(entry);
            let (target, end) = (self.number(&entry[8..]), self.copy.len());
            if DIRECTORIES.contains(&self.number(&entry[..2])) {
                (depth < 2).then(|| self.copy_directory(target, depth + 1))??;
                self.set(place + 8, 4, end);
            } else if size > 4 {
                self.copy.extend(self.source.get(target..)?.get(..size)?);
                self.copy.resize(self.copy.len().next_multiple_of(2), 0);
                self.set(place + 8, 4, end);
            }
            if self.copy.len() > MAX_BYTES {
                return None;
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_directory_is_copied_with_its_values_in_either_byte_order() {
        let big = b"MM\0*\0\0\0\x08\0\x01\x87\x69\0\x04\0\0\0\x01\0\0\0\x1a\0\0\0\0\
            \0\x01\xa4\x34\0\x02\0\0\0\x06\0\0\0\x2c\0\0\0\0a lens";
        let little = b"II*\0\x08\0\0\0\x01\0\x3b\x01\x02\0\x06\0\0\0\x1a\0\0\0\0\0\0\0artist";
        for block in [&big[..], little] {
            assert_eq!(without_pictures(&[block, b"stray bytes"].concat()).unwrap(), block);
        }
    }

    #[test]
    fn a_directory_that_points_to_itself_is_refused() {
        let block = b"MM\0*\0\0\0\x08\0\x01\x87\x69\0\x04\0\0\0\x01\0\0\0\x08\0\0\0\0";
        assert_eq!(without_pictures(block), None);
    }
}
