//! What `make weights` measures: our calls, and the transfer that they are compared with.

use alloc::string::String;
use alloc::vec::Vec;

use frame_benchmarking::{BenchmarkBatch, BenchmarkConfig, BenchmarkList};
use frame_support::traits::WhitelistedStorageKeys;

use crate::{AllPalletsWithSystem, Argus, Balances};

frame_benchmarking::define_benchmarks!([pallet_argus, Argus][pallet_balances, Balances]);

pub fn list(extra: bool) -> Vec<BenchmarkList> {
    let mut list = Vec::new();
    list_benchmarks!(list, extra);
    list
}

pub fn run(config: BenchmarkConfig) -> Result<Vec<BenchmarkBatch>, String> {
    let (mut batches, whitelist) = (Vec::new(), AllPalletsWithSystem::whitelisted_storage_keys());
    let parameters = (&config, &whitelist);
    add_benchmarks!(parameters, batches);
    Ok(batches)
}
