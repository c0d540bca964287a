//! Why a file is read, which decides what is put up with.

/// Why a file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To make copies of it. It is read whole and exactly, or refused.
    Master,
    /// To find a mark in it. Whatever is left of it will do.
    Leak,
    /// To trace copies that release 1 made of it. That kept the silence with which AAC begins, only
    /// the first of joined MP3 files, and of an Ogg page only as much as it stated.
    OldMaster,
}

impl Purpose {
    pub(crate) fn is_leak(self) -> bool {
        self == Self::Leak
    }
}
