//! Where each role's files are in a store, and whose openings it has.

use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::{Store, files_in};
use crate::chain::Cursor;
use crate::{Account, Campaign, CampaignId, Chain, Error, Leak, State};

impl Store {
    /// The licensees of `campaign` whose openings are here, whatever keys they have.
    pub async fn licensees(
        &self,
        chain: &Chain,
        campaign: CampaignId,
    ) -> Result<Vec<Account>, Error> {
        let (store, state) = (self.clone().on(chain), chain.best().await?.through(chain));
        store.check_chain()?;
        let (campaign, mut found) = (state.campaign(campaign).await?, Vec::new());
        for (_, folder) in store.opening_folders()?.iter().filter(|(id, _)| *id == campaign.id) {
            found.extend(match store.known_licensee(&campaign, folder, None)? {
                Some(known) => Some(known),
                None => store.search_licensee(&state, &campaign, folder).await?,
            });
        }
        match found.is_empty() {
            true => Err(store.missing("the opening of a license", &campaign)),
            false => Ok(found),
        }
    }

    pub(crate) fn owner_folder(&self, bundle_hash: &[u8; 32]) -> PathBuf {
        self.folder.join("owner").join(hex::encode(bundle_hash))
    }

    /// The hash of each bundle that was sealed with this store.
    pub(crate) fn bundle_hashes(&self) -> Vec<[u8; 32]> {
        let folders = fs::read_dir(self.folder.join("owner")).into_iter().flatten().flatten();
        folders
            .filter_map(|it| hex::decode(it.file_name().to_str()?).ok()?.try_into().ok())
            .collect()
    }

    pub(crate) fn draft_path(&self, request: &[u8; 32]) -> PathBuf {
        self.cache_folder().join("partial").join(hex::encode(request))
    }

    pub(crate) fn request_folder(&self, request: &[u8; 32]) -> PathBuf {
        self.folder.join("requests").join(hex::encode(request))
    }

    /// No two licenses may share a folder: an appeal in one would show the other's version.
    pub(crate) fn licensee_folder(&self, campaign: &Campaign, licensee: Account) -> PathBuf {
        // A development chain that starts again repeats its scopes, but not its bundles.
        let license = name_for(&[&campaign.scope.0, &licensee.0, &campaign.bundle_hash]);
        self.folder.join("licensee").join(format!("{}-{license}", campaign.id))
    }

    /// Each folder that has an opening, with its campaign.
    pub(crate) fn opening_folders(&self) -> Result<Vec<(CampaignId, PathBuf)>, Error> {
        let files = files_in(&self.folder.join("licensee"))?;
        let folders =
            files.iter().filter(|it| it.ends_with("opening")).filter_map(|it| it.parent());
        Ok(folders.filter_map(|folder| Some((campaign_of(folder)?, folder.to_owned()))).collect())
    }

    /// Notes an account, so that its openings can be told without its key.
    pub(crate) fn note_account(&self, account: Account) -> Result<(), Error> {
        let path = self.folder.join("accounts").join(account.to_string());
        if path.exists() { Ok(()) } else { self.replace(&path, &[]) }
    }

    /// Whose license has this folder, if it is one of the noted accounts or the `likely` one.
    pub(crate) fn known_licensee(
        &self,
        campaign: &Campaign,
        folder: &Path,
        likely: Option<Account>,
    ) -> Result<Option<Account>, Error> {
        let noted = files_in(&self.folder.join("accounts"))?;
        let noted = noted.iter().filter_map(|path| path.file_name()?.to_str()?.parse().ok());
        Ok(likely.into_iter().chain(noted).find(|&it| self.licensee_folder(campaign, it) == folder))
    }

    /// Whose license has this folder, among all of its campaign. The evidence would not tell: anyone
    /// can copy it into a license of their own, to draw out a denial of each version in turn.
    pub(crate) async fn search_licensee(
        &self,
        state: &State,
        campaign: &Campaign,
        folder: &Path,
    ) -> Result<Option<Account>, Error> {
        let mut cursor = Cursor::default();
        while !cursor.is_done {
            let mut page = state.next_licensees(campaign.id, &mut cursor).await?.into_iter();
            if let Some(found) = page.find(|&it| self.licensee_folder(campaign, it) == folder) {
                // A store that cannot be written is searched for again.
                let _ = self.note_account(found);
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    pub(crate) fn informer_folder(&self, informer: Account) -> PathBuf {
        self.folder.join("informer").join(informer.to_string())
    }

    /// A tip is named after the `leak`'s hash, which the owner must not learn.
    pub(crate) fn tip_path(
        &self,
        informer: Account,
        campaign: &Campaign,
        leak: &[u8; 32],
    ) -> PathBuf {
        let name = name_for(&[b"argus/tip", leak, &campaign.scope.0, &informer.0]);
        self.folder.join("informer/tips").join(format!("{}-{name}", campaign.id))
    }

    /// One mark can be in several licenses, and each has a report of its own.
    pub(crate) fn report_path(&self, informer: Account, leak: &Leak) -> PathBuf {
        let Leak { campaign, licensee, mark, .. } = leak;
        let name = name_for(&[b"argus/report", mark.as_bytes(), &campaign.scope.0, &licensee.0]);
        let folder = self.informer_folder(informer);
        let released = Some(folder.join(&name)).filter(|path| path.exists());
        released.unwrap_or_else(|| folder.join(format!("{}-{name}", campaign.id)))
    }
}

pub fn seed_of_draft(draft: &Path) -> PathBuf {
    draft.with_extension("seed")
}

/// The campaign in the name of a license's folder or of a report.
pub fn campaign_of(path: &Path) -> Option<CampaignId> {
    path.file_name()?.to_str()?.split_once('-')?.0.parse().ok()
}

fn name_for(parts: &[&[u8]]) -> String {
    hex::encode(&Sha256::digest(parts.concat())[..16])
}
