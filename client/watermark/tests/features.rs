//! A build refuses exactly the media that it lacks. Run this with any set of features.

use argus_watermark::{
    Error, Format, Mark, PrivateKey, SEGMENTS, assemble, detect, embed, embed_private, file, split,
    trace,
};

/// For each medium: its feature, whether that is on, its number in layouts, and the start of a file.
const MEDIA: [(&str, bool, u8, Format, &[u8]); 3] = [
    ("image", cfg!(feature = "image"), 1, Format::Png, b"\x89PNG"),
    ("audio", cfg!(feature = "audio"), 2, Format::Flac, b"fLaC"),
    ("executable", cfg!(feature = "executable"), 3, Format::Elf, b"\x7fELF"),
];

#[test]
fn a_missing_medium_is_refused_with_the_name_of_its_feature() {
    let (mark, key) = (Mark::from_bytes([7; 16]), PrivateKey::from_bytes([9; 32]));
    for (feature, is_on, number, format, content) in MEDIA {
        assert_eq!(Format::of(content).unwrap(), format);
        let names_it = |text: String| text.contains(&format!("the feature `{feature}`"));
        for result in [
            embed(content, &mark, format).map(drop),
            embed_private(content, &mark, &key).map(drop),
            detect(content).map(drop),
            trace(content, content, &key).map(drop),
            split(content, &key).map(drop),
            assemble(&[1, number], &vec![Vec::new(); SEGMENTS]).map(drop),
        ] {
            let error = result.unwrap_err();
            assert_eq!(matches!(error, Error::Unsupported { .. }), !is_on, "{error}");
            assert_eq!(names_it(error.to_string()), !is_on, "{error}");
        }
        let path = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&path, content).unwrap();
        assert_eq!(names_it(file::detect(path.path()).unwrap_err().to_string()), !is_on);
    }
}

#[test]
fn a_video_takes_its_feature_too() {
    let refusal = detect(b"\0\0\0\x14ftypqt  \0\0\0\0qt  ").unwrap_err().to_string();
    assert_eq!(refusal.contains("the feature `video`"), !cfg!(feature = "video"), "{refusal}");
}
