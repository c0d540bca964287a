//! The table of formats.
//!
//! It is a macro because it is read in several places, none of which may import the others: `format`
//! makes the enum of it, each kind's folder takes its own readers and writers, and `argus-watermark`
//! makes the enum that it shows to its users.

/// Calls the macro `$then` with the arguments, a semicolon, and a row for each format.
///
/// A row's comment and its place are part of the interface of `argus-watermark`, so new rows go last.
/// A signature is resolved in `format.rs`, and a reader and a writer in the folder of their kind.
#[macro_export]
macro_rules! formats {
    ($then:ident $(, $argument:ident)*) => {
        $then! {
            $($argument)*;
            /// A PNG picture.
            Png: Picture {
                name: "PNG",
                extensions: ["png"],
                signature: |head| head.starts_with(b"\x89PNG"),
                reader: png::READER,
                writer: Some(png::write),
            }
            /// A JPEG picture.
            Jpeg: Picture {
                name: "JPEG",
                extensions: ["jpg", "jpeg"],
                signature: |head| head.starts_with(b"\xff\xd8\xff"),
                reader: jpeg::READER,
                writer: Some(jpeg::write),
            }
            /// A WebP picture, which is written losslessly.
            WebP: Picture {
                name: "WebP",
                extensions: ["webp"],
                signature: |head| head.starts_with(b"RIFF") && signature::has(head, 8, b"WEBP"),
                reader: webp::READER,
                writer: Some(webp::write),
            }
            /// A TIFF picture.
            Tiff: Picture {
                name: "TIFF",
                extensions: ["tiff", "tif"],
                signature: signature::is_tiff,
                reader: tiff::READER,
                writer: Some(tiff::write),
            }
            /// A WAV recording.
            Wav: Sound {
                name: "WAV",
                extensions: ["wav", "wave"],
                signature: signature::is_wav,
                reader: wav::open,
                writer: Some(wav::writer()),
            }
            /// A FLAC recording.
            Flac: Sound {
                name: "FLAC",
                extensions: ["flac"],
                signature: |head| head.starts_with(b"fLaC"),
                reader: compressed::open,
                writer: Some(flac::writer()),
            }
            /// An MP3 recording, which is read but not written.
            Mp3: Sound {
                name: "MP3",
                extensions: ["mp3"],
                signature: signature::is_mp3,
                reader: compressed::open,
                writer: None,
            }
            /// An AAC recording, bare or in M4A, which is read but not written.
            Aac: Sound {
                name: "AAC",
                extensions: ["m4a", "aac"],
                signature: signature::is_aac,
                reader: compressed::open,
                writer: None,
            }
            /// An Ogg Vorbis recording, which is read but not written.
            Ogg: Sound {
                name: "Ogg Vorbis",
                extensions: ["ogg", "oga"],
                signature: |head| head.starts_with(b"OggS") && !signature::is_mp4(head),
                reader: compressed::open,
                writer: None,
            }
            /// An x86-64 ELF program or shared library.
            Elf: Program {
                name: "ELF",
                extensions: ["elf"],
                signature: |head| head.starts_with(b"\x7fELF"),
                // `program` has no other format to choose from, and changes a file in place.
                reader: (),
                writer: (),
            }
        }
    };
}

/// With `formats!(codec_of, Kind, format)`: the `Codec` of a format, if it is of that kind.
macro_rules! codec_of {
    (
        $wanted:ident $value:ident;
        $($(#[$doc:meta])* $format:ident: $kind:ident {
            name: $name:expr,
            extensions: $extensions:expr,
            signature: $signature:expr,
            reader: $reader:expr,
            writer: $writer:expr,
        })*
    ) => {{
        // The rows of other kinds are dropped unresolved, since their feature may be off.
        macro_rules! if_wanted {
            ($wanted, $codec:expr) => { Some($codec) };
            ($other:ident, $codec:expr) => { None };
        }
        match $value {
            $(Format::$format => if_wanted!($kind, Codec { reader: $reader, writer: $writer }),)*
        }
    }};
}
