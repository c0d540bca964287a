//! `argus watch`

mod hook;

use std::net::{SocketAddr, TcpListener};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use argus_client::{Account, Chain, Error, Event, Health, Inbox, Signer, Watcher};
use serde_json::{Value, json};

use crate::key::Key;
use crate::options::{Folder, Hosts, Node};
use crate::output::{Output, amount_json};
use hook::Hook;

const RETRY_INTERVAL: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus watch
  argus watch --account $BOB --listen 127.0.0.1:9956
  argus watch --node wss://one.example.org,wss://two.example.org --on-event ./notify")]
pub struct Args {
    /// Use no key: only defend, and warn if the store lacks an opening of this account
    #[arg(long, value_name = "ADDRESS", conflicts_with = "key_file")]
    account: Option<Account>,
    /// A program to run for each event. It gets no arguments, and the event as JSON on its input
    #[arg(long, value_name = "PROGRAM")]
    on_event: Option<PathBuf>,
    /// Announce the tips that `argus owner serve --tips` saves in this folder
    #[arg(long, value_name = "FOLDER")]
    tips: Option<PathBuf>,
    /// Serve /health and /metrics, at 127.0.0.1:9956 unless an address follows
    #[arg(long, value_name = "IP:PORT", num_args = 0..=1, default_missing_value = "127.0.0.1:9956")]
    listen: Option<SocketAddr>,
    #[command(flatten)]
    hosts: Hosts,
    #[command(flatten)]
    node: Node,
    #[command(flatten)]
    key: Key,
    #[command(flatten)]
    folder: Folder,
}

impl Args {
    pub async fn run(self, out: Output) -> Result<()> {
        let signer = match self.account {
            Some(account) => Some(Signer::absent(account)),
            None => self.key.signer_if_given()?,
        };
        let (store, sources) = (self.folder.unlock()?, self.hosts.sources()?);
        let listener = self.listen.map(|address| {
            TcpListener::bind(address).with_context(|| format!("cannot listen on {address}"))
        });
        let (listener, health) = (listener.transpose()?, Health::default());

        let inbox = self.tips.as_ref().map(Inbox::open).transpose()?;
        let hook = self.on_event.clone().map(Hook::start);
        let tell = move |event: Event| {
            let time = humantime::format_rfc3339_seconds(SystemTime::now());
            let mut json = event_json(&event);
            (json["time"], json["message"]) = (time.to_string().into(), event.to_string().into());
            if let Some(hook) = &hook {
                hook.run(&json);
            }
            // A log that cannot be written is no reason to miss an appeal.
            let _ = out.result(format!("{time}  {event}"), json);
        };
        let watch = async {
            let chain = self.connect(&tell).await?;
            let watcher = match signer {
                Some(signer) => Watcher::new(chain, signer, store, sources, tell),
                None => Watcher::keyless(chain, store, tell),
            };
            let watcher = inbox.into_iter().fold(watcher, Watcher::with_inbox);
            let Err(error) = watcher.with_health(health.clone()).run().await;
            Err(error.into())
        };
        match listener {
            None => watch.await,
            Some(listener) => tokio::select! {
                ended = watch => ended,
                error = health.serve(listener) => Err(error.into()),
            },
        }
    }

    /// A service may well start before its node does.
    async fn connect(&self, tell: impl Fn(Event)) -> Result<Chain> {
        let mut has_told = false;
        loop {
            match self.node.connect().await.map_err(anyhow::Error::downcast) {
                Ok(chain) => return Ok(chain),
                Err(Ok(error @ (Error::Unreachable { .. } | Error::Node { .. }))) => {
                    if !std::mem::replace(&mut has_told, true) {
                        tell(Event::Failed { campaign: None, error });
                    }
                    tokio::time::sleep(RETRY_INTERVAL).await;
                }
                Err(error) => return Err(error.map_or_else(|other| other, Into::into)),
            }
        }
    }
}

fn event_json(event: &Event) -> Value {
    match event {
        Event::Watching { account } => json!({ "event": "watching", "account": account }),
        Event::Stalled { block } => json!({ "event": "stalled", "block": block }),
        Event::LowFunds { free, needed } => {
            json!({ "event": "low_funds", "free": amount_json(*free), "needed": amount_json(*needed) })
        }
        Event::Accused { campaign, deadline } => {
            json!({ "event": "accused", "campaign": campaign, "deadline": deadline })
        }
        Event::Exonerated { campaign } => json!({ "event": "exonerated", "campaign": campaign }),
        Event::Convicted { campaign, licensee } => {
            json!({ "event": "convicted", "campaign": campaign, "licensee": licensee })
        }
        Event::Reported { campaign, licensee, report } => json!({
            "event": "reported", "campaign": campaign, "licensee": licensee,
            "rank": report.rank, "b1": amount_json(report.b1),
        }),
        Event::Claimed { campaign, licensee, paid } => json!({
            "event": "claimed", "campaign": campaign, "licensee": licensee, "b2": amount_json(*paid),
        }),
        Event::Settled { campaign, licensee } => {
            json!({ "event": "settled", "campaign": campaign, "licensee": licensee })
        }
        Event::Cleared { campaign, period } => {
            json!({ "event": "cleared", "campaign": campaign, "period": period })
        }
        Event::Failed { campaign, .. } => json!({ "event": "failed", "campaign": campaign }),
        Event::WatchingStore => json!({ "event": "watching", "account": null }),
        Event::Defending { campaign, licensee } => {
            json!({ "event": "defending", "campaign": campaign, "licensee": licensee })
        }
        Event::DeniedEarly { campaign, licensee } => {
            json!({ "event": "denied_early", "campaign": campaign, "licensee": licensee })
        }
        Event::ForkDropped { campaign, licensee } => {
            json!({ "event": "fork_dropped", "campaign": campaign, "licensee": licensee })
        }
        Event::Holding(hold) => json!({
            "event": "holding", "campaign": hold.campaign,
            "deposit": amount_json(hold.deposit), "until": hold.until,
        }),
        Event::Tip { campaign, informer, has_file } => {
            json!({ "event": "tip", "campaign": campaign, "informer": informer, "has_file": has_file })
        }
        Event::PledgeSettled { campaign, informer, amount, is_paid } => json!({
            "event": "pledge_settled", "campaign": campaign, "informer": informer,
            "amount": amount_json(*amount), "paid": is_paid,
        }),
        _ => json!({ "event": "other" }),
    }
}
