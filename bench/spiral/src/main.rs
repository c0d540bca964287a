//! Times spiral-rs on a random table of the given number of bytes, and prints the times as the
//! examples of `fhe` do.

use std::env;
use std::io::Cursor;
use std::time::Instant;

use rand::RngCore;
use spiral_rs::client::Client;
use spiral_rs::server::{load_db_from_seek, process_query};
use spiral_rs::util::params_from_json;

/// The crate's own parameters for an uncompressed query and 16-bit plaintexts, which are its
/// fastest, with the fastest layout that we found for the table.
const PARAMETERS: &str = r#"{
    "direct_upload": 1, "p": 65536, "q2_bits": 27,
    "t_gsw": 3, "t_conv": 56, "t_exp_left": 56, "t_exp_right": 56,
    "nu_1": 8, "nu_2": 0, "n": 4, "instances": 5
}"#;

fn main() {
    let params = params_from_json(PARAMETERS);
    let mut table = vec![0; params.num_items() * params.db_item_size];
    assert_eq!(env::args().nth(1), Some(table.len().to_string()), "the table has another size");
    rand::thread_rng().fill_bytes(&mut table);

    let wanted = params.num_items() / 3;
    let mut client = Client::init(&params);
    let keys = client.generate_keys();
    let query = client.generate_query(wanted);

    let prepared =
        timed("Database preprocessing", || load_db_from_seek(&params, &mut Cursor::new(&table)));
    let answer =
        timed("Server response", || process_query(&params, &keys, &query, prepared.as_slice()));

    let record = &table[wanted * params.db_item_size..][..params.db_item_size];
    assert!(client.decode_response(&answer).starts_with(record), "the record is wrong");
}

fn timed<T>(stage: &str, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    println!("{stage}: {} ms", start.elapsed().as_millis());
    result
}
