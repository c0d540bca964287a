//! Single-server private information retrieval from ring-LWE.
//!
//! The table is cut into rows of several records. A query holds one BFV ciphertext for each row:
//! of 1 for the wanted row, and of 0 for the others. The server multiplies each row by its
//! ciphertext and adds up the products, which leaves the wanted row, encrypted. It needs no
//! preprocessing and sees each record once, so the table can be made while answering.
//!
//! Only the index is private. The client can read a whole row, and with a crafted query other
//! rows too, so records that must stay secret have to be encrypted.
//!
//! ```
//! use argus_pir::{Query, Shape};
//!
//! let shape = Shape::new(1_000, 4)?;
//! let (query, secret) = Query::new(&shape, 742, &mut rand::rng())?;
//! let answer = query.answer(|index, record| record.copy_from_slice(&index.to_le_bytes()));
//! assert_eq!(secret.open(&shape, 742, &answer)?, 742u32.to_le_bytes());
//! # Ok::<(), argus_pir::Error>(())
//! ```
//!
//! # Parameters
//!
//! The ring has degree 2,048 and a 50-bit modulus. Secret and noise are centered binomial with
//! σ = 3.3. That gives 128-bit classical security; `docs/delivery.md` has the sources.

mod answer;
mod factor;
mod kernel;
mod packing;
mod query;
mod ring;
mod secret;
mod shape;

pub use answer::Answer;
#[doc(hidden)]
pub use kernel::Kernel;
pub use query::Query;
pub use secret::Secret;
pub use shape::Shape;

/// The first byte of every query and answer.
const FORMAT_VERSION: u8 = 1;

/// Why a table, query or answer is refused. No cause depends on which record is wanted.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The table is empty or too large.
    #[error(
        "a table has 1 to {} records of 1 to {} bytes",
        Shape::MAX_RECORDS,
        Shape::MAX_RECORD_LEN
    )]
    Shape,
    /// The table has no record at that index.
    #[error("the index is past the end of the table")]
    Index,
    /// The message has another format version.
    #[error("the PIR message has format version {0}, and this release reads {FORMAT_VERSION}")]
    Version(u8),
    /// The message was not made for this table.
    #[error("the PIR message has {found} bytes, and this table takes {expected}")]
    Length {
        /// The length for this table.
        expected: usize,
        /// The length of the message.
        found: usize,
    },
}

/// Checks a message's version and length, and returns what follows the version.
fn body(message: &[u8], expected: usize) -> Result<&[u8], Error> {
    match message {
        [FORMAT_VERSION, body @ ..] if message.len() == expected => Ok(body),
        [FORMAT_VERSION, ..] | [] => Err(Error::Length { expected, found: message.len() }),
        [version, ..] => Err(Error::Version(*version)),
    }
}
