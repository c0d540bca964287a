//! Tells formats apart by their first bytes.

use std::fmt;

use crate::{Error, MAX_FILE_BYTES};

/// A kind of content with a watermarking scheme of its own. The numbers appear in layouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Image = 1,
    Audio = 2,
    Executable = 3,
}

impl Medium {
    pub(crate) const ALL: &[Self] = &[Self::Image, Self::Audio, Self::Executable];
}

/// A file format that can carry a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A PNG picture.
    Png,
    /// A JPEG picture.
    Jpeg,
    /// A WebP picture, which is written losslessly.
    WebP,
    /// A TIFF picture.
    Tiff,
    /// A WAV recording.
    Wav,
    /// A FLAC recording.
    Flac,
    /// An MP3 recording, which is read but not written.
    Mp3,
    /// An AAC recording, bare or in M4A, which is read but not written.
    Aac,
    /// An Ogg Vorbis recording, which is read but not written.
    Ogg,
    /// An x86-64 ELF program or shared library.
    Elf,
}

impl Format {
    const ALL: &[Self] = &[
        Self::Png,
        Self::Jpeg,
        Self::WebP,
        Self::Tiff,
        Self::Wav,
        Self::Flac,
        Self::Mp3,
        Self::Aac,
        Self::Ogg,
        Self::Elf,
    ];

    /// The format of a file, found from its bytes.
    pub fn of(content: &[u8]) -> Result<Self, Error> {
        if content.len() > MAX_FILE_BYTES {
            return Err(Error::FileTooLarge(content.len()));
        }
        match content {
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Ok(Self::Jpeg),
            _ if content.starts_with(b"RIFF") && content.get(8..12) == Some(b"WEBP") => {
                Ok(Self::WebP)
            }
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Ok(Self::Tiff),
            [0x7f, b'E', b'L', b'F', ..] => Ok(Self::Elf),
            _ => crate::audio::format_of(content)?.ok_or_else(|| refusal(content)),
        }
    }

    /// The format that an extension stands for, given without its dot and in either case.
    pub fn from_extension(extension: &str) -> Result<Self, Error> {
        let lower = extension.to_ascii_lowercase();
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.extensions().contains(&lower.as_str()))
            .ok_or_else(|| Error::UnknownExtension(extension.to_owned()))
    }

    /// The format's usual extension, without a dot.
    pub fn extension(self) -> &'static str {
        self.extensions()[0]
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Png => &["png"],
            Self::Jpeg => &["jpg", "jpeg"],
            Self::WebP => &["webp"],
            Self::Tiff => &["tiff", "tif"],
            Self::Wav => &["wav", "wave"],
            Self::Flac => &["flac"],
            Self::Mp3 => &["mp3"],
            Self::Aac => &["m4a", "aac"],
            Self::Ogg => &["ogg", "oga"],
            Self::Elf => &["elf"],
        }
    }

    pub(crate) fn medium(self) -> Medium {
        match self {
            Self::Png | Self::Jpeg | Self::WebP | Self::Tiff => Medium::Image,
            Self::Wav | Self::Flac | Self::Mp3 | Self::Aac | Self::Ogg => Medium::Audio,
            Self::Elf => Medium::Executable,
        }
    }

    /// Every format, for an error to suggest.
    pub(crate) fn list() -> String {
        let names: Vec<_> = Self::ALL.iter().map(Self::to_string).collect();
        names.join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Png => "PNG",
            Self::Jpeg => "JPEG",
            Self::WebP => "WebP",
            Self::Tiff => "TIFF",
            Self::Wav => "WAV",
            Self::Flac => "FLAC",
            Self::Mp3 => "MP3",
            Self::Aac => "AAC",
            Self::Ogg => "Ogg Vorbis",
            Self::Elf => "ELF",
        })
    }
}

/// The error for a file that cannot be read, which names the format if it is a well-known one.
fn refusal(content: &[u8]) -> Error {
    const PICTURE: &str = "convert it to PNG or JPEG first; the mark survives that";
    const VIDEO: &str = "video carries no mark, but a frame saved as PNG can be read";
    const PROGRAM: &str = "only x86-64 ELF programs carry a mark";

    let has = |offset: usize, magic: &[u8]| {
        content.get(offset..).is_some_and(|rest| rest.starts_with(magic))
    };
    let brand = |brands: &[&[u8]]| has(4, b"ftyp") && brands.iter().any(|brand| has(8, brand));
    let (name, help) = if brand(&[b"avif", b"avis"]) {
        ("AVIF", PICTURE)
    } else if brand(&[b"hei", b"hev", b"mif1", b"msf1"]) {
        ("HEIC", PICTURE)
    } else if has(0, b"GIF8") {
        ("GIF", PICTURE)
    } else if has(0, b"BM") && has(6, &[0; 4]) {
        ("BMP", PICTURE)
    } else if has(0, &[0xff, 0x0a]) || has(4, b"JXL ") {
        ("JPEG XL", PICTURE)
    } else if has(4, b"jP  ") {
        ("JPEG 2000", PICTURE)
    } else if has(0, b"%PDF") {
        ("PDF", PICTURE)
    } else if has(4, b"ftyp") {
        ("MP4 or QuickTime video", VIDEO)
    } else if has(0, &[0x1a, 0x45, 0xdf, 0xa3]) {
        ("Matroska or WebM video", VIDEO)
    } else if has(0, b"RIFF") && has(8, b"AVI ") {
        ("AVI video", VIDEO)
    } else if has(0, b"MZ") {
        ("a Windows PE program", PROGRAM)
    } else if has(0, &[0xcf, 0xfa, 0xed, 0xfe]) {
        ("a Mach-O program", PROGRAM)
    } else {
        return Error::UnknownFormat;
    };
    Error::Unsupported { name, help }
}
