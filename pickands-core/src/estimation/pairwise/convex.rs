//! The reference fit on a line: how near any Pickands function comes to values at even steps.
//!
//! The nearest is linear between some of the steps, its knots. For given knots it solves a
//! tridiagonal system, so a round of dropping and adding knots takes time linear in the steps.

use crate::simd::vector::dot;

/// The steps of the design.
pub(super) const STEPS: usize = 100;
pub(super) type Line = [f64; STEPS + 1];

/// The steps between the knots of the first round.
const FIRST_KNOTS: usize = 10;
const MOST_ROUNDS: usize = 60;
const ROUNDING: f64 = 1e-11;

/// A search for the least sum of squared residuals, which goes only as far as each question needs.
pub(super) struct Nearest<'a> {
    values: &'a Line,
    is_knot: [bool; STEPS + 1],
    /// The least that has been found.
    squares: f64,
    is_settled: bool,
    rounds: usize,
}

impl<'a> Nearest<'a> {
    pub fn new(values: &'a Line) -> Self {
        let is_knot = core::array::from_fn(|step| step % FIRST_KNOTS == 0);
        Self { values, is_knot, squares: f64::INFINITY, is_settled: false, rounds: 0 }
    }

    /// Whether no Pickands function has a sum below this; `None` if the rounds do not settle.
    pub fn is_at_least(&mut self, squares: f64) -> Option<bool> {
        while squares > 0.0 && squares <= self.squares && !self.is_settled {
            self.rounds += 1;
            let fit =
                with_knots(self.values, &self.is_knot).filter(|_| self.rounds < MOST_ROUNDS)?;
            if !drop_concave(&fit, &mut self.is_knot) {
                let residuals: Line = core::array::from_fn(|step| fit[step] - self.values[step]);
                self.squares = self.squares.min(dot(&residuals, &residuals));
                self.is_settled = !add_wanted(&residuals, &mut self.is_knot);
            }
        }
        Some(squares <= self.squares)
    }
}

fn bound(step: usize) -> f64 {
    step.max(STEPS - step) as f64 / STEPS as f64
}

/// An end that is no knot stands for the bound on the slope there, so the fit follows max w as
/// far as the first knot.
fn with_knots(values: &Line, is_knot: &[bool; STEPS + 1]) -> Option<Line> {
    let (mut knots, mut count) = ([0; STEPS + 1], 0);
    for (step, &is_knot) in is_knot.iter().enumerate() {
        knots[count] = step;
        count += usize::from(is_knot);
    }
    let knots = &knots[..count];
    let (&first, &last) = (knots.first()?, knots.last()?);
    if 2 * first > STEPS || 2 * last < STEPS {
        return None;
    }
    let (mut diagonal, mut beside, mut right) = ([1.0; STEPS + 1], [0.0; STEPS], [0.0; STEPS + 1]);
    for (at, pair) in knots.windows(2).enumerate() {
        let (length, inner) = ((pair[1] - pair[0]) as f64, &values[pair[0] + 1..pair[1]]);
        let (mut sum, mut moment) = (0.0, 0.0);
        for value in inner.iter().rev() {
            sum += value;
            moment += sum;
        }
        // Sums over the inner steps of the two hats' products.
        let squares = (length - 1.0) * (2.0 * length - 1.0) / (6.0 * length);
        diagonal[at] += squares;
        diagonal[at + 1] += squares;
        beside[at] = (length - 1.0) / 2.0 - squares;
        right[at] += values[pair[0]] + sum - moment / length;
        right[at + 1] = moment / length;
    }
    // Thomas's elimination. The first and last knots lie on the bound.
    let mut ratios = [0.0; STEPS + 1];
    (right[0], right[count - 1]) = (bound(first), bound(last));
    for at in 1..count - 1 {
        let inverse = 1.0 / (diagonal[at] - beside[at - 1] * ratios[at - 1]);
        ratios[at] = beside[at] * inverse;
        right[at] = (right[at] - beside[at - 1] * right[at - 1]) * inverse;
    }
    (1..count - 1).rev().for_each(|at| right[at] -= ratios[at] * right[at + 1]);

    let mut fit: Line = core::array::from_fn(bound);
    for (pair, heights) in knots.windows(2).zip(right.windows(2)) {
        let slope = (heights[1] - heights[0]) / (pair[1] - pair[0]) as f64;
        for (offset, fit) in fit[pair[0]..pair[1]].iter_mut().enumerate() {
            *fit = heights[0] + offset as f64 * slope;
        }
    }
    Some(fit)
}

fn drop_concave(fit: &Line, is_knot: &mut [bool; STEPS + 1]) -> bool {
    let past_the_end = 1.0 + 1.0 / STEPS as f64;
    let at = |step: usize| fit.get(step).copied().unwrap_or(past_the_end);
    let mut has_dropped = false;
    for (step, is_knot) in is_knot.iter_mut().enumerate() {
        let is_concave = at(step.wrapping_sub(1)) + at(step + 1) - 2.0 * fit[step] < -ROUNDING;
        has_dropped |= *is_knot && is_concave;
        *is_knot &= !is_concave;
    }
    has_dropped
}

/// Between each two knots, adds the step whose multiplier is most negative. The residuals are the
/// multipliers' second differences, and a knot's multiplier is 0.
fn add_wanted(residuals: &Line, is_knot: &mut [bool; STEPS + 1]) -> bool {
    let (mut sums, mut slope) = ([0.0; STEPS + 1], 0.0);
    for step in 1..STEPS {
        slope += residuals[step];
        sums[step + 1] = sums[step] + slope;
    }
    let first = is_knot.iter().position(|&is_knot| is_knot).unwrap_or(0);
    let last = is_knot.iter().rposition(|&is_knot| is_knot).unwrap_or(STEPS);
    // One knot leaves the multipliers' slope free, and any choice that works is a proof.
    let tilt = match last - first {
        0 => (sums[first + 1] - sums[first - 1]) / 2.0,
        span => (sums[last] - sums[first]) / span as f64,
    };
    let (mut has_added, mut wanted, mut least) = (false, None, -ROUNDING);
    for step in 0..=STEPS {
        let multiplier = sums[step] - sums[first] - tilt * (step as f64 - first as f64);
        if !is_knot[step] && multiplier < least {
            (wanted, least) = (Some(step), multiplier);
        }
        if (is_knot[step] || step == STEPS)
            && let Some(wanted) = wanted.take()
        {
            (is_knot[wanted], has_added, least) = (true, true, -ROUNDING);
        }
    }
    has_added
}

#[cfg(test)]
mod tests {
    use core::array::from_fn;

    use super::*;

    #[test]
    fn distances_are_those_worked_by_hand() {
        let w = |step: usize| step as f64 / STEPS as f64;
        let convex = from_fn(|step| 1.0 - w(step) * (1.0 - w(step)));
        assert_eq!(Nearest::new(&convex).is_at_least(1e-15), Some(false));
        let mut above_the_bound = Nearest::new(&[1.1; STEPS + 1]);
        assert_eq!(above_the_bound.is_at_least(1.01 - 1e-9), Some(true));
        assert_eq!(above_the_bound.is_at_least(1.01 + 1e-9), Some(false));
    }
}
