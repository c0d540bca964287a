//! `argus report` and `argus claim`

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use argus_client::{
    Account, Arg, CampaignId, Chain, Error, Informer, Leak, Progress, Reward, Signer, Standing,
};
use serde_json::{Value, json};

use crate::consent::{self, Consent, LastDeposit};
use crate::duration::Blocks;
use crate::options::{Hosts, Role};
use crate::output::{self, Output, amount_json, note};
use crate::wallet::unless_printed;

const MAX_FOLDER_ENTRIES: usize = 100_000;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus report found.jpg
  argus report downloads --mirror https://example.org/copy --dry-run
  argus report found.jpg --sponsored $BOB | argus sponsor")]
pub struct Report {
    /// The leak as it was found, or a folder to search for leaks
    path: PathBuf,
    /// Show whose copy it is and the reward, and send nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    consent: Consent,
    #[command(flatten)]
    last_deposit: LastDeposit,
    #[command(flatten)]
    hosts: Hosts,
    #[command(flatten)]
    payee: Payee,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  argus claim 0")]
pub struct Claim {
    campaign: CampaignId,
    #[command(flatten)]
    payee: Payee,
}

#[derive(clap::Args)]
struct Payee {
    /// Use no key and no funds: be paid at this address, and print tickets for `argus sponsor`
    #[arg(long, value_name = "ADDRESS", conflicts_with_all = ["key_file", "print", "account"])]
    sponsored: Option<Account>,
    #[command(flatten)]
    role: Role,
}

impl Report {
    pub async fn run(self, out: Output) -> Result<()> {
        let sources = self.hosts.sources()?;
        let informer = self.payee.informer(out).await?.0.with_sources(sources);
        let informer = informer.on_last_deposit(move |hold| self.last_deposit.allows(hold));
        let (leaks, located) = match self.path.is_dir() {
            true => (search(&informer, &self.path).await?, None),
            false => self.first_matches(&informer).await?,
        };
        self.show(out, &informer, &leaks).await?;
        if self.dry_run {
            return Ok(());
        }
        if self.payee.sponsored.is_none() && self.payee.role.signing.sends() {
            self.consent.ask("Report, for a small fee and a deposit that comes back")?;
        }

        // The rest of the chain is searched while the first reports are on their way.
        let the_rest = async {
            let Some(located) = &located else { return Ok(()) };
            let others = informer.others(located).await?.into_iter();
            let others = Vec::from_iter(others.map(|leak| (self.path.clone(), leak)));
            if !others.is_empty() {
                warn_of_decoys(leaks.len() + others.len(), &self.path);
            }
            self.show(out, &informer, &others).await?;
            self.report(out, &informer, &others).await
        };
        let (first, rest) = tokio::join!(self.report(out, &informer, &leaks), the_rest);
        first.and(rest)
    }

    /// Every license that has the file's mark. If its locator leads to some, only those, and the best of them.
    async fn first_matches(
        &self,
        informer: &Informer,
    ) -> Result<(Vec<(PathBuf, Leak)>, Option<Leak>)> {
        let path = &self.path;
        let found = async {
            let mark = Informer::read_mark(path).await?;
            let located = if self.dry_run { None } else { informer.locate(mark.clone()).await? };
            let best = match located.clone() {
                Some(located) => located,
                None => informer.identify_mark(mark).await?,
            };
            Ok((with_rivals(path, best), located))
        };
        let found = found.await;
        if matches!(found, Err(Error::NoMark { .. } | Error::UnknownMark)) {
            note!(
                "If its mark was spoiled, the owner can still trace it, and may pay for it:\n  \
                 argus tip {path:?} --campaign NUMBER\n`argus status` lists the campaigns."
            );
        }
        Ok(found?)
    }

