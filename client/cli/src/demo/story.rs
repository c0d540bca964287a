//! One campaign from start to finish, played through the public library.

use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use argus_client::{
    ARG, Arg, Campaign, Chain, Error, Inbox, Informer, Licensee, Owner, Reveal, Service, Sponsor,
    Status, Store, Terms, Ticket,
};
use futures::future::try_join_all;
use tokio::sync::mpsc;
use tokio::try_join;

use super::cast::Cast;
use super::hiding::Hiding;
use super::outcome::Outcome;
use super::{Narrator, leak};

/// The licensee whose copy leaks, and the one who is framed.
pub const LEAKER: usize = 0;
const FRAMED: usize = 1;

/// The periods that the story takes with a small file, with the three that a pledge has to leave, and one to spare.
const PERIODS: u32 = 7;

/// Assembling and reading all the copies takes up to this many times as long as marking one.
const WORK_FACTOR: u32 = 8;

pub struct Story<'a> {
    chain: Chain,
    narrator: &'a Narrator,
    folder: &'a Path,
    cast: Cast,
    owner: Owner,
    campaign: Campaign,
}

impl<'a> Story<'a> {
    /// Shares `file`, which takes `pace` to mark, and keeps all that is made in `folder`.
    pub async fn play(
        chain: Chain,
        narrator: &'a Narrator,
        folder: &'a Path,
        file: &Path,
        pace: Duration,
    ) -> Result<Outcome> {
        let terms = terms(&chain, pace).await?;
        let cast = Cast::assemble(&chain, &terms).await?;

        narrator.scene(&format!("The owner shares {}", file.display()));
        let store = store(folder, "owner")?;
        let owner = Owner::new(chain.clone(), cast.owner.clone(), store.clone());
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let campaign = owner
            .create_campaign(file, terms, &format!("http://{}", listener.local_addr()?))
            .await?;
        let inbox = Inbox::open(folder.join("tips"))?;
        let service = Service::start(chain.clone(), &store, campaign.id, listener).await?;
        let _service = service.taking_tips(inbox.clone());
        narrator.tell(&format!(
            "Campaign {} has {} periods of {} blocks. Its service is at {}.",
            campaign.id, terms.periods, terms.period_length, campaign.url
        ));

        let story = Self { chain, narrator, folder, cast, owner, campaign };
        story.grant().await?;
        let copies = story.deliver().await?;
        let leak = story.leak(&copies[LEAKER]).await?;
        let hiding = Hiding {
            narrator,
            cast: &story.cast,
            owner: &story.owner,
            informer: story.informer(1)?,
            campaign: story.campaign.id,
        };
        let hidden = hiding.tip(&leak, &inbox).await?;
        narrator.scene(
            "Informer 1 finds the first leak. Meanwhile, the owner tries to frame licensee 2",
        );
        try_join!(story.report(&leak, 0), story.frame())?;
        let (_, _, seen) =
            try_join!(story.appeal(), story.report(&leak, 1), story.report_through_sponsor(&leak))?;
        story.steal(seen).await?;
        story.convict().await?;
        let traced = hiding.trace(file, &hidden).await?;
        story.pay_out().await?;
        let outcome = Outcome::read(&story.chain, story.campaign, story.cast, copies, leak).await?;
        Ok(outcome.with_traced(traced))
    }

    async fn grant(&self) -> Result<()> {
        let licensees = [0, 1, 2].map(|index| self.cast.licensee(index));
        self.owner.grant_all(self.campaign.id, &licensees, || ()).await?;
        let Terms { versions, bounty, .. } = self.campaign.terms;
        self.narrator.tell(&format!(
            "Three licenses are granted, each with {versions} versions and {} locked.",
            Arg(bounty)
        ));
        Ok(())
    }

