//! What an owner, a stranger or a node can do to keep a watcher from answering.

mod crowding;
mod stalls;
mod upgrades;

use argus_testkit::User;

/// Has `owner` accuse `licensee` of a version that they did not draw in campaign 0.
pub async fn frame(owner: &User, licensee: &User) -> u32 {
    owner.frame(0, &[(licensee.address(), licensee.undrawn(0))]).await
}
