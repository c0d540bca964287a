//! Aura and GRANDPA: checking the blocks of others, authoring our own, and voting on finality.

use std::sync::Arc;
use std::time::Duration;

use argus_runtime::OpaqueBlock as Block;
use sc_consensus::{DefaultImportQueue, LongestChain};
use sc_consensus_aura::{ImportQueueParams, SlotDuration, SlotProportion, StartAuraParams};
use sc_consensus_grandpa::{self as grandpa, GrandpaBlockImport, GrandpaParams, LinkHalf};
use sc_network::config::{FullNetworkConfiguration, Role};
use sc_network::service::traits::NetworkService;
use sc_network::{NetworkBackend, NotificationMetrics, NotificationService, ProtocolName};
use sc_network_sync::SyncingService;
use sc_network_sync::strategy::warp::WarpSyncProvider;
use sc_service::{Configuration, Error, SpawnEssentialTaskHandle, SpawnTaskHandle};
use sc_telemetry::TelemetryHandle;
use sc_transaction_pool_api::OffchainTransactionPoolFactory;
use sp_consensus_aura::inherents::InherentDataProvider as SlotProvider;
use sp_consensus_aura::sr25519::AuthorityPair;
use sp_keystore::KeystorePtr;
use sp_timestamp::InherentDataProvider as TimeProvider;
use substrate_prometheus_endpoint::Registry;

use crate::final_state::Keeper;
use crate::prover::History;
use crate::service::{Backend, Client, Hash, Pool};

/// A finality proof is kept once in this many blocks.
const JUSTIFICATION_PERIOD: u32 = 512;

/// A round of voting takes a few of these, and should fit into a one-second block.
const GOSSIP_DURATION: Duration = Duration::from_millis(200);

type SelectChain = LongestChain<Backend, Block>;
type GrandpaImport = GrandpaBlockImport<Backend, Block, Client, SelectChain>;

/// The parts of the node that consensus works with.
pub struct Host {
    pub client: Arc<Client>,
    pub backend: Arc<Backend>,
    /// The depth at which `backend` takes a block that is not final for settled.
    pub fork_depth: u64,
    pub pool: Arc<Pool>,
    pub keystore: KeystorePtr,
    pub telemetry: Option<TelemetryHandle>,
    pub tasks: SpawnEssentialTaskHandle,
}

/// The operator's settings for taking part.
pub struct Participation {
    role: Role,
    name: String,
    force_authoring: bool,
    disable_grandpa: bool,
    registry: Option<Registry>,
}

impl From<&Configuration> for Participation {
    fn from(config: &Configuration) -> Self {
        Self {
            role: config.role,
            name: config.network.node_name.clone(),
            force_authoring: config.force_authoring,
            disable_grandpa: config.disable_grandpa,
            registry: config.prometheus_registry().cloned(),
        }
    }
}

/// Consensus before it has a network to [`join`](Self::join).
pub struct Consensus {
    host: Host,
    slot: SlotDuration,
    block_import: Keeper<GrandpaImport>,
    justification_import: GrandpaImport,
    link: LinkHalf<Block, Client, SelectChain>,
    protocol: ProtocolName,
    votes: Box<dyn NotificationService>,
}

impl Consensus {
    /// Sets up block import, and adds the protocol for votes to `network`.
    pub fn new<Network: NetworkBackend<Block, Hash>>(
        host: Host,
        config: &Configuration,
        network: &mut FullNetworkConfiguration<Block, Hash, Network>,
        metrics: NotificationMetrics,
    ) -> Result<Self, Error> {
        let (import, link) = grandpa::block_import(
            host.client.clone(),
            JUSTIFICATION_PERIOD,
            &host.client,
            LongestChain::new(host.backend.clone()),
            host.telemetry.clone(),
        )?;
        let block_import = Keeper::new(import.clone(), host.backend.clone(), host.fork_depth);

        let genesis = host.client.chain_info().genesis_hash;
        let protocol = grandpa::protocol_standard_name(&genesis, &config.chain_spec);
        let (peers, votes) = grandpa::grandpa_peers_set_config::<_, Network>(
            protocol.clone(),
            metrics,
            network.peer_store_handle(),
        );
        network.add_notification_protocol(peers);

        let slot = sc_consensus_aura::slot_duration(&*host.client)?;
        Ok(Self { host, slot, block_import, justification_import: import, link, protocol, votes })
    }

