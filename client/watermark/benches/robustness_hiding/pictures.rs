//! Hiding a picture.

use std::{fs, process::Command};

use crate::{
    Medium, Way,
    edits::EVERYDAY,
    studio,
    ways::{bent, overwritten, without_pilot},
};

pub struct Pictures {
    pub magick: String,
    pub page: String,
}

impl Pictures {
    /// An edit that sets `-quality` gives a JPEG, and any other a PNG.
    fn edit(&self, picture: &[u8], arguments: &str) -> Vec<u8> {
        let folder = tempfile::tempdir().unwrap();
        let output =
            folder.path().join(if arguments.contains("-quality") { "out.jpg" } else { "out.png" });
        fs::write(folder.path().join("in"), picture).unwrap();
        let words =
            arguments.split(' ').map(|word| if word == "@page" { &self.page } else { word });
        let mut command = Command::new(&self.magick);
        command.arg(folder.path().join("in")).args(words);
        command.args(["+repage", "-depth", "8", "-define", "png:compression-level=0"]);
        assert!(
            command.arg(&output).status().unwrap().success(),
            "ImageMagick failed at {arguments}"
        );
        fs::read(output).unwrap()
    }
}

impl Medium for Pictures {
    const SPLICES: ([usize; 3], &'static str) = ([4, 32, 200], "px");
    const ALONE: &'static [(&'static str, Way<Self>)] = &[
        ("overwritten", |_, copy| overwritten(copy, 1)),
        ("its pilot removed", |_, copy| without_pilot(copy)),
        ("bent by 4 px, and overwritten", |_, copy| overwritten(&bent(copy, 4.0), 1)),
        ("denoised, and overwritten", |_, copy| {
            overwritten(&studio::convert(copy, "-vf format=gbrp,nlmeans=s=2:p=5:r=7", "png"), 1)
        }),
        ("overwritten, negated, and its halves swapped", |it, copy| {
            it.edit(&overwritten(copy, 1), "-negate -roll +333+0")
        }),
    ];

    fn usual(&self, leak: &[u8]) -> Vec<u8> {
        self.edit(leak, "-gravity Center -crop 94%x94%+7+4 -quality 85")
    }

    fn everyday(&self, leak: &[u8], turn: usize) -> (&'static str, Vec<u8>) {
        let (name, arguments) = EVERYDAY.edits[turn % EVERYDAY.edits.len()];
        (name, self.edit(leak, arguments))
    }
}
