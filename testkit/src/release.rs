//! What release 1 stored and answered, from `releases/1`.
//!
//! With `ARGUS_RECORD` naming a folder, the tests run the `argus` and `argus-node` in it, and write
//! the answers that they would otherwise compare with. No file is ever overwritten.

use std::fs::{self, File};
use std::io::Write;
use std::mem::discriminant;
use std::path::{Path, PathBuf};
use std::{env, process};

use serde_json::Value;

use crate::node::DevNode;
use crate::programs::program;
use crate::{User, files_under, in_repository};

/// The passphrase of the encrypted store.
pub const PASSPHRASE: &str = "release one";

pub(crate) fn programs_to_record() -> Option<PathBuf> {
    env::var_os("ARGUS_RECORD").map(PathBuf::from)
}

/// A file or a folder of the release.
pub fn path(name: &str) -> PathBuf {
    in_repository("releases/1").join(name)
}

/// Adds a file to the release that is being recorded.
pub fn record(name: impl AsRef<Path>, content: &[u8]) {
    assert!(programs_to_record().is_some(), "ARGUS_RECORD has to name the release's programs");
    let path = path("").join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    File::create_new(&path).and_then(|mut file| file.write_all(content)).unwrap();
}

/// The text that the release gave where we now have `today`'s.
pub fn recorded(name: &str, today: &str) -> String {
    if programs_to_record().is_some() {
        record(name, today.as_bytes());
    }
    fs::read_to_string(path(name)).unwrap()
}

/// Checks that `today` has each field and value that the release answered with. Under a key that is
/// `varying`, such as a time, only the type has to be the same.
pub fn assert_answers_as_released(name: &str, today: &Value, varying: &[&str]) {
    assert_answers_as_released_but(name, today, varying, &[]);
}

/// The same, but for the answers that are checked `elsewhere`.
pub fn assert_answers_as_released_but(
    name: &str,
    today: &Value,
    varying: &[&str],
    elsewhere: &[&str],
) {
    let released = recorded(&format!("answers/{name}.json"), &format!("{today:#}\n"));
    let mut released: Value = serde_json::from_str(&released).unwrap();
    if let Value::Object(answers) = &mut released {
        answers.retain(|key, _| !elsewhere.contains(&&**key));
    }
    let differences = differences(&released, today, varying, name);
    assert!(differences.is_empty(), "release 1 answered otherwise: {differences:#?}");
}

/// Fails unless `today` has each field of one of the release's answers, with a value of the same type.
pub fn assert_fields_as_released(name: &str, key: &str, today: &Value) {
    let released = std::fs::read(path(&format!("answers/{name}.json"))).unwrap();
    let released = &serde_json::from_slice::<Value>(&released).unwrap()[key];
    let fields = Vec::from_iter(released.as_object().unwrap().keys().map(String::as_str));
    assert_eq!(differences(released, today, &fields, key), [""; 0]);
}

fn differences(released: &Value, today: &Value, varying: &[&str], at: &str) -> Vec<String> {
    let field = |(key, was): (&String, &Value)| match today.get(key) {
        None => vec![format!("{at}.{key} is gone")],
        Some(is) if varying.contains(&&**key) && discriminant(was) == discriminant(is) => vec![],
        Some(is) => differences(was, is, varying, &format!("{at}.{key}")),
    };
    match (released, today) {
        (Value::Object(was), Value::Object(_)) => was.iter().flat_map(field).collect(),
        (Value::Array(was), Value::Array(is)) if was.len() == is.len() => {
            was.iter().zip(is).flat_map(|(was, is)| differences(was, is, varying, at)).collect()
        }
        _ if released == today => vec![],
        _ => vec![format!("{at} was {released}, and is {today}")],
    }
}

/// Today's node on the release's database, which goes on from the block where it was stopped.
pub async fn resume_chain() -> (DevNode, String) {
    let folder = tempfile::tempdir().unwrap();
    let mut unpack = process::Command::new("tar");
    unpack.arg("-xzf").arg(path("chain/database.tar.gz")).current_dir(&folder);
    assert!(unpack.status().unwrap().success());
    let spec = format!("--chain={}", path("chain/spec.json").display());
    DevNode::start_in(folder, &program("argus-node"), &[&spec]).await.unwrap()
}

impl User {
    /// Copies a folder of the release into this user's, under the name `to`.
    pub fn inherit(&self, from: &str, to: &str) {
        let from = path(from);
        for (file, content) in files_under(&from) {
            let copy = self.path(to).join(file.strip_prefix(&from).unwrap());
            fs::create_dir_all(copy.parent().unwrap()).unwrap();
            fs::write(copy, content).unwrap();
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn an_answer_may_gain_a_field_and_nothing_else() {
        let released = json!({ "block": 7, "list": [{ "paid": "5" }] });
        let count = |today| differences(&released, &today, &["block"], "").len();
        assert_eq!(count(json!({ "block": 8, "list": [{ "paid": "5", "new": 1 }], "too": 2 })), 0);
        for changed in [
            json!({ "list": [{ "paid": "5" }] }),
            json!({ "block": "7", "list": [{ "paid": "5" }] }),
            json!({ "block": 7, "list": [] }),
            json!({ "block": 7, "list": [{ "paid": 5 }] }),
            json!({ "block": 7, "list": [{ "paid": "6" }] }),
            json!({ "block": 7, "list": [{ "pay": "5" }] }),
        ] {
            assert_eq!(count(changed), 1);
        }
    }
}
