//! The paper's game of an owner, two licensees and two informers, with real copies of a real photo.
//!
//! `owner`, `licensee` and `informer` have a test for each coalition against that honest party in
//! the paper's last appendix. `moves` has what the paper leaves out, `limits` what can be lost, and
//! `odds` what is left to chance.

mod informer;
mod licensee;
mod limits;
mod moves;
mod odds;
mod owner;
mod table;
mod tips;
mod tracing;
