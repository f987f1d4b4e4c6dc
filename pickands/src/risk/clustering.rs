//! How far rows that depend on their neighbours count for fewer.

use pickands_core::internal::{Groups, dot, run_length};

use crate::Sample;

/// Runs for a value of each row, and how many times they raise the variance of its mean.
pub(super) fn clustering(sample: &Sample, values: Vec<f64>) -> (Groups, f64) {
    let values = centred(values);
    let run = run_length(sample, || values.clone());
    let groups = Groups::new(sample, run);
    let sums = groups.sums(&values);
    (groups, if run > 1 { (dot(&sums, &sums) / dot(&values, &values)).max(1.0) } else { 1.0 })
}

pub(super) fn centred(mut values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
    values
}
