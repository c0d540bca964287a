//! The commands that need no chain.

use std::fs;

use argus_testkit::User;
use argus_testkit::ports::NOWHERE;
use argus_testkit::programs::finish;
use argus_testkit::rewards::{payouts, reference_payouts};
use argus_testkit::samples::{MUSIC, PHOTO};
use image::{GrayImage, Luma};
use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};

const MARK: &str = "00112233445566778899aabbccddeeff";

#[tokio::test]
async fn a_mark_is_read_back_from_the_format_that_the_extension_picks() {
    let user = User::offline();
    for (name, magic) in [("marked.png", &b"\x89PNG"[..]), ("marked.JPG", b"\xff\xd8")] {
        user.run(&format!("mark embed photo.png {name} --id {}", MARK.to_uppercase())).await;
        assert!(fs::read(user.path(name)).unwrap().starts_with(magic));
        fs::rename(user.path(name), user.path("found.bin")).unwrap();
        assert_eq!(user.run("mark detect found.bin").await, MARK);
    }
}

#[tokio::test]
async fn a_mark_that_had_to_be_stronger_comes_with_a_warning() {
    let user = User::offline();
    let mut rng = StdRng::seed_from_u64(1);
    let noise = |_, _| Luma([rng.random()]);
    GrayImage::from_fn(400, 400, noise).save(user.path("noise.png")).unwrap();
    for (name, warns) in [("photo.png", false), ("noise.png", true)] {
        let embed = user.command(&format!("mark embed {name} out.png --id {MARK}")).spawn();
        assert_eq!(finish(embed.unwrap()).await.1.contains("stronger than usual"), warns);
    }
}

#[tokio::test]
async fn a_preview_is_a_marked_copy_at_the_strength_that_is_asked_for() {
    let user = User::offline();
    let change = async |strength: &str| {
        let said =
            user.json(&format!("owner preview photo.png seen.png --strength {strength}")).await;
        assert_eq!(said["file"], "seen.png");
        assert_eq!(user.run("mark detect seen.png").await.len(), 32);
        let [original, copy] =
            ["photo.png", "seen.png"].map(|it| image::open(user.path(it)).unwrap().into_rgb8());
        original.iter().zip(copy.iter()).map(|(a, b)| u64::from(a.abs_diff(*b))).sum::<u64>()
    };
    let [faint, normal, strong] =
        [change("faint").await, change("normal").await, change("strong").await];
    assert!(3 * faint < 2 * normal && normal < strong, "{faint} {normal} {strong}");
    user.is_refused("owner preview photo.png ./photo.png", "this is the original").await;
    user.is_refused("owner preview photo.png seen.png --strength loud", "faint, normal, strong")
        .await;

    fs::write(user.path("song.ogg"), MUSIC).unwrap();
    let (path, warning) =
        finish(user.command("owner preview song.ogg heard.mp3").spawn().unwrap()).await;
    assert!(path == "heard.mp3.flac" && warning.contains("so it is heard.mp3.flac"), "{warning}");
}

#[tokio::test]
async fn a_missing_decoder_is_named_with_its_package() {
    let user = User::offline();
    for (start, package) in
        [(&b"\x1a\x45\xdf\xa3"[..], "ffmpeg"), (b"\0\0\0\x18ftypheic\0\0\0\0", "libheif-examples")]
    {
        fs::write(user.path("found"), start).unwrap();
        let output = user.command("mark detect found").env("PATH", "").output().await.unwrap();
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(&format!("apt install {package}"))
        );
    }
}

#[tokio::test]
async fn a_recording_is_marked_as_wav_or_flac() {
    let user = User::offline();
    fs::write(user.path("song"), MUSIC).unwrap();
    for name in ["marked.wav", "marked.flac"] {
        user.run(&format!("mark embed song {name} --id {MARK}")).await;
        assert_eq!(user.run(&format!("mark detect {name}")).await, MARK);
    }
    user.fails("mark detect song", 1, "no readable mark").await;
    for (input, output) in [("song", "out.mp3"), ("song", "out.png"), ("photo.png", "out.wav")] {
        user.is_refused(
            &format!("mark embed {input} {output} --id {MARK}"),
            "cannot be written as",
        )
        .await;
    }
}

#[tokio::test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
async fn a_marked_program_runs_whatever_its_name() {
    let user = User::offline();
    for name in ["shell", "shell-1.2"] {
        user.run(&format!("mark embed /bin/bash {name} --id {MARK}")).await;
        assert_eq!(user.run(&format!("mark detect {name}")).await, MARK);
        let status = std::process::Command::new(user.path(name)).args(["-c", "exit 42"]).status();
        assert_eq!(status.unwrap().code(), Some(42));
    }
}

