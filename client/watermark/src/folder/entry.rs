//! The slot that leads each file and folder: its kind in a byte, and its name. An empty slot ends them.

use super::names::MAX_NAME_BYTES;

pub(super) const MAX_ENTRY_BYTES: usize = 1 + MAX_NAME_BYTES;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Folder,
    /// The slots of a work follow, from its layout on.
    Marked,
    /// Its bytes follow, as they do for the next.
    Plain,
    Executable,
}

impl Entry {
    pub fn named(self, name: &str) -> Vec<u8> {
        [&[self as u8], name.as_bytes()].concat()
    }

    pub fn parse(slot: &[u8]) -> Option<(Self, &str)> {
        let (&kind, name) = slot.split_first()?;
        let kinds = [Self::Folder, Self::Marked, Self::Plain, Self::Executable];
        Some((*kinds.get(usize::from(kind))?, str::from_utf8(name).ok()?))
    }
}