    async fn deliver(&self) -> Result<Vec<PathBuf>> {
        self.narrator.scene("Each licensee draws a version, by oblivious transfer and PIR");
        let copies = try_join_all((0..3).map(async |index| {
            let licensee = self.licensee(index)?;
            licensee.accept(self.campaign.id).await?;
            let name = |extension: &str| {
                self.folder.join(format!("licensee-{}", index + 1)).with_extension(extension)
            };
            anyhow::Ok(licensee.fetch_to(self.campaign.id, None, name).await?.path)
        }))
        .await?;
        self.narrator
            .tell("All three have a marked copy. The owner cannot tell which versions they are.");
        Ok(copies)
    }

    async fn leak(&self, copy: &Path) -> Result<PathBuf> {
        let (copy, folder) = (copy.to_owned(), self.folder.to_owned());
        let leaked = tokio::task::spawn_blocking(move || leak::publish(&copy, &folder)).await??;
        self.narrator.scene(&format!("Licensee 1 leaks their copy, {}", leaked.how));
        Ok(leaked.path)
    }

    async fn report(&self, leak: &Path, index: usize) -> Result<()> {
        self.inform(&self.informer(index)?, leak, &format!("Informer {}", index + 1)).await
    }

    /// Returns the reveal that the sponsor submitted, which anyone could have seen.
    async fn report_through_sponsor(&self, leak: &Path) -> Result<Reveal> {
        let (hand_over, mut tickets) = mpsc::unbounded_channel();
        let informing = async {
            let (account, store) =
                (self.cast.informers[2].account(), store(self.folder, "informer-3")?);
            // The sponsor listens until the informer is gone, so no ticket is lost.
            let informer = Informer::sponsored(self.chain.clone(), account, store, move |ticket| {
                drop(hand_over.send(ticket))
            });
            self.inform(&informer, leak, "Informer 3, who has no funds and uses a sponsor,").await
        };
        let sponsoring = async {
            let sponsor = Sponsor::new(self.chain.clone(), self.cast.sponsor.clone());
            let mut seen = None;
            while let Some(ticket) = tickets.recv().await {
                match (sponsor.submit(&ticket).await, ticket) {
                    (Ok(()), Ticket::Reveal(reveal)) => seen = Some(reveal),
                    // The informer follows a ticket that came too late with a new one.
                    (Ok(()) | Err(Error::Refused { .. }), _) => (),
                    (Err(error), _) => return Err(error.into()),
                }
            }
            Ok(seen)
        };
        let ((), seen) = try_join!(informing, sponsoring)?;
        seen.context("the sponsor submitted no reveal")
    }

    async fn inform(&self, informer: &Informer, leak: &Path, name: &str) -> Result<()> {
        let report = informer.report(&informer.identify(leak).await?).await?;
        self.narrator.tell(&format!(
            "{name} reports it as rank {}, and is paid {} at once.",
            report.rank,
            Arg(report.b1)
        ));
        Ok(())
    }

    /// The owner knows every mark, and can only guess which one the licensee holds.
    async fn frame(&self) -> Result<()> {
        let guess = rand::random_range(0..self.campaign.terms.versions);
        let mark = self.owner.mark(self.campaign.id, self.cast.licensee(FRAMED), guess).await?;
        let informer = self.owner_as_informer()?;
        informer.report(&informer.identify_mark(mark).await?).await?;
        self.narrator.tell(&format!(
            "The owner guesses version {guess}, and accuses licensee 2 of leaking it."
        ));
        Ok(())
    }

    async fn appeal(&self) -> Result<()> {
        self.narrator.scene("Licensee 2 appeals, and two more informers find the leak");
        match self.licensee(FRAMED)?.appeal(self.campaign.id).await {
            Err(Error::AppealWouldConvict) => bail!(
                "the owner guessed right, which happens once in {} runs; run the demo again",
                self.campaign.terms.versions
            ),
            result => result?,
        }
        let bond = Arg(self.campaign.terms.owner_bond);
        self.narrator.tell(&format!(
            "Licensee 2 proves that it is not theirs, is exonerated, and gets the owner's bond of {bond}."
        ));
        Ok(())
    }

