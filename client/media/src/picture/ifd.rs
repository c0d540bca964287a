//! The directories of tagged values that both TIFF and Exif are made of.

use std::collections::BTreeMap;

use crate::{error::Error, format::Format};

/// The bytes in a value of each type, from 0 on. Types that do not exist have none.
const TYPE_BYTES: [usize; 19] = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
pub(super) const BYTE: usize = 1;
pub(super) const TEXT: usize = 2;
const SHORT: usize = 3;
const LONG: usize = 4;
const RATIO: usize = 5;
pub(super) const OPAQUE: usize = 7;
const SIGNED_RATIO: usize = 10;

/// Enough for a strip for each row and channel of the tallest picture.
const MAX_NUMBERS: usize = 1 << 18;

struct Field<'a> {
    kind: usize,
    count: usize,
    /// The values if they fit here, and otherwise their offset.
    place: &'a [u8],
}

/// A directory in a stranger's file.
pub(super) struct Directory<'a> {
    content: &'a [u8],
    fields: BTreeMap<u16, Field<'a>>,
}

impl<'a> Directory<'a> {
    /// The directory at an `offset`.
    pub fn at(content: &'a [u8], offset: usize) -> Result<Self, Error> {
        Self::read(content, content.get(offset..).ok_or_else(ends_early)?)
    }

    /// The directory of `content` that `bytes` start with.
    pub fn read(content: &'a [u8], bytes: &'a [u8]) -> Result<Self, Error> {
        let (word, mut fields) = (word_bytes(content), BTreeMap::new());
        for entry in entries(content, bytes).ok_or_else(ends_early)?.chunks(4 + 2 * word) {
            let [tag, kind, count] =
                [0..2, 2..4, 4..4 + word].map(|part| parse(content, &entry[part]));
            if TYPE_BYTES.get(kind).is_some_and(|&bytes| bytes > 0) {
                fields.insert(tag as u16, Field { kind, count, place: &entry[4 + word..] });
            }
        }
        Ok(Self { content, fields })
    }

    pub fn content(&self) -> &'a [u8] {
        self.content
    }

    pub fn tags(&self) -> impl Iterator<Item = u16> {
        self.fields.keys().copied()
    }

    pub fn has(&self, tag: u16) -> bool {
        self.fields.contains_key(&tag)
    }

    /// The values of a tag as they are stored, or nothing if it is missing.
    pub fn bytes(&self, tag: u16) -> Result<&'a [u8], Error> {
        let Some(field) = self.fields.get(&tag) else {
            return Ok(&[]);
        };
        let size = field.count.saturating_mul(TYPE_BYTES[field.kind]);
        let elsewhere = || self.content.get(parse(self.content, field.place)..)?.get(..size);
        field.place.get(..size).or_else(elsewhere).ok_or_else(ends_early)
    }

    pub fn numbers(&self, tag: u16) -> Result<Vec<usize>, Error> {
        let unit = match self.fields.get(&tag) {
            Some(field) if field.kind == TEXT => {
                return Err(damaged("it has text in place of a number"));
            }
            Some(field) if field.count > MAX_NUMBERS => {
                return Err(damaged("it has too many tiles"));
            }
            field => field.map_or(1, |field| TYPE_BYTES[field.kind]),
        };
        Ok(self.bytes(tag)?.chunks(unit).map(|bytes| parse(self.content, bytes)).collect())
    }

    pub fn number(&self, tag: u16, default: usize) -> Result<usize, Error> {
        Ok(self.numbers(tag)?.first().copied().unwrap_or(default))
    }

    /// The first `N` fractions of a tag.
    pub fn ratios<const N: usize>(&self, tag: u16) -> Option<[f32; N]> {
        let all = self
            .bytes(tag)
            .ok()
            .filter(|_| self.fields.get(&tag).is_some_and(|it| it.kind == RATIO))?;
        let ratio = |pair: [u8; 8]| {
            parse(self.content, &pair[..4]) as f32 / parse(self.content, &pair[4..]) as f32
        };
        Some(all.as_chunks().0.first_chunk()?.map(ratio))
            .filter(|all| all.iter().all(|it| it.is_finite()))
    }

    /// A tag's value to write elsewhere, unless it has more than so many bytes of text, or of anything else.
    pub fn value(&self, tag: u16, [text, other]: [usize; 2]) -> Option<Value> {
        let kind = self.fields.get(&tag).map(|field| field.kind).filter(|&kind| kind <= 12)?;
        let limit = if kind == TEXT { text } else { other };
        let mut bytes = self.bytes(tag).ok().filter(|bytes| bytes.len() <= limit)?.to_vec();
        if is_big_endian(self.content) {
            let unit = if matches!(kind, RATIO | SIGNED_RATIO) { 4 } else { TYPE_BYTES[kind] };
            bytes.chunks_mut(unit).for_each(<[u8]>::reverse);
        }
        Some(Value::Plain(kind, bytes))
    }
}

