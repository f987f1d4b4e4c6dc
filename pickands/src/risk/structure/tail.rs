//! P(S > 1) from the values of a structure variable: their count where that is large, and a fitted
//! tail where it is not.

use pickands_core::internal::student_quantile;

use super::posterior::{Node, posterior};
use crate::data::exponential::Exponentials;
use crate::risk::chance::Chance;

/// The tail is fitted above the n^e largest values for each of these, and the posteriors are pooled.
const EXPONENTS: [f64; 6] = [0.6, 0.65, 0.7, 0.75, 0.8, 0.85];
/// Each fit has at least this many times the rows in the event.
const ROWS_PER_EVENT: usize = 3;
/// With so many rows in the event, or a sixth of all, their count is the estimate. It starts to
/// take over from the tail at a third of that.
const COUNTED_FROM: f64 = 150.0;
/// Below that, the tail's prediction is updated by the count as if it rested on so many rows.
const WEIGHT_OF_TAIL: f64 = 30.0;
/// That count takes in a row by degrees, over this much of ln T, so that it has no steps.
const RAMP: f64 = 0.5;
/// Ranks take the noise out of the margins' own counts, but never all of it out of a joint one.
const LEAST_VARIANCE: f64 = 0.1;
/// The two terms describe a union less well than other events, so its variance counts so many times.
const UNION_DOUBT: f64 = 4.0;

/// What is known of an event's tail beforehand.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The rate of S under asymptotic dependence.
    pub least_rate: f64,
    /// That under independence.
    pub greatest_rate: f64,
    /// What the margins allow the probability to be.
    pub bound: f64,
    /// Whether the event is that any one column exceeds. That grows likelier, beside one column's
    /// own probability, as dependence weakens, so its second rate is below the first.
    pub is_union: bool,
}

/// A probability, in logarithms.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub log: f64,
    pub variance: f64,
    /// How far the confidence limits lie below and above, if they were asked for.
    pub below: f64,
    pub above: f64,
    /// The estimate if the columns are asymptotically independent.
    pub under_independence: f64,
    /// The probability that they are not; `None` if no tail was fitted.
    pub dependence: Option<f64>,
    /// The rows for each one above the threshold of the fit, or in the event if it was counted.
    pub focus: f64,
}

impl Estimate {
    pub fn exact(probability: f64) -> Self {
        let log = probability.ln();
        let focus = probability.recip();
        Self {
            log,
            variance: 0.0,
            below: 0.0,
            above: 0.0,
            under_independence: log,
            dependence: None,
            focus,
        }
    }

    pub fn probability(self) -> f64 {
        self.log.exp()
    }

    /// That of two independent events together.
    pub fn and(self, other: Self) -> Self {
        Self {
            log: self.log + other.log,
            variance: self.variance + other.variance,
            below: self.below.hypot(other.below),
            above: self.above.hypot(other.above),
            under_independence: self.under_independence + other.under_independence,
            dependence: None,
            focus: self.focus.min(other.focus),
        }
    }

    /// The same with another estimate, and limits that hold both.
    pub fn moved_to(self, log: f64) -> Self {
        let shift = if log == self.log { 0.0 } else { log - self.log };
        let (below, above) = (self.below + shift.max(0.0), self.above + (-shift).max(0.0));
        Self { log, below, above, ..self }
    }

    pub fn at_most(self, log: f64) -> Self {
        Self {
            under_independence: self.under_independence.min(log),
            ..self.moved_to(self.log.min(log))
        }
    }

    /// With limits, if they are wanted, cut to what the margins allow.
    pub fn chance(self, bound: f64, confidence: Option<f64>) -> Chance {
        let probability = self.probability().min(bound);
        let (lower, upper) = ((self.log - self.below).exp(), (self.log + self.above).exp());
        let limits =
            confidence.map(|_| (lower.min(probability), upper.min(bound).max(probability)));
        Chance { limits, ..Chance::new(probability) }
    }

    /// `weight` of the way from this estimate to another.
    fn towards(self, other: Self, weight: f64) -> Self {
        let mix = |own: f64, other: f64| own + weight * (other - own);
        Self {
            log: mix(self.log, other.log),
            variance: mix(self.variance, other.variance),
            below: mix(self.below, other.below),
            above: mix(self.above, other.above),
            under_independence: mix(self.under_independence, other.under_independence),
            dependence: self.dependence.map(|own| mix(own, other.dependence.unwrap_or(own))),
            focus: mix(self.focus, other.focus),
        }
    }