    async fn steal(&self, seen: Reveal) -> Result<()> {
        self.narrator.scene("A thief replays informer 3's reveal");
        let thief = Sponsor::new(self.chain.clone(), self.cast.thief.clone());
        let diverted = Reveal { beneficiary: self.cast.thief.account(), ..seen.clone() };
        for (how, reveal) in [("As it is", seen), ("In the thief's own name", diverted)] {
            match thief.submit(&Ticket::Reveal(reveal)).await {
                Err(Error::Refused { name, .. }) => {
                    self.narrator.tell(&format!("{how}, the chain refuses it: {name}."))
                }
                Err(error) => return Err(error.into()),
                Ok(()) => bail!("the chain accepted a replayed reveal"),
            }
        }
        Ok(())
    }

    async fn convict(&self) -> Result<()> {
        self.narrator.scene("Licensee 1 has no appeal that could win");
        let leaker = self.cast.licensee(LEAKER);
        if let Status::Accused { deadline } =
            self.chain.finalized().await?.license(self.campaign.id, leaker).await?.status
        {
            self.chain.wait_for(deadline + 1).await?;
        }
        self.owner.confirm_guilty(self.campaign.id, leaker).await?;
        let bond = Arg(self.campaign.terms.licensee_bond);
        self.narrator.tell(&format!(
            "The window passes. Licensee 1 is convicted, and pays the owner a bond of {bond}."
        ));
        Ok(())
    }

    async fn pay_out(&self) -> Result<()> {
        let (id, end) = (self.campaign.id, self.campaign.calendar.end());
        self.narrator.scene(&format!("The campaign runs until block {end}"));
        self.chain.wait_for(end).await?;

        // Informer 3 can afford a fee by now.
        let claims = (0..3).map(async |index| {
            anyhow::Ok(self.informer(index)?.claim(id, self.cast.licensee(LEAKER)).await?)
        });
        let framing = async {
            anyhow::Ok(self.owner_as_informer()?.claim(id, self.cast.licensee(FRAMED)).await?)
        };
        let (paid, _) = try_join!(try_join_all(claims), framing)?;
        self.narrator.tell(&format!("The informers claim another {} each.", Arg(paid[0])));

        try_join_all((0..3).map(|index| self.owner.settle(id, self.cast.licensee(index)))).await?;
        self.narrator.tell("The owner settles all three licenses, and gets the rest back.");
        Ok(())
    }

    fn licensee(&self, index: usize) -> Result<Licensee> {
        let store = store(self.folder, &format!("licensee-{}", index + 1))?;
        Ok(Licensee::new(self.chain.clone(), self.cast.licensees[index].clone(), store))
    }

    fn informer(&self, index: usize) -> Result<Informer> {
        let store = store(self.folder, &format!("informer-{}", index + 1))?;
        Ok(Informer::new(self.chain.clone(), self.cast.informers[index].clone(), store))
    }

    fn owner_as_informer(&self) -> Result<Informer> {
        Ok(Informer::new(self.chain.clone(), self.cast.owner.clone(), store(self.folder, "owner")?))
    }
}

/// The paper's versions and bounty, with as few and as short periods as the story fits in.
async fn terms(chain: &Chain, pace: Duration) -> Result<Terms> {
    let shortest = chain.finalized().await?.shortest().await?;
    let work = u32::try_from((pace * WORK_FACTOR).as_secs())?;
    Ok(Terms {
        versions: 10_000,
        periods: PERIODS + work / shortest.period_length,
        period_length: shortest.period_length,
        appeal_window: shortest.appeal_window.max(20),
        bounty: 1_000_000 * ARG,
        guaranteed: 1_000_000 * ARG,
        ranks: 20,
        owner_bond: 50_000 * ARG,
        licensee_bond: 250_000 * ARG,
    })
}

fn store(folder: &Path, role: &str) -> Result<Store> {
    Ok(Store::open(folder.join("stores").join(role))?)
}
