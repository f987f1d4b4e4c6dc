//! What each release re-exported from the other crates, which cargo-semver-checks cannot see.
#![allow(unused_imports, reason = "compiling is the check")]

use pickands::models::{Model, ModelError, ModelSpec, Sampler, SpectralSampler};
use pickands::solver::{GoldfarbIdnani, Problem, ProjectionSolver, Solver, SolverError};
use pickands::{
    BernsteinPolynomial, BernsteinSieve, CoreError, DependenceFunction, FittedFunction, Gev,
    Margins, MultiIndices, Pilot, PilotEstimator, Points, Projection, Projector, Real, Restriction,
    Sample, Sieve, SpectralMixture, SpectralSieve, StandardPilot, Ties, multivariate_madogram,
};

mod added_in_0_2 {
    use pickands::limits::{
        MAX_CELLS, MAX_COEFFICIENTS, MAX_DEGREE, MAX_DIMENSION, MAX_MATRIX_ENTRIES, MAX_POINTS,
        MAX_ROWS,
    };
    use pickands::maxima::{Calendar, Moment};
    use pickands::models::{Stations, Subset, limits};
    #[cfg(feature = "interior-point")]
    use pickands::solver::InteriorPoint;
    #[cfg(feature = "argmin")]
    use pickands::solver::{Argmin, ArgminWith, Subproblem, SubproblemState, argmin};
    use pickands::solver::{
        Block, Bounds, Budget, Candidate, Cone, Cones, Constraints, DesignMatrix, FromListed,
        Instance, Iterate, Limited, Listed, ListedCone, ListedSolver, Multipliers, Nnls,
        PreparedSolver, Residuals, Row, Solution, Source, SparseMatrix, Status, Stop, Stopping,
        Violation, comparison, qps,
    };
    use pickands::{Bivariate, Ladder, PilotChoice, PilotReason, Rung, rand, set_simd, top_focus};
    use pickands_core::{nalgebra, rand as core_rand};
}
