//! The private parsers, for the fuzz targets. Each function panics on a finding.

use std::fs;
use std::sync::LazyLock;

use argus_primitives::{Blinding, Opening, Scope};
use tempfile::TempDir;

use crate::licensee::{decode_opening, read_reply};
use crate::service::request::{Base64, Request};
use crate::tip::{Envelope, Note};
use crate::{Preview, Status, Store};

/// Reads `bytes` as each message to and from the service.
pub fn request(bytes: &[u8]) {
    if let Ok(request) = Request::from_header(bytes) {
        let again = Request::from_header(request.to_header().as_bytes()).expect("it was written");
        assert_eq!(again.to_header(), request.to_header());
        let evidence = Opening { version: 1, blinding: Blinding([9; 32]) }.evidence();
        let license = (&evidence.expect("the blinding is valid"), Status::Normal);
        let checked = request.check(&Scope([1; 16]), license, 1_000);
        // The all-zero account is the identity, for which anyone can sign. It cannot send a call.
        assert!(checked.is_err() || request.licensee.0 == [0; 32], "a signature was forged");
    }
    if let Ok([Base64(query)]) = serde_json::from_slice::<[Base64; 1]>(bytes) {
        assert!(query.len() < bytes.len());
    }
    if let Some(Err(cause)) = read_reply(bytes) {
        assert!(!cause.contains(char::is_control));
    }
}

/// Reads `bytes` as a tip's envelope, and as its note.
pub fn tip(bytes: &[u8]) {
    if let Ok(envelope) = serde_json::from_slice::<Envelope>(bytes) {
        let is_signed = envelope.is_signed(&Scope([1; 16]));
        assert!(!is_signed || envelope.informer.0 == [0; 32], "a signature was forged");
    }
    if let Some(note) = Note::parse(bytes) {
        assert!(note.size <= Note::MAX_SIZE);
        if let Preview::Picture(samples, width) = note.preview {
            assert!(!samples.is_empty() && samples.len().is_multiple_of(3 * usize::from(width)));
        }
    }
}

/// Reads `bytes` as each file of a store.
pub fn store(bytes: &[u8]) {
    static STORE: LazyLock<(TempDir, Store)> = LazyLock::new(|| {
        let folder = tempfile::tempdir().expect("there is room for a folder");
        let store = Store::open(folder.path()).and_then(|store| store.encrypt("passphrase"));
        (folder, store.expect("the folder is new"))
    });
    let (folder, store) = &*STORE;
    let path = folder.path().join("format");
    fs::write(&path, bytes).expect("there is room for a file");

    assert_eq!(Store::open(folder.path()).is_ok(), bytes == b"argus-store 1\n");
    if let Ok(Some(secret)) = store.secret(&path) {
        assert_eq!(*secret, bytes, "a seal was forged");
        if let Ok((opening, evidence)) = decode_opening(&secret, &path) {
            assert!(evidence.point().is_some() && opening.blinding.scalar().is_some());
        }
    }
    if let Some((check, salt)) = crate::store::split_key(bytes) {
        assert!(check.len() + salt.len() < bytes.len());
    }
}
