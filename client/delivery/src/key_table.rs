//! The owner's side of a delivery.

use argus_pir::{Query, Shape};
use argus_primitives::{Evidence, Scope};

use crate::bundle::Header;
use crate::cipher::{RecordKey, TAG_LEN};
use crate::groups::{COPY_KEYS_LEN, Keyring, WRAPS_LEN};
use crate::labels::{self, GroupKeys};
use crate::transfer::{self, SenderPoint};
use crate::{Error, LicenseSecrets, Salt, Seed};

/// One license's N records. They are made while a query is answered, and never stored.
pub struct KeyTable {
    shape: Shape,
    seed: Seed,
    header: Header,
    secrets: LicenseSecrets,
    sender: SenderPoint,
    record_keys: Vec<RecordKey>,
}

impl KeyTable {
    /// The table for a license whose `evidence` is final on the chain, in a campaign of format 1.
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
        let header = Header { salt: *salt, tracing_bits: None, style: None };
        Self::for_bundle(seed, &header, scope, licensee, evidence, versions)
    }

    /// The same for a bundle of either format.
    #[doc(hidden)]
    pub fn for_bundle(
        seed: &Seed,
        header: &Header,
        scope: &Scope,
        licensee: &[u8; 32],
        evidence: &Evidence,
        versions: u32,
    ) -> Result<Self, Error> {
        let shape = shape(versions, header.tracing_bits)?;
        let secrets = seed.license(scope, licensee);
        let (sender, record_keys) = transfer::send(&secrets.transfer_secret(), evidence, versions)
            .ok_or(Error::InvalidEvidence)?;
        Ok(Self { shape, seed: seed.clone(), header: *header, secrets, sender, record_keys })
    }

    /// The bytes in a query for a table of `versions`, in format 1.
    pub fn query_len(versions: u32) -> Result<usize, Error> {
        Ok(shape(versions, None)?.query_len())
    }

    /// The bytes in a query and in its answer, for a bundle of either format.
    #[doc(hidden)]
    pub fn message_lens(header: &Header, versions: u32) -> Result<[usize; 2], Error> {
        let shape = shape(versions, header.tracing_bits)?;
        Ok([
            shape.query_len(),
            size_of::<SenderPoint>() + wraps_len(header.tracing_bits) + shape.answer_len(),
        ])
    }

    /// The owner's point A, in format 1 the wraps of the group keys, and the PIR answer to `query`.
    pub fn answer(&self, query: Vec<u8>) -> Result<Vec<u8>, Error> {
        let (query, versions) = (Query::from_bytes(&self.shape, query)?, self.secrets.versions());
        let answer = |wraps: &[u8], write_keys: &(dyn Fn(u32, &mut [u8]) + Sync)| {
            let answer = query.answer(|version, record| {
                let keys_len = record.len() - TAG_LEN;
                write_keys(version, &mut record[..keys_len]);
                self.record_keys[version as usize].seal(record);
            });
            [&self.sender[..], wraps, answer.as_bytes()].concat()
        };
        Ok(match self.header.tracing_bits {
            None => {
                let keyring = Keyring::new(&self.seed, &self.header.salt);
                answer(&keyring.wraps(), &|version, keys| {
                    keyring.write_copy_keys(&versions.mark(version), keys)
                })
            }
            Some(bits) => {
                let groups = GroupKeys::new(&self.seed, &self.header.salt, bits);
                answer(&[], &|version, keys| groups.write_copy_keys(&versions, version, keys))
            }
        })
    }
}

/// The table for a bundle with so many `tracing_bits`, which is `None` in format 1.
pub(crate) fn shape(versions: u32, tracing_bits: Option<usize>) -> Result<Shape, Error> {
    Ok(Shape::new(versions, tracing_bits.map_or(COPY_KEYS_LEN, labels::copy_keys_len) + TAG_LEN)?)
}

/// The bytes of wraps in an answer. Format 2 has them in the bundle.
pub(crate) fn wraps_len(tracing_bits: Option<usize>) -> usize {
    tracing_bits.map_or(WRAPS_LEN, |_| 0)
}
