//! The role that finds a leak and is paid for reporting it.

mod leak;
mod plan;
mod report;
mod tip;

use std::path::Path;

use leak::Reach;
pub use leak::{Leak, Reward};
pub(crate) use report::Manner;
pub use report::Standing;
pub use tip::SentTip;

use crate::{
    Account, Balance, BlockNumber, CampaignId, Chain, Error, Hold, Mark, PublicFiles, Report,
    Signer, Sources, Sponsor, State, Store, Ticket, compute,
};

/// How many blocks a claim waits for its sponsor.
const SPONSOR_PATIENCE: BlockNumber = 600;

/// Identifies a leaked copy, reports it, and claims the bounty. The owner is never asked.
pub struct Informer {
    chain: Chain,
    account: Account,
    store: Store,
    files: PublicFiles,
    courier: Courier,
    progress: Box<dyn Fn(Progress) + Send + Sync>,
    may_cripple: Box<dyn Fn(Hold) -> bool + Send + Sync>,
    deposits: plan::Deposits,
}

/// Who takes an informer's calls to the chain.
enum Courier {
    Itself(Box<Sponsor>),
    Sponsor(Box<dyn Fn(Ticket) + Send + Sync>),
}

/// What a report is waiting for. One takes from a few blocks to two periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// The commitment is on its way. The token stays here until block `reveal_from` is final.
    Committed {
        /// The period of the commitment.
        period: u32,
        /// The first block of the next period.
        reveal_from: BlockNumber,
    },
    /// The commitment or its reveal did not get through in time, so the report starts over.
    Missed {
        /// The period of the commitment.
        period: u32,
    },
    /// A commitment is about to be sent, and will lock this.
    Holding(Hold),
    /// A report is committed, and has nothing to do until its reveal.
    Waiting {
        /// The campaign of the report.
        campaign: CampaignId,
        /// The block that has to be final first.
        until: BlockNumber,
        /// How many blocks away that is.
        blocks: BlockNumber,
    },
    /// A report waits for the deposit of an earlier one to come back.
    Queued {
        /// The campaign of the report.
        campaign: CampaignId,
    },
}

impl Informer {
    /// An informer who pays their own fees. `store` keeps manifests, and each mark until its report is done.
    pub fn new(chain: Chain, signer: Signer, store: Store) -> Self {
        let account = signer.account();
        let courier = Courier::Itself(Box::new(Sponsor::new(chain.clone(), signer)));
        Self::with_courier(chain, account, store, courier)
    }

    /// An informer who needs no funds and no key, only an `account` to be paid in.
    ///
    /// `hand_over` gets each [`Ticket`] when it is safe to publish, and passes it to a [`Sponsor`].
    /// The informer learns from the chain whether it was submitted.
    pub fn sponsored(
        chain: Chain,
        account: Account,
        store: Store,
        hand_over: impl Fn(Ticket) + Send + Sync + 'static,
    ) -> Self {
        Self::with_courier(chain, account, store, Courier::Sponsor(Box::new(hand_over)))
    }

    fn with_courier(chain: Chain, account: Account, store: Store, courier: Courier) -> Self {
        let store = store.on(&chain);
        let files = PublicFiles::new(chain.clone(), store.clone(), Sources::default());
        let (progress, may_cripple) = (Box::new(drop), Box::new(|_| true));
        let deposits = plan::Deposits::default();
        Self { chain, account, store, files, courier, progress, may_cripple, deposits }
    }

    /// Looks for manifests in `sources` too.
    pub fn with_sources(self, sources: Sources) -> Self {
        Self { files: PublicFiles::new(self.chain.clone(), self.store.clone(), sources), ..self }
    }

