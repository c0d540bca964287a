//! The owner's side of a delivery.

use argus_pir::{Query, Shape};
use argus_primitives::{Evidence, Scope};
use zeroize::Zeroizing;

use crate::bundle::{self, PARTS, PARTS_OF_A_COPY};
use crate::cipher::{PartKey, RecordKey, TAG_LEN};
use crate::transfer::{self, SenderPoint};
use crate::{Error, LicenseSecrets, Salt, Seed};

const RECORD_LEN: usize = PARTS_OF_A_COPY * PartKey::LEN + TAG_LEN;

/// One license's N records. They are made while a query is answered, and never stored.
pub struct KeyTable {
    shape: Shape,
    secrets: LicenseSecrets,
    sender: SenderPoint,
    record_keys: Vec<RecordKey>,
    part_keys: Vec<PartKey>,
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
        let part_keys = (0..PARTS).map(|index| seed.part_key(salt, index)).collect();
        Ok(Self { shape, secrets, sender, record_keys, part_keys })
    }

    /// The bytes in a query for a table of `versions`.
    pub fn query_len(versions: u32) -> Result<usize, Error> {
        Ok(shape(versions)?.query_len())
    }

    /// The owner's point A, followed by the PIR answer to `query`.
    pub fn answer(&self, query: Vec<u8>) -> Result<Vec<u8>, Error> {
        let query = Query::from_bytes(&self.shape, query)?;
        let answer = query.answer(|version, record| self.write_record(version, record));
        Ok([&self.sender, answer.as_bytes()].concat())
    }

    fn write_record(&self, version: u32, record: &mut [u8]) {
        let parts = bundle::parts_of(&self.secrets.mark(version));
        for (key, index) in record.as_chunks_mut().0.iter_mut().zip(parts) {
            *key = self.part_keys[index].0;
        }
        self.record_keys[version as usize].seal(record);
    }
}

pub(crate) fn shape(versions: u32) -> Result<Shape, Error> {
    Ok(Shape::new(versions, RECORD_LEN)?)
}

/// The part keys in a record.
pub(crate) fn open_record(key: &RecordKey, record: &[u8]) -> Option<Vec<PartKey>> {
    let keys = Zeroizing::new(key.open(record)?);
    Some(keys.as_chunks().0.iter().copied().map(PartKey).collect())
}
