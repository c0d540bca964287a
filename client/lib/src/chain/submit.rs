//! Sending a call: sign it, try it, submit it, and see it through until it is final.

use std::time::Duration;

use subxt::SubstrateConfig;
use subxt::config::DefaultExtrinsicParamsBuilder;
use subxt::error::DispatchError;
use subxt::extrinsics::ExtrinsicEvents;
use subxt::transactions::Payload;
use subxt::utils::{Encoded, H256, MultiAddress, Static};
use tokio::time::{Instant, sleep, timeout};

use super::{Body, Chain, POLL_INTERVAL, State};
use crate::signer::{Custody, Key};
use crate::{Account, BlockNumber, CampaignId, Error, License, Signer};

/// A signed call that no block takes within this many blocks is void.
const LIFETIME: BlockNumber = 2_048;

const FINALITY_MINUTES: u64 = 10;

/// Another process with the same key can take a nonce between our asking and our sending.
const ATTEMPTS: usize = 4;

/// How often the node is asked whether it still has a call that is not final.
const CHECK_INTERVAL: Duration = Duration::from_secs(4);

type Events = ExtrinsicEvents<SubstrateConfig>;

/// Why a call did not succeed.
pub struct Failure {
    pub error: Error,
    /// Whether it is certain that the call has had no effect, and never will.
    pub is_void: bool,
}

/// A key, and whose proxy it is.
#[derive(Clone, Copy)]
struct Sender<'a> {
    key: &'a Key,
    principal: Option<Account>,
}

/// A call that is on its way.
struct Sent {
    nonce: u64,
    /// The latest final block before it was first sent.
    since: BlockNumber,
    /// Each signing of it. They share the nonce, so no more than one can take effect.
    copies: Vec<Vec<u8>>,
}

impl Chain {
    /// Sends `call` and returns its events once it is final.
    pub(crate) async fn submit(
        &self,
        signer: &Signer,
        call: impl Payload,
    ) -> Result<Events, Error> {
        self.submit_after(signer, call, || Ok(())).await.map_err(|failure| failure.error)
    }

    /// Like [`submit`](Self::submit), but runs `save` once the call has passed its rehearsal and
    /// before it is sent. So a refusal leaves no file behind, and a crash loses none that the
    /// chain refers to.
    pub(crate) async fn submit_after(
        &self,
        signer: &Signer,
        call: impl Payload,
        save: impl Fn() -> Result<(), Error>,
    ) -> Result<Events, Failure> {
        let void = |error| Failure { error, is_void: true };
        let open = |error| Failure { error, is_void: false };
        let sender = match &signer.0 {
            Custody::Key { key, principal, .. } => Sender { key, principal: *principal },
            Custody::Wallet { account, hand_over } => {
                let call = self.unsigned(*account, &call).await.map_err(void)?;
                save().map_err(void)?;
                hand_over(call);
                return Err(open(Error::LeftToWallet));
            }
            Custody::Absent(account) => return Err(void(Error::NoKey { account: *account })),
        };
        self.admit(signer).await.map_err(void)?;
        for _ in 0..ATTEMPTS {
            let sent = self.send(sender, &call, &save).await.map_err(void)?;
            let patience = Duration::from_secs(60 * FINALITY_MINUTES);
            let last = timeout(patience, self.follow(sender, &call, sent)).await;
            let last = last.unwrap_or(Err(Error::NotFinal { minutes: FINALITY_MINUTES }));
            let (sent, last) = last.map_err(open)?;
            match self.outcome(&sent, last).await {
                Ok(Some(events)) => return Ok(events),
                Ok(None) => (),
                Err(refusal @ Error::Refused { .. }) => return Err(void(refusal)),
                Err(error) => return Err(open(error)),
            }
        }
        let cause = "other calls of this account keep taking this one's place".into();
        Err(void(Error::Node { cause }))
    }

