//! The whole runtime, driven block by block with signed transactions.

mod equivocation;
mod fees;
mod game;
mod genesis;
mod governance;
mod metadata;
mod model;
mod pool;
mod stored;
mod story;
mod wallets;
mod world;
