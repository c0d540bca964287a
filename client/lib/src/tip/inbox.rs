//! The folder in which an owner's service saves tips.
//!
//! ```text
//! {campaign}-{informer}-{tip}/note     which has a version
//! {campaign}-{informer}-{tip}/file     the leak, or
//! {campaign}-{informer}-{tip}/place    where it is
//! ```

use std::fs;
use std::path::{Path, PathBuf};

use super::envelope::{Envelope, Part};
use super::note::Note;
use crate::{Account, CampaignId, Error, Preview, store};

/// A folder of tips. To be rid of one, remove its folder.
#[derive(Clone, Debug)]
pub struct Inbox(PathBuf);

/// What an informer has sent about one leak. All of it is a stranger's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tip {
    /// The campaign that it is said to be from.
    pub campaign: CampaignId,
    /// Who has signed it.
    pub informer: Account,
    /// Where it is kept.
    pub folder: PathBuf,
    /// What the informer says.
    pub text: String,
    /// The leak has at most so many bytes.
    pub size: u64,
    /// What the leak looks or sounds like.
    pub preview: Preview,
    /// The leak, once it has come.
    pub file: Option<PathBuf>,
    /// Where the informer says that it is, instead.
    pub place: Option<String>,
}

impl Inbox {
    /// The inbox in `folder`, which is made if it is not there.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        store::create_folder(folder).map_err(|cause| store::file_error(folder, cause))?;
        Ok(Self(folder.to_owned()))
    }

    /// Each tip that can be read, by campaign and informer. They are read as they are asked for.
    pub fn tips(&self) -> Result<impl Iterator<Item = Tip> + use<>, Error> {
        Ok(self.folders()?.into_iter().filter_map(|(campaign, informer, folder)| {
            let read = |part: Part| store::read(&folder.join(part.name()), Note::MAX_LEN).ok();
            let Note { size, text, preview } = Note::parse(&read(Part::Note)?)?;
            let file = Some(folder.join(Part::File.name())).filter(|it| it.is_file());
            let place = read(Part::Place).map(|it| String::from_utf8_lossy(&it).into());
            Some(Tip { campaign, informer, folder, text, size, preview, file, place })
        }))
    }

    /// The campaign, the informer and the folder of each tip.
    pub(crate) fn folders(&self) -> Result<Vec<(CampaignId, Account, PathBuf)>, Error> {
        let parse = |folder: PathBuf| {
            let mut words = folder.file_name()?.to_str()?.split('-');
            Some((words.next()?.parse().ok()?, words.next()?.parse().ok()?, folder))
        };
        let entries = fs::read_dir(&self.0).map_err(|cause| store::file_error(&self.0, cause))?;
        let mut all = Vec::from_iter(entries.flatten().filter_map(|it| parse(it.path())));
        all.sort();
        Ok(all)
    }

    /// Where one `part` of the tip in an envelope is kept. No part of the name is a stranger's text.
    pub(crate) fn path(
        &self,
        Envelope { campaign, informer, tip, .. }: &Envelope,
        part: Part,
    ) -> PathBuf {
        self.0.join(format!("{campaign}-{informer}-{}", hex::encode(tip))).join(part.name())
    }

    /// Where a part is written until it is whole. An informer sends one at a time.
    pub(crate) fn draft_path(&self, informer: Account) -> PathBuf {
        self.0.join(format!(".{informer}"))
    }
}
