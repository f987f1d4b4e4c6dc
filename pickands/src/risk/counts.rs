//! The distribution of a count of events.

/// The chances that 0, 1, 2, ... of some independent events happen.
pub(super) fn how_many(chances: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut exactly = vec![1.0];
    for chance in chances {
        exactly.push(0.0);
        for count in (1..exactly.len()).rev() {
            exactly[count] = exactly[count] * (1.0 - chance) + exactly[count - 1] * chance;
        }
        exactly[0] *= 1.0 - chance;
    }
    exactly
}

/// From the amounts for exactly 0 to d, those for at least 1 to d.
pub(super) fn at_least(mut exactly: Vec<f64>) -> Vec<f64> {
    for count in (1..exactly.len()).rev() {
        exactly[count] = exactly[count].max(0.0);
        exactly[count - 1] += exactly[count];
    }
    exactly.split_off(1)
}

/// For r = 1 to d, the most that events with these probabilities allow the probability of at least r
/// to be: if r happen, then r - k happen of all but the k likeliest.
pub(super) fn upper_bounds(chances: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut chances: Vec<f64> = chances.collect();
    chances.sort_by(|a, b| b.total_cmp(a));
    let rests: Vec<f64> = (0..chances.len()).map(|k| chances[k..].iter().sum()).collect();
    (1..=chances.len())
        .map(|r| (0..r).map(|k| rests[k] / (r - k) as f64).fold(1.0, f64::min))
        .collect()
}

/// The least that they allow it to be: the bound above, for the events' not happening.
pub(super) fn lower_bounds(chances: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut chances: Vec<f64> = chances.collect();
    chances.sort_by(|a, b| b.total_cmp(a));
    let sums: Vec<f64> = (1..=chances.len()).map(|m| chances[..m].iter().sum()).collect();
    let among = |r: usize, m: usize| (sums[m - 1] - (r - 1) as f64) / (m - r + 1) as f64;
    (1..=chances.len())
        .map(|r| (r..=chances.len()).map(|m| among(r, m)).fold(0.0, f64::max))
        .collect()
}

/// The probabilities of at least 1, 2, ... for the sum of two independent counts, from their own.
pub(super) fn sum_of(first: &[f64], second: &[f64]) -> Vec<f64> {
    let exactly = |at_least: &[f64]| -> Vec<f64> {
        let all = || [1.0].into_iter().chain(at_least.iter().copied()).chain([0.0]);
        all().zip(all().skip(1)).map(|(more, fewer)| (more - fewer).max(0.0)).collect()
    };
    let (first, second) = (exactly(first), exactly(second));
    let mut sum = vec![0.0; first.len() + second.len() - 1];
    for (count, one) in first.iter().enumerate() {
        sum[count..].iter_mut().zip(&second).for_each(|(sum, other)| *sum += one * other);
    }
    at_least(sum).into_iter().map(|probability| probability.min(1.0)).collect()
}
