//! A bundle of either format, on disk.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use argus_watermark::slots::Draft;
use sha2::{Digest, Sha256};

use super::header::Header;
use super::v1::Bundle;
use super::v2::Slots;
use crate::labels::Labels;
use crate::{Error, Progress, groups};

/// A bundle that matches its hash and its format.
pub struct BundleFile<F = File> {
    file: F,
    len: u64,
    header: Header,
}

impl<F: Read + Seek> BundleFile<F> {
    /// Checks all of a bundle against the campaign's `hash`.
    ///
    /// Checking only the slots that get opened would let a host learn the version from which
    /// damage gets noticed.
    pub fn verify(mut file: F, hash: &[u8; 32], progress: Progress) -> Result<Self, Error> {
        let (mut start, mut hasher) = (Vec::new(), Sha256::new());
        let mut read = || {
            let len = file.seek(io::SeekFrom::End(0))?;
            file.rewind()?;
            file.by_ref().take(Header::LEN as u64).read_to_end(&mut start)?;
            if len <= Header::max_len(&start) {
                hasher.update(&start);
                let mut rest =
                    BufReader::with_capacity(1 << 20, file.by_ref().take(len - start.len() as u64));
                while let chunk @ [_, ..] = rest.fill_buf()? {
                    let taken = chunk.len();
                    hasher.update(chunk);
                    rest.consume(taken);
                    progress(len - rest.get_ref().limit(), len);
                }
            }
            Ok(len)
        };
        let len = read().map_err(Error::Io)?;
        if hasher.finalize()[..] != hash[..] {
            return Err(Error::BundleMismatch);
        }
        let mut bundle = Self { file, len, header: Header::of(&start)? };
        match bundle.header.tracing_bits {
            None => drop(bundle.of_format_1()?),
            Some(bits) => Slots::open(&mut bundle.file, len, bits)?.0.check()?,
        }
        Ok(bundle)
    }

    /// What the bundle says of itself.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The file that was checked.
    pub fn file(&mut self) -> &mut F {
        &mut self.file
    }

    /// Writes the copy that these keys open into a new file beside `path`. In format 1, the answer
    /// has the `wraps`.
    pub(crate) fn open(
        &mut self,
        copy_keys: &[u8],
        wraps: &[u8],
        path: &Path,
        progress: Progress,
    ) -> Result<Draft, Error> {
        let Some(bits) = self.header.tracing_bits else {
            let keys = groups::unwrap(copy_keys, wraps).ok_or(Error::Unopenable)?;
            return Draft::of(&self.of_format_1()?.open(&keys).ok_or(Error::Unopenable)?, path)
                .map_err(|cause| match cause {
                    argus_watermark::Error::Io(cause) => Error::Io(cause),
                    _ => Error::Unopenable,
                });
        };
        let (slots, wraps) = Slots::open(&mut self.file, self.len, bits)?;
        let labels =
            Labels::unwrap(&self.header.salt, copy_keys, &wraps).ok_or(Error::Unopenable)?;
        slots.join(&labels, path, progress)
    }

    fn of_format_1(&mut self) -> Result<Bundle, Error> {
        let mut bytes = vec![0; self.len as usize];
        self.file.rewind().and_then(|()| self.file.read_exact(&mut bytes)).map_err(Error::Io)?;
        Bundle::parse(bytes)
    }
}
