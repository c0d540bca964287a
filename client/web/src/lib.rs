//! The detector as a WebAssembly module that imports nothing, and so can send nothing anywhere.
//!
//! Its caller, `client/js/src/detector/module.ts`, writes the input at the address that [`reserve`]
//! gives. Each job then returns an [`Outcome`], and leaves its bytes at [`output`].

#![allow(unsafe_code, reason = "an export needs a fixed name, and there is no unsafe block")]

use std::cell::RefCell;

use argus_watermark::web::{self, Screening};
use argus_watermark::{Error, Mark};

/// What a job has left in the output.
#[repr(u32)]
pub enum Outcome {
    /// Nothing: there is no mark, or none yet.
    Nothing,
    /// A mark, or a preview.
    Found,
    /// The text of an error.
    Failed,
}

#[derive(Default)]
struct Buffers {
    input: Vec<u8>,
    output: Vec<u8>,
    screening: Option<Screening>,
}

thread_local!(static BUFFERS: RefCell<Buffers> = RefCell::default());

fn job(work: impl FnOnce(&mut Buffers) -> Result<Option<Vec<u8>>, Error>) -> Outcome {
    BUFFERS.with_borrow_mut(|buffers| {
        let outcome;
        (outcome, buffers.output) = match work(buffers) {
            Ok(None) => (Outcome::Nothing, Vec::new()),
            Ok(Some(bytes)) => (Outcome::Found, bytes),
            Err(error) => (Outcome::Failed, error.to_string().into()),
        };
        outcome
    })
}

fn bytes_of(mark: Mark) -> Vec<u8> {
    mark.as_bytes().into()
}

/// Makes the input `len` bytes long, and gives their address.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(len: usize) -> *mut u8 {
    BUFFERS.with_borrow_mut(|buffers| {
        buffers.input.resize(len, 0);
        buffers.input.as_mut_ptr()
    })
}

/// The address of the output.
#[unsafe(no_mangle)]
pub extern "C" fn output() -> *const u8 {
    BUFFERS.with_borrow(|buffers| buffers.output.as_ptr())
}

/// The bytes in the output.
#[unsafe(no_mangle)]
pub extern "C" fn output_len() -> usize {
    BUFFERS.with_borrow(|buffers| buffers.output.len())
}

/// Reads the mark in the input, which is a file.
#[unsafe(no_mangle)]
pub extern "C" fn detect() -> Outcome {
    job(|buffers| Ok(web::detect(&buffers.input)?.map(bytes_of)))
}

/// Makes a preview of the frames so far, or else of a file. The input ends with 32 random bytes.
#[unsafe(no_mangle)]
pub extern "C" fn preview() -> Outcome {
    job(|buffers| {
        let (file, &seed) = buffers.input.split_last_chunk().ok_or(Error::UnknownFormat)?;
        let preview = match &buffers.screening {
            Some(screening) => web::preview_of_frames(screening, seed),
            None => web::preview(file, seed)?,
        };
        Ok(Some(preview.to_bytes()))
    })
}

/// Takes the input as a frame's brightness, which stands for so many `frames` at a `rate`.
#[unsafe(no_mangle)]
pub extern "C" fn frame(
    rate: f32,
    width: usize,
    height: usize,
    turns: u8,
    frames: usize,
) -> Outcome {
    job(|Buffers { input, screening, .. }| {
        let screening = screening.get_or_insert_with(|| Screening::new(rate));
        Ok(screening.push(input, [width, height], turns, frames).map(bytes_of))
    })
}

/// Reads the last frames.
#[unsafe(no_mangle)]
pub extern "C" fn finish() -> Outcome {
    job(|buffers| Ok(buffers.screening.as_mut().and_then(Screening::finish).map(bytes_of)))
}
