//! What release 0.1.0 re-exported from the other crates, which cargo-semver-checks cannot see.
#![allow(unused_imports, reason = "compiling is the check")]

use pickands::models::{Model, ModelError, ModelSpec, Sampler, SpectralSampler};
use pickands::solver::{GoldfarbIdnani, Problem, ProjectionSolver, Solver, SolverError};
use pickands::{
    BernsteinPolynomial, BernsteinSieve, CoreError, DependenceFunction, FittedFunction, Gev,
    Margins, MultiIndices, Pilot, PilotEstimator, Points, Projection, Projector, Real, Restriction,
    Sample, Sieve, SpectralMixture, SpectralSieve, StandardPilot, Ties, multivariate_madogram,
};