#[tokio::test]
async fn detect_tells_an_unmarked_file_from_an_unusable_one() {
    let user = User::offline();
    fs::write(user.path("cut.png"), &PHOTO[..PHOTO.len() / 50]).unwrap();
    fs::write(user.path("empty.png"), "").unwrap();

    user.fails("mark detect photo.png", 1, "no readable mark").await;
    user.is_refused("mark detect cut.png", "cut.png: the PNG file is damaged").await;
    user.is_refused("mark detect empty.png", "no format that argus knows").await;
    user.is_refused("mark detect missing.png", "missing.png: No such file").await;
}

#[tokio::test]
async fn a_refused_embed_leaves_the_output_as_it_was() {
    let user = User::offline();
    fs::write(user.path("cut.png"), &PHOTO[..PHOTO.len() / 2]).unwrap();
    fs::write(user.path("out.png"), "precious").unwrap();
    fs::create_dir(user.path("folder.png")).unwrap();
    user.is_refused(&format!("mark embed photo.png folder.png --id {MARK}"), "not a regular file")
        .await;

    user.is_refused(&format!("mark embed cut.png out.png --id {MARK}"), "damaged").await;
    user.is_refused("mark embed photo.png out.png --id 1234", "32 hex digits").await;
    user.is_refused(
        &format!("mark embed photo.png out.txt --id {MARK}"),
        "out.txt: argus cannot write",
    )
    .await;
    user.is_refused(
        &format!("mark embed photo.png no/out.png --id {MARK}"),
        "no/out.png: No such file",
    )
    .await;
}

#[tokio::test]
async fn rewards_equal_the_reference_values() {
    let user = User::offline();
    let table =
        user.json("rewards --bounty 1000000 --guaranteed 1,000,000 --ranks 20 --informers 3").await;
    assert_eq!(payouts(&table["informers"]), reference_payouts(3));
    assert_eq!(user.json("rewards --bounty 1000000 --informers 3").await, table);

    let text = user.run("rewards --bounty 100 --schedule strict --informers 2").await;
    assert!(
        text.contains("10 ARG") && text.contains("45 ARG") && text.contains("gains 0 ARG"),
        "{text}"
    );
}

#[tokio::test]
async fn terms_out_of_range_are_refused_by_name() {
    let user = User::offline();
    user.is_refused("rewards --bounty 1 --guaranteed 2", "more than the bounty").await;
    user.is_refused("rewards --bounty 1,5", "not an amount").await;
    for (option, cause) in [
        ("--ranks 65", "ranks must be from 1 to 64"),
        ("--versions 1", "versions must be from 2 to 65536"),
        ("--periods 0", "periods must be from 1 to 16384"),
        ("--period-length 0", "a period must last"),
        ("--appeal-window 0", "the appeal window must last"),
    ] {
        user.is_refused(
            &format!("owner create photo.png --url http://{NOWHERE} --bounty 1 {option}"),
            cause,
        )
        .await;
    }
}

#[tokio::test]
async fn an_unreachable_node_is_named() {
    let user = User::offline();
    for line in [
        "status",
        "licensee accept 0",
        "report photo.png",
        &format!("owner create photo.png --url http://{NOWHERE} --bounty 1"),
        &format!("demo --out . --node ws://{NOWHERE}"),
    ] {
        user.is_refused(line, &format!("cannot reach a node at ws://{NOWHERE}")).await;
    }
}

#[tokio::test]
async fn a_key_file_comes_before_the_environment() {
    let user = User::offline();
    fs::write(user.path("key"), "//Bob\n").unwrap();
    assert_eq!(user.run("address").await, user.address());
    assert_eq!(user.run("address --key-file key").await, User::new("Bob", "").address());
    fs::write(user.path("keys"), "//Bob\n//Eve\n").unwrap();
    user.is_refused("address --key-file keys", "keys: a key file has one line").await;
    user.is_refused("address --key-file photo.png", "at most 65536 bytes").await;
}

#[tokio::test]
async fn the_sybil_gain_is_the_most_that_the_printed_payouts_allow() {
    let user = User::offline();
    let amount = |value: &serde_json::Value| value.as_str().unwrap().parse::<u128>().unwrap();
    for (schedule, gains) in [("paper --ranks 5", true), ("strict", false), ("equal", false)] {
        let rewards = format!("rewards --bounty 1000 --schedule {schedule} --informers");
        let mut incomes = Vec::new();
        for names in 1..=8 {
            let table = user.json(&format!("{rewards} {}", names + 3)).await;
            let own = &table["informers"].as_array().unwrap()[..names];
            incomes.push(own.iter().map(|it| amount(&it["b1"]) + amount(&it["b2"])).sum::<u128>());
        }
        let stated = amount(&user.json(&format!("{rewards} 4")).await["sybil_gain"]);
        assert_eq!((stated, stated > 0), (incomes.iter().max().unwrap() - incomes[0], gains));
    }
}
