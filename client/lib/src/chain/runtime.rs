//! Calls, storage and events, generated from the committed metadata.

// The protocol's own types stand in for the generated ones.
#[subxt::subxt(
    runtime_metadata_path = "metadata.scale",
    substitute_type(
        path = "argus_primitives::terms::Terms",
        with = "::subxt::utils::Static<::argus_primitives::Terms>"
    ),
    substitute_type(
        path = "argus_primitives::token::Scope",
        with = "::subxt::utils::Static<::argus_primitives::Scope>"
    ),
    substitute_type(
        path = "argus_primitives::token::Token",
        with = "::subxt::utils::Static<::argus_primitives::Token>"
    ),
    substitute_type(
        path = "argus_primitives::token::Commitment",
        with = "::subxt::utils::Static<::argus_primitives::Commitment>"
    ),
    substitute_type(
        path = "argus_primitives::tree::Node",
        with = "::subxt::utils::Static<::argus_primitives::Node>"
    ),
    substitute_type(
        path = "argus_primitives::evidence::Evidence",
        with = "::subxt::utils::Static<::argus_primitives::Evidence>"
    ),
    substitute_type(
        path = "argus_primitives::denial::Denial",
        with = "::subxt::utils::Static<::argus_primitives::Denial>"
    ),
    substitute_type(
        path = "argus_primitives::evidence::Blinding",
        with = "::subxt::utils::Static<::argus_primitives::Blinding>"
    )
)]
mod generated {}

pub use generated::argus::events;
pub use generated::runtime_types::argus_runtime::RuntimeCall;
pub use generated::runtime_types::bounded_collections::bounded_vec::BoundedVec;
pub use generated::runtime_types::pallet_argus::pallet::Call;
pub use generated::runtime_types::pallet_argus::types as stored;
pub use generated::{constants, storage, transactions};

// Makes cargo generate the code again when the file changes.
const _: &[u8] = include_bytes!("../../metadata.scale");

/// The calls of the Argus pallet.
pub fn argus() -> generated::argus::calls::api::TransactionApi {
    transactions().argus()
}