    /// Rubin's rule, over the estimates from each way to fill the gaps.
    pub fn pooled(all: &[Self], confidence: Option<f64>) -> Self {
        let running =
            |mean: Self, (next, count): (&Self, u32)| mean.towards(*next, f64::from(count).recip());
        let mut mean = all[1..].iter().zip(2..).fold(all[0], running);
        if all.len() > 1 {
            let (_, between) =
                pickands_core::internal::pool(all.iter().map(|one| one.log).collect());
            let variance: f64 = between.iter().map(|deviation| deviation * deviation).sum();
            let margin = normal_quantile(confidence) * variance.sqrt();
            mean.variance += variance;
            (mean.below, mean.above) = (mean.below.hypot(margin), mean.above.hypot(margin));
        }
        mean
    }
}

fn normal_quantile(confidence: Option<f64>) -> f64 {
    confidence.map_or(0.0, |level| student_quantile(level, f64::INFINITY))
}

/// The weight of the count, from 0 to 1, where so many of the rows lie in the event.
fn weight_of_count(count: usize, rows: usize) -> f64 {
    let share = (1.5 * count as f64 / COUNTED_FROM.min(rows as f64 / 6.0) - 0.5).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

fn tail_sizes(count: usize, rows: usize) -> [usize; EXPONENTS.len()] {
    EXPONENTS.map(|e| ((rows as f64).powf(e) as usize).max(ROWS_PER_EVENT * count).min(rows - 1))
}

/// How many of the largest values [`estimate`] needs exactly. Of the others it needs only to know
/// whether they are above 1.
pub(super) fn values_needed(count: usize, rows: usize) -> usize {
    if weight_of_count(count, rows) < 1.0 {
        tail_sizes(count, rows)[EXPONENTS.len() - 1] + 1
    } else {
        0
    }
}

/// `values` holds S for each row of `scale`.
pub(super) fn estimate(
    values: &[f32],
    scale: &Exponentials,
    shape: Shape,
    confidence: Option<f64>,
) -> Estimate {
    let (rows, count) = (values.len(), values.iter().filter(|&&value| value > 1.0).count());
    let counted = || {
        let share = (count as f64 / rows as f64).min(shape.bound);
        let freedom = (1.0 - share / shape.bound).max(LEAST_VARIANCE * (1.0 - share));
        let variance = scale.variance_inflation(values, 1.0) * freedom / count as f64;
        let margin = normal_quantile(confidence) * variance.sqrt();
        Estimate { variance, below: margin, above: margin, ..Estimate::exact(share) }
    };
    match weight_of_count(count, rows) {
        0.0 => fitted(values, count, scale, shape, confidence),
        1.0 => counted(),
        weight => fitted(values, count, scale, shape, confidence).towards(counted(), weight),
    }
}

/// The posterior above each of the thresholds, pooled.
struct Pooled {
    /// For ln P(S > 1).
    nodes: Vec<Node>,
    under_independence: f64,
    dependence: f64,
}

impl Pooled {
    /// Each of the `descending` values of so many `rows` counts as 1 / `inflation` independent ones.
    fn new(
        descending: &[f32],
        (sizes, rows): (&[usize], f64),
        shape: Shape,
        inflation: f64,
    ) -> Self {
        let mut pooled = Self { nodes: Vec::new(), under_independence: 0.0, dependence: 0.0 };
        let (weight, ceiling) = ((sizes.len() as f64).recip(), shape.bound.ln());
        for &size in sizes {
            let (threshold, excesses) = (f64::from(descending[size]), excesses(descending, size));
            let rates = match shape.is_union {
                true => (0.7 * shape.least_rate, 1.1 * shape.least_rate),
                // Under negative dependence the rate is above that of independence.
                false => (
                    1.05 * shape.least_rate,
                    1.5 * shape.greatest_rate.max(overall_rate(&excesses)),
                ),
            };
            let found = posterior(&excesses, inflation, 1.0 - threshold, (shape.least_rate, rates));
            let whole =
                |log_probability: f64| ((size as f64 / rows).ln() + log_probability).min(ceiling);
            pooled.nodes.extend(found.nodes.iter().map(|node| Node {
                log_probability: whole(node.log_probability),
                weight: weight * node.weight,
            }));
            pooled.under_independence += weight * whole(found.under_independence);
            pooled.dependence += weight * found.dependence;
        }
        pooled
    }

    fn mean(&self, of: impl Fn(f64) -> f64) -> f64 {
        self.nodes.iter().map(|node| node.weight * of(node.log_probability)).sum()
    }
}

fn excesses(descending: &[f32], size: usize) -> Vec<f64> {
    descending[..size]
        .iter()
        .map(|&value| (f64::from(value) - f64::from(descending[size])).max(1e-9))
        .collect()
}

fn overall_rate(excesses: &[f64]) -> f64 {
    excesses.len() as f64 / excesses.iter().sum::<f64>()
}

fn fitted(
    values: &[f32],
    count: usize,
    scale: &Exponentials,
    shape: Shape,
    confidence: Option<f64>,
) -> Estimate {
    let (rows, sizes) = (values.len() as f64, tail_sizes(count, values.len()));
    let (fewest, most) = (sizes[0], sizes[sizes.len() - 1]);
    let descending = largest(values, most + 1);
    // Serial dependence does not move the likelihood's peak, so only the limits heed it.
    let pooled = Pooled::new(&descending, (&sizes, rows), shape, 1.0);
    let of_tail = pooled.mean(|log| log);
    let seen =
        |&value: &f32| (0.5 + (f64::from(value) - 1.0) * shape.least_rate / RAMP).clamp(0.0, 1.0);
    let seen: f64 = descending.iter().map(seen).sum();
    let updated = |log: f64| {
        (log + ((WEIGHT_OF_TAIL + seen) / (WEIGHT_OF_TAIL + rows * log.exp())).ln())
            .min(shape.bound.ln())
    };
    // That of the share of rows above a threshold.
    let of_share =
        sizes.iter().map(|&size| (size as f64).recip()).sum::<f64>() / sizes.len() as f64;
    let mut estimate = Estimate {
        log: updated(of_tail),
        variance: pooled.mean(|log| (log - of_tail).powi(2)) + of_share,
        below: 0.0,
        above: 0.0,
        under_independence: updated(pooled.under_independence),
        dependence: Some(pooled.dependence),
        focus: rows / sizes[2] as f64,
    };
    if shape.is_union {
        estimate.variance *= UNION_DOUBT;
    }
    let Some(level) = confidence else { return estimate };

    // A cluster repeats the size of its excess as well as the fact of it.
    let of_excesses = scale.inflation_of(|row| (values[row] - descending[sizes[1]]).max(0.0));
    let inflation = scale.variance_inflation(values, descending[sizes[1]]).max(of_excesses);
    let wide = if inflation > 1.0 {
        Pooled::new(&descending, (&sizes, rows), shape, inflation)
    } else {
        pooled
    };
    estimate.dependence = Some(wide.dependence);
    let (margin, (lower, upper)) =
        (normal_quantile(confidence) * (inflation * of_share).sqrt(), limits(wide.nodes, level));
    estimate.below = (of_tail.max(estimate.log) - lower).max(0.0).hypot(margin);
    estimate.above = (upper - of_tail.min(estimate.log)).max(0.0).hypot(margin);
    // A rate that rises with the threshold may go on rising, as far as that of independence. Rows in
    // the event itself speak against that.
    let [high, low] = [fewest, most].map(|size| overall_rate(&excesses(&descending, size)));
    let evidence = ((high / low).ln() * (fewest as f64 / inflation).sqrt() - 1.0).clamp(0.0, 1.0);
    let floor =
        (fewest as f64 / rows).ln() - shape.greatest_rate * (1.0 - f64::from(descending[fewest]));
    estimate.below +=
        evidence * (1.0 - seen / 3.0).max(0.0) * (estimate.log - floor - estimate.below).max(0.0);
    estimate
}

/// The `count` largest values, descending.
pub(super) fn largest(values: &[f32], count: usize) -> Vec<f32> {
    // Values are not negative, so their bits have their order.
    let mut keys: Vec<u32> = values.iter().map(|value| !value.to_bits()).collect();
    if count < keys.len() {
        keys.select_nth_unstable(count);
        keys.truncate(count);
    }
    keys.sort_unstable();
    keys.into_iter().map(|key| f32::from_bits(!key)).collect()
}

fn limits(mut nodes: Vec<Node>, level: f64) -> (f64, f64) {
    nodes.sort_unstable_by(|a, b| a.log_probability.total_cmp(&b.log_probability));
    let reached = |mut nodes: &mut dyn Iterator<Item = &Node>| {
        let mut left = (1.0 - level) / 2.0;
        let found = Iterator::find(&mut nodes, |node| {
            left -= node.weight;
            left <= 0.0
        });
        found.map_or(0.0, |node| node.log_probability)
    };
    (reached(&mut nodes.iter()), reached(&mut nodes.iter().rev()))
}
