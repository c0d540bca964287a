//! Has `ffmpeg` decode the first sound track of a leak that no decoder of ours reads.

use std::io::{BufReader, Read};

use super::{
    pcm::{Codec, Storage},
    spec::{Encoding, Spec},
    stream::{Decode, Header, Input, Start},
    tags::Tags,
};
use crate::{
    error::Error,
    external::{self, Running},
    signature,
};

/// Sun's format has a header of one size. The length is a second over the limit, so that it is noticed.
const OPTIONS: &str = "-map 0:a:0 -t 86401 -map_metadata -1 -c:a pcm_f32be -f au";

struct Decoder(Storage, BufReader<Running>);

pub(super) fn open<'a>(start: Start<'a>) -> Result<(Header, Box<dyn Decode + 'a>), Error> {
    let Start { input, format, head, purpose, .. } = start;
    if !purpose.is_leak() {
        return Err(Error::OnlyLeaks(format));
    }
    let demuxer = signature::demuxer(&head).unwrap_or(match head.first() {
        Some(b'R') => "wav",
        Some(b'O') => "ogg",
        _ => "aac",
    });
    let file = match input {
        Input::Bytes(bytes) => external::spooled(bytes)?,
        Input::File(file) => file.try_clone().map_err(Error::Io)?,
    };
    let mut output = BufReader::new(external::ffmpeg(file, (format, demuxer), OPTIONS)?);
    let mut header = [[0; 4]; 6];
    let read = output.read_exact(header.as_flattened_mut()).and_then(|()| {
        output.read_exact(&mut vec![
            0;
            (u32::from_be_bytes(header[1]).clamp(24, 1 << 16) - 24) as usize
        ])
    });
    read.map_err(|_| Error::Unsupported {
        name: "one in which ffmpeg finds no sound that it can decode",
        help: "get a complete copy of it",
    })?;
    let [.., rate, channels] = header.map(u32::from_be_bytes);
    let spec =
        Spec { rate, channels: channels as usize, encoding: Encoding::Float(32), speakers: 0 }
            .checked()?;
    let storage =
        Storage { codec: Codec::Float, width: 4, channels: spec.channels, is_big_endian: true };
    Ok((
        Header { format, spec, length: None, tags: Tags::default() },
        Box::new(Decoder(storage, output)),
    ))
}

impl Decode for Decoder {
    fn next_block(&mut self) -> Result<Option<Vec<f32>>, Error> {
        self.0.read(&mut self.1)
    }

    /// Only decoding tells the length.
    fn skim(self: Box<Self>, _: &dyn Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
        Ok(())
    }
}