    /// The queue that checks the blocks of other validators.
    pub fn import_queue(&self, config: &Configuration) -> Result<DefaultImportQueue<Block>, Error> {
        let slot = self.slot;
        Ok(sc_consensus_aura::import_queue::<AuthorityPair, _, _, _, _, _>(ImportQueueParams {
            block_import: self.block_import.clone(),
            justification_import: Some(Box::new(self.justification_import.clone())),
            client: self.host.client.clone(),
            create_inherent_data_providers: move |_, ()| async move { Ok(clock(slot)) },
            spawner: &self.host.tasks,
            registry: config.prometheus_registry(),
            telemetry: self.host.telemetry.clone(),
            check_for_equivocation: Default::default(),
            compatibility_mode: Default::default(),
        })?)
    }

    /// Serves and follows finality proofs, with which a new node can skip to the present.
    pub fn finality_proofs(&self) -> Arc<dyn WarpSyncProvider<Block>> {
        let (backend, validators) =
            (self.host.backend.clone(), self.link.shared_authority_set().clone());
        Arc::new(grandpa::warp_proof::NetworkProvider::new(backend, validators, Vec::new()))
    }

    /// Finds the votes for each change of validators.
    pub fn history(&self) -> History {
        History::new(self.host.backend.clone(), self.link.shared_authority_set().clone())
    }

    /// Follows finality and, on a validator, authors and votes.
    pub fn join(
        self,
        settings: Participation,
        network: Arc<dyn NetworkService>,
        sync: Arc<SyncingService<Block>>,
        spawner: SpawnTaskHandle,
    ) -> Result<(), Error> {
        if settings.role.is_authority() {
            self.start_authoring(&settings, &sync, spawner)?;
        }
        if !settings.disable_grandpa {
            self.start_voting(settings, network, sync)?;
        }
        Ok(())
    }

    fn start_authoring(
        &self,
        settings: &Participation,
        sync: &Arc<SyncingService<Block>>,
        spawner: SpawnTaskHandle,
    ) -> Result<(), Error> {
        let (host, slot) = (&self.host, self.slot);
        let author = sc_consensus_aura::start_aura::<AuthorityPair, _, _, _, _, _, _, _, _, _, _>(
            StartAuraParams {
                slot_duration: slot,
                client: host.client.clone(),
                select_chain: LongestChain::new(host.backend.clone()),
                block_import: self.block_import.clone(),
                proposer_factory: sc_basic_authorship::ProposerFactory::new(
                    spawner,
                    host.client.clone(),
                    host.pool.clone(),
                    settings.registry.as_ref(),
                    host.telemetry.clone(),
                ),
                create_inherent_data_providers: move |_, ()| async move { Ok(clock(slot)) },
                sync_oracle: sync.clone(),
                justification_sync_link: sync.clone(),
                keystore: host.keystore.clone(),
                telemetry: host.telemetry.clone(),
                force_authoring: settings.force_authoring,
                backoff_authoring_blocks: None::<()>,
                // With half, a slow machine runs out of time before a block is full by weight.
                block_proposal_slot_portion: SlotProportion::new(2.0 / 3.0),
                max_block_proposal_slot_portion: None,
                compatibility_mode: Default::default(),
            },
        )?;
        host.tasks.spawn_blocking("aura", Some("block-authoring"), author);
        Ok(())
    }

    fn start_voting(
        self,
        settings: Participation,
        network: Arc<dyn NetworkService>,
        sync: Arc<SyncingService<Block>>,
    ) -> Result<(), Error> {
        let host = self.host;
        let voter = grandpa::run_grandpa_voter(GrandpaParams {
            config: grandpa::Config {
                gossip_duration: GOSSIP_DURATION,
                justification_generation_period: JUSTIFICATION_PERIOD,
                observer_enabled: false,
                local_role: settings.role,
                name: Some(settings.name),
                keystore: settings.role.is_authority().then_some(host.keystore),
                telemetry: host.telemetry.clone(),
                protocol_name: self.protocol,
            },
            link: self.link,
            network,
            sync,
            notification_service: self.votes,
            // Vote for the best block itself. The SDK's default rule stays two blocks behind, and
            // every reveal and appeal waits for finality.
            voting_rule: (),
            prometheus_registry: settings.registry,
            shared_voter_state: grandpa::SharedVoterState::empty(),
            telemetry: host.telemetry,
            offchain_tx_pool_factory: OffchainTransactionPoolFactory::new(host.pool),
        })?;
        host.tasks.spawn_blocking("grandpa", None, voter);
        Ok(())
    }
}

/// The present slot and time, as a block records them.
fn clock(slot: SlotDuration) -> (SlotProvider, TimeProvider) {
    let time = TimeProvider::from_system_time();
    (SlotProvider::from_timestamp_and_slot_duration(*time, slot), time)
}
