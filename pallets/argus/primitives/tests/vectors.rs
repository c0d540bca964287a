//! Every value in `vectors/`, which were computed apart from this code.

use argus_primitives::{Blinding, Node, Opening, Schedule, Scope, curve, tree};
use serde_json::Value;
use sha2::{Digest, Sha256};

fn protocol() -> Value {
    serde_json::from_str(include_str!("vectors/protocol.json")).unwrap()
}

fn bytes<const N: usize>(value: &Value) -> [u8; N] {
    hex::decode(value.as_str().unwrap()).unwrap().try_into().unwrap()
}

fn number(value: &Value) -> u32 {
    value.as_u64().unwrap().try_into().unwrap()
}

fn nodes(value: &Value) -> Vec<Node> {
    value.as_array().unwrap().iter().map(|node| Node(bytes(node))).collect()
}

fn mark(version: u32) -> [u8; 16] {
    Sha256::digest(version.to_le_bytes())[..16].try_into().unwrap()
}

#[test]
fn rewards_match_to_the_last_unit() {
    let rows: Vec<_> = include_str!("vectors/rewards.csv").lines().skip(1).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let fields: Vec<u128> = row.split(',').map(|field| field.parse().unwrap()).collect();
        let [bounty, guaranteed, ranks, informers, rank, b1, b2] = fields.try_into().unwrap();
        let schedule = Schedule::new(bounty, guaranteed, ranks as u32).unwrap();
        assert_eq!((schedule.b1(rank as u32), schedule.b2(informers as u32)), (b1, b2), "{row}");
    }
}

#[test]
fn tokens_trees_and_commitments_match() {
    let protocol = protocol();
    let reports = protocol["reports"].as_array().unwrap();
    assert_eq!(reports.len(), 3);
    for case in reports {
        let [campaign, versions, periods, version, period] =
            ["campaign", "versions", "periods", "version", "period"].map(|key| number(&case[key]));

        let scope = Scope::new(&bytes(&case["genesis"]), campaign);
        assert_eq!(scope.0, bytes(&case["scope"]));
        assert_eq!(mark(version), bytes(&case["mark"]));

        let token = scope.token(&mark(version), period);
        assert_eq!(token.0, bytes(&case["token"]));
        let commitment = token.commit(campaign, period, &bytes(&case["beneficiary"]));
        assert_eq!(commitment.0, bytes(&case["commitment"]));

        let version_root = Node(bytes(&case["version_root"]));
        let path = tree::path(scope.leaves(&mark(version), periods), period).unwrap();
        assert_eq!(path, nodes(&case["period_path"]));
        assert_eq!(tree::climb(token.leaf(), period, periods, &path), Ok(version_root));

        let license_root = Node(bytes(&case["license_root"]));
        let manifest: Vec<_> =
            (0..versions).map(|v| scope.version_root(&mark(v), periods)).collect();
        let path = tree::path(manifest.clone(), version).unwrap();
        assert_eq!(path, nodes(&case["version_path"]));
        assert_eq!(tree::climb(version_root, version, versions, &path), Ok(license_root));
        assert_eq!(tree::root(manifest), license_root);
    }
}

#[test]
fn evidence_matches() {
    let protocol = protocol();
    let generator = curve::encode_point(&curve::SECOND_GENERATOR);
    assert_eq!(generator, Some(bytes(&protocol["second_generator"])));

    let transfers = protocol["transfers"].as_array().unwrap();
    assert_eq!(transfers.len(), 4);
    for case in transfers {
        let opening = Opening {
            version: number(&case["choice"]),
            blinding: Blinding(bytes(&case["blinding"])),
        };
        let evidence = opening.evidence().unwrap();
        assert_eq!(evidence.0, bytes(&case["evidence"]));
        assert!(evidence.point().is_some());
    }
}
