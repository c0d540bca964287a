//! The three codings of fax machines. The `fax` crate has their code tables, but reads only some.

use ::fax::{
    BitReader, ByteReader,
    maps::{Mode, black, mode, white},
};

/// How the lines of a tile are coded.
#[derive(Clone, Copy, PartialEq)]
pub enum Coding {
    /// Runs, from a new byte for each line.
    Runs,
    /// Each line follows an end of line. If they are `mixed`, a bit then says whether it has runs.
    Group3 { mixed: bool },
    /// Each line is told from the one above.
    Group4,
}

/// As many of so many `rows` as are sound, with a set bit for each black pixel.
pub fn decode(bytes: &[u8], coding: Coding, [width, rows]: [usize; 2]) -> Vec<u8> {
    // The reader looks ahead of the last code.
    let padded = bytes.iter().copied().chain([0; 4]).map(Ok::<u8, ()>);
    let (mut pixels, mut above) = (Vec::new(), Vec::new());
    let Ok(mut reader) = ByteReader::new(padded) else { return pixels };
    for _ in 0..rows {
        let Some(changes) = line(&mut reader, coding, &above, width) else { break };
        let mut row = vec![0u8; width.div_ceil(8)];
        for run in changes.chunks(2) {
            let end = run.get(1).map_or(width, |&end| end.min(width));
            (run[0]..end).for_each(|x| row[x / 8] |= 0x80 >> (x % 8));
        }
        pixels.extend(row);
        above = changes;
    }
    pixels
}

/// The places at which a line changes its color, starting from white.
fn line(
    reader: &mut impl BitReader,
    coding: Coding,
    above: &[usize],
    width: usize,
) -> Option<Vec<usize>> {
    let has_runs = match coding {
        Coding::Runs => reader.consume(reader.bits_to_byte_boundary()).is_ok(),
        Coding::Group3 { mixed } => {
            while !bit(reader)? {}
            !mixed || bit(reader)?
        }
        Coding::Group4 => false,
    };
    let (mut changes, mut at, mut next) = (Vec::new(), None::<usize>, 0usize);
    while at.is_none_or(|at| at < width) {
        let start = at.unwrap_or(0);
        if changes.len() > width + 2 {
            return None;
        } else if has_runs {
            changes.push(start + run(reader, changes.len(), width)?);
            at = changes.last().copied();
            continue;
        }
        // The next change above that is to the right, and to the other color.
        next = next.saturating_sub(2);
        while next % 2 != changes.len() % 2 || above.get(next).is_some_and(|&it| Some(it) <= at) {
            next += 1;
        }
        let [first, second] =
            [next, next + 1].map(|i| above.get(i).map_or(width, |&it| it.min(width)));
        at = Some(match mode::decode(reader)? {
            Mode::Pass => second,
            Mode::Vertical(shift) => {
                changes.push(first.checked_add_signed(shift.into()).filter(|&it| it >= start)?);
                *changes.last()?
            }
            Mode::Horizontal => {
                changes.push(start + run(reader, changes.len(), width)?);
                changes.push(changes.last()? + run(reader, changes.len(), width)?);
                *changes.last()?
            }
            _ => return None,
        });
    }
    Some(changes)
}

/// The length of the run after so many `changes`.
fn run(reader: &mut impl BitReader, changes: usize, width: usize) -> Option<usize> {
    let mut length = 0;
    while length <= width {
        let part =
            if changes.is_multiple_of(2) { white::decode(reader) } else { black::decode(reader) }?;
        length += usize::from(part);
        if part < 64 {
            return Some(length);
        }
    }
    None
}

fn bit(reader: &mut impl BitReader) -> Option<bool> {
    let bit = reader.peek(1)?;
    reader.consume(1).ok().map(|()| bit == 1)
}
