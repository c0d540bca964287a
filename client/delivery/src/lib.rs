//! How a licensee gets one marked version of a file without the owner learning which.
//!
//! 1. The owner seals both variants of every segment into one public [`Bundle`], and publishes a
//!    [`Manifest`] for each license.
//! 2. The licensee [`draw`]s a version and puts its evidence on the chain.
//! 3. For that evidence the owner makes a [`KeyTable`]. Record i leads to the segment keys
//!    of version i, and oblivious transfer leaves the licensee the key to just one record.
//! 4. The licensee fetches that record by PIR ([`Order`]) and opens the copy ([`Receipt`]).
//!
//! Everything here takes values and returns values. Networks and files are in `argus-client`.

mod bundle;
mod cipher;
mod error;
mod groups;
mod key_table;
mod manifest;
mod order;
pub mod possession;
mod seed;
mod sha256;
mod transfer;

pub use bundle::{Bundle, Salt};
pub use error::Error;
pub use key_table::KeyTable;
pub use manifest::Manifest;
pub use order::{Order, Receipt};
pub use seed::{LicenseSecrets, Seed};
pub use transfer::draw;