    /// Like [`submit`](Self::submit), for a call on one license. A refusal counts as success if the
    /// license has reached the `goal` regardless: through a run that was killed, or someone else.
    /// So does an outcome that the node has forgotten.
    pub(crate) async fn submit_for(
        &self,
        signer: &Signer,
        call: impl Payload,
        (campaign, licensee): (CampaignId, Account),
        goal: impl Fn(Option<License>) -> bool,
    ) -> Result<(), Error> {
        let refusal = match self.submit(signer, call).await {
            Err(refusal @ (Error::Refused { .. } | Error::Forgotten)) => refusal,
            result => return result.map(drop),
        };
        let best = self.best().await?;
        if goal(best.find_license(campaign, licensee).await?) {
            let state = self.wait_for(best.block()).await?;
            if goal(state.find_license(campaign, licensee).await?) {
                return Ok(());
            }
        }
        Err(refusal)
    }

    /// A final state with every call that `signer` has on its way, as a killed run may leave one.
    pub(crate) async fn caught_up(&self, signer: &Signer) -> Result<State, Error> {
        let account = signer.sender();
        let wait = async {
            let mut next = u64::MAX;
            loop {
                // The count falls when the pool drops a call.
                next = next.min(self.next_nonce(account).await?);
                let state = self.poll().await?;
                if state.nonce(account).await? >= next {
                    return Ok(state);
                }
                sleep(POLL_INTERVAL).await;
            }
        };
        let state = timeout(Duration::from_secs(60 * FINALITY_MINUTES), wait).await;
        state.map_err(|_| Error::NotFinal { minutes: FINALITY_MINUTES })?
    }

    async fn send(
        &self,
        sender: Sender<'_>,
        call: &impl Payload,
        save: impl Fn() -> Result<(), Error>,
    ) -> Result<Sent, Error> {
        let _one_at_a_time = self.sending.lock().await;
        let since = self.wait_for(1).await?.block();
        let nonce = self.next_nonce(sender.key.account()).await?;
        let signed = self.prepare(sender, call, nonce).await?;
        save()?;
        self.offer(&signed).await;
        Ok(Sent { nonce, since, copies: vec![signed] })
    }

    /// Waits for a final block in which the call's nonce has been used, and gives its number.
    async fn follow(
        &self,
        sender: Sender<'_>,
        call: &impl Payload,
        mut sent: Sent,
    ) -> Result<(Sent, BlockNumber), Error> {
        let (account, mut seen, mut checked) = (sender.key.account(), sent.since, Instant::now());
        loop {
            sleep(POLL_INTERVAL).await;
            let state = self.poll().await?;
            if state.block() > seen && state.nonce(account).await? > sent.nonce {
                return Ok((sent, state.block()));
            }
            seen = state.block();
            if checked.elapsed() < CHECK_INTERVAL {
                continue;
            }
            // A call is lost with a node that had not passed it on, when a full pool drops it, and
            // when the runtime that it was signed for is replaced.
            if self.next_nonce(account).await? <= sent.nonce {
                let signed = self.prepare(sender, call, sent.nonce).await?;
                self.offer(&signed).await;
                sent.copies.push(signed);
            }
            checked = Instant::now();
        }
    }

    /// The pool's answer settles nothing. It also refuses a call that it has already, as it may
    /// when the request was made again on a new connection.
    async fn offer(&self, signed: &[u8]) {
        let _accepted_or_not = self.rpc.author_submit_extrinsic(signed).await;
    }

    /// The node's count includes the account's calls that wait in its pool.
    async fn next_nonce(&self, account: Account) -> Result<u64, Error> {
        self.rpc.system_account_next_index(&account.id()).await.map_err(Error::node)
    }

