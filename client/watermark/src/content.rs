//! Marking and reading content in memory. Marks become bits here, and readings become marks.

use crate::{
    code::{self, Mark, score},
    error::{Error, TraceError},
    format::Format,
    medium::{Case, Content, Medium, Split},
    outcome::Outcome,
    scheme::{Finding, PrivateKey, SEGMENTS, Shares, Strength},
    table,
};

impl Format {
    /// The format of a file, found from its bytes.
    pub fn of(content: &[u8]) -> Result<Self, Error> {
        Ok(Self::outer(argus_media::format_of(content)?))
    }

    /// The format that an extension stands for, given without its dot and in either case.
    pub fn from_extension(extension: &str) -> Result<Self, Error> {
        let lower = extension.to_ascii_lowercase();
        (argus_media::Format::ALL.iter())
            .find(|format| format.extensions().contains(&lower.as_str()))
            .map(|&format| Self::outer(format))
            .ok_or_else(|| Error::UnknownExtension(extension.to_owned()))
    }
}

pub(crate) fn medium_of(content: &[u8]) -> Result<&'static dyn Medium, Error> {
    table::medium_of(argus_media::format_of(content)?)
}

/// Marks `content` with the public layer only, and encodes the result as `format`.
///
/// The mark is read back from the encoded file, so success means that [`detect`] finds it.
pub fn embed(content: &[u8], mark: &Mark, format: Format) -> Result<Vec<u8>, Error> {
    embed_with(content, mark, format, Strength::default()).map(|(copy, _)| copy)
}

/// Like [`embed`], at any `strength`. Also tells how the copy falls short of its original.
pub fn embed_with(
    content: &[u8],
    mark: &Mark,
    format: Format,
    strength: Strength,
) -> Result<(Vec<u8>, Outcome), Error> {
    medium_of(content)?.embed(content, &code::encode(mark), format.inner(), strength)
}

/// Marks `content` with both layers, in a lossless file, as bundle format 1 does: a picture strongly,
/// and a recording at the normal strength.
///
/// The result is, byte for byte, what [`assemble`] makes of the variants that `mark` selects.
pub fn embed_private(content: &[u8], mark: &Mark, key: &PrivateKey) -> Result<Vec<u8>, Error> {
    medium_of(content)?.embed_private(content, &code::encode(mark), key)
}

/// Reads the public layer. `None` means that the file is sound but has no readable mark.
pub fn detect(content: &[u8]) -> Result<Option<Mark>, Error> {
    code::read(|judge| medium_of(content)?.detect(content, judge))
}

/// Reads the private layer of a `leak`, given the `original` and the `key` that it was marked with.
///
/// This finds the true mark even after the public layer was overwritten with another.
pub fn trace(original: &[u8], leak: &[u8], key: &PrivateKey) -> Result<Option<Mark>, Error> {
    trace_pair(original, leak, key)
        .map_err(|(TraceError::Original(cause) | TraceError::Leak(cause))| cause)
}

pub(crate) fn trace_pair(
    original: &[u8],
    leak: &[u8],
    key: &PrivateKey,
) -> Result<Option<Mark>, TraceError> {
    let [original, leak] = [original, leak].map(|bytes| Content { bytes, file: None });
    let findings = findings(&Case {
        original,
        leak,
        key,
        shares: Shares::NONE,
        style: None,
        progress: &|_, _| (),
    })?;
    if !findings.is_empty() && !medium_of(original.bytes)?.has_private_layer() {
        return Err(Error::NoPrivateLayer.into());
    }
    let reading = |finding| score::estimates(finding).try_into().ok();
    code::read(|judge| Ok(findings.iter().filter_map(reading).any(|it| judge.accepts(&it))))
}

/// There are none in a leak of a medium that has nothing in common with the original's.
pub(crate) fn findings(case: &Case) -> Result<Vec<Finding>, TraceError> {
    let format = case.original.format()?;
    let medium = table::medium_of(format)?;
    match format.kind().can_leak_as(case.leak.format().map_err(TraceError::Leak)?.kind()) {
        true => medium.trace(case),
        false => Ok(Vec::new()),
    }
}

/// Which variant of each segment the copy with this mark is made of.
pub fn select(mark: &Mark) -> [bool; SEGMENTS] {
    code::encode(mark)
}

/// Makes both variants of every segment, each with the public and the private layer of its bit.
///
/// Content whose copies would not read back is refused.
pub fn split(content: &[u8], key: &PrivateKey) -> Result<Split, Error> {
    let format = argus_media::format_of(content)?;
    let Split { layout, segments } = table::medium_of(format)?.split(content, key)?;
    Ok(Split { layout: table::layout(format, &layout), segments })
}

/// Joins one variant of each segment, in order, into a lossless file, such as a PNG.
///
/// Neither argument has to be trusted.
pub fn assemble(layout: &[u8], variants: &[Vec<u8>]) -> Result<Vec<u8>, Error> {
    if variants.len() != SEGMENTS {
        return Err(Error::VariantCount(variants.len()));
    }
    let (medium, layout) = table::open_layout(layout)?;
    medium.assemble(layout, variants)
}
