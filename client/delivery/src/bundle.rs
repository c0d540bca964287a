//! The public file from which each licensee opens one copy. Its [`header`] tells [`v1`] from [`v2`].

mod file;
mod header;
mod seal;
mod tape;
pub(crate) mod v1;
pub(crate) mod v2;

pub use file::BundleFile;
pub use header::{Header, Salt};
pub use seal::{Sealed, resume, seal};
pub use v1::Bundle;
