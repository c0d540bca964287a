//! The `argus_*` JSON-RPC methods: the runtime API, for programs that do not read SCALE.
//!
//! Each takes a block's hash last, and answers for the latest final block without one.

mod json;

use std::sync::Arc;

use argus_runtime_api::ArgusApi;
use jsonrpsee::core::{RegisterMethodError, RpcResult};
use jsonrpsee::types::error::INVALID_PARAMS_CODE;
use jsonrpsee::types::{ErrorObject, ParamsSequence};
use jsonrpsee::{Methods, RpcModule};
use pallet_argus::query::{MAX_PAGE, QueryError};
use sp_api::{ApiError, ProvideRuntimeApi};
use sp_blockchain::HeaderBackend;
use sp_core::H256;
use sp_runtime::AccountId32;
use sp_runtime::traits::Block as BlockT;

const DEFAULT_PAGE: u32 = 100;

/// The error code for a block that the node does not have, or no longer has the state of.
const NO_STATE: i32 = 9000;

/// The methods, answered from `client`.
pub fn methods<Block, Client>(client: Arc<Client>) -> Result<Methods, RegisterMethodError>
where
    Block: BlockT<Hash = H256>,
    Client: ProvideRuntimeApi<Block, Api: ArgusApi<Block>> + HeaderBackend<Block> + 'static,
{
    let mut module = RpcModule::from_arc(client);
    module.register_blocking_method("argus_campaign", |params, client, _| {
        let mut params = params.sequence();
        let campaign = params.next()?;
        let view = ask(&*client, params, |api, at| api.campaign(at, campaign));
        view.map(|view| json::campaign(campaign, view))
    })?;
    module.register_blocking_method("argus_licenses", |params, client, _| {
        let mut params = params.sequence();
        let (campaign, (after, limit)) = (params.next()?, paging(&mut params)?);
        let page = ask(&*client, params, |api, at| api.licenses(at, campaign, after, limit));
        page.map(|page| json::page(page, json::license))
    })?;
    module.register_blocking_method("argus_dues", |params, client, _| {
        let mut params = params.sequence();
        let (campaign, informer) = (params.next()?, account(params.next()?)?);
        let (after, limit) = paging(&mut params)?;
        let page = ask(&*client, params, |api, at| api.dues(at, campaign, informer, after, limit));
        page.map(|page| json::page(page, json::due))
    })?;
    module.register_blocking_method("argus_nextReward", |params, client, _| {
        let mut params = params.sequence();
        let (campaign, licensee) = (params.next()?, account(params.next()?)?);
        let reward = ask(&*client, params, |api, at| api.next_reward(at, campaign, licensee));
        reward.map(json::next_reward)
    })?;
    Ok(module.into())
}

fn paging(params: &mut ParamsSequence) -> RpcResult<(Option<AccountId32>, u32)> {
    let after = params.optional_next()?.map(account).transpose()?;
    Ok((after, params.optional_next()?.unwrap_or(DEFAULT_PAGE)))
}

/// Reads an SS58 address or 32 bytes in hex. Base 58 takes quadratic time, so the length comes first.
pub fn account(text: String) -> RpcResult<AccountId32> {
    let account = (text.len() <= 66).then(|| text.parse().ok()).flatten();
    let message = "not an SS58 address, or its checksum is wrong";
    account.ok_or_else(|| ErrorObject::owned::<()>(INVALID_PARAMS_CODE, message, None))
}

/// Puts a question to the runtime of the block that the last parameter names.
fn ask<Block, Client, Answer>(
    client: &Client,
    mut params: ParamsSequence,
    question: impl FnOnce(&Client::Api, H256) -> Result<Result<Answer, QueryError>, ApiError>,
) -> RpcResult<Answer>
where
    Block: BlockT<Hash = H256>,
    Client: ProvideRuntimeApi<Block> + HeaderBackend<Block>,
{
    let at = params.optional_next()?.unwrap_or_else(|| client.info().finalized_hash);
    let answer = question(&client.runtime_api(), at).map_err(|cause| {
        let message = format!("the node cannot read the state of block {at:?}");
        ErrorObject::owned(NO_STATE, message, Some(cause.to_string()))
    })?;
    answer.map_err(refusal)
}

fn refusal(error: QueryError) -> ErrorObject<'static> {
    let (code, message) = match error {
        QueryError::UnknownCampaign => (9001, "there is no campaign with this number".into()),
        QueryError::UnknownLicense => (9002, "this account has no license in the campaign".into()),
        QueryError::PageSize => (9003, format!("the limit must be from 1 to {MAX_PAGE}")),
        QueryError::NotAccepted => (9004, "the license has not been accepted".into()),
        QueryError::CollectionOver => (9005, "the campaign takes no more reveals".into()),
    };
    ErrorObject::owned::<()>(code, message, None)
}