    /// Signs a call for the runtime of the best block, and tries it there.
    async fn prepare(
        &self,
        Sender { key, principal }: Sender<'_>,
        call: &impl Payload,
        nonce: u64,
    ) -> Result<Vec<u8>, Error> {
        // Anchored to a final block, the call is valid on every fork. The latest one will not do
        // for the rehearsal, because a block's state does not have its own hash. After a long
        // stall the anchor has to move on regardless, or the call would be born expired.
        let (finalized, best) = (self.finalized().await?.block(), self.best().await?);
        let anchor = finalized.saturating_sub(1).max(best.block().saturating_sub(LIFETIME / 2));
        let params = DefaultExtrinsicParamsBuilder::new().nonce(nonce).mortal_from_unchecked(
            LIFETIME.into(),
            anchor.into(),
            self.hash_of(Some(anchor)).await?,
        );
        let calls = best.runtime.transactions();
        let signed = match principal {
            None => {
                calls.create_signable_offline(call, params.build()).and_then(|mut it| it.sign(key))
            }
            Some(_) if !best.stores("Proxy", "Proxies") => {
                return Err(Error::OlderRuntime { what: "proxies" });
            }
            Some(principal) => {
                let inner = Static(Encoded(calls.call_data(call).map_err(Error::node)?));
                let arguments = (MultiAddress::<_, ()>::Id(principal.id()), None::<()>, inner);
                let outer = subxt::dynamic::transaction("Proxy", "proxy", arguments);
                calls
                    .create_signable_offline(&outer, params.build())
                    .and_then(|mut it| it.sign(key))
            }
        };
        let signed = signed.map_err(Error::node)?.into_encoded();
        self.rehearse(&best, key, &signed).await?;
        Ok(signed)
    }

    /// Applies a signed call to a scratch copy of a block, where a refusal costs nothing.
    async fn rehearse(&self, at: &State, key: &Key, signed: &[u8]) -> Result<(), Error> {
        let outcome = self.rpc.state_call("BlockBuilder_apply_extrinsic", Some(signed), at.hash);
        // An encoded Result<Result<(), DispatchError>, TransactionValidityError>.
        match &outcome.await.map_err(Error::node)?[..] {
            [0, 1, error @ ..] => Err(refusal(error, at.runtime.metadata())),
            [1, 0, 1] => Err(Error::CannotPayFee { account: key.account() }),
            [0, 0] => Ok(()),
            // No telling: another call of this account is ahead of it, or the block is full.
            [1, 0, 2 | 3 | 6] => Ok(()),
            other => Err(Error::Node {
                cause: format!("it finds the call invalid (0x{})", hex::encode(other)),
            }),
        }
    }

    /// Looks for the call in the final blocks up to `last`, and returns what it did there. Gives
    /// `None` if another call has used its nonce.
    async fn outcome(&self, sent: &Sent, last: BlockNumber) -> Result<Option<Events>, Error> {
        let mut has_seen_all = true;
        for block in sent.since + 1..=last {
            let Some(Body { hash, transactions, .. }) = self.body(block).await? else {
                has_seen_all = false;
                continue;
            };
            if let Some(index) = transactions.iter().position(|it| sent.copies.contains(it)) {
                return self.events(hash, transactions, index).await.map(Some);
            }
        }
        if has_seen_all { Ok(None) } else { Err(Error::Forgotten) }
    }

    /// Events are part of a block's state, which a node keeps for only a few minutes.
    async fn events(&self, block: H256, body: Vec<Vec<u8>>, index: usize) -> Result<Events, Error> {
        let at = self.state_at(block).await.map_err(|_| Error::Forgotten)?.runtime;
        let calls = at.extrinsics().from_bytes(body).await;
        let call = calls.iter().nth(index).expect("the index was found in this body");
        let events = call.map_err(Error::node)?.events().await.map_err(|_| Error::Forgotten)?;
        for event in events.iter() {
            let event = event.map_err(Error::node)?;
            if let ("System", "ExtrinsicFailed", error)
            | ("Proxy", "ProxyExecuted", [1, error @ ..]) =
                (event.pallet_name(), event.event_name(), event.field_bytes())
            {
                return Err(refusal(error, at.metadata()));
            }
        }
        Ok(events)
    }
}

/// An encoded dispatch error, with the explanation that the runtime's metadata gives for it.
fn refusal(encoded: &[u8], metadata: subxt::ArcMetadata) -> Error {
    let error = match DispatchError::decode_from(encoded, metadata) {
        Ok(error) => error,
        Err(cause) => return Error::node(cause),
    };
    if let DispatchError::Module(module) = &error
        && let Ok(details) = module.details()
    {
        let variant = details.variant;
        return Error::Refused { name: variant.name.clone(), reason: variant.docs.join(" ") };
    }
    Error::Refused { name: format!("{error:?}"), reason: error.to_string() }
}
