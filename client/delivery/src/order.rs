//! The licensee's side of a delivery.
//!
//! Nothing that the owner can see may depend on the version. So the steps are split: whatever
//! [`Order::receive`] refuses, it would refuse for every version, and it is safe to order again.
//! Once there is a [`Receipt`] it must be saved, and there is no ordering again.

use std::io::{Read, Seek};
use std::path::Path;

use argus_pir::{Answer, Query, Secret, Shape};
use argus_primitives::{Opening, Scope, curve};
use argus_watermark::Mark;
use argus_watermark::slots::Draft;
use rand::CryptoRng;
use zeroize::Zeroizing;

use crate::bundle::{BundleFile, Header};
use crate::transfer::{self, SenderPoint};
use crate::{Bundle, Error, Manifest, Progress, groups, key_table};

/// A query for the drawn version's record, under a key that is used once.
pub struct Order {
    shape: Shape,
    wraps_len: usize,
    query: Query,
    secret: Secret,
}

/// The owner's answer, unopened, with the key that opens it.
pub struct Receipt {
    shape: Shape,
    secret: Secret,
    sender: SenderPoint,
    wraps: Vec<u8>,
    answer: Answer,
}

impl Order {
    /// Orders the version in `opening`, out of `versions`, in a campaign of format 1.
    pub fn new(opening: &Opening, versions: u32, rng: &mut impl CryptoRng) -> Result<Self, Error> {
        Self::with(opening, versions, None, rng)
    }

    /// The same for a bundle of either format.
    #[doc(hidden)]
    pub fn for_bundle(
        opening: &Opening,
        versions: u32,
        header: &Header,
        rng: &mut impl CryptoRng,
    ) -> Result<Self, Error> {
        Self::with(opening, versions, header.tracing_bits, rng)
    }

    fn with(
        opening: &Opening,
        versions: u32,
        tracing_bits: Option<usize>,
        rng: &mut impl CryptoRng,
    ) -> Result<Self, Error> {
        let shape = key_table::shape(versions, tracing_bits)?;
        let (query, secret) = Query::new(&shape, opening.version, rng)?;
        Ok(Self { shape, wraps_len: key_table::wraps_len(tracing_bits), query, secret })
    }

    /// What to send to the owner.
    pub fn query(&self) -> &[u8] {
        self.query.as_bytes()
    }

    /// The bytes in the owner's answer.
    pub fn answer_len(&self) -> usize {
        size_of::<SenderPoint>() + self.wraps_len + self.shape.answer_len()
    }

    /// Takes the owner's answer, checking its form and nothing of its content.
    pub fn receive(self, answer: &[u8]) -> Result<Receipt, Error> {
        Receipt::new(self.shape, self.wraps_len, self.secret, answer)
    }
}

impl Receipt {
    fn new(shape: Shape, wraps_len: usize, secret: Secret, answer: &[u8]) -> Result<Self, Error> {
        let (sender, answer) = answer.split_first_chunk().ok_or(Error::MalformedAnswer)?;
        if curve::decode_point(sender).is_none() {
            return Err(Error::MalformedAnswer);
        }
        let (wraps, answer) = answer.split_at_checked(wraps_len).ok_or(Error::MalformedAnswer)?;
        let answer = Answer::from_bytes(&shape, answer.to_vec())?;
        Ok(Self { shape, secret, sender: *sender, wraps: wraps.to_vec(), answer })
    }

    /// Restores a saved receipt of format 1.
    pub fn from_bytes(bytes: &[u8], versions: u32) -> Result<Self, Error> {
        Self::restore(bytes, versions, None)
    }

    /// The same for a bundle of either format.
    #[doc(hidden)]
    pub fn for_bundle(bytes: &[u8], versions: u32, header: &Header) -> Result<Self, Error> {
        Self::restore(bytes, versions, header.tracing_bits)
    }

    fn restore(bytes: &[u8], versions: u32, tracing_bits: Option<usize>) -> Result<Self, Error> {
        let (shape, wraps_len) =
            (key_table::shape(versions, tracing_bits)?, key_table::wraps_len(tracing_bits));
        let (secret, answer) = bytes.split_first_chunk().ok_or(Error::MalformedAnswer)?;
        Self::new(shape, wraps_len, Secret::from_bytes(secret), answer)
    }

    /// The PIR secret followed by the answer, for saving.
    pub fn to_bytes(&self) -> Zeroizing<Vec<u8>> {
        let Self { secret, sender, wraps, answer, .. } = self;
        Zeroizing::new([&secret.as_bytes()[..], sender, wraps, answer.as_bytes()].concat())
    }

    /// The licensee's copy, if its mark is the one that the manifest has for the drawn version.
    ///
    /// With any other mark, a leak of this copy would not be a leak of this version.
    pub fn open(
        &self,
        opening: &Opening,
        bundle: &Bundle,
        manifest: &Manifest,
        scope: &Scope,
        periods: u32,
    ) -> Result<Vec<u8>, Error> {
        let assemble = || bundle.open(&groups::unwrap(&self.copy_keys(opening)?, &self.wraps)?);
        let is_the_drawn_version = |copy: &Vec<u8>| {
            is_listed(
                argus_watermark::detect(copy).ok().flatten(),
                opening,
                manifest,
                (scope, periods),
            )
        };
        assemble().filter(is_the_drawn_version).ok_or(Error::Unopenable)
    }

    /// The same for a bundle of either format. The copy is in a new file beside `path`.
    #[doc(hidden)]
    pub fn open_file(
        &self,
        opening: &Opening,
        (bundle, manifest): (&mut BundleFile<impl Read + Seek>, &Manifest),
        campaign: (&Scope, u32),
        path: &Path,
        progress: Progress,
    ) -> Result<Draft, Error> {
        let copy_keys = self.copy_keys(opening).ok_or(Error::Unopenable)?;
        let copy = bundle.open(&copy_keys, &self.wraps, path, progress)?;
        is_listed(copy.mark(), opening, manifest, campaign).then_some(copy).ok_or(Error::Unopenable)
    }

    fn copy_keys(&self, opening: &Opening) -> Option<Zeroizing<Vec<u8>>> {
        let record = self.secret.open(&self.shape, opening.version, &self.answer).ok()?;
        transfer::receive(opening, &self.sender)?.open(&record).map(Zeroizing::new)
    }
}

/// Whether the manifest has this mark for the drawn version.
fn is_listed(
    mark: Option<Mark>,
    opening: &Opening,
    manifest: &Manifest,
    (scope, periods): (&Scope, u32),
) -> bool {
    mark.is_some_and(|mark| {
        manifest.entry(opening.version) == Some(&scope.version_root(mark.as_bytes(), periods))
    })
}
