//! Searches along a line.

/// The least point of a range at which a test that turns from false to true holds.
pub(super) fn least_where(
    (mut low, mut high): (f64, f64),
    halvings: usize,
    mut holds: impl FnMut(f64) -> bool,
) -> f64 {
    for _ in 0..halvings {
        let middle = f64::midpoint(low, high);
        if holds(middle) { high = middle } else { low = middle }
    }
    high
}

/// Where a function that falls, and is dear to compute, is within `tolerance` of 0; or the nearer
/// end of the range. It is the Illinois form of false position.
pub(super) fn falling_root<E>(
    (low, high): (f64, f64),
    tolerance: f64,
    mut function: impl FnMut(f64) -> Result<f64, E>,
) -> Result<f64, E> {
    const MOST_STEPS: usize = 40;
    let mut at = |x: f64| function(x).map(|value| (x, value.clamp(-1e3, 1e3)));
    let (mut kept, mut latest) = (at(low)?, at(high)?);
    if kept.1 <= 0.0 || latest.1 >= 0.0 {
        return Ok(if kept.1 <= 0.0 { low } else { high });
    }
    for _ in 0..MOST_STEPS {
        if latest.1.abs() <= tolerance || (latest.0 - kept.0).abs() < 1e-6 {
            break;
        }
        let next = at(latest.0 - latest.1 * (latest.0 - kept.0) / (latest.1 - kept.1))?;
        kept = if next.1 * latest.1 < 0.0 { latest } else { (kept.0, kept.1 / 2.0) };
        latest = next;
    }
    Ok(latest.0)
}
