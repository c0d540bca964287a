//! Announcing the tips that an owner's service has saved.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::time::Duration;

use super::{Event, Task, Watcher};
use crate::compute;
use crate::tip::Part;

const INTERVAL: Duration = Duration::from_secs(5);

impl Watcher {
    pub(super) async fn announce_tips(&self) -> Infallible {
        let Some(inbox) = &self.inbox else { return std::future::pending().await };
        let mut known = BTreeSet::new();
        loop {
            let inbox = inbox.clone();
            let listed = compute(move || {
                let with_file = |(campaign, informer, folder): (_, _, std::path::PathBuf)| {
                    let has_file =
                        [Part::File, Part::Place].iter().any(|it| folder.join(it.name()).exists());
                    (campaign, informer, folder, has_file)
                };
                inbox.folders().map(|all| BTreeSet::from_iter(all.into_iter().map(with_file)))
            });
            let announced = listed.await.map(|now| {
                for &(campaign, informer, _, has_file) in now.difference(&known) {
                    self.tell(Event::Tip { campaign, informer, has_file });
                }
                known = now;
            });
            self.conclude(Task::Mail, announced);
            tokio::time::sleep(INTERVAL).await;
        }
    }
}
