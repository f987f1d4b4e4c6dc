use std::sync::Arc;

use pickands_core::solver::Status;
use pickands_core::{DependenceFunction, Points, Projector, SpectralMixture, SpectralSieve};
use pickands_solvers::Solver;

/// Such a problem is solved on its square form. An atom stands twice, so D is singular.
#[test]
fn a_wide_mixture_is_recovered_from_its_own_values() {
    let truth: SpectralMixture =
        SpectralMixture::new(Points::centre(32).unwrap(), vec![32.0], 0.4).unwrap();
    let mut atoms = Points::quasi_random(32, 40, 1).unwrap();
    (0..2).for_each(|_| atoms.append(truth.atoms()).unwrap());
    let sieve = Arc::new(SpectralSieve::new(&atoms, 0.4).unwrap());
    let projection = Projector::new(sieve, &Solver::Nnls).unwrap().project(&truth).unwrap();
    assert_eq!(projection.solution.status, Status::Optimal);
    assert!((projection.function.extremal_coefficient() - 4.0).abs() < 1e-7);
}
