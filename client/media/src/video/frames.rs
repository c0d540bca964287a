//! Frames as they come from `ffmpeg`, in the format YUV4MPEG2.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use crate::{
    error::Error, external::Running, format::Format, limits::MAX_FRAME_PIXELS, purpose::Purpose,
};

/// No header is longer.
const MAX_LINE: u64 = 256;

/// What all frames of a video share.
#[derive(Clone)]
pub struct Raster {
    /// The pixels across.
    pub width: usize,
    /// The pixels down.
    pub height: usize,
    /// The frames in a second.
    pub rate: f64,
    /// The bytes in a frame. Its brightness comes first, with one for each pixel.
    pub bytes: usize,
    /// The line that says all this, and the shape of a pixel.
    pub(super) header: String,
}

impl Raster {
    fn parse(header: String) -> Option<Self> {
        let field = |key| header.split_whitespace().skip(1).find_map(|it| it.strip_prefix(key));
        let [width, height] = [field('W')?, field('H')?].map(|it| it.parse::<usize>().unwrap_or(0));
        let (frames, seconds) = field('F')?.split_once(':')?;
        let rate = frames.parse::<f64>().ok()? / seconds.parse::<f64>().ok()?;
        let pixels = width.checked_mul(height).filter(|it| (1..=MAX_FRAME_PIXELS).contains(it))?;
        let bytes = if field('C')? == "mono" { pixels } else { pixels * 3 / 2 };
        rate.is_normal().then_some(Self { width, height, rate, bytes, header })
    }
}

/// A picture that is being decoded.
pub struct Frames {
    /// What its frames are like.
    pub raster: Raster,
    output: BufReader<Running>,
    format: Format,
    purpose: Purpose,
}

impl Frames {
    pub(super) fn new(running: Running, format: Format, purpose: Purpose) -> Result<Self, Error> {
        let mut output = BufReader::new(running);
        match Raster::parse(line(&mut output).map_err(Error::Io)?) {
            Some(raster) => Ok(Self { raster, output, format, purpose }),
            None => {
                let cause = output.get_mut().finish().err();
                Err(Error::damaged(format, cause.as_deref().unwrap_or("no frame can be decoded")))
            }
        }
    }

    /// The next frame. A leak ends where it is damaged, and a master is refused there.
    pub fn next_frame(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let mut frame = vec![0; self.raster.bytes];
        match line(&mut self.output).and_then(|_| self.output.read_exact(&mut frame)) {
            Ok(()) => Ok(Some(frame)),
            Err(cause) if cause.kind() != ErrorKind::UnexpectedEof => Err(Error::Io(cause)),
            Err(_) if self.purpose.is_leak() => Ok(None),
            Err(_) => {
                let ended = self.output.get_mut().finish();
                ended.map(|()| None).map_err(|cause| Error::damaged(self.format, cause))
            }
        }
    }
}

fn line(output: &mut impl BufRead) -> io::Result<String> {
    let mut line = String::new();
    output.take(MAX_LINE).read_line(&mut line).map(|_| line)
}
