//! The whole runtime, driven block by block with signed transactions.

mod fees;
mod genesis;
mod governance;
mod metadata;
mod stored;
mod story;
mod world;
