//! The owner's side of a delivery.

use argus_pir::{Query, Shape};
use argus_primitives::{Evidence, Scope};

use crate::cipher::{RecordKey, TAG_LEN};
use crate::groups::{COPY_KEYS_LEN, Keyring};
use crate::transfer::{self, SenderPoint};
use crate::{Error, LicenseSecrets, Salt, Seed};

const RECORD_LEN: usize = COPY_KEYS_LEN + TAG_LEN;

/// One license's N records. They are made while a query is answered, and never stored.
pub struct KeyTable {
    shape: Shape,
    seed: Seed,
    salt: Salt,
    secrets: LicenseSecrets,
    sender: SenderPoint,
    record_keys: Vec<RecordKey>,
}

impl KeyTable {
    /// The table for a license whose `evidence` is final on the chain.
    ///
    /// Answering for any other evidence would hand out a second version.
    pub fn new(
        seed: &Seed,
        salt: &Salt,
        scope: &Scope,
        licensee: &[u8; 32],
        evidence: &Evidence,
        versions: u32,
    ) -> Result<Self, Error> {
        let shape = shape(versions)?;
        let secrets = seed.license(scope, licensee);
        let (sender, record_keys) = transfer::send(&secrets.transfer_secret(), evidence, versions)
            .ok_or(Error::InvalidEvidence)?;
        Ok(Self { shape, seed: seed.clone(), salt: *salt, secrets, sender, record_keys })
    }

    /// The bytes in a query for a table of `versions`.
    pub fn query_len(versions: u32) -> Result<usize, Error> {
        Ok(shape(versions)?.query_len())
    }

    /// The owner's point A, the wraps of the group keys, and the PIR answer to `query`.
    pub fn answer(&self, query: Vec<u8>) -> Result<Vec<u8>, Error> {
        let query = Query::from_bytes(&self.shape, query)?;
        let keyring = Keyring::new(&self.seed, &self.salt);
        let answer = query.answer(|version, record| {
            keyring.write_copy_keys(&self.secrets.mark(version), &mut record[..COPY_KEYS_LEN]);
            self.record_keys[version as usize].seal(record);
        });
        Ok([&self.sender[..], &keyring.wraps(), answer.as_bytes()].concat())
    }
}

pub(crate) fn shape(versions: u32) -> Result<Shape, Error> {
    Ok(Shape::new(versions, RECORD_LEN)?)
}
