//! Any small problem is refused, or its solution meets the KKT conditions by the tests' own check.
#![no_main]

#[path = "../../pickands-solvers/tests/solvers/kkt.rs"]
mod kkt;

use std::error::Error;
use std::sync::Arc;

use libfuzzer_sys::arbitrary::Unstructured;
use pickands::solver::{
    Block, Cone, Constraints, DesignMatrix, Problem, ProjectionSolver, Row, Solver, Status,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

struct Input<'a> {
    bytes: Unstructured<'a>,
    /// Whether numbers may have any bits. If not they are small multiples of a quarter, which
    /// makes dependent rows, ties and singular matrices common.
    is_wild: bool,
}

impl Input<'_> {
    fn count(&mut self, least: usize, most: usize) -> usize {
        self.bytes.int_in_range(least..=most).unwrap_or(least)
    }

    fn number(&mut self) -> f64 {
        if self.is_wild && self.count(0, 3) == 3 {
            return self.bytes.arbitrary().unwrap_or(0.0);
        }
        (self.count(0, 16) as f64 - 8.0) / 4.0
    }

    fn terms(&mut self, variables: usize) -> Vec<(usize, f64)> {
        (0..self.count(0, variables))
            .map(|_| (self.count(0, variables - 1), self.number()))
            .collect()
    }

    fn constraints(&mut self, variables: usize) -> Result<Constraints> {
        let mut constraints = Constraints::new(variables)?;
        for variable in 0..variables {
            match self.count(0, 2) {
                0 => constraints.bound(variable, 0.0, f64::INFINITY)?,
                1 => constraints.bound(variable, self.number().min(0.0), self.number().max(0.0))?,
                _ => {}
            }
        }
        for _ in 0..self.count(0, 6) {
            match self.count(0, 3) {
                0 => constraints.add_equality(Row::new(self.terms(variables), self.number()))?,
                1 => constraints.add_inequality(Row::new(self.terms(variables), self.number()))?,
                kind => {
                    let cone =
                        if kind == 2 { Cone::Semidefinite } else { Cone::DiagonallyDominant };
                    constraints.add_block(Block::new(self.count(1, 3), cone, |_, _| {
                        self.terms(variables)
                    })?)?;
                }
            }
        }
        Ok(constraints)
    }
}

fn solve(input: &mut Input) -> Result<()> {
    let solver = Solver::ALL[input.count(0, Solver::ALL.len() - 1)];
    let (variables, rows) = (input.count(1, 6), input.count(1, 8));
    let constraints = input.constraints(variables)?;
    let design = DesignMatrix::from_fn(rows, variables, |_, row| row.fill_with(|| input.number()))?;
    let problem = Arc::new(Problem::least_squares(design, constraints)?);
    let prepared = solver.prepare(Arc::clone(&problem))?;
    let mut earlier = None;
    for _ in 0..2 {
        let target: Vec<f64> = (0..rows).map(|_| input.number()).collect();
        let solution = prepared.solve(&target, earlier.as_ref())?;
        assert!(solution.x.iter().all(|x| x.is_finite()));
        // The tests' check is absolute, so it speaks only of data of order 1.
        if !input.is_wild && problem.hessian().iter().any(|&entry| entry != 0.0) {
            let size = solution.x.iter().fold(1.0, |size, x| x.abs().max(size));
            let tolerance = if solution.status == Status::Optimal { 1e-6 } else { 1e-3 };
            let violation = kkt::violation(&problem, &target, &solution);
            // With no interior, multipliers grow until their own last digit is more than that.
            let multipliers = &solution.multipliers;
            let all = multipliers.bounds.iter().chain(multipliers.blocks.iter().flatten());
            let rounding = 16.0 * f64::EPSILON * all.fold(0.0, |most, z| z.abs().max(most));
            assert!(
                violation <= tolerance * size * size + rounding,
                "{violation}: {problem:?} {target:?} {solution:?}"
            );
        }
        earlier = Some(solution);
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((first, rest)) = bytes.split_first() {
        let _ = solve(&mut Input { bytes: Unstructured::new(rest), is_wild: first % 4 == 0 });
    }
});
