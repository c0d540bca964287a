//! Sending a call: sign it, try it, submit it, and wait until it is final.

use std::time::Duration;

use subxt::SubstrateConfig;
use subxt::client::OnlineClientAtBlockImpl;
use subxt::config::DefaultExtrinsicParamsBuilder;
use subxt::error::{DispatchError, ExtrinsicError, TransactionEventsError};
use subxt::extrinsics::ExtrinsicEvents;
use subxt::transactions::{Payload, SubmittableTransaction, TransactionProgress};
use tokio::time::{sleep, timeout};

use super::{Chain, POLL_INTERVAL, State};
use crate::error::root_cause;
use crate::{Error, Signer};

/// A call that no block takes within this many blocks is void.
const LIFETIME: u64 = 256;

const FINALITY_MINUTES: u64 = 10;

/// Another process with the same key can take a nonce between our asking and our sending.
const ATTEMPTS: usize = 4;

type Client = OnlineClientAtBlockImpl<SubstrateConfig>;
type Signed = SubmittableTransaction<SubstrateConfig, Client>;
type Pending = TransactionProgress<SubstrateConfig, Client>;

impl Chain {
    /// Sends `call` and returns its events once it is final.
    pub(crate) async fn submit(
        &self,
        signer: &Signer,
        call: impl Payload,
    ) -> Result<ExtrinsicEvents<SubstrateConfig>, Error> {
        self.submit_after(signer, call, || Ok(())).await
    }

    /// Like [`submit`](Self::submit), but runs `save` once the call has passed its rehearsal and
    /// before it is sent. So a refusal leaves no file behind, and a crash loses none that the
    /// chain refers to.
    pub(crate) async fn submit_after(
        &self,
        signer: &Signer,
        call: impl Payload,
        save: impl Fn() -> Result<(), Error>,
    ) -> Result<ExtrinsicEvents<SubstrateConfig>, Error> {
        let pending = self.send(signer, &call, save).await?;
        let block =
            timeout(Duration::from_secs(60 * FINALITY_MINUTES), pending.wait_for_finalized())
                .await
                .map_err(|_| Error::NotFinal { minutes: FINALITY_MINUTES })?
                .map_err(Error::node)?;
        block.wait_for_success().await.map_err(|error| match error {
            TransactionEventsError::ExtrinsicFailed(error) => refusal(&error),
            other => Error::node(other),
        })
    }

    async fn send(
        &self,
        signer: &Signer,
        call: &impl Payload,
        save: impl Fn() -> Result<(), Error>,
    ) -> Result<Pending, Error> {
        let _one_at_a_time = self.sending.lock().await;
        let mut attempt = 1;
        loop {
            let signed = self.sign(signer, call).await?;
            self.rehearse(signer, signed.encoded()).await?;
            save()?;
            match signed.submit_and_watch().await {
                Ok(pending) => return Ok(pending),
                Err(ExtrinsicError::ErrorSubmittingTransaction(_)) if attempt < ATTEMPTS => {
                    attempt += 1
                }
                Err(error) => {
                    return Err(Error::Node { cause: root_cause(&error) });
                }
            }
            sleep(POLL_INTERVAL).await;
        }
    }

    async fn sign(&self, signer: &Signer, call: &impl Payload) -> Result<Signed, Error> {
        // The node's count includes the account's calls that wait in the pool.
        let account = signer.account().id();
        let nonce = self.rpc.system_account_next_index(&account).await.map_err(Error::node)?;

        // Anchored to a final block, the call is valid on every fork. The latest one will not do
        // for the rehearsal, because a block's state does not have its own hash.
        let State(at) = self.wait_for(1).await?;
        let header = at.block_header().await.map_err(Error::node)?;
        let params = DefaultExtrinsicParamsBuilder::new().nonce(nonce).mortal_from_unchecked(
            LIFETIME,
            at.block_number() - 1,
            header.parent_hash,
        );
        let signed = at.transactions().create_signed(call, &signer.0, params.build()).await;
        signed.map_err(Error::node)
    }

    /// Applies a signed call to a scratch copy of the best block, where a refusal costs nothing.
    async fn rehearse(&self, signer: &Signer, signed: &[u8]) -> Result<(), Error> {
        let State(best) = self.best().await?;
        let outcome = self.rpc.state_call(
            "BlockBuilder_apply_extrinsic",
            Some(signed),
            Some(best.block_hash()),
        );
        // An encoded Result<Result<(), DispatchError>, TransactionValidityError>.
        match &outcome.await.map_err(Error::node)?[..] {
            [0, 1, error @ ..] => {
                let error = DispatchError::decode_from(error, best.metadata());
                Err(refusal(&error.map_err(Error::node)?))
            }
            [1, 0, 1] => Err(Error::CannotPayFee { account: signer.account() }),
            [0, 0] => Ok(()),
            // No telling: another call of this account is ahead of it, or the block is full.
            [1, 0, 2 | 3 | 6] => Ok(()),
            other => Err(Error::Node {
                cause: format!("it finds the call invalid (0x{})", hex::encode(other)),
            }),
        }
    }
}

/// A dispatch error, with the explanation that the runtime's metadata gives for it.
fn refusal(error: &DispatchError) -> Error {
    if let DispatchError::Module(module) = error
        && let Ok(details) = module.details()
    {
        let variant = details.variant;
        return Error::Refused { name: variant.name.clone(), reason: variant.docs.join(" ") };
    }
    Error::Refused { name: format!("{error:?}"), reason: error.to_string() }
}
