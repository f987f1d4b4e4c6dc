//! Any bytes are refused with a line that they have, or give a problem that is written and read
//! back unchanged, and that a solver ends on.
#![no_main]

use pickands::solver::{ProjectionSolver, Solver, Stopping, qps};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let instance = match qps::read(bytes) {
        Ok(instance) => instance,
        Err(error) => {
            assert!((1..=bytes.split(|&byte| byte == b'\n').count()).contains(&error.line));
            assert!(!error.to_string().contains(char::is_control));
            return;
        }
    };
    let constraints = instance.problem.constraints();
    // A right-hand side and a range may add up to what a file cannot tell from infinity.
    let rows = constraints.equalities().iter().chain(constraints.inequalities());
    if rows.map(|row| row.bound().abs()).all(|bound| bound < 1e20) {
        let again = qps::read(qps::write(&instance).unwrap().as_bytes()).unwrap();
        assert_eq!((&again.problem, &again.target), (&instance.problem, &instance.target));
        assert_eq!(
            (again.constant, again.is_maximised),
            (instance.constant, instance.is_maximised)
        );
    }
    let solver = Solver::ALL[bytes.len() % Solver::ALL.len()];
    let budget = Stopping::default().with_max_iterations(30).start();
    if let Ok(prepared) = solver.prepare(instance.problem.clone())
        && let Ok(solution) = prepared.solve_within(&instance.target, None, &budget)
    {
        assert!(solution.x.iter().all(|x| x.is_finite()));
    }
});
