//! The runtime changes under a running watcher.

use argus_testkit::calls::{Call, bytes, hex, storage_key, stored};
use argus_testkit::node::start_node;
use argus_testkit::release::{PASSPHRASE, resume_chain};
use argus_testkit::{User, Watch};
use codec::{Decode, Encode};
use frame_metadata::{RuntimeMetadata, RuntimeMetadataPrefixed};
use scale_info::{PortableRegistry, TypeDef};
use serde_json::Value;

use super::frame;
use crate::relay::{Answer, Relay, State};

/// In release 1's state, Charlie stands falsely accused in campaigns 0 and 1.
#[tokio::test]
async fn a_watcher_with_no_key_says_so_on_release_1_and_denies_once_that_is_upgraded() {
    let ((_node, url), (today, todays_url)) = tokio::join!(resume_chain(), start_node());
    let code = stored(&todays_url, b":code").await;
    drop(today);
    let framed = User::new("Charlie", &url).with_passphrase(PASSPHRASE);
    framed.inherit("stores/encrypted", "argus-data");
    let mut watch = Watch::without_key(&framed, "");
    watch.fails_with("has no denial yet").await;

    Call::new(0, 2, code).as_root().send(&url, "Alice").await;
    let mut won = Vec::new();
    for _ in 0..2 {
        won.push(watch.tells("exonerated").await["campaign"].as_u64().unwrap());
    }
    won.sort_unstable();
    assert_eq!(won, [0, 1]);
}

/// Gives `License` one more field and `Status` one more variant, and renames `Guilty`, which to a
/// client is a variant that it has never seen.
fn extend(types: &mut PortableRegistry) {
    for kind in types.types.iter_mut().map(|it| &mut it.ty) {
        match (&*kind.path.segments.join("::"), &mut kind.type_def) {
            ("pallet_argus::types::License", TypeDef::Composite(license)) => {
                let mut flag = license.fields.last().unwrap().clone();
                flag.name = Some("is_renewed".into());
                license.fields.push(flag);
            }
            ("pallet_argus::types::Status", TypeDef::Variant(status)) => {
                let mut suspended = status.variants[0].clone();
                (suspended.name, suspended.index) = ("Suspended".into(), 5);
                status.variants.push(suspended);
                status.variants[3].name = "Banned".into();
            }
            _ => (),
        }
    }
}

/// What the node would answer after an upgrade with those types. A third runtime would take minutes
/// to compile.
fn upgraded(method: &str, params: &[Value], answer: Answer) -> Answer {
    let mut answer = answer?;
    match (method, params.first().and_then(Value::as_str)) {
        ("state_call", Some("Core_version")) => {
            let version = bytes(answer);
            let rest = &mut &version[..];
            let (names, authoring, spec) = <([String; 2], u32, u32)>::decode(rest).unwrap();
            answer = hex(&[&(names, authoring, spec + 1).encode(), *rest].concat()).into();
        }
        ("state_call", Some("Metadata_metadata_at_version")) => {
            let encoded = Option::<Vec<u8>>::decode(&mut &bytes(answer)[..]).unwrap().unwrap();
            let mut metadata = RuntimeMetadataPrefixed::decode(&mut &encoded[..]).unwrap();
            let RuntimeMetadata::V16(latest) = &mut metadata.1 else { panic!("not version 16") };
            extend(&mut latest.types);
            answer = hex(&Some(metadata.encode()).encode()).into();
        }
        ("state_queryStorageAt", _) => {
            let grown = [("Argus", "Licenses"), ("System", "LastRuntimeUpgrade")];
            for change in answer[0]["changes"].as_array_mut().unwrap() {
                let key = bytes(change[0].clone());
                if let Some(value) = change[1].as_str()
                    && grown
                        .iter()
                        .any(|(pallet, item)| key.starts_with(&storage_key(pallet, item)))
                {
                    change[1] = format!("{value}01").into();
                }
            }
        }
        _ => (),
    }
    Ok(answer)
}

#[tokio::test]
async fn new_fields_and_variants_do_not_blind_a_watcher_and_an_unknown_status_is_named() {
    let (_node, url) = start_node().await;
    let relay = Relay::to(&url, State::default()).await;
    let [owner, framed, leaker] = ["Alice", "Bob", "Charlie"].map(|name| User::new(name, &url));
    let _service = owner.license(&framed, "--bounty 1 --appeal-window 30").await;
    owner.run(&format!("owner grant 0 {}", leaker.address())).await;
    leaker.run("licensee accept 0").await;
    let options = format!("--node {}", relay.url);
    let mut watches = [&framed, &leaker].map(|user| Watch::start(user, &options));
    for watch in &mut watches {
        watch.tells("defending").await;
    }

    relay.set(|it| it.tamper = Some(Box::new(upgraded)));
    frame(&owner, &framed).await;
    watches[0].tells("exonerated").await;
    assert_eq!(
        owner.json(&format!("status 0 {options}")).await["licenses"].as_array().unwrap().len(),
        2
    );

    // An appeal with the accused version convicts at once.
    let opening = std::fs::read(leaker.find("opening")).unwrap();
    owner.frame(0, &[(leaker.address(), leaker.undrawn(0) ^ 1)]).await;
    let who = argus_testkit::calls::account("Charlie");
    Call::argus(5, (0u32, who, Call(opening))).send(&url, "Eve").await;
    watches[1].fails_with("has changed Argus.Licenses").await;
}
