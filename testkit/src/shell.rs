//! Makes and inspects files with the programs that their users have.

use std::{env, fs, path::Path, process::Command};

/// Finds ImageMagick under either of its names, and keeps ffmpeg from talking.
const PRELUDE: &str = r#"
    im=$(command -v magick || command -v convert-im6 || echo imagemagick)
    magick() { "$im" "$@"; }
    ffmpeg() { command ffmpeg -nostdin -v error -y "$@"; }
"#;

/// Runs a `script` in a folder where `in` is a file with this content. Returns the content of the file
/// whose name starts with `out`, and otherwise what was printed.
#[track_caller]
pub fn shell(input: &[u8], script: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().expect("a temporary folder");
    fs::write(folder.path().join("in"), input).expect("room for the input");
    let mut command = Command::new("sh");
    let run = command.current_dir(&folder).args(["-ec", &format!("{PRELUDE}{script}")]).output();
    let run = run.expect("a shell");
    assert!(run.status.success(), "{script}: {}", String::from_utf8_lossy(&run.stderr));
    let mut files = fs::read_dir(&folder).expect("its own folder").flatten();
    let output = files.find(|file| file.file_name().to_string_lossy().starts_with("out"));
    output.map_or(run.stdout, |file| fs::read(file.path()).expect("a readable output"))
}

/// What such a script prints, without the space around it.
#[track_caller]
pub fn printed(input: &[u8], script: &str) -> String {
    String::from_utf8_lossy(&shell(input, script)).trim().to_owned()
}

/// Leaves an edited copy in the folder that `KEEP_LEAKS` names, if any, for another detector to try.
pub fn kept(table: &str, leak: Vec<u8>) -> Vec<u8> {
    if let Some(folder) = env::var_os("KEEP_LEAKS") {
        let folder = Path::new(&folder).join(table);
        fs::create_dir_all(&folder).expect("a folder for leaks");
        let count = fs::read_dir(&folder).expect("its own folder").count();
        fs::write(folder.join(format!("{count:03}")), &leak).expect("room for a leak");
    }
    leak
}
