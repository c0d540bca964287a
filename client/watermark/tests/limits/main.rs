//! Files that are past a limit, or far smaller than what they ask for. These tests check what is
//! said of them, and the bench `limits` what that costs.

// The bench builds some files that no test needs.
#![allow(dead_code)]

mod findings;
mod pictures;
mod programs;
mod recordings;

use std::{fs, path::Path};

use argus_watermark::{
    Error, Format, Mark, PrivateKey, SEGMENTS, assemble, detect, embed, file, split,
};

use self::{pictures::*, programs::*, recordings::*};

const COFFEE: &[u8] = argus_testkit::samples::PHOTO;
const SPEECH: &[u8] = argus_testkit::samples::SPEECH;

fn key() -> PrivateKey {
    PrivateKey::from_bytes([9; 32])
}

#[track_caller]
fn assert_refused(file: &[u8], cause: &str) {
    let error = detect(file).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[track_caller]
fn assert_read(file: &[u8]) {
    assert_eq!(detect(file).unwrap(), None);
}

#[test]
fn a_huge_picture_with_no_data_is_refused() {
    assert_refused(&jpeg(LARGEST), "ends early");
    assert_refused(&png(LARGEST.into(), LARGEST.into(), &[], &zlib_zeros(1)), "ends early");
    assert_refused(&tiff(LARGEST.into(), JPEG, &jpeg(LARGEST), &[]), "ends early");
}

#[test]
fn bulky_png_metadata_is_left_out() {
    assert_read(&png_with_bomb(b"iCCP"));
    assert_read(&png_with(&png_chunk(b"tEXt", &b"a\0b".repeat(6 << 20))));
}

#[test]
fn the_parts_of_a_webp_must_fit_it() {
    assert_refused(&webp_with_endless_profile(), "ends early");
    assert_refused(&webp(16, &lossy_frame(16_383)), "larger than the picture");
    let frame = riff_chunk(b"ANMF", &[vec![0; 16], lossy_frame(16_383)].concat());
    assert_refused(&webp(16, &frame), "larger than the picture");
}

#[test]
fn the_tiles_of_a_tiff_must_fit_it() {
    assert_read(&tiff(8, JPEG, &jpeg(8), &[]));
    assert_refused(&tiff(8, JPEG, &jpeg(16_000), &[]), "larger than its tile");
    assert_refused(&tiff_with_huge_tile(), "impossible size");
    assert_refused(&tiff(8, UNCOMPRESSED, &[], &[(273, 8_000_000, 8)]), "too many tiles");
}

#[test]
fn the_strips_of_a_tiff_cannot_share_their_bytes() {
    assert_refused(&tiff_with_shared_strips(None), "overlap");
    assert_refused(&tiff_with_shared_strips(Some(8)), "damaged");
}

#[test]
fn a_recording_is_too_long_whatever_its_header_says() {
    for file in [endless_flac(1, 6000, 0), endless_flac(1, 6000, 1), endless_aac(), endless_ogg()] {
        assert_refused(&file, "24 hours");
    }
    let error = split(&flac(8, 48_000, 0, &[], 2000), &key()).err().unwrap();
    assert!(error.to_string().contains("decodes to more than"), "{error}");
}

#[test]
fn a_mark_after_the_first_window_is_read_from_a_file() {
    let mark = Mark::from_bytes([1; 16]);
    let copy = embed(SPEECH, &mark, Format::Wav).unwrap();
    let samples = &copy[copy.windows(4).rposition(|bytes| bytes == b"data").unwrap() + 8..];
    let late = tempfile::NamedTempFile::new().unwrap();
    fs::write(&late, [&wav(1, 16_000, &[], 0), &vec![0; 2_000_000], samples].concat()).unwrap();
    assert_eq!(file::detect(late.path()).unwrap(), Some(mark));
}

#[test]
fn an_mp4_cannot_list_more_packets_than_it_holds() {
    assert_refused(&mp4_with_packets(&[(u32::MAX, 0)]), "more than it holds");
    assert_refused(&mp4_with_packets(&[(1, 2000), (2000, 0)]), "more than it holds");
}

#[test]
fn vorbis_codebooks_cannot_unpack_to_gigabytes() {
    assert_refused(&ogg_with_huge_codebooks(31), "codebooks are too large");
}

#[test]
fn a_failed_assertion_in_a_decoder_is_a_refusal() {
    assert_refused(&ogg_with_huge_codebooks(32), "damaged");
}

#[test]
fn chapters_inside_chapters_do_not_overflow_the_stack() {
    assert_read(&mp3_with(&nested_chapters(20_000)));
}

#[test]
fn countless_tags_are_refused_or_left_out() {
    assert_read(&ogg_with_comments(1000));
    assert_refused(&ogg_with_comments(100_001), "too many comments");
    assert_read(&mp4_with_tags(1000));
    assert_refused(&mp4_with_tags(100_000), "too many tags");
    assert_refused(&mp4_with_tracks(64), "too many tracks");
    assert_read(&flac_with(&flac_block(4, &comments(100_001))));
    assert_refused(&flac_with(&flac_block(1, &[]).repeat(1024)), "too many metadata blocks");
}

#[test]
fn a_program_s_layout_is_refused_by_the_size_that_it_states() {
    let variants = vec![Vec::new(); SEGMENTS];
    assert_eq!(assemble(&layout(0, 1, true), &variants).unwrap().len(), 1 << 20);
    for layout in [layout(0, 1025, true), layout(0, 1, false), layout(1 << 27, 896, true)] {
        assert!(matches!(assemble(&layout, &variants), Err(Error::MalformedLayout)));
    }
}

#[test]
fn a_variant_cannot_bring_more_tags_than_a_recording_keeps() {
    let layout = [&[1, 2, 0, 1, 16, 16][..], &[8000, 0, 1].map(u32::to_le_bytes).concat()].concat();
    let with_tags = |size: u32| {
        let mut variants = vec![Vec::new(); SEGMENTS];
        variants[0] = [&size.to_le_bytes()[..], &vec![0; size as usize + 1]].concat();
        variants[1] = vec![0];
        assemble(&layout, &variants)
    };
    assert!(with_tags(8).is_ok());
    assert!(matches!(with_tags(65 << 20), Err(Error::MalformedVariant)));
}

#[test]
fn a_file_whose_header_is_over_a_limit_is_not_read() {
    let pictures = [png(12_000, 12_000, &[], &[]), jpeg(12_000), webp(12_000, &[])];
    let late_directory = tiff(12_000, UNCOMPRESSED, &[0; 100_000], &[]);
    for start in pictures.into_iter().chain([late_directory, elf(1, 300 << 20)]) {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, start).unwrap();
        file.as_file().set_len(300 << 20).unwrap();
        let error = file::read(file.path()).map(drop).unwrap_err();
        assert!(error.to_string().contains("limit"), "{error}");
    }
}

#[test]
fn tracing_names_the_file_that_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let [original, leak] = ["original", "leak"].map(|name| folder.path().join(name));
    let check = |contents: [&[u8]; 2], refused: &Path| {
        fs::write(&original, contents[0]).unwrap();
        fs::write(&leak, contents[1]).unwrap();
        let error = file::trace(&original, &leak, &key()).unwrap_err().to_string();
        assert!(error.starts_with(&format!("{}: ", refused.display())), "{error}");
    };
    for sound in [COFFEE, SPEECH] {
        check([sound, &sound[..30]], &leak);
        check([&sound[..30], sound], &original);
    }
    // These can be read, but not marked.
    check([&png_with(&[]), COFFEE], &original);
    check([&mp3(4), SPEECH], &original);
    check([&elf(1, 64), &elf(1, 64)], &original);
}
