//! What is checked of an MP4 file before its decoder sees it.

use std::{
    io::{self, BufReader, Read, Seek, SeekFrom},
    ops::Range,
};

use crate::{error::Error, format::Format, signature::box_header, sound::tags::MAX_FIELDS};

/// The decoder looks at every track for each packet.
const MAX_TRACKS: usize = 64;

/// The boxes that lead to tracks and tags.
const CONTAINERS: [&[u8; 4]; 6] = [b"moov", b"trak", b"edts", b"udta", b"meta", b"ilst"];

/// The boxes that lead to runs of packets. A long recording has any number of them.
const FRAGMENTS: [&[u8; 4]; 2] = [b"moof", b"traf"];

/// Tags are at most this far down, with their values below them.
const MAX_DEPTH: usize = 6;

/// Refuses a file with too many tracks or tags, which the decoder keeps at many times their size,
/// or with more packets than bytes, since it counts through those that a fragment lists.
///
/// Returns the time at which the first edit list starts to play, which the decoder ignores.
pub(super) fn check_index(stream: impl Read + Seek, bytes: Range<u64>) -> Result<u64, Error> {
    let mut census =
        Census { stream: BufReader::new(stream), tracks: 0, boxes: 0, packets: 0, start: None };
    census.count(bytes.clone(), b"file", 0).map_err(Error::Io)?;
    match census {
        Census { tracks, .. } if tracks > MAX_TRACKS => Err("it has too many tracks"),
        Census { boxes, .. } if boxes > MAX_FIELDS => Err("it has too many tags"),
        Census { packets, .. } if packets > bytes.end => Err("its index lists more than it holds"),
        _ => Ok(census.start.unwrap_or(0)),
    }
    .map_err(|cause| Error::damaged(Format::Aac, cause))
}

struct Census<R> {
    stream: BufReader<R>,
    tracks: usize,
    /// Those inside others than fragments.
    boxes: usize,
    /// Those that fragments list.
    packets: u64,
    start: Option<u64>,
}

impl<R: Read + Seek> Census<R> {
    /// Counts the boxes in `bytes`, up to the first that is malformed.
    fn count(&mut self, mut bytes: Range<u64>, parent: &[u8; 4], depth: usize) -> io::Result<()> {
        let mut head = Vec::new();
        while bytes.start < bytes.end && self.boxes <= MAX_FIELDS {
            head.clear();
            self.stream.seek(SeekFrom::Start(bytes.start))?;
            (&mut self.stream).take(32).read_to_end(&mut head)?;
            let header = if head.starts_with(&[0, 0, 0, 1]) { 16 } else { 8 };
            let (end, kind) = match box_header(&head) {
                Some((0, kind)) => (bytes.end, kind),
                Some((size, kind)) if size as u64 >= header => {
                    (bytes.start.saturating_add(size as u64).min(bytes.end), kind)
                }
                _ => break,
            };
            self.boxes += usize::from(depth > 0 && !FRAGMENTS.contains(&parent));
            self.tracks += usize::from(kind == b"trak");
            if let (b"trun", Some(&count)) = (kind, head.as_chunks().0.get(header as usize / 4 + 1))
            {
                self.packets = self.packets.saturating_add(u32::from_be_bytes(count).into());
            }
            if let (b"elst", None, Some(&[_, _, [version, ..], _, _, short, _, long])) =
                (kind, self.start, head.as_chunks::<4>().0.first_chunk::<8>())
            {
                // An edit that starts at −1 is a pause.
                self.start =
                    i32::from_be_bytes(if version == 0 { short } else { long }).try_into().ok();
            }
            let leads_on = CONTAINERS.contains(&kind) || FRAGMENTS.contains(&kind);
            if depth < MAX_DEPTH && (leads_on || parent == b"ilst") {
                let version = if kind == b"meta" { 4 } else { 0 };
                self.count(bytes.start + header + version..end, kind, depth + 1)?;
            }
            bytes.start = end;
        }
        Ok(())
    }
}
