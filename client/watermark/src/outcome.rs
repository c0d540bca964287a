//! How a copy falls short of its original.

/// Whether a mark could be as weak as was asked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fidelity {
    /// It could.
    #[default]
    Full,
    /// It had to be stronger, as in very short or noisy content or on a page of text, and may be noticed.
    Reduced,
}

/// How a copy falls short of its original.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Whether its mark is stronger than was asked.
    pub fidelity: Fidelity,
    /// What the original's file had and the copy's has not, in words for a user.
    pub dropped: Vec<&'static str>,
    /// The tracks of a video and the files of a folder that are in the copy with no mark.
    pub unmarked: Vec<Unmarked>,
    /// The files of a folder that are not in the copy.
    pub left_out: Vec<Unmarked>,
}

/// A part of a work that cannot carry a mark.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unmarked {
    /// A track, or a file's path in its folder.
    pub part: String,
    /// Why not, in words for a user.
    pub cause: String,
}

impl Unmarked {
    pub(crate) fn new(part: impl ToString, cause: impl ToString) -> Self {
        Self { part: part.to_string(), cause: cause.to_string() }
    }
}

impl Outcome {
    pub(crate) fn lose(&mut self, all: Vec<&'static str>) {
        for what in all {
            (!self.dropped.contains(&what)).then(|| self.dropped.push(what));
        }
    }

    /// Takes in the outcome of the part with this `name`.
    pub(crate) fn include(&mut self, name: &str, part: Self) {
        if part.fidelity != Fidelity::Full {
            self.fidelity = part.fidelity;
        }
        self.lose(part.dropped);
        let within = |it: Unmarked| Unmarked { part: format!("{} of {name}", it.part), ..it };
        self.unmarked.extend(part.unmarked.into_iter().map(within));
    }
}