    /// Has `callback` told what a report is waiting for.
    pub fn on_progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Box::new(callback), ..self }
    }

    /// Has `agrees` asked before a commitment whose hold [is crippling](Hold::is_crippling). Without
    /// its yes, that report ends with [`Error::LastDeposit`].
    pub fn on_last_deposit(self, agrees: impl Fn(Hold) -> bool + Send + Sync + 'static) -> Self {
        Self { may_cripple: Box::new(agrees), ..self }
    }

    /// Reads the mark in `file`, and finds whose copy it is in the public manifests.
    pub async fn identify(&self, file: impl AsRef<Path>) -> Result<Leak, Error> {
        self.identify_mark(Self::read_mark(file).await?).await
    }

    /// Reads the mark in `file`.
    pub async fn read_mark(file: impl AsRef<Path>) -> Result<Mark, Error> {
        let path = file.as_ref().to_owned();
        compute(move || argus_watermark::file::detect(&path)?.ok_or(Error::NoMark { path })).await
    }

    /// Looks only where the mark's locator points, which takes a few megabytes on any chain. Gives what
    /// is there if it is worth reporting at once. That may still be a decoy, so go on to the
    /// [`others`](Self::others) meanwhile.
    pub async fn locate(&self, mark: Mark) -> Result<Option<Leak>, Error> {
        self.store.check_chain()?;
        let Ok(leak) = Leak::find(&self.chain, &self.files, Reach::Located, mark).await else {
            return Ok(None);
        };
        let state = self.chain.best().await?;
        Ok(plan::is_prompt(&leak, state.block(), state.fee().await?).then_some(leak))
    }

    /// Every other license with the mark of a leak that was [located](Self::locate). When they are
    /// reported, each counts as its rival.
    pub async fn others(&self, located: &Leak) -> Result<Vec<Leak>, Error> {
        let known =
            Vec::from_iter(located.clone().with_rivals().map(|it| (it.campaign.id, it.licensee)));
        let all = self.identify_mark(located.mark.clone()).await?.with_rivals();
        let new = all.filter(|it| !known.contains(&(it.campaign.id, it.licensee)));
        Ok(new.map(Leak::found_late).collect())
    }

    /// Finds whose copy has `mark`.
    pub async fn identify_mark(&self, mark: Mark) -> Result<Leak, Error> {
        self.identify_in(None, mark).await
    }

    /// The same in one campaign, which no other can then hold up.
    pub(crate) async fn identify_in(
        &self,
        campaign: Option<CampaignId>,
        mark: Mark,
    ) -> Result<Leak, Error> {
        self.store.check_chain()?;
        Leak::find(&self.chain, &self.files, campaign.map_or(Reach::All, Reach::One), mark).await
    }

    /// What reporting `leak` would earn, unless another report gets in first. If this informer has
    /// reported the license before, it is what that report earns.
    pub async fn reward(&self, leak: &Leak) -> Result<Reward, Error> {
        let (state, campaign) = (self.chain.finalized().await?, &leak.campaign);
        let reports = state.license(campaign.id, leak.licensee).await?.reports;
        let own = state.report(campaign.id, leak.licensee, self.account).await?;
        let rank = own.map_or(reports.saturating_add(1), |report| report.rank);
        let schedule = campaign.terms.schedule()?;
        Ok(Reward { rank, b1: schedule.b1(rank), b2: schedule.b2(rank.max(reports)) })
    }

    /// Collects B2 for the report on `licensee`, once collection is over, and returns the amount.
    pub async fn claim(&self, campaign: CampaignId, licensee: Account) -> Result<Balance, Error> {
        let mut state = self.chain.finalized().await?;
        state.campaign(campaign).await?.ensure_over("a claim", state.block())?;
        let claimed = async |state: &State| {
            let report = state.report(campaign, licensee, self.account).await?;
            let report: Report =
                report.ok_or(Error::NoReport { campaign, licensee, informer: self.account })?;
            Ok::<_, Error>(report.b2)
        };
        if claimed(&state).await?.is_none() {
            self.send(
                Ticket::Claim { campaign, licensee, informer: self.account },
                &["AlreadyClaimed"],
            )
            .await?;
        }

        let patience = state.block().saturating_add(SPONSOR_PATIENCE);
        loop {
            match claimed(&state).await? {
                Some(paid) => return Ok(paid),
                None if state.block() >= patience => return Err(Error::NotSponsored),
                None => state = self.chain.wait_for(state.block() + 1).await?,
            }
        }
    }

    /// Sends a call on its way. The `harmless` refusals are left for the caller to find out from
    /// the chain, as it has to with a sponsor.
    pub(crate) async fn send(&self, ticket: Ticket, harmless: &[&str]) -> Result<(), Error> {
        match &self.courier {
            Courier::Sponsor(hand_over) => hand_over(ticket),
            Courier::Itself(sponsor) => match sponsor.submit(&ticket).await {
                // A report waits for its wallet as it would for a sponsor. A claim has no need to.
                Err(Error::LeftToWallet)
                    if !matches!(ticket, Ticket::Claim { .. } | Ticket::SettlePledge { .. }) => {}
                Err(Error::Forgotten) => (),
                Err(error) if !error.is_refusal(harmless) => return Err(error),
                _ => (),
            },
        }
        Ok(())
    }
}
