//! Runs a decoder that the user has installed, on a stranger's file.
//!
//! It sees the file only under a name of ours, is told its format, and has limits on memory and time.
//! What it prints about the file is discarded.

use std::{
    fs::File,
    io::{self, ErrorKind, Read, Seek, Write},
    process::{Child, Command, Stdio},
    sync::mpsc::{Receiver, RecvTimeoutError, sync_channel},
    thread,
    time::Duration,
};

use crate::{error::Error, format::Format};

/// A program that gives nothing for this long is stopped.
const PATIENCE: Duration = Duration::from_secs(120);

/// A program's name, and the Debian package that has it.
#[derive(Clone, Copy)]
pub(crate) struct Program(&'static str, &'static str);

pub(crate) const FFMPEG: Program = Program("ffmpeg", "ffmpeg");
pub(crate) const HEIF_CONVERT: Program = Program("heif-convert", "libheif-examples");

impl Program {
    pub(crate) fn command(self) -> Command {
        let mut command = Command::new(self.0);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        command
    }

    /// Starts this program's `command` on a file in `format`.
    pub(crate) fn start(self, command: &mut Command, format: Format) -> Result<Running, Error> {
        let mut child = command.spawn().map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::MissingProgram { format, name: self.0, package: self.1 },
            _ => Error::Io(error),
        })?;
        confine(&child);
        let ((sender, blocks), mut output) = (sync_channel(4), child.stdout.take());
        let running = Running { child, blocks, block: io::Cursor::default() };
        let pump = move || {
            let mut block = vec![0; 1 << 16];
            while let Some(Ok(length @ 1..)) = output.as_mut().map(|it| it.read(&mut block))
                && sender.send(block[..length].to_vec()).is_ok()
            {}
        };
        thread::Builder::new().spawn(pump).map_err(Error::Io)?;
        Ok(running)
    }
}

/// Has `ffmpeg` read `input` with one `demuxer` and no other, so that it follows no playlist, and
/// print what the `options` ask for.
pub(crate) fn ffmpeg(
    mut input: File,
    (format, demuxer): (Format, &str),
    options: &str,
) -> Result<Running, Error> {
    input.rewind().map_err(Error::Io)?;
    let mut command = FFMPEG.command();
    command.args(["-nostdin", "-threads", "2", "-max_pixels", "128000000", "-f", demuxer]);
    // Unlike a pipe, this can be sought in, which an MP4 with its index at the end needs.
    let source = if cfg!(unix) { ["file", "file:/dev/stdin"] } else { ["pipe", "pipe:0"] };
    command.args(["-protocol_whitelist", source[0], "-i", source[1]]);
    FFMPEG.start(command.args(options.split(' ')).arg("pipe:1").stdin(input), format)
}

/// A file that has no name, with this `content`.
pub(crate) fn spooled(content: &[u8]) -> Result<File, Error> {
    let spool = |mut file: File| file.write_all(content).map(|()| file);
    tempfile::tempfile().and_then(spool).map_err(Error::Io)
}

#[cfg(target_os = "linux")]
fn confine(child: &Child) {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    for (resource, most) in [
        (Resource::Data, 3 << 30),
        (Resource::Fsize, 1 << 30),
        (Resource::Cpu, 3_600),
        (Resource::Core, 0),
    ] {
        // This fails only if the program has ended, or has a lower limit already.
        let limit = Rlimit { current: Some(most), maximum: Some(most) };
        prlimit(Some(Pid::from_child(child)), resource, limit).ok();
    }
}

#[cfg(not(target_os = "linux"))]
fn confine(_: &Child) {}

/// What a program prints. It is stopped when this is dropped.
pub(crate) struct Running {
    child: Child,
    blocks: Receiver<Vec<u8>>,
    block: io::Cursor<Vec<u8>>,
}

impl Read for Running {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.block.position() == self.block.get_ref().len() as u64 {
            self.block = match self.blocks.recv_timeout(PATIENCE) {
                Ok(block) => io::Cursor::new(block),
                Err(RecvTimeoutError::Disconnected) => return Ok(0),
                Err(RecvTimeoutError::Timeout) => {
                    return Err(io::Error::new(ErrorKind::TimedOut, "its decoder takes too long"));
                }
            };
        }
        self.block.read(buffer)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
