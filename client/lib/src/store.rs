//! The folder in which a participant keeps secrets and downloads.
//!
//! ```text
//! format                                  "argus-store 1"
//! chain                                   the genesis hash, in hex
//! key                                     if it is encrypted: see vault.rs
//! owner/{bundle hash}/seed                secret
//! owner/{bundle hash}/public/v1/…         what the service serves, and a mirror may copy
//! requests/{request}/{bundle hash}        empty: a bundle sealed for one file, terms and url
//! accounts/{account}                      empty: an account that has accepted a license
//! licensee/{campaign}-{license}/opening   secret: version: u32 ‖ blinding
//! licensee/{campaign}-{license}/receipt   secret: the owner's first answer, and its PIR key
//! informer/{account}/{campaign}-{report}  secret: the mark, until its report is done
//! informer/tips/{campaign}-{tip}          secret: the note of a tip, which is made only once
//! cache/v1/…                              downloads, checked again on every use
//! cache/partial/{bundle hash}             a download that was cut off
//! cache/partial/{request}                 a bundle that is being sealed
//! cache/partial/{request}.seed            secret: its seed, if sealing can be resumed
//! ```
//!
//! Release 1 noted no accounts, and had no campaign in the name of a report.

mod disk;
mod roles;
mod vault;

use std::fs::{self, File};
use std::io::Seek;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use argus_watermark::slots::ensure_room;
use zeroize::Zeroizing;

pub(crate) use disk::{
    create_folder, file_error, files_in, lock, open_draft, open_if_there, read, remove, rename,
};
use disk::{read_if_there, write};
pub(crate) use roles::{campaign_of, seed_of_draft};
use vault::Vault;
#[cfg(feature = "fuzz")]
pub(crate) use vault::split_key;

use crate::{Campaign, Chain, Error};

const FORMAT: &[u8] = b"argus-store 1\n";

/// The most bytes in any file but a bundle. A receipt is the largest, with under 12 MB.
const MAX_LEN: usize = 32 << 20;

/// A participant's folder. One can serve several roles and campaigns, on one chain.
///
/// An owner's seed and a licensee's opening exist nowhere else, so back it up.
#[derive(Clone, Debug)]
pub struct Store {
    folder: PathBuf,
    /// The chain of the role that uses it.
    genesis_hash: Option<[u8; 32]>,
    vault: Option<Arc<Vault>>,
}

