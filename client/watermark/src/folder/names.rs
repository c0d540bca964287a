//! The names in a folder. The owner checks them as the licensee will, who trusts none.

use std::{
    collections::HashSet,
    path::{Component, Path},
};

use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;

pub(super) const MAX_NAME_BYTES: usize = 1_024;
const MAX_PART_BYTES: usize = 240;
const MAX_DEPTH: usize = 32;
const MAX_NAMES: usize = 100_000;

/// Hashes of the names so far, each a path from the top with `/` between its parts.
#[derive(Default)]
pub(super) struct Names {
    /// As they are written.
    folders: HashSet<[u8; 16]>,
    /// As the least exact file system would see them.
    taken: HashSet<[u8; 16]>,
}

impl Names {
    /// Takes a name whose folder came before it, or says what is wrong with it.
    pub fn add(&mut self, name: &str, is_folder: bool) -> Result<(), &'static str> {
        let (folder, own) = name.rsplit_once('/').map_or((None, name), |it| (Some(it.0), it.1));
        if folder.is_some_and(|folder| !self.folders.contains(&hash(folder))) || !is_plain(own) {
            Err("has a name that is not safe on every system")
        } else if name.len() > MAX_NAME_BYTES || own.len() > MAX_PART_BYTES {
            Err("has too long a name")
        } else if name.matches('/').count() >= MAX_DEPTH {
            Err("is over 32 folders deep")
        } else if self.taken.len() >= MAX_NAMES {
            Err("is past the limit of 100,000 files and folders")
        } else if !self.claim(name) {
            Err("has the name of another on a system that ignores case")
        } else {
            self.folders.extend(is_folder.then(|| hash(name)));
            Ok(())
        }
    }

    /// Takes a name that is known to be safe, unless another collides with it.
    pub fn claim(&mut self, name: &str) -> bool {
        // Windows drops dots and spaces at the end, and macOS sees no difference between forms of a letter.
        let letters = name.trim_end_matches(['.', ' ']).nfkd().filter(|&c| !is_invisible(c));
        let folded = letters.flat_map(char::to_lowercase).flat_map(char::to_uppercase).nfkd();
        self.taken.insert(hash(&String::from_iter(folded)))
    }
}

/// Whether this can only be the name of something in its folder, and shows as what it is.
fn is_plain(part: &str) -> bool {
    let stem = part.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let is_device = matches!(
        stem.as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    );
    let is_reordering = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    matches!(Vec::from_iter(Path::new(part).components())[..], [Component::Normal(_)])
        && !part.trim_end_matches(['.', ' ']).is_empty()
        && !part.contains(|c: char| c == '\\' || c.is_control() || is_reordering(c))
        && !(cfg!(windows) && (is_device || part.contains(':')))
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{206a}'..='\u{206f}' | '\u{feff}')
}

fn hash(name: &str) -> [u8; 16] {
    let hash = Sha256::digest(name);
    std::array::from_fn(|i| hash[i])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_a_folder() -> Names {
        let mut names = Names::default();
        names.add("Café", true).and(names.add("Café/Straße.png", false)).unwrap();
        names
    }

    #[test]
    fn no_name_leaves_its_folder_or_hides_what_it_is() {
        for name in [
            "",
            ".",
            "..",
            "...",
            "/",
            "/etc",
            "../a",
            "Café/../../a",
            "Café/..",
            "Café//a",
            "Café/",
            "other/a",
            "café/a",
            "Café/Straße.png/a",
            "..\\a",
            "a\0",
            "a\x1b[2J",
            "a\u{202e}gnp.exe",
        ] {
            assert!(with_a_folder().add(name, false).is_err(), "{name:?}");
        }
        assert_eq!(with_a_folder().add("Café/1: Who? -.flac", false).is_ok(), !cfg!(windows));
    }

    #[test]
    fn names_that_some_system_takes_for_one_collide() {
        for name in ["Café", "CAFÉ", "Cafe\u{301}", "Café. ", "Ca\u{200c}fé", "Café/STRASSE.PNG"]
        {
            let refusal = with_a_folder().add(name, false).unwrap_err();
            assert!(refusal.contains("ignores case"), "{name:?} {refusal}");
        }
    }
}
