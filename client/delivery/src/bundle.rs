//! The public file from which each licensee opens one copy. Its [`header`] tells [`v1`] from [`v2`].

mod file;
mod header;
pub(crate) mod v1;
pub(crate) mod v2;

pub use file::BundleFile;
pub use header::{Header, Salt};
pub use v1::Bundle;
pub use v2::{Sealed, seal};
