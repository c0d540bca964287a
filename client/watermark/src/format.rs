//! The formats as users see them.
//!
//! The enum is made from the table of `argus-media`. It is not that crate's own, because the methods
//! that can fail, which are in `content.rs`, return this crate's error.

use std::fmt;

macro_rules! declare {
    (; $($(#[$doc:meta])* $format:ident: $kind:ident $row:tt)*) => {
        /// A file format that can carry a mark.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $format,)*
        }

        impl Format {
            pub(crate) fn outer(format: argus_media::Format) -> Self {
                match format {
                    $(argus_media::Format::$format => Self::$format,)*
                }
            }

            pub(crate) fn inner(self) -> argus_media::Format {
                match self {
                    $(Self::$format => argus_media::Format::$format,)*
                }
            }
        }
    };
}
argus_media::formats!(declare);

impl Format {
    /// The format's usual extension, without a dot.
    pub fn extension(self) -> &'static str {
        self.inner().extensions()[0]
    }

    /// Every format, for an error to suggest.
    pub(crate) fn list() -> String {
        let names: Vec<_> = argus_media::Format::ALL.iter().map(|format| format.name()).collect();
        names.join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.inner().name())
    }
}
