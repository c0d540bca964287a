//! Why a step of delivery failed.

use crate::Bundle;

/// Why a step of delivery failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The content cannot be marked.
    #[error(transparent)]
    Watermark(#[from] argus_watermark::Error),
    /// A query or answer does not fit the key table.
    #[error(transparent)]
    Pir(#[from] argus_pir::Error),
    /// The sealed content would be longer than [`Bundle::MAX_LEN`].
    #[error("the bundle would be over the limit of {} bytes", Bundle::MAX_LEN)]
    BundleTooLarge,
    /// The same in format 2, which may have 256 GiB.
    #[error("the bundle would be over the limit of 256 GiB; share the work in parts")]
    OverLimit,
    /// A bundle or a copy could not be read or written.
    #[error(transparent)]
    Io(std::io::Error),
    /// The bundle is not the one that the campaign names.
    #[error("the bundle does not match the hash on the chain, so it is damaged or tampered with")]
    BundleMismatch,
    /// The bundle was made by a later release, or is in format 2 and was given to [`Bundle`].
    #[error("the bundle has format version {0}, which this program cannot read")]
    BundleVersion(u8),
    /// The bundle is the campaign's, but is not laid out as a bundle.
    #[error("the file that the campaign names is not a bundle")]
    MalformedBundle,
    /// The manifest is not the one that the license names.
    #[error("the manifest does not match the root on the chain, so it is damaged or tampered with")]
    ManifestMismatch,
    /// The manifest gives two versions the same mark.
    #[error("the manifest repeats a mark, which no honest owner's does; do not take this license")]
    RepeatedMarks,
    /// No keys can be made for this evidence.
    #[error("the evidence is not a point of the curve, or was made without a blinding")]
    InvalidEvidence,
    /// The answer does not start with the owner's point, or is cut short.
    #[error("the owner's answer is malformed")]
    MalformedAnswer,
    /// The answer gives no properly marked copy. Saying which part failed could tell the owner
    /// something about the version.
    #[error("the owner's answer does not open to a properly marked copy")]
    Unopenable,
}
