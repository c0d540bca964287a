//! Where a bundle is written. What a run that was cut off has left there is kept for as long as this
//! run would write the same.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};

use sha2::{Digest, Sha256};

use super::header::Header;

pub(super) struct Tape<'a> {
    output: BufWriter<&'a mut dyn Write>,
    /// The same file as the output, until it has been found to differ or to end.
    earlier: Option<BufReader<&'a File>>,
    hasher: Sha256,
    pub len: u64,
}

impl<'a> Tape<'a> {
    /// `earlier` is at its start.
    pub fn new(output: &'a mut dyn Write, earlier: Option<&'a File>) -> Self {
        let (output, earlier) =
            (BufWriter::with_capacity(1 << 16, output), earlier.map(BufReader::new));
        Self { output, earlier, hasher: Sha256::new(), len: 0 }
    }

    /// The bytes that an earlier run has left.
    pub fn earlier_len(&self) -> u64 {
        self.earlier.as_ref().and_then(|it| it.get_ref().metadata().ok()).map_or(0, |it| it.len())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !self.keep(|earlier| (take(earlier, bytes.len())? == bytes).then(|| bytes.to_vec()))? {
            self.count(bytes)?;
            self.output.write_all(bytes)?;
        }
        Ok(())
    }

    /// Keeps the next bytes of the earlier run, if `check` reads and returns them. Otherwise drops
    /// them, and all that follow.
    pub fn keep(
        &mut self,
        check: impl FnOnce(&mut dyn Read) -> Option<Vec<u8>>,
    ) -> io::Result<bool> {
        match self.earlier.as_mut().and_then(|earlier| check(earlier)) {
            Some(bytes) => self.count(&bytes).map(|()| true),
            None => self.drop_the_rest().map(|()| false),
        }
    }

    /// The hash of the whole bundle.
    pub fn finish(mut self) -> io::Result<[u8; 32]> {
        self.drop_the_rest().and_then(|()| self.output.flush())?;
        Ok(self.hasher.finalize().into())
    }

    fn drop_the_rest(&mut self) -> io::Result<()> {
        let Some(mut file) = self.earlier.take().map(BufReader::into_inner) else {
            return Ok(());
        };
        file.set_len(self.len).and_then(|()| file.seek(SeekFrom::Start(self.len))).map(drop)
    }

    fn count(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.len += bytes.len() as u64;
        self.hasher.update(bytes);
        if self.len > Header::MAX_BUNDLE_LEN { Err(ErrorKind::FileTooLarge.into()) } else { Ok(()) }
    }
}

/// The next `len` bytes, if there are so many.
pub(super) fn take(source: &mut dyn Read, len: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    (source.take(len as u64).read_to_end(&mut bytes).ok()? == len).then_some(bytes)
}
