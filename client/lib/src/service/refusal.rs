//! Why the service turns a request away.

use http::StatusCode;
use jsonrpsee::types::error::{ErrorObject, ErrorObjectOwned};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the header Argus-Request is missing or malformed")]
    Malformed,
    #[error("this service is for another campaign")]
    OtherCampaign,
    #[error("the account has no license with final evidence")]
    NotLicensed,
    #[error("the license was not granted from this service's store")]
    NotGranted,
    #[error("the request is not signed by the licensee")]
    Unsigned,
    #[error("the request has expired")]
    Expired,
    #[error("the request expires too late")]
    ExpiresTooLate,
    #[error("this query has been taken before; make a new one")]
    Repeated,
    #[error("the licensee has a request under way, or has made many lately")]
    LicenseeBusy,
    #[error("too many licensees are waiting")]
    QueueFull,
    #[error("the request is longer than a query of this campaign")]
    TooLarge,
    #[error("the request paused or broke off")]
    TooSlow,
    #[error("the query is not the one that was signed")]
    OtherQuery,
    #[error("this owner takes no tips")]
    NoTips,
    #[error("the header Argus-Tip is missing, malformed, or not signed by the informer")]
    UnsignedTip,
    #[error("the informer's account does not exist; it needs some funds")]
    NoAccount,
    #[error("the informer has no final pledge")]
    NoPledge,
    #[error("the informer has an open pledge, and can send another tip once it is settled")]
    Pledged,
    #[error("the informer has sent no such tip")]
    UnknownTip,
    #[error("the body is longer than is allowed, or is not the one that was signed")]
    OtherBody,
    #[error("too many tips are coming in; try again in a minute")]
    ManyTips,
    #[error("the owner has no room for this tip")]
    NoRoom,
    /// The cause can have the node's address, which is no business of a stranger.
    #[error("the service's node is silent or gone")]
    NoNode,
}

/// JSON-RPC error codes: the request is at fault, or the service is.
const REFUSED: i32 = 1;
const UNAVAILABLE: i32 = 2;

impl Refusal {
    pub fn status(self) -> StatusCode {
        match self {
            Self::Repeated => StatusCode::CONFLICT,
            Self::NoRoom => StatusCode::INSUFFICIENT_STORAGE,
            Self::LicenseeBusy | Self::QueueFull | Self::ManyTips => StatusCode::TOO_MANY_REQUESTS,
            Self::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Self::TooSlow => StatusCode::REQUEST_TIMEOUT,
            Self::NoNode => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::FORBIDDEN,
        }
    }

    pub fn to_rpc(self) -> ErrorObjectOwned {
        let code = if self == Self::NoNode { UNAVAILABLE } else { REFUSED };
        ErrorObject::owned(code, self.to_string(), None::<()>)
    }
}

/// For a query or an evidence that gives no answer.
pub fn unanswerable(cause: argus_delivery::Error) -> ErrorObjectOwned {
    ErrorObject::owned(REFUSED, cause.to_string(), None::<()>)
}
