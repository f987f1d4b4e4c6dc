/// Each value's (mean rank - 1/2) / n among those that are not missing; NaN for the others.
pub(super) fn shares(values: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<(f64, usize)> =
        values.iter().copied().zip(0..).filter(|(x, _)| !x.is_nan()).collect();
    sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut shares, mut below) = (vec![f64::NAN; values.len()], 0);
    for run in sorted.chunk_by(|a, b| a.0 == b.0) {
        let share = (below as f64 + run.len() as f64 / 2.0) / sorted.len() as f64;
        run.iter().for_each(|&(_, row)| shares[row] = share);
        below += run.len();
    }
    shares
}
