//! Appeal: answering an accusation, with a denial or by showing the opening.

use std::time::Duration;

use argus_primitives::{Charge, Denial, Evidence, Opening};
use rand::Rng;
use tokio::time::{sleep, timeout};
use zeroize::Zeroizing;

use super::decode_opening;
use crate::chain::runtime;
use crate::signer::Custody;
use crate::{
    Account, BlockNumber, Campaign, CampaignId, Chain, Error, License, Signer, Status, Store,
};

const PATIENCE_MINUTES: u64 = 10;

/// One license, and the store with its opening.
#[derive(Clone)]
pub struct Defendant {
    pub campaign: Campaign,
    pub licensee: Account,
    pub store: Store,
}

impl Defendant {
    pub fn id(&self) -> (CampaignId, Account) {
        (self.campaign.id, self.licensee)
    }

    /// The saved opening of the `evidence` on the chain.
    pub fn opening(&self, evidence: Evidence) -> Result<Opening, Error> {
        let path = self.store.licensee_folder(&self.campaign, self.licensee).join("opening");
        let saved = self.store.secret(&path)?.map(|saved| decode_opening(&saved, &path));
        match saved.transpose()? {
            Some((opening, opened)) if opened == evidence => Ok(opening),
            _ => Err(self.store.missing("the opening of this license", &self.campaign)),
        }
    }

    /// The block from which an accusation is denied although it is not final.
    ///
    /// A denial on a fork that is then dropped gives the owner one more guess, so it is worth waiting
    /// for finality. But the window counts blocks whether they are final or not.
    pub fn halfway(&self, deadline: BlockNumber) -> BlockNumber {
        deadline.saturating_sub(self.campaign.terms.appeal_window.div_ceil(2))
    }

    /// A new proof against the accusation in `license`.
    pub fn denial(&self, license: &License, opening: &Opening) -> Result<Denial, Error> {
        let (Some(version), Some(evidence)) = (license.accused_version, license.evidence) else {
            return Err(Error::NotAccused { status: license.status });
        };
        let charge =
            Charge { scope: self.campaign.scope, licensee: self.licensee.0, version, evidence };
        let mut randomness = Zeroizing::new([[0; 64]; 2]);
        rand::rng().fill(randomness.as_flattened_mut());
        Denial::new(&charge, opening, &randomness).ok_or(Error::AppealWouldConvict)
    }

    /// Denies the accusation, again and again until the exoneration is final.
    pub async fn deny(&self, chain: &Chain, signer: &Signer) -> Result<(), Error> {
        let until_final = async {
            while !self.deny_once(chain, signer).await? {
                sleep(Duration::from_secs(1)).await;
            }
            Ok(())
        };
        let outcome = timeout(Duration::from_secs(60 * PATIENCE_MINUTES), until_final).await;
        outcome.unwrap_or(Err(Error::NotFinal { minutes: PATIENCE_MINUTES }))
    }

    /// Says whether the exoneration is final.
    async fn deny_once(&self, chain: &Chain, signer: &Signer) -> Result<bool, Error> {
        let (campaign, licensee) = self.id();
        // A node may have lost its final state, and then nothing counts as final.
        let settled = async { chain.finalized().await?.license(campaign, licensee).await };
        let settled = settled.await.map_or(Status::Normal, |license| license.status);
        if settled == Status::Exonerated {
            return Ok(true);
        }

        let best = chain.best().await?;
        let license = best.license(campaign, licensee).await?;
        let evidence = match (license.status, license.evidence) {
            (Status::Exonerated, _) => return Ok(false),
            (Status::Accused { deadline }, Some(evidence))
                if settled == license.status || best.block() >= self.halfway(deadline) =>
            {
                evidence
            }
            (Status::Accused { .. }, _) => return Err(Error::NotAccused { status: settled }),
            (status, _) => return Err(Error::NotAccused { status }),
        };
        let denial = self.denial(&license, &self.opening(evidence)?)?;
        match signer.0 {
            // Whoever uses a wallet has asked that nothing be sent from here.
            Custody::Wallet { .. } => {
                let call = runtime::argus().deny(campaign, licensee.id(), denial.into());
                chain.submit(signer, call).await.map(|_| false)
            }
            _ => chain.offer_denial(&best, self.id(), denial).await.map(|_| false),
        }
    }

    /// Shows the opening, if the accusation is final and false. Any `signer` will do.
    pub async fn appeal(&self, chain: &Chain, signer: &Signer) -> Result<(), Error> {
        let (campaign, licensee) = self.id();
        // An owner who learned the version from an appeal on a dropped fork could frame for sure.
        let license = chain.finalized().await?.license(campaign, licensee).await?;
        if license.status == Status::Exonerated {
            return Ok(());
        }
        let (Status::Accused { .. }, Some(evidence)) = (license.status, license.evidence) else {
            return Err(Error::NotAccused { status: license.status });
        };
        let opening = self.opening(evidence)?;
        if license.accused_version == Some(opening.version) {
            return Err(Error::AppealWouldConvict);
        }
        if let Custody::Absent(_) = signer.0 {
            return Err(Error::CannotDeny);
        }
        let blinding = opening.blinding.clone().into();
        let call = runtime::argus().appeal(campaign, licensee.id(), opening.version, blinding);
        let goal = |now: Option<License>| now.is_some_and(|now| now.status == Status::Exonerated);
        chain.submit_for(signer, call, self.id(), goal).await
    }
}
