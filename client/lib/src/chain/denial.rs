//! Sending a denial, which has no signature, nonce or fee.

use argus_primitives::Denial;
use subxt::rpcs;

use super::{Chain, State, runtime};
use crate::error::printable;
use crate::{Account, CampaignId, Error};

impl State {
    /// Whether the runtime has the call `deny`.
    pub(crate) fn takes_denials(&self) -> bool {
        let argus = self.runtime.metadata_ref().pallet_by_name("Argus");
        argus.is_some_and(|argus| argus.call_variant_by_name("deny").is_some())
    }
}

impl Chain {
    /// Gives the node a denial, and returns the pool's objection if it has one. That settles
    /// nothing: the pool also objects when it has a denial of this accusation already.
    pub(crate) async fn offer_denial(
        &self,
        state: &State,
        (campaign, licensee): (CampaignId, Account),
        denial: Denial,
    ) -> Result<Option<String>, Error> {
        let call = runtime::argus().deny(campaign, licensee.id(), denial.into()).unvalidated();
        let bare = state.runtime.transactions().create_unsigned(&call).map_err(|cause| {
            Error::NewerRuntime { what: "Argus.deny".into(), cause: cause.to_string() }
        })?;
        match self.rpc.author_submit_extrinsic(bare.encoded()).await {
            Ok(_) => Ok(None),
            Err(rpcs::Error::User(objection)) => Ok(Some(printable(&objection.message))),
            Err(error) => Err(Error::node(error)),
        }
    }
}
