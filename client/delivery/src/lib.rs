//! How a licensee gets one marked version of a file without the owner learning which.
//!
//! 1. The owner seals both variants of every segment into one public [`Bundle`], and publishes a
//!    [`Manifest`] for each license.
//! 2. The licensee [`draw`]s a version and puts its evidence on the chain.
//! 3. For that evidence the owner makes a [`KeyTable`]. Record i leads to the segment keys
//!    of version i, and oblivious transfer leaves the licensee the key to just one record.
//! 4. The licensee fetches that record by PIR ([`Order`]) and opens the copy ([`Receipt`]).
//!
//! These types take values and return values, for bundles of format 1. New campaigns have format 2, which
//! is streamed, and `argus-client` runs both.

mod bundle;
mod cipher;
mod error;
mod groups;
mod key_table;
mod labels;
mod manifest;
mod order;
pub mod possession;
mod seed;
mod sha256;
mod trace;
mod transfer;

pub use bundle::{Bundle, Salt};
pub use error::Error;
pub use key_table::KeyTable;
pub use manifest::Manifest;
pub use order::{Order, Receipt};
pub use seed::{LicenseSecrets, Seed};
#[doc(hidden)]
pub use sha256::Kernel;
pub use transfer::draw;

/// What `argus-client` runs campaigns of either format with. It is no part of the interface.
#[doc(hidden)]
pub mod streaming {
    pub use crate::bundle::{BundleFile, Header, Sealed, resume, seal};
    pub use crate::trace::{Case, Source};
}

/// Is told how many steps of how many are done.
type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);
