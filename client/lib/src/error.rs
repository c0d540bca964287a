//! What can go wrong, and what to do about it.

use std::io;
use std::path::{Path, PathBuf};

use crate::{Account, Arg, Balance, BlockNumber, CampaignId, Status, TermsError};

/// Why an operation failed. The message names the cause, and [`help`](Self::help) the next step.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum Error {
    #[error("not a mnemonic, a 0x seed or a development name such as //Alice")]
    InvalidKey,
    #[error("not the JSON export of one account from polkadot.js, with a password")]
    InvalidExport,
    #[error("the passphrase is wrong")]
    WrongPassphrase,
    #[error("{account} is a development key, which anyone can sign with, and this chain is live")]
    DevelopmentKey { account: Account },
    #[error("not an SS58 address, or its checksum is wrong")]
    InvalidAddress,
    #[error("not an amount in ARG with at most 12 decimals, such as 1,250.5")]
    InvalidAmount,
    #[error("not a ticket, or not all of one")]
    InvalidTicket,
    #[error("{url:?} is not an http or https address of at most 256 bytes without a query")]
    InvalidUrl { url: String },
    #[error(transparent)]
    Terms(#[from] TermsError),

    #[error("cannot reach a node at {url}: {cause}")]
    Unreachable { url: String, cause: String },
    #[error("the node at {url} does not run an Argus chain that this release knows")]
    NotArgus { url: String },
    #[error("the node failed to answer: {cause}")]
    Node { cause: String },
    /// `name` is the dispatch error's, such as `CannotCoverBounty`.
    #[error("the chain refuses ({name}): {reason}")]
    Refused { name: String, reason: String },
    #[error("{account} cannot pay the fee")]
    CannotPayFee { account: Account },
    #[error("the call was sent, but is not final after {minutes} minutes")]
    NotFinal { minutes: u64 },
    #[error("the call is final, but the node has pruned the record of how it went")]
    Forgotten,
    #[error("this takes the key of {account}")]
    NoKey { account: Account },
    #[error("the chain's runtime has no {what} yet")]
    OlderRuntime { what: &'static str },
    #[error(
        "the chain's runtime has changed {what} in a way that this release cannot read: {cause}"
    )]
    NewerRuntime { what: String, cause: String },
    #[error("the manifest is in block {block}, which the node has pruned")]
    Pruned { block: BlockNumber },
    /// No failure: see [`Signer::wallet`](crate::Signer::wallet).
    #[error("the call was left for a wallet to sign")]
    LeftToWallet,

    #[error("there is no campaign {campaign}")]
    UnknownCampaign { campaign: CampaignId },
    #[error("{licensee} has no license in campaign {campaign}")]
    UnknownLicense { campaign: CampaignId, licensee: Account },
    #[error("campaign {campaign} stopped taking reports at block {closing} (now {now})")]
    Closed { campaign: CampaignId, closing: BlockNumber, now: BlockNumber },
    #[error("{what} is possible from block {from} (now {now})")]
    TooEarly { what: &'static str, from: BlockNumber, now: BlockNumber },
    #[error(
        "the owner has {} free, and a license locks {}, with {licenses} to grant",
        Arg(*free), Arg(*each)
    )]
    CannotCover { each: Balance, licenses: usize, free: Balance },
    #[error("the license is not accepted yet")]
    NotAccepted,
    #[error("there is no accusation to answer: the license is {status}")]
    NotAccused { status: Status },
    #[error(
        "the accusation names the version that this licensee holds, so an appeal would convict"
    )]
    AppealWouldConvict,
    #[error("no block has taken the denial so far, and the node's pool {pool}")]
    NotHeard { pool: String },
    #[error("the chain's runtime has no denial yet, and an appeal takes a key with funds")]
    CannotDeny,
    #[error("{} has no opening of a license that can be accused", store.display())]
    NothingToDefend { store: PathBuf },
    #[error("campaign {campaign} would hold the account's last deposit until block {until}")]
    LastDeposit { campaign: CampaignId, until: BlockNumber },
    #[error("{informer} has not reported {licensee} in campaign {campaign}")]
    NoReport { campaign: CampaignId, licensee: Account, informer: Account },
    #[error("no sponsor has submitted the ticket")]
    NotSponsored,
    #[error("{what} has {len} bytes, and may have {most}")]
    TooLong { what: &'static str, len: usize, most: usize },
    #[error("campaign {campaign} has another title already, which cannot be changed")]
    OtherTitle { campaign: CampaignId },
    #[error("{informer} has no open pledge in campaign {campaign}")]
    NoPledge { campaign: CampaignId, informer: Account },
    #[error("campaign {campaign} has under three periods left, too few for its owner to report in")]
    TooLateToTip { campaign: CampaignId },

    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Content(#[from] argus_watermark::file::FileError),
    #[error("{} carries no readable mark", path.display())]
    NoMark { path: PathBuf },
    #[error("the campaign was not started")]
    Declined,
    #[error("the mark is in no manifest on this chain")]
    UnknownMark,
    #[error("{} is damaged, or from a later release", path.display())]
    DamagedStore { path: PathBuf },
    #[error("{} belongs to another chain", store.display())]
    OtherChain { store: PathBuf },
    #[error("{} is encrypted, and was not unlocked", store.display())]
    Locked { store: PathBuf },
    #[error("{} is not an argus store", path.display())]
    NoStore { path: PathBuf },
    #[error("{} is there already, with other contents", path.display())]
    WouldOverwrite { path: PathBuf },
    #[error("{} does not hold {what} of campaign {campaign}", store.display())]
    NotInStore { store: PathBuf, what: &'static str, campaign: CampaignId },

    #[error("cannot download {url:?}: {cause}")]
    Download { url: String, cause: String },
    #[error("{url:?} leads to a private address, and it is a stranger's text")]
    PrivateAddress { url: String },
    #[error("the owner's service at {url:?} gave no answer: {cause}")]
    Service { url: String, cause: String },
    #[error("the owner's service at {url:?} did not take the tip: {cause}")]
    TipRefused { url: String, cause: String },
    #[error("cannot serve: {cause}")]
    Listen { cause: io::Error },
    #[error("{cause}")]
    Delivery { cause: String },
    #[error("the owner's answer does not open to a properly marked copy")]
    Unopenable,
}

impl Error {
    /// What to do next, where the message does not already say so.
    pub fn help(&self) -> Option<&'static str> {
        Some(match self {
            Self::Unreachable { .. } => {
                "check the address, or start a node with `argus-node --dev`"
            }
            Self::CannotPayFee { .. } => "fund the account; an informer can use a sponsor instead",
            Self::NotFinal { .. } => {
                "it may still go through; check the campaign's status before sending it again"
            }
            Self::Forgotten => "check the campaign's status or the balance before sending it again",
            Self::OlderRuntime { .. } => "its validators have to upgrade it first",
            Self::NewerRuntime { .. } => "upgrade argus",
            Self::Pruned { .. } => {
                "use a node that keeps its blocks, or publish the manifest again"
            }
            Self::NotAccused { status: Status::Normal } => {
                "an accusation that is not final is answered only once half of its window has passed"
            }
            Self::LastDeposit { .. } => "fund the account, or agree to that with --last-deposit",
            Self::CannotCover { .. } => "fund the owner's account; nothing was locked",
            Self::NotSponsored => "a claim has no deadline, so try again with another sponsor",
            Self::TooLateToTip { .. } => "keep the file: a pledge is paid only if a report follows",
            Self::NotAccepted => "accept the license first",
            Self::NoMark { .. } => "try a larger or less edited copy of the leak",
            Self::UnknownMark => "the campaign may be on another chain",
            Self::NotInStore { .. } => {
                "use the folder that was used at the start, or a backup of it"
            }
            Self::DamagedStore { .. } => "restore the folder from a backup, or upgrade argus",
            Self::DevelopmentKey { .. } => "make a key of your own with `argus-node key generate`",
            Self::OtherChain { .. } => "check the node's address, or use a folder for each chain",
            Self::WouldOverwrite { .. } => "nothing was copied; copy to a new folder instead",
            Self::PrivateAddress { .. } => "if you trust the campaign, allow private hosts",
            Self::Download { .. } | Self::Service { .. } => {
                "the owner's service may be down; it is safe to try again"
            }
            Self::Unopenable => {
                "do not ask the owner again or describe the failure: either can give away your version"
            }
            _ => return None,
        })
    }

    pub(crate) fn is_refusal(&self, names: &[&str]) -> bool {
        matches!(self, Self::Refused { name, .. } if names.contains(&name.as_str()))
    }

    pub(crate) fn node(cause: impl std::error::Error) -> Self {
        Self::Node { cause: cause.to_string() }
    }

    pub(crate) fn delivery(cause: argus_delivery::Error) -> Self {
        match cause {
            argus_delivery::Error::Unopenable => Self::Unopenable,
            _ => Self::Delivery { cause: cause.to_string() },
        }
    }

    /// The same, where the file at `path` was being read or written.
    pub(crate) fn delivery_at(path: &Path, cause: argus_delivery::Error) -> Self {
        match cause {
            argus_delivery::Error::Io(cause) => Self::File { path: path.to_owned(), cause },
            other => Self::delivery(other),
        }
    }
}

/// The innermost cause of a network error, which is the one that says what happened.
pub(crate) fn root_cause(mut error: &dyn std::error::Error) -> String {
    while let Some(source) = error.source() {
        error = source;
    }
    printable(&error.to_string())
}

/// Text that a stranger's server can choose, made fit for a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(300).collect()
}
