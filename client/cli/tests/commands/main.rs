//! The `argus` command as users run it: in separate processes and folders, against a real node.
//!
//! `argus-node` has to be built first, which `make test` sees to.

mod demo;
mod offline;
mod operator;
mod refusals;
mod roles;
mod user;
mod wallet;

#[path = "../../src/demo/node.rs"]
mod node;
