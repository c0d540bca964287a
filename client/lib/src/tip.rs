//! A leak with no readable mark: an informer sends the owner a [`note`], and the leak itself once the
//! owner has pledged. Each travels under a signed [`envelope`], and ends up in the owner's [`inbox`].

mod envelope;
mod inbox;
mod note;

pub(crate) use envelope::{Envelope, HEADER, Part};
pub use inbox::{Inbox, Tip};
pub(crate) use note::Note;

use crate::{Campaign, Error, State};

/// Where tips are sent, under a campaign's `url`.
pub(crate) const PATH: &str = "/v1/tips";

/// The owner needs one period to trace a leak, and two to report it.
const PERIODS_TO_REPORT: u32 = 3;

/// Fails unless a pledge that is made now can still come due.
pub(crate) fn ensure_time(state: &State, campaign: &Campaign) -> Result<(), Error> {
    let left = campaign.calendar.closing().saturating_sub(state.block());
    match left / campaign.terms.period_length {
        _ if !state.has_pledges() => Err(Error::OlderRuntime { what: "pledges" }),
        ..PERIODS_TO_REPORT => Err(Error::TooLateToTip { campaign: campaign.id }),
        _ => Ok(()),
    }
}
