//! A folder as one work. Each file is marked by itself, with the same mark and a key of its own.
//!
//! A [`listing`] says what is in it, under [`names`] that are safe anywhere. Each [`entry`] is a slot,
//! and those of its content follow.

mod cut;
mod entry;
mod join;
mod listing;
mod names;
mod search;

pub(crate) use self::{cut::order_of, join::FolderDraft, listing::Folder, search::findings_in};
