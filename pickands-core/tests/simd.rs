//! The switch for vector instructions. It holds for a whole process, so this test has its own.

use pickands_core::{
    DependenceFunction, Margins, PilotEstimator, Sample, StandardPilot, Ties, set_simd, uses_simd,
};

#[test]
fn turning_simd_off_changes_only_the_last_digits() {
    let cell = |row: usize, column: usize| (row * (7 + 4 * column) % 501) as f64;
    let sample = Sample::from_fn(501, 3, cell, Margins::Ranks, Ties::Average).unwrap();
    let theta = || StandardPilot::Madogram.estimate(&sample).unwrap().extremal_coefficient();
    let fast = theta();
    set_simd(false);
    assert!(!uses_simd());
    assert!((theta() - fast).abs() < 1e-13);
}
