//! Files that cannot carry a mark are refused by name, and broken ones do no harm.

use argus_watermark::{Error, ExecutableError, Format, detect, embed, split};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    copies::key,
    workshop::{Workshop, mark, marked, sort},
};

fn refusal(content: &[u8]) -> Error {
    let error = embed(content, &mark(), Format::Elf).expect_err("it was marked");
    let from_split = split(content, &key()).err().expect("it was split");
    assert_eq!(error.to_string(), from_split.to_string());
    error
}

#[test]
fn other_processors_and_kinds_of_file_are_named() {
    let patches: [(&[(usize, u8)], &str); 7] = [
        (&[(18, 183)], "64-bit ARM"),
        (&[(4, 1), (18, 40)], "32-bit ARM"),
        (&[(4, 1), (18, 3)], "32-bit x86"),
        (&[(4, 1)], "x32"),
        (&[(5, 2), (18, 0), (19, 22)], "IBM Z"),
        (&[(16, 1)], "an object file"),
        (&[(16, 4)], "a core dump"),
    ];
    for (patch, name) in patches {
        let mut file = sort();
        patch.iter().for_each(|&(at, byte)| file[at] = byte);
        for error in [refusal(&file), detect(&file).unwrap_err()] {
            assert!(error.to_string().contains(name), "{error}");
        }
    }
}

#[test]
fn a_small_program_is_refused_with_the_room_it_has_and_needs() {
    let workshop = Workshop::new();
    let small = workshop.build("forms", "gcc -O1 -shared -fPIC forms.c -o forms");
    let error = refusal(&small);
    let Error::Executable(ExecutableError::TooSmall { room, needed }) = error else {
        panic!("{error}");
    };
    assert!(0 < room && room < needed);
    let message = format!("room for {room} bits, and a mark needs {needed}");
    assert!(error.to_string().contains(&message));
    assert_eq!(detect(&small).unwrap(), None);
}

#[test]
fn a_program_that_hashes_its_code_is_refused() {
    let workshop = Workshop::new();
    workshop.write("sort", sort());
    for (change, name) in [
        ("--add-symbol BORINGSSL_bcm_text_start=0", "BoringSSL"),
        ("--add-section .note.fdo.integrity=/dev/null", "integrity note"),
        ("--add-section .go.fipsinfo=forms.c", "Go's FIPS"),
    ] {
        let error = refusal(&workshop.build("fips", &format!("objcopy {change} sort fips")));
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_program_cannot_be_written_as_a_picture() {
    let result = embed(&sort(), &mark(), Format::Png);
    assert!(matches!(result, Err(Error::Unwritable { format: Format::Png, .. })));
}

#[test]
fn a_truncated_program_is_damaged() {
    let original = sort();
    for length in [4, 19, 63, 200, original.len() / 2] {
        let part = &original[..length];
        assert!(matches!(refusal(part), Error::Damaged { .. }), "{length}");
        assert!(matches!(detect(part), Err(Error::Damaged { .. })), "{length}");
    }
}

#[test]
fn too_much_code_is_refused_before_it_is_decoded() {
    let size: u64 = (256 << 20) + 1;
    let mut file = vec![0; size as usize];
    file[..64].copy_from_slice(&sort()[..64]);
    file[56] = 1;
    // The one program header: loaded, executable, and as large as the file.
    file[64..72].copy_from_slice(&[1, 0, 0, 0, 5, 0, 0, 0]);
    file[96..104].copy_from_slice(&size.to_le_bytes());
    assert!(matches!(refusal(&file), Error::Executable(ExecutableError::TooMuchCode(_))));
}

#[test]
fn garbled_programs_give_the_right_mark_none_or_an_error() {
    let copy = marked(&sort());
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut read = 0;
    for _ in 0..400 {
        let mut file = copy.clone();
        // The headers, the loader's tables, the unwind tables and section headers, or anywhere.
        let size = file.len();
        let (start, end) =
            [(4, 800), (4, 12_000), (size - 16_000, size), (4, size)][rng.random_range(0..4)];
        for _ in 0..rng.random_range(1..20) {
            let at = rng.random_range(start..end - 8);
            file[at..at + rng.random_range(1..=8)]
                .fill([0, 0xff, rng.random()][rng.random_range(0..3)]);
        }
        if let Ok(Some(found)) = detect(&file) {
            assert_eq!(found, mark());
            read += 1;
        }
        if let Ok(again) = embed(&file, &mark(), Format::Elf) {
            assert_eq!(again.len(), file.len());
        }
    }
    assert!(read > 200, "{read}");
}
