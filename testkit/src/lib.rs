//! What the tests and the benchmarks have in common.
//!
//! [`samples`] has the real media and the reference values. With the feature `campaigns`, a test
//! starts a real node from [`node`], and gives each role a [`User`]: a key, a folder, and the
//! `argus` command. [`release`] opens what an earlier release stored, and compares today's answers
//! with that release's.
//!
//! A function here panics when something goes wrong, which fails the test that called it.

#[cfg(feature = "campaigns")]
pub mod calls;
#[cfg(feature = "campaigns")]
pub mod http;
#[cfg(feature = "metadata")]
pub mod metadata;
#[cfg(feature = "campaigns")]
pub mod node;
pub mod ports;
#[cfg(feature = "campaigns")]
pub mod programs;
#[cfg(feature = "campaigns")]
pub mod release;
#[cfg(feature = "campaigns")]
pub mod rewards;
pub mod samples;
pub mod shell;
#[cfg(feature = "campaigns")]
mod user;
#[cfg(feature = "campaigns")]
pub mod validator;
#[cfg(feature = "campaigns")]
mod watch;
#[cfg(feature = "campaigns")]
pub mod wire;

use std::path::{Path, PathBuf};

#[cfg(feature = "campaigns")]
pub use user::{User, files_under, keypair};
#[cfg(feature = "campaigns")]
pub use watch::Watch;

/// A file or a folder, by its path from the root of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The text of a file, by its path from the root of the repository.
pub fn text_of(path: &str) -> String {
    std::fs::read_to_string(in_repository(path)).expect(path)
}
