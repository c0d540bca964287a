//! The licensee's side of a delivery.
//!
//! Nothing that the owner can see may depend on the version. So the steps are split: whatever
//! [`Order::receive`] refuses, it would refuse for every version, and it is safe to order again.
//! Once there is a [`Receipt`] it must be saved, and there is no ordering again.

use argus_pir::{Answer, Query, Secret, Shape};
use argus_primitives::{Opening, Scope, curve};
use rand::CryptoRng;
use zeroize::Zeroizing;

use crate::groups::{self, WRAPS_LEN};
use crate::transfer::{self, SenderPoint};
use crate::{Bundle, Error, Manifest, key_table};

/// A query for the drawn version's record, under a key that is used once.
pub struct Order {
    shape: Shape,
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
    /// Orders the version in `opening`, out of `versions`.
    pub fn new(opening: &Opening, versions: u32, rng: &mut impl CryptoRng) -> Result<Self, Error> {
        let shape = key_table::shape(versions)?;
        let (query, secret) = Query::new(&shape, opening.version, rng)?;
        Ok(Self { shape, query, secret })
    }

    /// What to send to the owner.
    pub fn query(&self) -> &[u8] {
        self.query.as_bytes()
    }

    /// The bytes in the owner's answer.
    pub fn answer_len(&self) -> usize {
        size_of::<SenderPoint>() + WRAPS_LEN + self.shape.answer_len()
    }

    /// Takes the owner's answer, checking its form and nothing of its content.
    pub fn receive(self, answer: &[u8]) -> Result<Receipt, Error> {
        Receipt::new(self.shape, self.secret, answer)
    }
}

impl Receipt {
    fn new(shape: Shape, secret: Secret, answer: &[u8]) -> Result<Self, Error> {
        let (sender, answer) = answer.split_first_chunk().ok_or(Error::MalformedAnswer)?;
        if curve::decode_point(sender).is_none() {
            return Err(Error::MalformedAnswer);
        }
        let (wraps, answer) = answer.split_at_checked(WRAPS_LEN).ok_or(Error::MalformedAnswer)?;
        let answer = Answer::from_bytes(&shape, answer.to_vec())?;
        Ok(Self { shape, secret, sender: *sender, wraps: wraps.to_vec(), answer })
    }

    /// Restores a saved receipt.
    pub fn from_bytes(bytes: &[u8], versions: u32) -> Result<Self, Error> {
        let (secret, answer) = bytes.split_first_chunk().ok_or(Error::MalformedAnswer)?;
        Self::new(key_table::shape(versions)?, Secret::from_bytes(secret), answer)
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
        let is_the_drawn_version = |copy: &Vec<u8>| {
            let mark = argus_watermark::detect(copy).ok().flatten();
            mark.is_some_and(|mark| {
                manifest.entry(opening.version)
                    == Some(&scope.version_root(mark.as_bytes(), periods))
            })
        };
        self.assemble(opening, bundle).filter(is_the_drawn_version).ok_or(Error::Unopenable)
    }

    fn assemble(&self, opening: &Opening, bundle: &Bundle) -> Option<Vec<u8>> {
        let record = self.secret.open(&self.shape, opening.version, &self.answer).ok()?;
        let key = transfer::receive(opening, &self.sender)?;
        let copy_keys = Zeroizing::new(key.open(&record)?);
        bundle.open(&groups::unwrap(&copy_keys, &self.wraps)?)
    }
}
