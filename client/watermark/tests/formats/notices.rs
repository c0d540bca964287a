//! A copy keeps what its original says of itself, but for what would show the work unmarked.

use argus_testkit::{
    samples::{MUSIC, PHOTO},
    shell::{printed, shell},
};
use argus_watermark::{Format, tracing::Colluders};

use crate::{campaign::Campaign, marked};

const NOTICES: &str = "-EXIF:Copyright=Exif© -XMP-dc:Rights=Xmp© -IPTC:CopyrightNotice=Iptc";

#[test]
fn a_picture_keeps_its_notices_and_its_resolution_in_every_format() {
    for extension in ["jpg", "tif", "png"] {
        let script = format!(
            "magick in -units PixelsPerInch -density 300 out.{extension}; exiftool -q -overwrite_original {NOTICES} out.*"
        );
        let original = shell(PHOTO, &script);
        let mut copies =
            Vec::from([Format::Jpeg, Format::Tiff, Format::Png].map(|it| marked(&original, it).0));
        copies.push(Campaign::new(&original, Colluders::One).copy(0));
        for copy in copies {
            let way = format!("{extension} to {}", Format::of(&copy).unwrap());
            assert_eq!(
                printed(&copy, "exiftool -s3 -EXIF:Copyright -XMP:Rights -IPTC:CopyrightNotice in"),
                "Exif©\nXmp©\nIptc",
                "{way}"
            );
            let density = printed(&copy, "magick in -units PixelsPerInch -format %x info:");
            assert_eq!(density.parse::<f32>().unwrap().round(), 300.0, "{way}");
        }
        let (copy, outcome) = marked(&original, Format::WebP);
        assert_eq!(printed(&copy, "exiftool -s3 -EXIF:Copyright -XMP:Rights in"), "Exif©\nXmp©");
        assert!(outcome.dropped.concat().contains("IPTC"), "{outcome:?}");
    }
}

#[test]
fn a_preview_and_a_second_picture_are_dropped_and_listed() {
    let script = "magick in out.jpg; magick in -resize 160 small.jpg
        exiftool -q -overwrite_original -XMP:Rights=Mine '-ThumbnailImage<=small.jpg' '-XMP:ThumbnailImage<=small.jpg' out.jpg
        cat small.jpg >>out.jpg";
    let (copy, outcome) = marked(&shell(PHOTO, script), Format::Jpeg);
    assert_eq!(printed(&copy, "exiftool -a -b -XMP:Rights -ThumbnailImage in"), "Mine");
    assert_eq!(copy.windows(3).filter(|it| it == b"\xff\xd8\xff").count(), 1);
    assert!(
        ["thumbnail", "gain map"].iter().all(|it| outcome.dropped.concat().contains(it)),
        "{outcome:?}"
    );
    assert_eq!(marked(&shell(PHOTO, "magick in -strip out.jpg"), Format::Jpeg).1.dropped, [""; 0]);
}

#[test]
fn a_recording_keeps_its_cover_and_its_tags() {
    for (extension, isrc) in [("mp3", "TSRC"), ("flac", "ISRC"), ("m4a", ""), ("aiff", "TSRC")] {
        let tags = format!(
            "-metadata album_artist=Quartet -metadata copyright=© -metadata {isrc}x=y -metadata {}=DEA012600001",
            if isrc.is_empty() { "comment" } else { isrc }
        );
        let script = format!("ffmpeg -f lavfi -i testsrc=s=64x48 -frames 1 cover.png
            ffmpeg -t 2 -i in -i cover.png -map 0 -map 1 -c:v copy -disposition:v attached_pic {} {tags} out.{extension}", if extension == "aiff" { "-write_id3v2 1" } else { "" });
        let original = shell(MUSIC, &script);
        for format in [Format::Flac, Format::Wav] {
            let said = printed(
                &marked(&original, format).0,
                "exiftool -a -S in; ffprobe -v error -show_entries stream=width -of flat in",
            );
            for wanted in [": Quartet", "©", "DEA012600001", "width=64"] {
                assert!(said.contains(wanted), "{extension} to {format} has no {wanted}: {said}");
            }
        }
    }
}
