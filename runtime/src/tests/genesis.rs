use serde_json::json;
use sp_io::TestExternalities;

use super::world::*;

#[test]
fn a_broken_genesis_is_refused_by_the_name_of_its_field() {
    let alice = json!([id(Alice), id(Alice), keys(Alice)]);
    for (pointer, value, refusal) in [
        ("/argus/shortestPeriod", json!(0), "argus.shortestPeriod: must be from 1"),
        ("/argus/shortestAppealWindow", json!(-1), "argus.shortestAppealWindow: invalid"),
        ("/argus", json!({ "shortestPeriods": 1 }), "argus.shortestPeriods: unknown field"),
        ("/balances/balances/1/1", json!(1), "balances.balances[1]: an account needs"),
        ("/balances/balances/1/0", json!(id(Alice)), "balances.balances[1]: this account is"),
        ("/balances/balances/1/1", json!(u128::MAX), "balances.balances[1]: the total"),
        ("/balances/balances/2/0", json!("Charlie"), "balances.balances[2][0]: "),
        ("/session/keys", json!([]), "session.keys: must list from 1"),
        ("/session/keys", json!(vec![&alice; 101]), "session.keys: must list from 1"),
        ("/session/keys/1/1", json!(id(Eve)), "session.keys[1]: must name the same"),
        ("/session/keys/3/2", json!(keys(Bob)), "session.keys[3]: repeats"),
        ("/aura/authorities", json!([keys(Alice).aura]), "aura.authorities: must be empty"),
    ] {
        let mut genesis = launch_settings();
        *genesis.pointer_mut(pointer).unwrap() = value;
        let built = TestExternalities::default()
            .execute_with(|| crate::genesis::build(genesis.to_string().as_bytes()));
        assert!(built.as_ref().is_err_and(|error| error.starts_with(refusal)), "{built:?}");
    }
}
