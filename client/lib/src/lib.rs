//! The roles of an Argus campaign, over a node's RPC.
//!
//! | the paper's protocol | here |
//! |---|---|
//! | Initiate | [`Owner::create_campaign`], [`Owner::grant`] |
//! | ShareData | [`Service`], [`Licensee::accept`], [`Licensee::fetch`] |
//! | ReportPiracy | [`Informer::identify`], [`Informer::report`] |
//! | Appeal | [`Licensee::appeal`] |
//! | ClaimBounty | [`Informer::claim`], [`Owner::settle`] |
//! | ConfirmInfringer | [`Owner::confirm_guilty`] |
//!
//! A leak with no readable mark is paid for through [`Informer::tip`] and [`Owner::pledge`].
//!
//! A [`Watcher`] does for months whatever falls due in any of these roles.
//!
//! ```no_run
//! use argus_client::{Arg, Chain, Informer, Signer, Store};
//!
//! # async fn story() -> Result<(), argus_client::Error> {
//! let chain = Chain::connect("ws://127.0.0.1:9944").await?;
//! let informer = Informer::new(chain, Signer::from_uri("//Eve")?, Store::open("argus-data")?);
//!
//! let leak = informer.identify("found.jpg").await?;
//! let report = informer.report(&leak).await?;
//! println!("rank {}, paid {}", report.rank, Arg(report.b1));
//! # Ok(()) }
//! ```
//!
//! Every method that sends a call first tries it on the node, so that a refusal costs no fee, and
//! returns once the call is final. The node is trusted to say what is final. After a crash at any
//! point, calling the method again finishes its job, and does nothing twice.

mod account;
mod amount;
mod chain;
mod downloads;
mod error;
#[cfg(feature = "fuzz")]
#[doc(hidden)]
pub mod fuzz;
mod informer;
mod licensee;
mod owner;
mod service;
mod signer;
mod sponsor;
mod stage;
mod store;
mod tip;
mod watch;

pub use account::Account;
pub use amount::Arg;
pub use argus_primitives::{
    APPEAL_RESERVE, ARG, Balance, BlockNumber, Calendar, CampaignId, Commitment, Node, Schedule,
    Terms, TermsError, Token,
};
#[doc(inline)]
pub use argus_watermark::tip::Preview;
#[doc(inline)]
pub use argus_watermark::tracing::{Colluders, Untraced};
pub use argus_watermark::{Fidelity, Mark, Outcome, Strength, Unmarked};
pub use chain::{
    Campaign, Chain, Description, Funds, License, Notice, Pledge, Report, Shortest, State, Status,
    UnsignedCall,
};
pub use downloads::{Availability, PublicFiles, Sources};
pub use error::Error;
pub use informer::{Informer, Leak, Progress, Reward, SentTip, Standing};
pub use licensee::{LicensedCopy, Licensee, SavedCopy};
pub use owner::{Leaker, Owner, Sealed, Trace};
pub use service::Service;
pub use signer::{Scheme, Signer};
pub use sponsor::{Hold, Reveal, Sponsor, Ticket};
pub use stage::Stage;
pub use store::Store;
pub use tip::{Inbox, Tip};
pub use watch::{Event, Health, Watcher};

/// Runs heavy computation off the async threads.
async fn compute<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    match tokio::task::spawn_blocking(work).await.map_err(|error| error.try_into_panic()) {
        Ok(result) => result,
        Err(Ok(panic)) => std::panic::resume_unwind(panic),
        // Only a runtime that is shutting down cancels the task, and it drops this future too.
        Err(Err(_)) => std::future::pending().await,
    }
}
