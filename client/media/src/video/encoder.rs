//! Has x264 encode frames into fragments of MP4, which can be joined with those of another run.

use std::{
    io::{self, ErrorKind, Read, Write},
    process::{ChildStdin, Stdio},
    sync::mpsc::{Receiver, Sender, channel},
    thread::{self, JoinHandle},
};

use memchr::memmem;

use super::{frames::Raster, survey::Survey};
use crate::{
    error::Error,
    external::{FFMPEG, Running},
    format::Format,
    limits::MAX_FRAGMENT_BYTES,
};

/// A slower preset gains little in groups as short as a slot.
const OPTIONS: &str = "-v error -f yuv4mpegpipe -i pipe:0 -c:v libx264 -preset veryfast -crf 17 -f mp4 \
    -movflags frag_keyframe+empty_moov+default_base_moof+negative_cts_offsets+skip_trailer";

/// Where the fragments begin. Each can be decoded alone.
#[derive(Clone, Copy)]
pub enum Grouping {
    /// After every so many frames.
    Fixed(usize),
    /// Wherever it suits the encoder.
    Free,
}

/// One run of the encoder. Its first piece is the header that all runs with the same settings share,
/// and each further one is a fragment.
pub struct Encoder {
    input: Option<ChildStdin>,
    pieces: Receiver<Vec<u8>>,
    reader: Option<JoinHandle<Result<(), String>>>,
}

impl Encoder {
    /// Starts one for the frames of a surveyed master.
    pub fn new(survey: &Survey, raster: &Raster, grouping: Grouping) -> Result<Self, Error> {
        let groups = match grouping {
            Grouping::Fixed(frames) => format!(":keyint={frames}:scenecut=0"),
            Grouping::Free => String::new(),
        };
        let (program, settings) =
            (FFMPEG.for_a_film(), format!("stitchable=1:{}{groups}", survey.colors));
        let mut command = program.command();
        command.args(OPTIONS.split_whitespace()).args(["-x264-params", &settings, "pipe:1"]);
        let mut running = program.start(command.stdin(Stdio::piped()), Format::Mp4)?;
        let (input, (sender, pieces)) = (running.input(), channel());
        let reader =
            thread::Builder::new().spawn(move || read(running, &sender)).map_err(Error::Io)?;
        let mut encoder = Self { input, pieces, reader: Some(reader) };
        encoder.write(raster.header.as_bytes()).map(|()| encoder)
    }

    /// Takes the next frame.
    pub fn push(&mut self, frame: &[u8]) -> Result<(), Error> {
        self.write(b"FRAME\n").and_then(|()| self.write(frame))
    }

    /// The pieces that have been finished since this was last asked.
    pub fn pieces(&self) -> impl Iterator<Item = Vec<u8>> {
        self.pieces.try_iter()
    }

    /// Waits until all frames are in finished pieces.
    pub fn finish(&mut self) -> Result<(), Error> {
        self.input = None;
        let failure = self.reader.take().and_then(|reader| reader.join().ok()?.err());
        failure.map_or(Ok(()), |cause| Err(Error::Unwritable { format: Format::Mp4, cause }))
    }

    /// Brings fragments to one length, with a box that players pass over.
    pub fn pad(fragments: &mut [Vec<u8>]) {
        let len = fragments.iter().map(Vec::len).max().unwrap_or(0) + 8;
        for fragment in fragments {
            fragment.extend(((len - fragment.len()) as u32).to_be_bytes());
            fragment.extend(b"free");
            fragment.resize(len, 0);
        }
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        match self.input.as_mut().map(|input| input.write_all(bytes)) {
            Some(Err(cause)) => self.finish().and(Err(Error::Io(cause))),
            _ => Ok(()),
        }
    }
}

fn read(mut output: Running, pieces: &Sender<Vec<u8>>) -> Result<(), String> {
    let mut piece = Vec::new();
    while let Some(kind) = read_box(&mut output, &mut piece).map_err(|cause| cause.to_string())? {
        match &kind {
            // Without its own time, a fragment follows whichever stands before it.
            b"moof" => {
                if let Some(at) = memmem::find(&piece, b"tfdt") {
                    piece[at..at + 4].copy_from_slice(b"free");
                }
            }
            b"moov" | b"mdat" => {
                pieces.send(std::mem::take(&mut piece)).map_err(|it| it.to_string())?
            }
            _ => (),
        }
    }
    output.finish()
}

/// Adds the next box to `piece`, and returns its kind.
fn read_box(output: &mut impl Read, piece: &mut Vec<u8>) -> io::Result<Option<[u8; 4]>> {
    let mut header = [[0; 4]; 2];
    match output.read_exact(header.as_flattened_mut()) {
        Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => return Ok(None),
        read => read?,
    }
    let size = u32::from_be_bytes(header[0]) as usize;
    if size < 8 || piece.len() + size + 8 > MAX_FRAGMENT_BYTES {
        return Err(io::Error::other("a group of frames takes over 256 MiB"));
    }
    piece.extend(header.as_flattened());
    output.take(size as u64 - 8).read_to_end(piece).map(|_| Some(header[1]))
}
