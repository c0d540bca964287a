//! `argus watch`

mod hook;

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use anyhow::Result;
use argus_client::{Chain, Error, Event, Watcher};
use serde_json::{Value, json};

use crate::key::Key;
use crate::options::{Folder, Hosts, Node};
use crate::output::{Output, amount_json, note};
use hook::Hook;

const RETRY_INTERVAL: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  argus watch
  argus watch --node wss://one.example.org,wss://two.example.org --on-event ./notify")]
pub struct Args {
    /// A program to run for each event. It gets no arguments, and the event as JSON on its input
    #[arg(long, value_name = "PROGRAM")]
    on_event: Option<PathBuf>,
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
        let (signer, store, sources) =
            (self.key.signer()?, self.folder.unlock()?, self.hosts.sources()?);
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
        let watcher = Watcher::new(self.connect().await?, signer, store, sources, tell);
        let Err(error) = watcher.run().await;
        Err(error.into())
    }

    /// A service may well start before its node does.
    async fn connect(&self) -> Result<Chain> {
        let mut told = false;
        loop {
            match self.node.connect().await {
                Err(error) if matches!(error.downcast_ref(), Some(Error::Unreachable { .. })) => {
                    if !std::mem::replace(&mut told, true) {
                        note!("Waiting, because argus {error}.");
                    }
                    tokio::time::sleep(RETRY_INTERVAL).await;
                }
                result => return result,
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
        _ => json!({ "event": "other" }),
    }
}
