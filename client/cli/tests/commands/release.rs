//! What release 1 stored still opens, and what it answered is still the answer.
//!
//! `releases/1/README.md` says what is in the files that these tests read.

mod campaigns;
mod files;
mod interface;
mod record;

use argus_testkit::User;
use serde_json::{Map, Value};

/// The original of each long campaign, in the order of their numbers, and its copies' extension.
const WORKS: [(&str, &str); 3] =
    [("picture.png", "png"), ("speech.flac", "flac"), ("program", "elf")];

/// The campaign that is over.
const ENDED: usize = 3;

/// The JSON results of a test's commands, each under a name.
#[derive(Default)]
struct Answers(Map<String, Value>);

impl Answers {
    fn keep(&mut self, name: &str, answer: Value) -> Value {
        assert!(self.0.insert(name.into(), answer.clone()).is_none(), "{name} is taken");
        answer
    }

    /// Runs a command, and keeps its result under its own words.
    async fn of(&mut self, user: &User, line: &str) -> Value {
        self.keep(line, user.json(line).await)
    }
}