impl Store {
    /// Opens the store in `folder`. Nothing is created until there is something to save.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let store = Self { folder: folder.as_ref().to_owned(), genesis_hash: None, vault: None };
        let path = store.folder.join("format");
        match read_if_there(&path, MAX_LEN)? {
            Some(format) if *format != FORMAT => Err(Error::DamagedStore { path }),
            _ => Ok(store),
        }
    }

    /// Whether its secrets are under a passphrase, and it has to be [unlocked](Self::unlock).
    pub fn is_encrypted(&self) -> bool {
        self.key_path().exists()
    }

    /// Gives access to the secrets of an encrypted store.
    pub fn unlock(self, passphrase: &str) -> Result<Self, Error> {
        let path = self.key_path();
        let vault = Vault::open(&read(&path, MAX_LEN)?, passphrase, &path)?;
        Ok(Self { vault: Some(Arc::new(vault)), ..self })
    }

    /// Puts its present and future secrets under `passphrase`, and returns it unlocked.
    pub fn encrypt(self, passphrase: &str) -> Result<Self, Error> {
        if !self.is_encrypted() {
            self.begin()?;
            write(&self.key_path(), &Vault::create(passphrase), false)?;
        }
        let store = self.unlock(passphrase)?;
        let drafts = files_in(&store.cache_folder().join("partial"))?;
        let seeds = drafts.into_iter().filter(|path| *path == seed_of_draft(path));
        let seeds =
            seeds.filter_map(|path| Some(path.strip_prefix(&store.folder).ok()?.to_owned()));
        for path in store.contents()?.into_iter().filter(|path| is_secret(path)).chain(seeds) {
            let path = store.folder.join(path);
            if disk::is_leftover(&path) {
                remove(&path)?;
            } else if let Some(secret) = store.secret(&path)? {
                write(&path, &store.protect(&secret)?, true)?;
            }
        }
        Ok(store)
    }

    /// Copies all but the cache into another store: a backup or, the other way, a restore. Nothing
    /// is copied if a file there would have to be overwritten. Returns the number of new files.
    pub fn copy_to(&self, other: &Self) -> Result<usize, Error> {
        if self.is_new() {
            return Err(Error::NoStore { path: self.folder.clone() });
        }
        self.copy(&self.contents()?, other)
    }

    /// A listed file may be gone by its turn, since a report that ends removes its mark.
    fn copy(&self, paths: &[PathBuf], other: &Self) -> Result<usize, Error> {
        let open = |store: &Self, path| open_if_there(&store.folder.join(path));
        let mut missing = Vec::new();
        for path in paths.iter().filter(|path| !disk::is_leftover(path)) {
            let Some(there) = open(other, path)? else {
                missing.push(path);
                continue;
            };
            let is_same = open(self, path)?.map_or(Ok(true), |here| disk::are_equal([here, there]));
            let path = other.folder.join(path);
            if !is_same.map_err(|cause| file_error(&path, cause))? {
                return Err(Error::WouldOverwrite { path });
            }
        }
        let mut copied = 0;
        for path in missing {
            if let Some(mut file) = open(self, path)? {
                disk::write_from(&other.folder.join(path), &mut file, false)?;
                copied += 1;
            }
        }
        Ok(copied)
    }

    /// Fails if the store has been used on another chain. Each role checks that too.
    pub fn check(&self, chain: &Chain) -> Result<(), Error> {
        self.clone().on(chain).check_chain()
    }

    /// The store as a role on `chain` uses it.
    pub(crate) fn on(self, chain: &Chain) -> Self {
        Self { genesis_hash: Some(chain.genesis_hash()), ..self }
    }

    /// Fails if the store has been used on another chain.
    pub(crate) fn check_chain(&self) -> Result<(), Error> {
        match (read_if_there(&self.folder.join("chain"), MAX_LEN)?, self.chain_line()) {
            (Some(saved), Some(line)) if *saved != line.as_bytes() => {
                Err(Error::OtherChain { store: self.folder.clone() })
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn cache_folder(&self) -> PathBuf {
        self.folder.join("cache")
    }

    pub(crate) fn missing(&self, what: &'static str, campaign: &Campaign) -> Error {
        Error::NotInStore { store: self.folder.clone(), what, campaign: campaign.id }
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Whether nothing has been saved in it.
    pub(crate) fn is_new(&self) -> bool {
        !self.folder.join("format").exists()
    }

    /// Removes the files of an operation that has failed, and the folders that this empties. A store
    /// that `was_new` goes too, unless something else has been saved since.
    pub(crate) fn take_back(&self, paths: &[PathBuf], was_new: bool) {
        // The failure is what the caller reports, so one more here would only hide it.
        for path in paths {
            let _ = remove(path);
            for folder in path.ancestors().skip(1).take_while(|it| *it != self.folder) {
                let _only_if_empty = fs::remove_dir(folder);
            }
        }
        let first = ["format", "chain"].map(|name| self.folder.join(name));
        let is_bare =
            files_in(&self.folder).is_ok_and(|all| all.iter().all(|it| first.contains(it)));
        if was_new && is_bare {
            first.iter().rev().for_each(|path| drop(remove(path)));
            let _only_if_empty = fs::remove_dir(&self.folder);
        }
    }

    /// Saves a file that is no secret, replacing what is there.
    pub(crate) fn replace(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.begin()?;
        write(path, bytes, true)
    }

    /// The same for a large file, which has been written as a `draft`.
    pub(crate) fn adopt(&self, draft: &Path, path: &Path) -> Result<(), Error> {
        self.begin()?;
        disk::rename(draft, path)
    }

    /// The same for a large file that has to stay where it is.
    pub(crate) fn replace_from(&self, path: &Path, source: &mut File) -> Result<(), Error> {
        self.begin()?;
        let len = source.rewind().and_then(|()| source.metadata()).map(|metadata| metadata.len());
        len.and_then(|len| ensure_room(path, len)).map_err(|cause| file_error(path, cause))?;
        disk::write_from(path, source, true)
    }

    /// Saves a secret unless one is there already, and returns the one that stands.
    ///
    /// So two commands that race agree, and none can overwrite what the chain now depends on.
    pub(crate) fn keep_first(
        &self,
        path: &Path,
        bytes: &[u8],
    ) -> Result<Zeroizing<Vec<u8>>, Error> {
        self.begin()?;
        write(path, &self.protect(bytes)?, false)?;
        Ok(self.secret(path)?.unwrap_or_else(|| bytes.to_vec().into()))
    }

    /// Reads a secret that may not have been saved yet.
    pub(crate) fn secret(&self, path: &Path) -> Result<Option<Zeroizing<Vec<u8>>>, Error> {
        match read_if_there(path, MAX_LEN)? {
            Some(saved) if vault::is_sealed(&saved) => {
                let secret = self.vault()?.unseal(&saved);
                secret.map(Some).ok_or_else(|| Error::DamagedStore { path: path.to_owned() })
            }
            plain => Ok(plain),
        }
    }

    fn protect(&self, secret: &[u8]) -> Result<Zeroizing<Vec<u8>>, Error> {
        Ok(if self.is_encrypted() { self.vault()?.seal(secret) } else { secret.to_vec() }.into())
    }

    fn vault(&self) -> Result<&Vault, Error> {
        self.vault.as_deref().ok_or_else(|| Error::Locked { store: self.folder.clone() })
    }

    /// Writes what comes before anything else: the format, and the chain.
    fn begin(&self) -> Result<(), Error> {
        let chain = self.chain_line();
        let chain = chain.as_ref().map(|line| ("chain", line.as_bytes()));
        for (name, content) in [("format", FORMAT)].into_iter().chain(chain) {
            if !self.folder.join(name).exists() {
                write(&self.folder.join(name), content, false)?;
            }
        }
        self.check_chain()
    }

    fn chain_line(&self) -> Option<String> {
        self.genesis_hash.map(|hash| format!("0x{}\n", hex::encode(hash)))
    }

    fn key_path(&self) -> PathBuf {
        self.folder.join("key")
    }

    /// Every file but those of the cache, from the store's folder, and after those that it needs.
    fn contents(&self) -> Result<Vec<PathBuf>, Error> {
        let mut found = Vec::new();
        for name in
            ["format", "chain", "key", "owner", "requests", "accounts", "licensee", "informer"]
        {
            disk::walk(&self.folder, name.into(), &mut found)?;
        }
        Ok(found)
    }
}

fn is_secret(path: &Path) -> bool {
    ["licensee", "informer"].iter().any(|role| path.starts_with(role))
        || path.starts_with("owner") && path.components().count() == 3
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seed_path(store: &Store, bundle: u8) -> PathBuf {
        store.owner_folder(&[bundle; 32]).join("seed")
    }

    #[test]
    fn the_first_secret_stands_and_is_private() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(folder.path().join("new")).unwrap();
        assert!(!store.folder.exists());

        let path = seed_path(&store, 0);
        assert_eq!(*store.keep_first(&path, b"first").unwrap(), b"first");
        assert_eq!(*store.keep_first(&path, b"second").unwrap(), b"first");
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
        #[cfg(unix)]
        for path in [&path, &store.folder] {
            use std::os::unix::fs::PermissionsExt;
            assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o077, 0);
        }
        assert!(Store::open(&store.folder).is_ok());
    }

    #[test]
    fn a_store_of_another_format_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("format"), "argus-store 2\n").unwrap();
        assert!(matches!(Store::open(folder.path()), Err(Error::DamagedStore { .. })));
    }

    #[test]
    #[cfg(unix)]
    fn a_huge_secret_and_a_circle_of_links_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        let [store, backup] = ["a", "b"].map(|name| Store::open(folder.path().join(name)).unwrap());
        let path = seed_path(&store, 0);
        store.keep_first(&path, b"seed").unwrap();
        fs::File::create(&path).unwrap().set_len(MAX_LEN as u64 + 1).unwrap();
        assert!(store.secret(&path).unwrap_err().to_string().contains("at most 33554432 bytes"));

        std::os::unix::fs::symlink(".", path.with_file_name("circle")).unwrap();
        assert!(store.copy_to(&backup).unwrap_err().to_string().contains("nested too deep"));
    }

    #[test]
    fn encryption_covers_old_and_new_secrets_and_leaves_public_files() {
        let folder = tempfile::tempdir().unwrap();
        let locked = Store::open(folder.path()).unwrap();
        let [old, new] = [0, 1].map(|bundle| seed_path(&locked, bundle));
        let [public, leftover] = ["public/v1/bundle", ".tmpAbc"].map(|it| old.with_file_name(it));
        locked.keep_first(&old, b"plain").unwrap();
        locked.replace(&public, b"plain").unwrap();
        fs::write(&leftover, b"plain").unwrap();

        let store = locked.clone().encrypt("right").unwrap();
        store.keep_first(&new, b"plain").unwrap();
        for path in [&old, &new] {
            assert!(!fs::read(path).unwrap().windows(5).any(|bytes| bytes == b"plain"));
            assert_eq!(*store.secret(path).unwrap().unwrap(), b"plain");
            assert!(matches!(locked.secret(path), Err(Error::Locked { .. })));
        }
        assert!(!leftover.exists() && fs::read(public).unwrap() == b"plain");
        let unsealed = locked.keep_first(&seed_path(&locked, 2), b"plain");
        assert!(matches!(unsealed, Err(Error::Locked { .. })));
        assert!(matches!(locked.encrypt("wrong"), Err(Error::WrongPassphrase)));

        let sealed = fs::read(&old).unwrap();
        fs::write(&old, &sealed[..sealed.len() - 1]).unwrap();
        assert!(matches!(store.secret(&old), Err(Error::DamagedStore { .. })));
    }

    #[test]
    fn a_copy_adds_what_is_missing_and_overwrites_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let [store, backup] = ["a", "b"].map(|name| Store::open(folder.path().join(name)).unwrap());
        assert!(matches!(store.copy_to(&backup), Err(Error::NoStore { .. })));
        store.keep_first(&seed_path(&store, 0), b"one").unwrap();
        store.replace(&store.cache_folder().join("large"), b"again").unwrap();
        assert_eq!([(); 2].map(|()| store.copy_to(&backup).unwrap()), [2, 0]);

        store.keep_first(&seed_path(&store, 1), b"two").unwrap();
        store.keep_first(&seed_path(&store, 2), b"three").unwrap();
        backup.keep_first(&seed_path(&backup, 2), b"other").unwrap();
        assert!(matches!(store.copy_to(&backup), Err(Error::WouldOverwrite { .. })));
        assert!(!seed_path(&backup, 1).exists());
    }

    #[test]
    fn a_copy_passes_over_a_file_that_is_removed_meanwhile() {
        let folder = tempfile::tempdir().unwrap();
        let [store, backup] = ["a", "b"].map(|name| Store::open(folder.path().join(name)).unwrap());
        let [backed_up, gone, kept] = [0, 1, 2].map(|bundle| seed_path(&store, bundle));
        store.keep_first(&backed_up, b"one").unwrap();
        store.copy_to(&backup).unwrap();
        store.keep_first(&gone, b"two").unwrap();
        store.keep_first(&kept, b"three").unwrap();

        let listed = store.contents().unwrap();
        remove(&backed_up).and_then(|()| remove(&gone)).unwrap();
        assert_eq!(store.copy(&listed, &backup).unwrap(), 1);
        assert_eq!(fs::read(seed_path(&backup, 2)).unwrap(), b"three");
    }
}
