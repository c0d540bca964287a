//! `argus_proveLicense`: a license's record with all that it takes to check it offline.

mod history;

use std::error::Error;
use std::sync::{Arc, OnceLock};

use argus_proof::Proof;
use jsonrpsee::RpcModule;
use jsonrpsee::core::RegisterMethodError;
use jsonrpsee::types::ErrorObject;
use sc_chain_spec::ChainSpec;
use sc_client_api::{HeaderBackend, ProofProvider};
use sp_core::{Blake2Hasher, Bytes};
use sp_runtime::StateVersion;
use sp_state_machine::InMemoryBackend;

pub use history::History;

use crate::service::Client;

const NO_PROOF: i32 = 9006;

type Failure = Box<dyn Error + Send + Sync>;

pub struct Prover {
    client: Arc<Client>,
    history: History,
    spec: Box<dyn ChainSpec>,
    first_validators: OnceLock<Result<Vec<Vec<u8>>, String>>,
}

impl Prover {
    pub fn new(client: Arc<Client>, history: History, spec: Box<dyn ChainSpec>) -> Self {
        Self { client, history, spec, first_validators: OnceLock::new() }
    }

    pub fn methods(self: Arc<Self>) -> Result<RpcModule<Self>, RegisterMethodError> {
        let mut module = RpcModule::from_arc(self);
        module.register_blocking_method("argus_proveLicense", |params, prover, _| {
            let (campaign, licensee) = params.parse()?;
            let proof = prover.prove(campaign, argus_rpc::account(licensee)?.into());
            proof.map(|proof| Bytes(proof.to_bytes())).map_err(|cause| {
                ErrorObject::owned::<()>(NO_PROOF, format!("cannot make the proof: {cause}"), None)
            })
        })?;
        Ok(module)
    }

    fn prove(&self, campaign: u32, licensee: [u8; 32]) -> Result<Proof, Failure> {
        let genesis_hash = self.client.info().genesis_hash;
        let genesis = self.client.header(genesis_hash)?.ok_or("the node lacks block 0")?;

        let finality = self.history.since_genesis()?;
        let at = finality.last().ok_or("no block is final yet")?.header.hash();

        let keys = Proof::record_keys(campaign, &licensee);
        let keys = [&keys[..], &[Proof::description_key(campaign)]].concat();
        let records = self.client.read_proof(at, &mut keys.iter().map(Vec::as_slice))?;
        Ok(Proof {
            campaign,
            licensee,
            genesis,
            first_validators: self.first_validators.get_or_init(|| self.prove_genesis()).clone()?,
            finality,
            records: records.into_iter_nodes().collect(),
        })
    }

    /// The database has long discarded the first state, so it is built again from the chain spec.
    fn prove_genesis(&self) -> Result<Vec<Vec<u8>>, String> {
        let storage = self.spec.as_storage_builder().build_storage()?;
        let state = InMemoryBackend::<Blake2Hasher>::from((storage, StateVersion::V1));
        let proof = sp_state_machine::prove_read(state, [Proof::validators_key()]);
        Ok(proof.map_err(|error| error.to_string())?.into_iter_nodes().collect())
    }
}
