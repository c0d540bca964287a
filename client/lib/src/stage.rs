//! Long work on files, and how far it has come.

use std::sync::Arc;

/// Work that can take minutes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Marking a file, and sealing its variants into a bundle.
    Sealing,
    /// Downloading a bundle.
    Downloading,
    /// Checking a bundle against the hash on the chain.
    Checking,
    /// Joining a copy from a bundle.
    Opening,
    /// Finding a leak in its original.
    Aligning,
    /// Scoring the versions of each license against a leak.
    Scoring,
}

/// Is told of a stage how many steps are done, of how many.
#[derive(Clone)]
pub(crate) struct Meter(Arc<dyn Fn(Stage, u64, u64) + Send + Sync>);

impl Meter {
    pub fn new(callback: impl Fn(Stage, u64, u64) + Send + Sync + 'static) -> Self {
        Self(Arc::new(callback))
    }

    pub fn of(&self, stage: Stage) -> impl Fn(u64, u64) + Send + Sync + use<> {
        let callback = self.0.clone();
        move |done, total| callback(stage, done, total)
    }
}

impl Default for Meter {
    fn default() -> Self {
        Self::new(|_, _, _| ())
    }
}
