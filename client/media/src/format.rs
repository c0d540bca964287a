//! What the table says of each format without opening a file. It holds whichever features are on.

use crate::signature;

/// What a file holds, and so which module opens it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Pixels.
    Picture,
    /// Samples in time.
    Sound,
    /// Machine code.
    Program,
    /// Frames in time, sound, or both.
    Video,
}

impl Kind {
    /// Whether such a file can be played as a recording.
    pub fn has_sound(self) -> bool {
        matches!(self, Self::Sound | Self::Video)
    }

    /// Whether a part of such a file can turn up in one of the `other` kind.
    pub fn can_leak_as(self, other: Self) -> bool {
        self == other || self.has_sound() && other.has_sound()
    }
}

struct Row {
    kind: Kind,
    name: &'static str,
    extensions: &'static [&'static str],
    signature: fn(&[u8]) -> bool,
}

macro_rules! declare {
    (; $($(#[$doc:meta])* $format:ident: $kind:ident {
        name: $name:expr,
        extensions: $extensions:expr,
        signature: $signature:expr,
        reader: $reader:expr,
        writer: $writer:expr,
    })*) => {
        /// A file format that can be read.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Format {
            $($(#[$doc])* $format,)*
        }

        impl Format {
            /// Every format, in the order of the table.
            pub const ALL: &[Self] = &[$(Self::$format),*];
        }

        const ROWS: &[Row] = &[$(
            Row { kind: Kind::$kind, name: $name, extensions: &$extensions, signature: $signature }
        ),*];
    };
}
formats!(declare);

impl Format {
    /// What its files hold.
    pub fn kind(self) -> Kind {
        self.row().kind
    }

    /// What it is called in a message.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// Its extensions in lower case and without a dot, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.row().extensions
    }

    /// The first format, of a kind that is `wanted`, whose signature `head` has.
    pub(crate) fn find(head: &[u8], wanted: impl Fn(Kind) -> bool) -> Option<Self> {
        let fits = |format: &Self| wanted(format.kind()) && (format.row().signature)(head);
        Self::ALL.iter().copied().find(fits)
    }

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }
}
