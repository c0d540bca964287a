//! The `argus` command as users run it: in separate processes and folders, against a real node.
//!
//! `argus-node` has to be built first, which `make test` sees to.

mod cheats;
mod crashes;
mod demo;
mod finality;
mod guides;
mod keys;
mod manifests;
mod offline;
mod operator;
mod pool;
mod refusals;
mod release;
mod roles;
mod roster;
mod service;
mod wallet;
mod watch;

/// `TRYCMD=overwrite` records them again.
#[test]
fn the_transcripts_are_what_the_command_prints() {
    trycmd::TestCases::new().env("COLUMNS", "100").case("tests/transcripts/*.md");
}
