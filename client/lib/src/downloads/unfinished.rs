//! Where a download goes until it is whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use argus_delivery::streaming::Header;
use argus_watermark::slots::ensure_room;

use crate::Error;
use crate::store::{create_folder, file_error};

/// Whatever is downloaded.
pub trait Destination {
    fn len(&self) -> u64;

    /// The most bytes that it can have, going by those that it has.
    fn limit(&self) -> u64;

    fn clear(&mut self) -> Result<(), Error>;

    fn write(&mut self, chunk: &[u8]) -> Result<(), Error>;

    /// Is told how many more bytes the host has announced.
    fn expect(&mut self, _more: u64) -> Result<(), Error> {
        Ok(())
    }
}

/// A small file, with its limit.
pub struct InMemory(pub Vec<u8>, pub usize);

impl Destination for InMemory {
    fn len(&self) -> u64 {
        self.0.len() as u64
    }

    fn limit(&self) -> u64 {
        self.1 as u64
    }

    fn clear(&mut self) -> Result<(), Error> {
        self.0.clear();
        Ok(())
    }

    fn write(&mut self, chunk: &[u8]) -> Result<(), Error> {
        self.0.extend_from_slice(chunk);
        Ok(())
    }
}

/// The free space is looked at whenever so many more bytes have come.
const BETWEEN_LOOKS: u64 = 8 << 20;

/// A bundle waits on disk, where it can be resumed, and where one that never ends costs no memory.
pub struct Unfinished<'a> {
    path: &'a Path,
    /// Another download may remove the path at any time, so only the open file is relied on.
    file: File,
    has_path: bool,
    len: u64,
    /// Its first bytes, which tell its format.
    start: Vec<u8>,
    expected: u64,
    progress: &'a (dyn Fn(u64, u64) + Sync),
}

impl<'a> Unfinished<'a> {
    /// One that goes on from what is at `path`, if there is such a file to keep.
    pub fn open(path: &'a Path, progress: &'a (dyn Fn(u64, u64) + Sync)) -> Result<Self, Error> {
        let open = || {
            let ((mut file, has_path), mut start) = (claim(path)?, Vec::new());
            (&file).take(Header::LEN as u64).read_to_end(&mut start)?;
            let len = file.seek(SeekFrom::End(0))?;
            Ok(Self { path, file, has_path, len, start, expected: 0, progress })
        };
        open().map_err(|cause| file_error(path, cause))
    }

    /// The file, and its path if it still has one. It stays locked for as long as it is open.
    pub fn finish(&self) -> Result<(File, Option<PathBuf>), Error> {
        let file = self.file.try_clone().map_err(|cause| self.failed(cause))?;
        let is_there = fs::metadata(self.path).is_ok_and(|there| there.len() == self.len);
        Ok((file, (self.has_path && is_there).then(|| self.path.to_owned())))
    }

    fn failed(&self, cause: io::Error) -> Error {
        file_error(self.path, cause)
    }
}

impl Destination for Unfinished<'_> {
    fn len(&self) -> u64 {
        self.len
    }

    fn limit(&self) -> u64 {
        match self.start.len() {
            Header::LEN => Header::max_len(&self.start),
            _ => Header::MAX_BUNDLE_LEN,
        }
    }

    fn clear(&mut self) -> Result<(), Error> {
        (self.len, self.start) = (0, Vec::new());
        self.file.set_len(0).and_then(|()| self.file.rewind()).map_err(|cause| self.failed(cause))
    }

    fn write(&mut self, chunk: &[u8]) -> Result<(), Error> {
        let before = self.len / BETWEEN_LOOKS;
        self.file.write_all(chunk).map_err(|cause| self.failed(cause))?;
        self.start.extend(chunk.iter().take(Header::LEN - self.start.len()));
        self.len += chunk.len() as u64;
        (self.progress)(self.len, self.expected.max(self.len));
        if self.len / BETWEEN_LOOKS > before
            && let Err(full) = ensure_room(self.path, BETWEEN_LOOKS)
        {
            // A host that never stops would leave the disk full.
            self.clear()?;
            return Err(self.failed(full));
        }
        Ok(())
    }

    fn expect(&mut self, more: u64) -> Result<(), Error> {
        self.expected = self.len + more;
        ensure_room(self.path, more).map_err(|cause| self.failed(cause))
    }
}

