//! A call for a wallet to sign, in a form that its owner can check.

use reqwest::Url;
use scale_info::form::PortableForm;
use scale_info::{Field, TypeDef, TypeDefPrimitive};
use subxt::Metadata;
use subxt::ext::scale_value::{self, Composite, Value, ValueDef};
use subxt::transactions::Payload;

use super::Chain;
use crate::{Account, Error};

const APPS: &str = "https://polkadot.js.org/apps/";

/// A call that is ready to be signed, and safe to publish.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnsignedCall {
    /// Who is to sign it.
    pub account: Account,
    /// The pallet and the call, such as `Argus.grant_license`.
    pub name: String,
    /// Each argument's name, and its value as a wallet shows it.
    pub arguments: Vec<(String, String)>,
    /// The call in SCALE.
    pub data: Vec<u8>,
    /// Opens the call in polkadot.js Apps, connected to the node in use.
    pub link: String,
}

impl Chain {
    pub(super) async fn unsigned(
        &self,
        account: Account,
        call: &impl Payload,
    ) -> Result<UnsignedCall, Error> {
        let at = self.best().await?.runtime;
        let data = at.transactions().call_data(call).map_err(Error::node)?;
        // What is shown is read back from the bytes, so the two cannot differ.
        let arguments = arguments(&data, &at.metadata());
        let arguments =
            arguments.ok_or_else(|| Error::Node { cause: "its metadata is broken".into() })?;

        let mut link =
            Url::parse_with_params(APPS, [("rpc", self.link.url().await)]).map_err(Error::node)?;
        // A browser keeps the fragment to itself.
        link.set_fragment(Some(&format!("/extrinsics/decode/0x{}", hex::encode(&data))));
        let name = format!("{}.{}", call.pallet_name(), call.call_name());
        Ok(UnsignedCall { account, name, arguments, data, link: link.into() })
    }
}

fn arguments(data: &[u8], metadata: &Metadata) -> Option<Vec<(String, String)>> {
    let (&[pallet, call], mut rest) = data.split_first_chunk()?;
    let fields = &metadata.pallet_by_call_index(pallet)?.call_variant_by_index(call)?.fields;
    let argument = |Field { name, ty, .. }: &Field<PortableForm>| {
        let value = scale_value::scale::decode_as_type(&mut rest, ty.id, metadata.types()).ok()?;
        let shown = match name.as_deref()? {
            "url" => format!("{:?}", String::from_utf8_lossy(&bytes(&value, metadata)?)),
            _ => show(&value, metadata),
        };
        Some((name.clone()?, shown))
    };
    fields.iter().map(argument).collect()
}

fn show(value: &Value<u32>, metadata: &Metadata) -> String {
    let ValueDef::Composite(parts) = &value.value else {
        return value.to_string();
    };
    let name = metadata.types().resolve(value.context).and_then(|kind| kind.path.ident());
    if let Some(bytes) = bytes(value, metadata).filter(|bytes| !bytes.is_empty()) {
        return match (name.as_deref(), bytes[..].try_into()) {
            (Some("AccountId32"), Ok(account)) => Account(account).to_string(),
            _ => format!("0x{}", hex::encode(bytes)),
        };
    }
    let shown = parts.values().map(|part| show(part, metadata));
    match parts {
        Composite::Named(fields) => {
            let fields =
                fields.iter().zip(shown).map(|((name, _), shown)| format!("{name}: {shown}"));
            format!("{{ {} }}", Vec::from_iter(fields).join(", "))
        }
        // A type with a name wraps one value, and one without is a list.
        Composite::Unnamed(_) if name.is_some() => shown.collect(),
        Composite::Unnamed(_) => format!("[{}]", Vec::from_iter(shown).join(", ")),
    }
}

/// The bytes of a string of them, through any wrappers.
fn bytes(value: &Value<u32>, metadata: &Metadata) -> Option<Vec<u8>> {
    let ValueDef::Composite(Composite::Unnamed(parts)) = &value.value else {
        return None;
    };
    let kind = |value: &Value<u32>| Some(&metadata.types().resolve(value.context)?.type_def);
    match (kind(value)?, &parts[..]) {
        (TypeDef::Composite(_), [wrapped]) => bytes(wrapped, metadata),
        _ => {
            let byte = |part| match kind(part)? {
                TypeDef::Primitive(TypeDefPrimitive::U8) => part.as_u128()?.try_into().ok(),
                _ => None,
            };
            parts.iter().map(byte).collect()
        }
    }
}
