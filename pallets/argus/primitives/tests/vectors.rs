//! Every value in `vectors/`, which were computed apart from this code.

use argus_primitives::{
    Blinding, Charge, Denial, Evidence, Node, Opening, Schedule, Scope, curve, tree,
};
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

/// Each case with its charge, its opening, and the randomness that gives its k₁ and k₂.
fn denials() -> Vec<(Charge, Opening, [[u8; 64]; 2], Denial)> {
    let cases: Vec<Value> = serde_json::from_str(include_str!("vectors/denials.json")).unwrap();
    assert_eq!(cases.len(), 4);
    let read = |case: &Value| {
        let charge = Charge {
            scope: Scope(bytes(&case["scope"])),
            licensee: bytes(&case["licensee"]),
            version: number(&case["accused"]),
            evidence: Evidence(bytes(&case["evidence"])),
        };
        let (version, blinding) = (number(&case["choice"]), Blinding(bytes(&case["blinding"])));
        let randomness =
            ["k1", "k2"].map(|k| [[0; 32], bytes(&case[k])].concat().try_into().unwrap());
        (charge, Opening { version, blinding }, randomness, Denial(bytes(&case["proof"])))
    };
    cases.iter().map(read).collect()
}

#[test]
fn denials_match() {
    for (charge, opening, randomness, denial) in denials() {
        assert_eq!(Denial::new(&charge, &opening, &randomness), Some(denial));
        assert!(denial.refutes(&charge));
    }
}

#[test]
fn a_denial_refutes_its_own_charge_and_no_other() {
    for (charge, opening, _, denial) in denials() {
        let other = Opening { version: opening.version, blinding: Blinding([9; 32]) };
        for charge in [
            Charge { scope: Scope([1; 16]), ..charge },
            Charge { licensee: [1; 32], ..charge },
            Charge { version: opening.version, ..charge },
            Charge { version: charge.version + 2, ..charge },
            Charge { evidence: other.evidence().unwrap(), ..charge },
            Charge { evidence: Evidence([0; 64]), ..charge },
        ] {
            assert!(!denial.refutes(&charge), "{charge:?}");
        }
    }
}

#[test]
fn a_denial_has_one_encoding() {
    let (charge, _, _, denial) = denials().remove(0);
    for index in 0..denial.0.len() {
        let mut changed = denial;
        changed.0[index] ^= 1 << (index % 8);
        assert!(!changed.refutes(&charge), "{index}");
    }
    // Adding the order of the group to a response gives the same scalar.
    let minus_one = curve::encode_element(-curve::Scalar::from(1));
    for start in [64, 96] {
        let (mut changed, mut carry) = (denial, 1);
        for (byte, added) in changed.0[start..start + 32].iter_mut().zip(minus_one).rev() {
            [carry, *byte] = (u16::from(*byte) + u16::from(added) + u16::from(carry)).to_be_bytes();
        }
        assert!(carry == 0 && !changed.refutes(&charge));
    }
    assert!(!Denial([0; 128]).refutes(&charge));
}

#[test]
fn the_drawn_version_and_the_evidence_of_another_cannot_be_denied() {
    for (charge, opening, randomness, _) in denials() {
        let true_charge = Charge { version: opening.version, ..charge };
        assert_eq!(Denial::new(&true_charge, &opening, &randomness), None);
        let lie = Opening { version: opening.version + 1, blinding: opening.blinding.clone() };
        assert_eq!(Denial::new(&true_charge, &lie, &randomness), None);
    }
}
