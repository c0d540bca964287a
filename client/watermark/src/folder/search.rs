//! Finds which file of a folder a leak was made from, trying the likeliest first.

use std::path::PathBuf;

use super::{cut::key_of, listing::Folder};
use crate::{
    file::{self, FileError},
    medium::Order,
    original::Original,
    outlet::Plan,
    scheme::{Finding, PrivateKey, SEGMENTS, Shares},
};

/// Once this share of a file is found with no plain mark, only so many more are tried. A shoot has many
/// pictures that are nearly alike.
const MOSTLY: f32 = 0.3;
const RIVALS: usize = 16;

/// What a `leak` shows, if it was made from this one file of a folder.
pub(crate) fn findings_in(
    original: &Original,
    leak: &Original,
    (key, order): (&PrivateKey, Order),
    progress: &dyn Fn(u64, u64),
) -> Result<Vec<Finding>, FileError> {
    let key = key_of(original, key).map_err(file::at(&original.path))?;
    let plan =
        Plan::of(|sink| original.cut(&key, order, sink)).map_err(file::at(&original.path))?;
    original.findings(
        leak,
        &key,
        (Shares(plan.tracing_bits / SEGMENTS), Some(plan.style)),
        progress,
    )
}

impl Folder {
    /// What a `leak` shows, and the file that it fits best.
    pub fn trace(
        &self,
        leak: &Original,
        marking: (&PrivateKey, Order),
        progress: &dyn Fn(u64, u64),
    ) -> Result<(Vec<Finding>, Option<PathBuf>), FileError> {
        let candidates = self.likeliest(leak)?;
        let (mut all, mut best, mut patience) = (Vec::new(), (0.0, None), usize::MAX);
        for (number, path) in candidates.iter().enumerate() {
            progress(number as u64, candidates.len() as u64);
            let original = Original::open(path).map_err(file::at(path))?;
            let findings = match findings_in(&original, leak, marking, &|_, _| ()) {
                // Such a file was in no copy, or was there with no mark.
                Err(refusal) if refusal.is_about_content_of(path) => continue,
                findings => findings?,
            };
            let found = findings.iter().map(|it| it.found).fold(0.0, f32::max);
            if found > 0.0 && findings.iter().any(Finding::is_evident) {
                return Ok((findings, Some(path.clone())));
            }
            all.extend(findings.into_iter().filter(|it| it.found > 0.0));
            if found > best.0 {
                best = (found, Some(path.clone()));
            }
            patience = if best.0 > MOSTLY { patience.min(RIVALS) - 1 } else { patience };
            if patience == 0 {
                break;
            }
        }
        Ok((all, best.1))
    }

    /// The files that a leak can be from, by how much they look like it and are named like it.
    fn likeliest(&self, leak: &Original) -> Result<Vec<PathBuf>, FileError> {
        let kind = leak.content().format().map_err(file::at(&leak.path))?.kind();
        let sketch = |it: &Original| Some(it.medium().ok()?.sketch(it.content()));
        let theirs = sketch(leak).unwrap_or_default();
        let rate = |path: PathBuf| {
            let original = Original::open(&path).ok()?;
            let own_kind = original.content().format().ok()?.kind();
            own_kind.can_leak_as(kind).then_some(())?;
            let likeness: f32 = sketch(&original)?.iter().zip(&theirs).map(|(a, b)| a * b).sum();
            let is_namesake = path.file_stem() == leak.path.file_stem();
            Some((likeness + f32::from(is_namesake) + f32::from(own_kind == kind), path))
        };
        let files = self.items.iter().filter(|item| item.is_file());
        let mut rated = Vec::from_iter(files.map(|item| self.path_of(item)).filter_map(rate));
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(rated.into_iter().map(|(_, path)| path).collect())
    }
}
