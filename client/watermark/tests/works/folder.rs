//! A folder as one work.

use std::{fs, path::Path, sync::LazyLock};

use argus_testkit::{
    samples::{MUSIC, PHOTO},
    shell::shell,
};
use argus_watermark::{
    Format, embed, file,
    slots::Order,
    tracing::{Colluders, Version},
};

use crate::{
    assert_named,
    campaign::{Campaign, Numbered, draft},
};

static ALBUM: LazyLock<Campaign> = LazyLock::new(|| {
    let files = [
        ("cover.png", PHOTO.to_vec()),
        ("disc 1/inlay.jpg", shell(PHOTO, "magick in -swirl 300 -flip out.jpg")),
        ("disc 1/song.ogg", shell(MUSIC, "ffmpeg -i in -t 6 out.ogg")),
        ("notes.txt", b"Liner notes".to_vec()),
    ];
    Campaign::of(|root| fill(root, &files), order(true)).unwrap()
});

fn order(includes_unmarked: bool) -> Order {
    Order { includes_unmarked, colluders: Colluders::One, ..Order::default() }
}

fn fill(root: &Path, files: &[(&str, impl AsRef<[u8]>)]) {
    fs::create_dir(root).unwrap();
    for (name, content) in files {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), content).unwrap();
    }
}

fn names_in(folder: &Path) -> Vec<String> {
    let names =
        fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    let mut names = Vec::from_iter(names);
    names.sort();
    names
}

#[test]
fn any_one_file_names_the_copy_and_the_trace_finds_its_original() {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy");
    draft(ALBUM.variants(7..8, |_, _| true), &copy).unwrap().save_as(&copy).unwrap();
    assert_eq!(names_in(&copy), ["cover.png", "disc 1", "notes.txt"]);
    assert_eq!(fs::read(copy.join("notes.txt")).unwrap(), b"Liner notes");

    for (name, original, format) in [
        ("cover.png", "cover.png", Format::Jpeg),
        ("disc 1/inlay.jpg", "disc 1/inlay.jpg", Format::Png),
        ("disc 1/song.flac", "disc 1/song.ogg", Format::Wav),
    ] {
        assert_eq!(file::detect(&copy.join(name)).unwrap(), Some(Numbered(7).mark()));
        let leak =
            embed(&fs::read(copy.join(name)).unwrap(), &Numbered(5_000).mark(), format).unwrap();
        assert_named(&ALBUM, 7..8, &leak);
        assert!(ALBUM.read(&leak).source().unwrap().ends_with(original));
    }
}

#[test]
#[cfg(unix)]
fn what_cannot_be_marked_is_listed_and_included_only_if_asked_for_and_no_link_is_followed() {
    let make = |root: &Path| {
        fill(root, &[("a.png", PHOTO), ("b.txt", b"text")]);
        std::os::unix::fs::symlink("a.png", root.join("c.png")).unwrap();
    };
    let listed = |includes_unmarked| {
        let outcome = Campaign::of(make, order(includes_unmarked)).unwrap().plan.outcome;
        [outcome.unmarked, outcome.left_out]
            .map(|it| String::from_iter(it.into_iter().map(|it| it.part)))
    };
    assert_eq!(listed(false), ["", "b.txtc.png"]);
    assert_eq!(listed(true), ["b.txt", "c.png"]);
}

#[test]
fn a_folder_that_no_licensee_could_take_is_refused() {
    for (names, cause) in [
        (&[][..], "has no files"),
        (&["a.txt"], "no file in the folder can carry a mark"),
        (&["a.txt", "a.txt."], "ignores case"),
    ] {
        let files = Vec::from_iter(names.iter().map(|&name| (name, "text")));
        let refusal = Campaign::of(|root| fill(root, &files), order(true)).map(drop).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn an_owner_s_names_cannot_leave_the_copy_or_replace_anything() {
    let folder = tempfile::tempdir().unwrap();
    let (copy, outside) = (folder.path().join("copy"), folder.path().join("outside"));
    let named = |name: &str| {
        let rename = |slot: Vec<u8>| match slot.strip_suffix(b"notes.txt") {
            Some(kind) => [kind, name.as_bytes()].concat(),
            None => slot,
        };
        draft(ALBUM.variants(0..1, |_, _| true).map(rename), &copy)
    };
    for name in ["../outside", outside.to_str().unwrap(), "COVER.png", "cover.png/a"] {
        let refusal = named(name).map(drop).unwrap_err().to_string();
        assert!(refusal.contains("the owner's"), "{refusal}");
        assert!(names_in(folder.path()).is_empty());
    }

    // The recording's new extension would collide with this one.
    named("disc 1/SONG.flac").unwrap().save_as(&copy).unwrap();
    assert_eq!(names_in(&copy.join("disc 1")), ["SONG.flac", "inlay.jpg", "song.ogg.flac"]);
    assert!(named("notes.txt").map(drop).unwrap_err().to_string().contains("there already"));
}

#[test]
fn files_with_the_marks_of_two_versions_are_no_copy() {
    let (folder, is_second) =
        (tempfile::tempdir().unwrap(), |it: &Vec<u8>| it.ends_with(b"inlay.jpg"));
    let first = ALBUM.variants(0..1, |_, _| true).take_while(|it| !is_second(it));
    let rest = ALBUM.variants(1..2, |_, _| true).skip_while(|it| !is_second(it));
    assert!(draft(first.chain(rest), &folder.path().join("copy")).is_err());
}