    async fn show(
        &self,
        out: Output,
        informer: &Informer,
        leaks: &[(PathBuf, Leak)],
    ) -> Result<()> {
        for (path, leak) in leaks {
            let Reward { rank, b1, b2, .. } = informer.reward(leak).await?;
            let (campaign, licensee) = (leak.campaign.id, leak.licensee);
            let text = format!(
                "{path:?} is the copy of {licensee} in campaign {campaign}.\n\
                 Rank {rank} earns {} at once, and up to {} at the end.",
                Arg(b1),
                Arg(b2)
            );
            match self.dry_run {
                true => {
                    let mut json = leak_json(path, leak, rank, b1);
                    json["b2"] = amount_json(b2);
                    out.result(text, json)?;
                }
                false => note!("{text}"),
            }
        }
        Ok(())
    }

    async fn report(
        &self,
        out: Output,
        informer: &Informer,
        leaks: &[(PathBuf, Leak)],
    ) -> Result<()> {
        let failures = RefCell::new(Vec::new());
        let done = |index: usize, standing: Result<Standing, Error>| {
            let (path, leak) = &leaks[index];
            let told = standing.map_err(Into::into).and_then(|it| self.tell(out, path, leak, it));
            failures.borrow_mut().extend(told.with_context(|| format!("{path:?}")).err());
        };
        informer.report_all(&Vec::from_iter(leaks.iter().map(|(_, it)| it.clone())), done).await?;
        let mut failures = failures.into_inner().into_iter();
        let first = failures.next();
        failures.for_each(|other| output::error(&other));
        first.map_or(Ok(()), Err)
    }

    fn tell(&self, out: Output, path: &Path, leak: &Leak, standing: Standing) -> Result<()> {
        let (id, end) = (leak.campaign.id, leak.campaign.calendar.end());
        match standing {
            Standing::Reported(report) => {
                let text = format!("rank {}, paid {}", report.rank, Arg(report.b1));
                self.payee.result(out, text, leak_json(path, leak, report.rank, report.b1))?;
                note!("From block {end}, `argus claim {id}` or `argus watch` collects the rest.");
            }
            Standing::Committed { reveal_from } => note!(
                "Campaign {id}: committed, but its reveal is due only from block {reveal_from}. \
                 Keep `argus watch` running, or report the file again then."
            ),
            Standing::NotWorthIt => {
                note!("Campaign {id}: left out, as it pays less than the fees.")
            }
            _ => note!(
                "Campaign {id}: left out, as it would lock the last deposit for more than a day. \
                 --last-deposit allows that."
            ),
        }
        Ok(())
    }
}

fn leak_json(path: &Path, leak: &Leak, rank: u32, b1: u128) -> Value {
    json!({
        "file": path.to_string_lossy(),
        "campaign": leak.campaign.id,
        "licensee": leak.licensee,
        "rank": rank,
        "b1": amount_json(b1),
    })
}

/// Each license that has the mark of the file at `path`.
fn with_rivals(path: &Path, best: Leak) -> Vec<(PathBuf, Leak)> {
    let leaks = Vec::from_iter(best.with_rivals().map(|leak| (path.to_owned(), leak)));
    warn_of_decoys(leaks.len(), path);
    leaks
}

fn warn_of_decoys(count: usize, path: &Path) {
    if count > 1 {
        note!(
            "{count} licenses list the mark of {path:?}. All but one are decoys; nothing says which."
        );
    }
}

/// One file for each license that has leaked into `folder`.
async fn search(informer: &Informer, folder: &Path) -> Result<Vec<(PathBuf, Leak)>> {
    let files = files_under(folder)?;
    let (mut leaks, mut licenses, mut unmarked) = (Vec::new(), BTreeSet::new(), 0);
    let bar = output::progress_bar("files", files.len());
    for path in bar.wrap_iter(files.into_iter()) {
        match informer.identify(&path).await.map(|best| with_rivals(&path, best)) {
            Ok(found) => leaks.extend(
                found.into_iter().filter(|(_, it)| licenses.insert((it.campaign.id, it.licensee))),
            ),
            Err(Error::NoMark { .. } | Error::Content(_)) => unmarked += 1,
            Err(error @ (Error::Node { .. } | Error::OtherChain { .. })) => {
                return Err(error.into());
            }
            Err(error) => bar.suspend(|| note!("{path:?} is skipped: {error}")),
        }
    }
    drop(bar);
    note!("Files without a readable mark: {unmarked}.");
    ensure!(!leaks.is_empty(), "no file in {} is a licensed copy", folder.display());
    Ok(leaks)
}

/// Links are not followed, and hidden files are left out.
fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut folders, mut seen) = (Vec::new(), vec![folder.to_owned()], 0);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).with_context(|| format!("{folder:?}"))? {
            let entry = entry?;
            seen += 1;
            ensure!(seen <= MAX_FOLDER_ENTRIES, "a folder may hold {MAX_FOLDER_ENTRIES} files");
            match entry.file_type()? {
                _ if entry.file_name().as_encoded_bytes().starts_with(b".") => (),
                kind if kind.is_dir() => folders.push(entry.path()),
                kind if kind.is_file() => files.push(entry.path()),
                _ => (),
            }
        }
    }
    files.sort();
    Ok(files)
}