impl Drop for Unfinished<'_> {
    fn drop(&mut self) {
        if self.has_path && self.len == 0 {
            // An empty file that stays does no harm.
            let _ = fs::remove_file(self.path);
        }
    }
}

/// The file at `path` for this download alone, or a nameless one if another download has it.
///
/// A decoy campaign can name the same bundle, so waiting for the lock would let its host hold us up.
fn claim(path: &Path) -> io::Result<(File, bool)> {
    let folder = path.parent().unwrap_or(path);
    create_folder(folder)?;
    let file = OpenOptions::new().create(true).read(true).write(true).truncate(false).open(path)?;
    match file.try_lock() {
        Ok(()) => Ok((file, true)),
        Err(_) => Ok((tempfile::tempfile_in(folder)?, false)),
    }
}

#[cfg(test)]
mod tests {
    use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
    use tokio::join;
    use tokio::net::{TcpListener, TcpStream};

    use super::*;
    use crate::downloads::web::Site;

    /// A server that answers only when the test says so.
    struct Server(TcpListener);

    impl Server {
        async fn new() -> Self {
            Self(TcpListener::bind("127.0.0.1:0").await.unwrap())
        }

        async fn download(&self, partial: &Path) -> Result<Vec<u8>, Error> {
            let url = format!("http://{}", self.0.local_addr().unwrap()).parse().unwrap();
            let (mut so_far, mut bytes) = (Unfinished::open(partial, &|_, _| ())?, Vec::new());
            Site::new(url, true).download("file", &mut so_far).await?;
            let (mut file, _) = so_far.finish()?;
            file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
            Ok(bytes)
        }

        async fn request(&self) -> TcpStream {
            let mut lines = BufReader::new(self.0.accept().await.unwrap().0).lines();
            while !lines.next_line().await.unwrap().unwrap().is_empty() {}
            lines.into_inner().into_inner()
        }
    }

    async fn answer(mut request: TcpStream, status: u16, body: &str) {
        let answer = format!("HTTP/1.1 {status} \r\nconnection: close\r\n\r\n{body}");
        request.write_all(answer.as_bytes()).await.unwrap();
    }

    #[tokio::test]
    async fn a_download_keeps_its_part_when_another_finishes_and_removes_the_file() {
        let (folder, server) = (tempfile::tempdir().unwrap(), Server::new().await);
        let partial = folder.path().join("bundle");
        for (part, status, rest) in [("0123456789", 416, ""), ("0123", 206, "456789")] {
            fs::write(&partial, part).unwrap();
            let (bytes, ()) = join!(server.download(&partial), async {
                let request = server.request().await;
                fs::remove_file(&partial).unwrap();
                answer(request, status, rest).await;
            });
            assert_eq!(bytes.unwrap(), b"0123456789");
        }
    }

    #[tokio::test]
    async fn two_downloads_of_one_file_neither_wait_for_each_other_nor_mix() {
        let (folder, server) = (tempfile::tempdir().unwrap(), Server::new().await);
        let partial = folder.path().join("bundle");
        fs::write(&partial, "0123").unwrap();
        let (first, second) = join!(server.download(&partial), async {
            let stalled = server.request().await;
            let (second, ()) = join!(server.download(&partial), async {
                answer(server.request().await, 200, "other file").await;
            });
            answer(stalled, 206, "456789").await;
            second
        });
        assert_eq!([first.unwrap(), second.unwrap()], [b"0123456789", b"other file"]);
    }
}
