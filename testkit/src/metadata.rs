//! The hash of a runtime's metadata, as a wallet computes it for a Ledger.

use codec::Decode;
use frame_metadata::RuntimeMetadataPrefixed;
use merkleized_metadata::{ExtraInfo, generate_metadata_digest};

/// The hash of `metadata`, which is of version 15, with the settings that each chain spec has.
pub fn hash(mut metadata: &[u8], spec_version: u32) -> [u8; 32] {
    let RuntimeMetadataPrefixed(_, metadata) = Decode::decode(&mut metadata).unwrap();
    let settings = ExtraInfo {
        spec_version,
        spec_name: "argus".into(),
        base58_prefix: 42,
        decimals: 12,
        token_symbol: "ARG".into(),
    };
    generate_metadata_digest(&metadata, settings).unwrap().hash()
}
