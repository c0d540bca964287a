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
                writer: Some(png::WRITER),
            }
            /// A JPEG picture.
            Jpeg: Picture {
                name: "JPEG",
                extensions: ["jpg", "jpeg"],
                signature: |head| head.starts_with(b"\xff\xd8\xff"),
                reader: jpeg::READER,
                writer: Some(jpeg::WRITER),
            }
            /// A WebP picture, which is written losslessly.
            WebP: Picture {
                name: "WebP",
                extensions: ["webp"],
                signature: |head| head.starts_with(b"RIFF") && signature::has(head, 8, b"WEBP"),
                reader: webp::READER,
                writer: Some(webp::WRITER),
            }
            /// A TIFF picture.
            Tiff: Picture {
                name: "TIFF",
                extensions: ["tiff", "tif"],
                signature: signature::is_tiff,
                reader: tiff::READER,
                writer: Some(tiff::WRITER),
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
                reader: mp3::open,
                writer: None,
            }
            /// An AAC recording, bare or in M4A, or an ALAC one, which is read but not written.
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
                signature: |head| signature::is_ogg(head) && signature::demuxer(head).is_none(),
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
            /// A GIF picture, which is read only as a leak.
            Gif: Picture {
                name: "GIF",
                extensions: ["gif"],
                signature: |head| head.starts_with(b"GIF8"),
                reader: foreign::GIF,
                writer: None,
            }
            /// A JPEG XL picture, which is read only as a leak.
            JpegXl: Picture {
                name: "JPEG XL",
                extensions: ["jxl"],
                signature: |head| head.starts_with(b"\xff\x0a") || signature::has(head, 4, b"JXL "),
                reader: foreign::JPEG_XL,
                writer: None,
            }
            /// An AVIF picture, which `ffmpeg` reads, and only as a leak.
            Avif: Picture {
                name: "AVIF",
                extensions: ["avif"],
                signature: |head| signature::has_brand(head, &[b"avif", b"avis"]),
                reader: foreign::AVIF,
                writer: None,
            }
            /// An HEIC picture, which `heif-convert` reads, and only as a leak.
            Heic: Picture {
                name: "HEIC",
                extensions: ["heic", "heif"],
                signature: |head| signature::has_brand(head, &[b"hei", b"hev", b"mif1", b"msf1"]),
                reader: foreign::HEIC,
                writer: None,
            }
            /// An AIFF recording, which is read but not written.
            Aiff: Sound {
                name: "AIFF",
                extensions: ["aiff", "aif", "aifc"],
                signature: |head| head.starts_with(b"FORM") && signature::has(head, 8, b"AIF"),
                reader: aiff::open,
                writer: None,
            }
            /// An Opus recording in Ogg, which `ffmpeg` reads, and only as a leak.
            Opus: Sound {
                name: "Opus",
                extensions: ["opus"],
                signature: |head| signature::has_ogg_packet(head, b"OpusHead"),
                reader: foreign::open,
                writer: None,
            }
            /// A QuickTime video, which is read but not written.
            QuickTime: Video {
                name: "QuickTime",
                extensions: ["mov"],
                signature: |head| signature::has_brand(head, &[b"qt"]),
                // `ffmpeg` reads every video, and a copy is always an MP4.
                reader: (),
                writer: (),
            }
            /// An MP4 video.
            Mp4: Video {
                name: "MP4 video",
                extensions: ["mp4", "m4v"],
                signature: |head| signature::demuxer(head) == Some("mov"),
                reader: (),
                writer: (),
            }
            /// A Matroska or WebM file, which is read but not written.
            Matroska: Video {
                name: "Matroska",
                extensions: ["mkv", "webm", "mka"],
                signature: |head| signature::demuxer(head) == Some("matroska"),
                reader: (),
                writer: (),
            }
            /// An MPEG transport stream, which is read but not written.
            MpegTs: Video {
                name: "MPEG-TS",
                extensions: ["ts", "m2ts", "mts"],
                signature: |head| signature::demuxer(head) == Some("mpegts"),
                reader: (),
                writer: (),
            }
            /// An MXF video, which is read but not written.
            Mxf: Video {
                name: "MXF",
                extensions: ["mxf"],
                signature: |head| signature::demuxer(head) == Some("mxf"),
                reader: (),
                writer: (),
            }
            /// AVI, Windows Media or a rarer format of video, which is read but not written.
            OtherVideo: Video {
                name: "AVI, Windows Media or similar",
                extensions: ["avi", "wmv", "wma", "flv", "mpg", "mpeg", "vob", "ogv", "dv", "nut", "y4m"],
                signature: signature::is_other_video,
                reader: (),
                writer: (),
            }
            /// A recording in a rarer format, which `ffmpeg` reads, and only as a leak.
            OtherSound: Sound {
                name: "CAF, WavPack or similar",
                extensions: ["caf", "mp2", "wv", "ape"],
                signature: |head| signature::demuxer(head).is_some(),
                reader: foreign::open,
                writer: None,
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
