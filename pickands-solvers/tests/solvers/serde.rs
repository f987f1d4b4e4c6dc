//! The solver's data types through JSON.

use pickands_core::solver::{Bounds, Listed, Multipliers, Problem, Row, Solution, Stopping};
use pickands_solvers::Solver;
use serde_json::{Value, from_value, json, to_value};

use crate::common::*;

#[test]
fn problems_and_their_answers_come_back_as_they_were() {
    for sieve in small_sieves() {
        let (problem, target) = rough_problem(&sieve);
        let read: Problem = from_value(to_value(&*problem).unwrap()).unwrap();
        assert_eq!(read, *problem);
        let listed = problem.listed(&target, Bounds::Apart).unwrap();
        assert_eq!(from_value::<Listed>(to_value(&listed).unwrap()).unwrap(), listed);

        let solution = solve(&Solver::Auto, &problem, &target).unwrap();
        let written = to_value(&solution).unwrap();
        assert_eq!(written["status"], "optimal");
        let x = from_value(written["x"].clone()).unwrap();
        let multipliers: Multipliers = from_value(written["multipliers"].clone()).unwrap();
        let again = Solution::checked("read", &read, &target, x, multipliers, 0).unwrap();
        assert_eq!(again.residuals, solution.residuals);
    }
}

#[test]
fn what_a_constructor_refuses_is_not_read() {
    let [.., sieve] = small_sieves();
    let whole = to_value(&*rough_problem(&sieve).0).unwrap();
    for (place, value) in [
        ("/design/rows", json!(1u64 << 40)),
        ("/design/column_major", json!([1.0])),
        ("/constraints/lower/3", json!(7.0)),
        ("/constraints/upper", json!([null])),
        ("/constraints/blocks/0/size", json!(2)),
        ("/constraints/blocks/0/entries/0/0/0", json!(999)),
        ("/constraints/interior_point", json!([])),
    ] {
        let mut damaged: Value = whole.clone();
        *damaged["least-squares"].pointer_mut(place).unwrap() = value;
        assert!(from_value::<Problem>(damaged).is_err(), "{place}");
    }
    let row: Row =
        from_value(json!({"terms": [[2, 1.0], [0, 3.0], [2, 1.0]], "bound": 0.0})).unwrap();
    assert_eq!(row.terms(), [(0, 3.0), (2, 2.0)]);
    assert!(from_value::<Stopping>(json!({"tolerance": 5.0})).is_err());
    let capped = to_value(Stopping::default().with_max_iterations(7)).unwrap();
    assert_eq!(from_value::<Stopping>(capped).unwrap().max_iterations(), Some(7));
}
