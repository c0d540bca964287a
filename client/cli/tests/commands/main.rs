//! The `argus` command as users run it: in separate processes and folders, against a real node.
//!
//! `argus-node` has to be built first, which `make test` sees to.

mod accounts;
mod catalog;
mod cheats;
mod crashes;
mod decoys;
mod defense;
mod demo;
mod finality;
mod guides;
mod keys;
mod locator;
mod manifests;
mod offline;
mod operator;
mod pool;
mod pruning;
mod refusals;
mod relay;
mod release;
mod roles;
mod roster;
mod service;
mod tips;
mod titles;
mod tracing;
mod validators;
mod wallet;
mod watch;

/// A demo's campaign closes within a minute, so none plays while the test of crashes has dozens of
/// commands running. That test takes this for writing.
static CALM: tokio::sync::RwLock<()> = tokio::sync::RwLock::const_new(());

/// `TRYCMD=overwrite` records them again.
#[test]
fn the_transcripts_are_what_the_command_prints() {
    trycmd::TestCases::new().env("COLUMNS", "100").case("tests/transcripts/*.md");
}
