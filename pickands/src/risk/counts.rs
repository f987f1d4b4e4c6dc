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