impl Claim {
    pub async fn run(self, out: Output) -> Result<()> {
        let Self { campaign, payee } = self;
        let (informer, chain, account) = payee.informer(out).await?;
        let state = chain.finalized().await?;
        let is_over = state.block() >= state.campaign(campaign).await?.calendar.end();
        let reports = state.reports_by(campaign, account).await?;
        if state.pledge(campaign, account).await?.is_some() {
            match unless_printed(informer.collect_pledge(campaign).await)? {
                Some(Some(paid)) => {
                    let text = format!("paid the pledge of {}", Arg(paid));
                    payee.result(out, text, json!({ "pledge": amount_json(paid) }))?;
                }
                Some(None) => {
                    ensure!(is_over && !reports.is_empty(), "no accusation has followed the pledge")
                }
                None => (),
            }
            if !is_over || reports.is_empty() {
                return Ok(());
            }
        }
        ensure!(!reports.is_empty(), "{account} has no report in campaign {campaign}");
        for (licensee, _) in reports {
            if let Some(paid) = unless_printed(informer.claim(campaign, licensee).await)? {
                let text = format!("paid {} for reporting {licensee}", Arg(paid));
                payee.result(
                    out,
                    text,
                    json!({ "licensee": licensee, "b2": amount_json(paid) }),
                )?;
            }
        }
        Ok(())
    }
}

impl Payee {
    async fn informer(&self, out: Output) -> Result<(Informer, Chain, Account)> {
        let ((account, informer), chain) = match self.sponsored {
            None => {
                let new = |chain, signer: Signer, store| {
                    (signer.account(), Informer::new(chain, signer, store))
                };
                self.role.play(out, new).await?
            }
            Some(account) => {
                let (store, chain) = (self.role.folder.unlock()?, self.role.node.connect().await?);
                let hand_over = move |ticket: argus_client::Ticket| {
                    if let Err(error) = out.result(&ticket, json!({ "ticket": ticket.to_string() }))
                    {
                        note!("cannot print a ticket for the sponsor: {error}");
                    }
                };
                ((account, Informer::sponsored(chain.clone(), account, store, hand_over)), chain)
            }
        };
        Ok((informer.on_progress(show), chain, account))
    }

    /// As text, standard output is kept for a sponsor's tickets.
    fn result(&self, out: Output, text: String, json: Value) -> Result<()> {
        match self.sponsored {
            Some(_) if !out.json => note!("{text}"),
            _ => out.result(text, json)?,
        }
        Ok(())
    }
}

pub fn show(progress: Progress) {
    match progress {
        Progress::Holding(hold) => consent::announce(hold),
        Progress::Waiting { campaign, until, blocks } => note!(
            "Campaign {campaign}: the reveal follows once block {until} is final, in about {}.",
            Blocks(blocks)
        ),
        Progress::Queued { campaign } => {
            note!("Campaign {campaign}: waiting for an earlier report to give its deposit back.");
        }
        Progress::Missed { period } => note!("The report of period {period} did not get through."),
        _ => (),
    }
}
