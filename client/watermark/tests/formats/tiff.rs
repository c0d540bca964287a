//! Our own reader of TIFF sees what libtiff sees.

use std::sync::LazyLock;

use argus_media::picture;
use argus_testkit::{
    samples::PHOTO,
    shell::{printed, shell},
};
use argus_watermark::{Format, detect};

use crate::{mark, marked, psnr, refusal};

/// No tile or block divides its sides.
static SMALL: LazyLock<Vec<u8>> =
    LazyLock::new(|| shell(PHOTO, "magick in -crop 83x61+300+170 +repage out.png"));

const FADE: &str = r"\( +clone -fx i/w -alpha off \) -compose CopyOpacity -composite -compose Over";

fn as_we_see(file: &[u8]) -> Vec<u8> {
    picture::write(&picture::read(file).unwrap(), picture::LOSSLESS).unwrap()
}

/// What ImageMagick writes with some `options`, as `tiffcp` stores it with others.
fn tiff(options: &str, storage: &str) -> Vec<u8> {
    shell(&SMALL, &format!("magick in {options} a.tif; tiffcp {storage} a.tif out.tif"))
}

#[test]
fn every_way_to_store_samples_gives_the_same_pixels() {
    for options in [
        "",
        "-depth 16",
        "-colorspace Gray",
        "-colors 200 -type Palette",
        "-colors 13 -type Palette -depth 4",
        FADE,
    ] {
        let plain = tiff(options, "-c none");
        // A palette has 16 bits, which ImageMagick rounds down and we to the nearest.
        let least = if options.contains("Palette") { 48.0 } else { 55.0 };
        assert!(psnr(&as_we_see(&plain), &plain) > least, "{options}");
        let mut ways = vec![
            "-c lzw",
            "-c packbits -r 7",
            "-c zip -B",
            "-8 -c zip",
            "-t -w 32 -l 16 -c lzw",
            "-f lsb2msb -c lzw",
        ];
        ways.extend((!options.ends_with("-depth 4")).then_some("-c zip:2"));
        ways.extend(
            ["", FADE]
                .contains(&options)
                .then_some(["-p separate", "-p separate -t -w 16 -l 16 -c zip:2"])
                .into_iter()
                .flatten(),
        );
        for storage in ways {
            assert!(
                as_we_see(&tiff(options, storage)) == as_we_see(&plain),
                "{options}, {storage}"
            );
        }
    }
}

#[test]
fn a_fax_is_read_in_each_coding_and_order_of_bits() {
    for polarity in ["min-is-white", "min-is-black"] {
        let options = format!("-monochrome -depth 1 -define quantum:polarity={polarity}");
        for storage in [
            "-c none",
            "-c none -f lsb2msb",
            "-c g3",
            "-c g3:2d:fill -r 9",
            "-c g4",
            "-c g4 -f lsb2msb",
        ] {
            let file = tiff(&options, storage);
            assert!(psnr(&as_we_see(&file), &file).is_infinite(), "{polarity}, {storage}");
        }
    }
}

#[test]
fn other_colors_come_out_as_libtiff_shows_them() {
    for script in [
        "tiffcp -c jpeg:90 -r 16 a.tif out.tif",
        "tiffcp -c jpeg:r:90 -r 16 a.tif out.tif",
        "tiffcp -c jpeg:90 -t -w 32 -l 32 a.tif out.tif",
        "ffmpeg -i in -pix_fmt yuv420p out.tif",
        "ffmpeg -i in -pix_fmt yuv444p out.tif",
        "magick in -colorspace CMYK out.tif",
    ] {
        let file = shell(&SMALL, &format!("magick in a.tif; {script}"));
        let decibels = psnr(&as_we_see(&file), &shell(&file, "tiff2rgba in out.tif"));
        assert!(decibels > 42.0, "{script}: {decibels}");
    }
    for options in [
        &format!("{FADE} -define tiff:alpha=associated"),
        "-depth 32 -define quantum:format=floating-point -compress zip",
        "-orient RightTop",
    ] {
        let file = shell(&SMALL, &format!("magick in {options} out.tif"));
        assert!(psnr(&as_we_see(&file), &file) > 48.0, "{options}");
    }
}

#[test]
fn inks_go_through_their_profile_as_in_a_jpeg() {
    let jpeg = include_bytes!("../../../../fuzz/seeds/image/cmyk-lut.jpg");
    let [with, without] = ["", "+profile icc"]
        .map(|it| as_we_see(&shell(jpeg, &format!("magick in {it} -compress zip out.tif"))));
    assert!(psnr(&with, &as_we_see(jpeg)) > 40.0 && psnr(&with, &without) < 35.0);
}

#[test]
fn every_page_is_kept_and_marked() {
    let original = shell(PHOTO, r"magick in \( +clone -flop -colorspace Gray \) out.tif");
    let (copy, _) = marked(&original, Format::Tiff);
    assert_eq!(
        printed(&copy, "tiffinfo -D in 2>&1 | grep -ciE 'TIFF directory at|warning|error'"),
        "2"
    );
    for page in 0..2 {
        let [original, copy] =
            [&original, &copy].map(|it| shell(it, &format!("tiffcp in,{page} out.tif")));
        assert!(psnr(&original, &copy) > 41.0);
        assert_eq!(detect(&copy).unwrap(), Some(mark()));
    }
    assert!(refusal(&original, Format::Png).contains("several pages"));
}

#[test]
fn what_cannot_be_got_right_is_refused_by_name() {
    assert!(refusal(&tiff("-colorspace Lab", ""), Format::Png).contains("Lab"));
    assert!(refusal(&tiff("", "-c zstd"), Format::Png).contains("Zstandard"));
    let hdr = shell(
        PHOTO,
        "ffmpeg -i in -pix_fmt rgb48be -color_primaries bt2020 -color_trc smpte2084 -colorspace rgb out.png",
    );
    let chunk = b"\0\0\0\x04cICP\x09\x10\0\x01\x4d\x23\x23\xfe";
    let hdr = [&hdr[..33], chunk, &hdr[33..]].concat();
    assert!(refusal(&hdr, Format::Jpeg).contains("HDR"));
    assert!(marked(&hdr, Format::Png).0.windows(chunk.len()).any(|it| it == chunk));
}