/// The offsets of a file's directories, each after the place that points to it. The last offset is
/// zero unless the file is damaged, and may never come.
pub(super) fn chain(content: &[u8]) -> impl Iterator<Item = (usize, usize)> {
    let word = word_bytes(content);
    let link = move |at: usize| Some((at, parse(content, content.get(at..)?.get(..word)?)));
    std::iter::successors(link(word), move |&(_, offset)| {
        let entries = entries(content, content.get(offset..).filter(|_| offset > 0)?)?;
        link(offset + count_bytes(content) + entries.len())
    })
}

/// The value of the first field of the directory at `offset`, if that has this `tag` and one number.
pub(super) fn leading(content: &[u8], offset: usize, tag: u16) -> Option<usize> {
    let (word, entry) = (word_bytes(content), entries(content, content.get(offset..)?)?);
    let unit = *TYPE_BYTES.get(parse(content, entry.get(2..4)?))?;
    (parse(content, &entry[..2]) == usize::from(tag))
        .then(|| parse(content, &entry[4 + word..][..unit.min(word)]))
}

fn entries<'a>(content: &[u8], bytes: &'a [u8]) -> Option<&'a [u8]> {
    let (count, entries) = bytes.split_at_checked(count_bytes(content))?;
    let count = u16::try_from(parse(content, count)).ok()?;
    entries.get(..usize::from(count) * (4 + 2 * word_bytes(content)))
}

/// The bytes in an offset, of which BigTIFF has eight.
fn word_bytes(content: &[u8]) -> usize {
    if content[2..4].contains(&43) { 8 } else { 4 }
}

fn count_bytes(content: &[u8]) -> usize {
    if word_bytes(content) == 8 { 8 } else { 2 }
}

pub(super) fn is_big_endian(content: &[u8]) -> bool {
    content[0] == b'M'
}

/// The number in `bytes`, in the byte order of `content`.
fn parse(content: &[u8], bytes: &[u8]) -> usize {
    let append = |number: usize, byte: &u8| number << 8 | usize::from(*byte);
    if is_big_endian(content) {
        bytes.iter().fold(0, append)
    } else {
        bytes.iter().rfold(0, append)
    }
}

pub(super) fn ends_early() -> Error {
    damaged("it ends early")
}

pub(super) fn damaged(cause: impl ToString) -> Error {
    Error::damaged(Format::Tiff, cause)
}

/// What is written before the first directory, with room for its offset.
pub(super) const HEADER: &[u8; 8] = b"II*\0\x08\0\0\0";

/// A directory to write.
pub(super) type Fields = BTreeMap<u16, Value>;

pub(super) enum Value {
    /// A type, and little-endian values.
    Plain(usize, Vec<u8>),
    Directory(Fields),
}

impl Value {
    pub fn shorts(numbers: &[usize]) -> Self {
        Self::Plain(SHORT, numbers.iter().flat_map(|&it| (it as u16).to_le_bytes()).collect())
    }

    pub fn longs(numbers: &[usize]) -> Self {
        Self::Plain(LONG, numbers.iter().flat_map(|&it| (it as u32).to_le_bytes()).collect())
    }

    pub fn ratio(number: f32) -> Self {
        Self::Plain(RATIO, [(number * 100.0).round() as u32, 100].map(u32::to_le_bytes).concat())
    }
}

/// Appends a directory and its values to a `file` of even length.
pub(super) fn append(file: &mut Vec<u8>, fields: &Fields) {
    let start = file.len();
    file.extend((fields.len() as u16).to_le_bytes());
    file.resize(start + 2 + 12 * fields.len() + 4, 0);
    for (index, (tag, value)) in fields.iter().enumerate() {
        let mut place = (file.len() as u32).to_le_bytes();
        let (kind, count) = match value {
            Value::Directory(inner) => {
                append(file, inner);
                (LONG, 1)
            }
            Value::Plain(kind, bytes) => {
                if bytes.len() <= 4 {
                    place = std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(0));
                } else {
                    file.extend(bytes);
                    file.resize(file.len().next_multiple_of(2), 0);
                }
                (*kind, bytes.len() / TYPE_BYTES[*kind])
            }
        };
        let entry = [
            &tag.to_le_bytes()[..],
            &(kind as u16).to_le_bytes(),
            &(count as u32).to_le_bytes(),
            &place,
        ];
        file[start + 2 + 12 * index..][..12].copy_from_slice(&entry.concat());
    }
}
