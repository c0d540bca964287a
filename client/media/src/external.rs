//! Runs a program that the user has installed, on a stranger's file.
//!
//! It sees the file only under a name of ours, is told its format, and has limits on memory and time.

use std::{
    fs::File,
    io::{self, ErrorKind, Read, Seek, Write},
    process::{Child, ChildStdin, Command, Stdio},
    sync::mpsc::{Receiver, RecvTimeoutError, sync_channel},
    thread::{self, JoinHandle},
    time::Duration,
};

use crate::{error::Error, format::Format};

/// So much of what a program complains of is kept.
const MAX_COMPLAINT: u64 = 2_048;

/// A program, and what it may use.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux has those limits"))]
pub(crate) struct Program {
    name: &'static str,
    /// The Debian package that has it.
    package: &'static str,
    /// It is stopped if it gives nothing for this long.
    patience: Duration,
    cpu_seconds: Option<u64>,
    file_bytes: u64,
}

pub(crate) const FFMPEG: Program = Program::new("ffmpeg", "ffmpeg");
pub(crate) const FFPROBE: Program = Program::new("ffprobe", "ffmpeg");
pub(crate) const HEIF_CONVERT: Program = Program::new("heif-convert", "libheif-examples");

impl Program {
    const fn new(name: &'static str, package: &'static str) -> Self {
        let patience = Duration::from_secs(120);
        Self { name, package, patience, cpu_seconds: Some(3_600), file_bytes: 1 << 30 }
    }

    /// With the limits for a whole film, whose length bounds the work.
    pub(crate) const fn for_a_film(self) -> Self {
        let patience = Duration::from_secs(900);
        Self { patience, cpu_seconds: None, file_bytes: 256 << 30, ..self }
    }

    pub(crate) fn command(self) -> Command {
        let mut command = Command::new(self.name);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// A command of `ffmpeg` or `ffprobe` that reads `input` with one `demuxer` and no other, so that
    /// it follows no playlist. The `options` are those of the input.
    pub(crate) fn reading(
        self,
        mut input: File,
        demuxer: &str,
        options: &str,
    ) -> Result<Command, Error> {
        input.rewind().map_err(Error::Io)?;
        let mut command = self.command();
        command.args(["-v", "error"]).args(options.split_whitespace()).args(["-f", demuxer]);
        // Unlike a pipe, this can be sought in, which an MP4 with its index at the end needs.
        let source = if cfg!(unix) { ["file", "file:/dev/stdin"] } else { ["pipe", "pipe:0"] };
        command.args(["-protocol_whitelist", source[0], "-i", source[1]]).stdin(input);
        Ok(command)
    }

    /// Starts this program's `command` on a file in `format`.
    pub(crate) fn start(self, command: &mut Command, format: Format) -> Result<Running, Error> {
        let Self { name, package, patience, .. } = self;
        let mut child = command.spawn().map_err(|error| match error.kind() {
            ErrorKind::NotFound => Error::MissingProgram { format, name, package },
            _ => Error::Io(error),
        })?;
        self.confine(&child);
        let (output, errors) = (child.stdout.take(), child.stderr.take());
        let (sender, blocks) = sync_channel(64);
        let mut running =
            Running { child, blocks, block: io::Cursor::default(), patience, complaint: None };
        let pump = move || {
            let (mut output, mut block) = (output, vec![0; 1 << 16]);
            while let Some(Ok(length @ 1..)) = output.as_mut().map(|it| it.read(&mut block))
                && sender.send(block[..length].to_vec()).is_ok()
            {}
        };
        thread::Builder::new().spawn(pump).map_err(Error::Io)?;
        let listener = thread::Builder::new().spawn(|| errors.map(first_words).unwrap_or_default());
        running.complaint = Some(listener.map_err(Error::Io)?);
        Ok(running)
    }

    #[cfg(target_os = "linux")]
    fn confine(self, child: &Child) {
        use rustix::process::{Pid, Resource, Rlimit, prlimit};
        for (resource, most) in [
            (Resource::Data, Some(3 << 30)),
            (Resource::Fsize, Some(self.file_bytes)),
            (Resource::Cpu, self.cpu_seconds),
            (Resource::Core, Some(0)),
        ] {
            // This fails only if the program has ended, or has a lower limit already.
            let limit = Rlimit { current: most, maximum: most };
            prlimit(Some(Pid::from_child(child)), resource, limit).ok();
        }
    }

    #[cfg(not(target_os = "linux"))]
    fn confine(self, _: &Child) {}
}

/// The first line of a program's `errors`, without the tag that names its source, fit for a terminal.
fn first_words(mut errors: impl Read) -> String {
    let mut start = Vec::new();
    errors.by_ref().take(MAX_COMPLAINT).read_to_end(&mut start).ok();
    io::copy(&mut errors, &mut io::sink()).ok();
    let text = String::from_utf8_lossy(&start);
    let line = text.lines().next().unwrap_or_default();
    let line = line.strip_prefix('[').and_then(|it| it.split_once("] ")).map_or(line, |it| it.1);
    let line = line.trim_start_matches("file:/dev/stdin: ");
    line.chars().filter(|c| c.is_ascii_graphic() || *c == ' ').take(200).collect()
}

/// Has `ffmpeg` read `input` with one `demuxer`, and print what the `options` ask for.
pub(crate) fn ffmpeg(
    input: File,
    (format, demuxer): (Format, &str),
    options: &str,
) -> Result<Running, Error> {
    let mut command =
        FFMPEG.reading(input, demuxer, "-nostdin -threads 2 -max_pixels 128000000")?;
    FFMPEG.start(command.args(options.split(' ')).arg("pipe:1"), format)
}

/// A file that has no name, with this `content`.
pub(crate) fn spooled(content: &[u8]) -> Result<File, Error> {
    if cfg!(target_family = "wasm") {
        let help = "use the argus command, or a browser that decodes it";
        return Err(Error::Unsupported { name: "one that takes ffmpeg", help });
    }
    let spool = |mut file: File| file.write_all(content).map(|()| file);
    tempfile::tempfile().and_then(spool).map_err(Error::Io)
}

/// What a program prints. It is stopped when this is dropped.
pub(crate) struct Running {
    child: Child,
    blocks: Receiver<Vec<u8>>,
    block: io::Cursor<Vec<u8>>,
    patience: Duration,
    complaint: Option<JoinHandle<String>>,
}

impl Running {
    /// The pipe to a program that was started with one.
    pub(crate) fn input(&mut self) -> Option<ChildStdin> {
        self.child.stdin.take()
    }

    /// Waits for the program to end. If it has failed, returns its own words for why.
    pub(crate) fn finish(&mut self) -> Result<(), String> {
        let status = io::copy(self, &mut io::sink()).and_then(|_| self.child.wait());
        let status = status.map_err(|cause| cause.to_string())?;
        let complaint = self.complaint.take().and_then(|it| it.join().ok());
        match complaint.filter(|it| !it.is_empty()) {
            _ if status.success() => Ok(()),
            Some(words) if status.code().is_some() => Err(format!("ffmpeg says: {words}")),
            _ => Err(format!("ffmpeg ended with {status}")),
        }
    }
}

impl Read for Running {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.block.position() == self.block.get_ref().len() as u64 {
            self.block = match self.blocks.recv_timeout(self.patience) {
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
