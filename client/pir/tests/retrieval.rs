//! Retrieval from tables of many shapes, and what each side refuses.

use argus_pir::{Answer, Error, Query, Secret, Shape};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

fn random_record(index: u32, record: &mut [u8]) {
    ChaCha8Rng::seed_from_u64(index.into()).fill_bytes(record);
}

/// Retrieves a record with every message passing through its bytes, and compares it.
fn assert_retrieves(records: u32, record_len: usize, index: u32, table: fn(u32, &mut [u8])) {
    let shape = Shape::new(records, record_len).unwrap();
    let (query, secret) = Query::new(&shape, index, &mut rng()).unwrap();
    let answer = Query::from_bytes(&shape, query.as_bytes().to_vec()).unwrap().answer(table);
    let answer = Answer::from_bytes(&shape, answer.as_bytes().to_vec()).unwrap();
    let record = Secret::from_bytes(secret.as_bytes()).open(&shape, index, &answer).unwrap();

    let mut expected = vec![0; record_len];
    table(index, &mut expected);
    assert!(record == expected, "record {index} of {records} × {record_len} bytes");
}

#[test]
fn the_first_middle_and_last_records_of_odd_tables_come_back() {
    for (records, record_len) in [(1, 1), (2, 4_096), (7, 4_097), (1_001, 333), (65_536, 3)] {
        for index in [0, records / 2, records - 1] {
            assert_retrieves(records, record_len, index, random_record);
        }
    }
}

#[test]
fn the_noisiest_table_of_ten_thousand_records_is_read_exactly() {
    assert_retrieves(10_000, 8_192, 4_242, |_, record| {
        record.as_chunks_mut().0.fill(i16::MIN.to_le_bytes());
    });
}

#[test]
fn another_secret_opens_nothing() {
    let shape = Shape::new(100, 64).unwrap();
    let mut rng = rng();
    let (query, secret) = Query::new(&shape, 5, &mut rng).unwrap();
    let (_, other) = Query::new(&shape, 5, &mut rng).unwrap();
    let answer = query.answer(random_record);
    assert_ne!(other.open(&shape, 5, &answer), secret.open(&shape, 5, &answer));
}

#[test]
fn malformed_messages_are_refused() {
    let shape = Shape::new(100, 64).unwrap();
    let expected = shape.query_len();
    let read = |bytes: Vec<u8>| Query::from_bytes(&shape, bytes).err();
    assert_eq!(read(vec![]), Some(Error::Length { expected, found: 0 }));
    assert_eq!(read(vec![1; 9]), Some(Error::Length { expected, found: 9 }));
    assert_eq!(read(vec![2; expected]), Some(Error::Version(2)));
    assert!(Answer::from_bytes(&shape, vec![1; shape.answer_len() + 1]).is_err());
    assert_eq!(Query::new(&shape, 100, &mut rng()).err(), Some(Error::Index));
}

#[test]
fn coefficients_above_the_modulus_do_no_harm() {
    let shape = Shape::new(100, 64).unwrap();
    let saturated = |len: usize| [vec![1], vec![0xff; len - 1]].concat();
    let query = Query::from_bytes(&shape, saturated(shape.query_len())).unwrap();
    assert_eq!(query.answer(random_record).as_bytes().len(), shape.answer_len());

    let answer = Answer::from_bytes(&shape, saturated(shape.answer_len())).unwrap();
    let record = Secret::from_bytes(&[0x80; Secret::LEN]).open(&shape, 99, &answer);
    assert_eq!(record.unwrap().len(), 64);
}

#[test]
fn empty_and_oversized_tables_are_refused() {
    for (records, record_len) in [(0, 1), (1, 0), (65_537, 1), (1, Shape::MAX_RECORD_LEN + 1)] {
        assert_eq!(Shape::new(records, record_len), Err(Error::Shape));
    }
}
