//! A PIR query from a dishonest licensee, and an answer from a dishonest owner.

#![no_main]

use argus_delivery::{KeyTable, Order, Receipt, Salt, Seed};
use argus_pir::{Answer, Query, Secret, Shape};
use argus_primitives::{Blinding, Evidence, Opening, Scope};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::SeedableRng;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [part, records, record_len, index, slack, bytes @ ..] = input else { return };
    // Messages are long and of one exact length, so the input is repeated to fill about that.
    let message = |len: usize| -> Vec<u8> {
        bytes.iter().copied().cycle().take(len + usize::from(slack / 86) - 1).collect()
    };
    let (records, index) = (u32::from(*records), u32::from(*index));
    let Ok(shape) = Shape::new(records, usize::from(*record_len) * 9) else { return };

    match part % 4 {
        0 => {
            let Ok(query) = Query::from_bytes(&shape, message(shape.query_len())) else { return };
            let answer = query.answer(|index, record| record.fill(index as u8));
            assert_eq!(answer.as_bytes().len(), shape.answer_len());
        }
        1 => {
            let Ok(answer) = Answer::from_bytes(&shape, message(shape.answer_len())) else {
                return;
            };
            let secret = message(Secret::LEN + 1);
            let secret = Secret::from_bytes(secret.first_chunk().expect("it is long enough"));
            assert_eq!(secret.open(&shape, index, &answer).is_ok(), index < records);
        }
        2 => {
            let Some(evidence) = bytes.last_chunk().copied().map(Evidence) else { return };
            let salt = Salt::of(&[&b"ARGUSBDL\x01"[..], &[0; 32]].concat()).expect("a header");
            let (seed, scope) = (Seed::from_bytes(&[1; 32]), Scope([2; 16]));
            let Ok(table) = KeyTable::new(&seed, &salt, &scope, &[3; 32], &evidence, records)
            else {
                return;
            };
            assert!(evidence.point().is_some());
            let _ = table.answer(message(KeyTable::query_len(records).expect("it has a table")));
        }
        _ => {
            let opening = Opening { version: index, blinding: Blinding([9; 32]) };
            let order = Order::new(&opening, records, &mut ChaCha8Rng::seed_from_u64(1));
            let Ok(order) = order else { return };
            let answer = message(order.answer_len());
            if let Ok(receipt) = order.receive(&answer) {
                assert!(Receipt::from_bytes(&receipt.to_bytes(), records).is_ok());
            }
        }
    }
});
