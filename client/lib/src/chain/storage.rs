//! Keys and values, many to a request, decoded by the metadata of the chain itself.
//!
//! A field that the runtime has gained is passed over, and a variant matters only where it occurs.
//! `subxt` would refuse the whole map for either.

use std::collections::HashMap;
use std::marker::PhantomData;

use subxt::ext::scale_decode::DecodeAsType;
use subxt::storage::{Address, PrefixOf};
use subxt::utils::H256;

use super::State;
use crate::Error;

/// The keys in one request, which is as many as a node lists at once.
pub const PAGE: usize = 1_000;

/// Where a value is stored, or the start that the keys of several have in common.
pub struct Slot<Value> {
    pub key: Vec<u8>,
    /// The pallet and the storage item.
    item: [String; 2],
    value: PhantomData<fn() -> Value>,
}

/// The bytes in some slots, at one block.
pub struct Values {
    pub block: H256,
    bytes: HashMap<Vec<u8>, Vec<u8>>,
}

/// How far a listing has come.
#[derive(Default)]
pub struct Cursor {
    last: Option<Vec<u8>>,
    pub is_done: bool,
}

/// An address that is not compared with the metadata that it was generated from.
struct Lenient<A>(A);

impl<A: Address> Address for Lenient<A> {
    type KeyParts = A::KeyParts;
    type Value = A::Value;
    type IsPlain = A::IsPlain;

    fn pallet_name(&self) -> &str {
        self.0.pallet_name()
    }

    fn entry_name(&self) -> &str {
        self.0.entry_name()
    }

    fn validation_hash(&self) -> Option<[u8; 32]> {
        None
    }
}

impl<Value> Slot<Value> {
    /// The `N` bytes of the key that end `back` bytes before its end.
    pub fn part<const N: usize>(&self, back: usize) -> Result<[u8; N], Error> {
        let front = self.key.len().checked_sub(back).map(|len| &self.key[..len]);
        front
            .and_then(<[u8]>::last_chunk)
            .copied()
            .ok_or_else(|| changed(&self.item, "a key is short"))
    }
}

impl Values {
    pub fn raw<Value>(&self, slot: &Slot<Value>) -> Option<&[u8]> {
        self.bytes.get(&slot.key).map(Vec::as_slice)
    }
}

fn item(address: &impl Address) -> [String; 2] {
    [address.pallet_name(), address.entry_name()].map(String::from)
}

fn changed(item: &[String; 2], cause: impl ToString) -> Error {
    Error::NewerRuntime { what: item.join("."), cause: crate::error::printable(&cause.to_string()) }
}

impl State {
    pub(super) fn stores(&self, pallet: &str, entry: &str) -> bool {
        self.value_type(pallet, entry).is_some()
    }

    fn value_type(&self, pallet: &str, entry: &str) -> Option<u32> {
        let pallet = self.runtime.metadata_ref().pallet_by_name(pallet)?;
        Some(pallet.storage()?.entry_by_name(entry)?.value_ty())
    }

    pub(super) fn slot<A: Address>(
        &self,
        address: A,
        key: A::KeyParts,
    ) -> Result<Slot<A::Value>, Error> {
        let item = item(&address);
        let key = self.runtime.storage().entry(Lenient(address)).and_then(|it| it.fetch_key(key));
        Ok(Slot { key: key.map_err(|cause| changed(&item, cause))?, item, value: PhantomData })
    }

    pub(super) fn prefix<A: Address>(
        &self,
        address: A,
        prefix: impl PrefixOf<A::KeyParts>,
    ) -> Result<Slot<A::Value>, Error> {
        let item = item(&address);
        let key = self.runtime.storage().entry(Lenient(address)).and_then(|it| it.iter_key(prefix));
        Ok(Slot { key: key.map_err(|cause| changed(&item, cause))?, item, value: PhantomData })
    }

    /// Reads any number of keys in one request.
    pub(super) async fn read(&self, keys: Vec<&[u8]>) -> Result<Values, Error> {
        let mut sets =
            self.rpc.state_query_storage_at(keys, self.hash).await.map_err(Error::node)?;
        let set = sets.pop().ok_or_else(|| Error::Node { cause: "it gave no values".into() })?;
        let bytes = set.changes.into_iter().filter_map(|(key, value)| Some((key.0, value?.0)));
        Ok(Values { block: set.block, bytes: bytes.collect() })
    }

    pub(super) fn decode<Value: DecodeAsType>(
        &self,
        slot: &Slot<Value>,
        values: &Values,
    ) -> Result<Option<Value>, Error> {
        let [pallet, entry] = &slot.item;
        let kind =
            self.value_type(pallet, entry).ok_or_else(|| changed(&slot.item, "it is gone"))?;
        let types = self.runtime.metadata_ref().types();
        let value =
            values.raw(slot).map(|mut bytes| Value::decode_as_type(&mut bytes, kind, types));
        value.transpose().map_err(|cause| changed(&slot.item, cause))
    }

    /// The value in each slot. One that cannot be decoded spoils no other.
    pub(super) async fn fetch_each<Value: DecodeAsType>(
        &self,
        slots: &[Slot<Value>],
    ) -> Result<Vec<Result<Option<Value>, Error>>, Error> {
        let mut all = Vec::new();
        for page in slots.chunks(PAGE) {
            let values = self.read(page.iter().map(|slot| &slot.key[..]).collect()).await?;
            all.extend(page.iter().map(|slot| self.decode(slot, &values)));
        }
        Ok(all)
    }

    pub(super) async fn fetch<A: Address>(
        &self,
        address: A,
        key: A::KeyParts,
    ) -> Result<Option<A::Value>, Error> {
        let slot = self.slot(address, key)?;
        self.decode(&slot, &self.read(vec![&slot.key]).await?)
    }

    /// The next page of the slots under `prefix`.
    pub(super) async fn page<Value>(
        &self,
        prefix: &Slot<Value>,
        cursor: &mut Cursor,
    ) -> Result<Vec<Slot<Value>>, Error> {
        let after = cursor.last.as_deref();
        let keys = self.rpc.state_get_keys_paged(&prefix.key, PAGE as u32, after, self.hash).await;
        let keys = keys.map_err(Error::node)?;
        *cursor = Cursor { last: keys.last().cloned(), is_done: keys.len() < PAGE };
        let slot = |key| Slot { key, item: prefix.item.clone(), value: PhantomData };
        Ok(keys.into_iter().map(slot).collect())
    }

    /// The next page of the slots under `prefix`, with their values.
    pub(super) async fn entries<Value: DecodeAsType>(
        &self,
        prefix: &Slot<Value>,
        cursor: &mut Cursor,
    ) -> Result<Vec<(Slot<Value>, Value)>, Error> {
        let slots = self.page(prefix, cursor).await?;
        let values = self.fetch_each(&slots).await?;
        let entry = |(slot, value): (_, Result<Option<_>, _>)| {
            value.map(|value| Some((slot, value?))).transpose()
        };
        slots.into_iter().zip(values).filter_map(entry).collect()
    }

    pub(super) async fn list<Value: DecodeAsType>(
        &self,
        prefix: Slot<Value>,
    ) -> Result<Vec<(Slot<Value>, Value)>, Error> {
        let (mut all, mut cursor) = (Vec::new(), Cursor::default());
        while !cursor.is_done {
            all.extend(self.entries(&prefix, &mut cursor).await?);
        }
        Ok(all)
    }
}
