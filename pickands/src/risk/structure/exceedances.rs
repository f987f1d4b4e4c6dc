//! The probabilities that at least r columns exceed their thresholds.

use super::coherence::reconciled;
use super::groups::Links;
use super::monotone::{self, FEW_COLUMNS};
use super::tail::{self, Estimate, Shape};
use crate::data::exponential::Exponentials;
use crate::risk::chance::Chance;
use crate::risk::counts::{lower_bounds, sum_of, upper_bounds};
use crate::risk::levels::ColumnLevel;
use crate::runtime::parallel;

/// A column is slack if its removal raises ln P by less than this.
const SLACK: f64 = 1.0;

/// A column that takes part in an event, with the logarithm of its threshold's return period.
pub(super) type Threshold = (usize, f64);

/// The columns that may or may not exceed, and the number that always do.
pub(in crate::risk) fn thresholds(levels: &[ColumnLevel]) -> (Vec<Threshold>, usize) {
    let open = levels.iter().map(|level| -level.probability.ln()).enumerate();
    let always = levels.iter().filter(|level| level.probability >= 1.0).count();
    (open.filter(|&(_, log)| log > 0.0 && log.is_finite()).collect(), always)
}

pub(super) fn chances(thresholds: &[Threshold]) -> impl Iterator<Item = f64> {
    thresholds.iter().map(|(_, log)| (-log).exp())
}

/// The probabilities of at least 1, 2, ... columns.
#[derive(Clone, Debug)]
pub(super) struct Counts {
    pub estimates: Vec<Estimate>,
    /// The same if the columns are asymptotically independent.
    pub under_independence: Vec<f64>,
}

#[derive(Debug)]
pub(super) struct Tables {
    /// The sample, and then each of its imputations.
    pub scales: Vec<Exponentials>,
    pub links: Links,
}

impl Tables {
    pub fn pooled(
        &self,
        confidence: Option<f64>,
        estimate: impl Fn(&Exponentials) -> Estimate,
    ) -> Estimate {
        Estimate::pooled(&self.scales.iter().map(estimate).collect::<Vec<_>>(), confidence)
    }

    fn split(&self, thresholds: &[Threshold]) -> Vec<Vec<Threshold>> {
        let columns: Vec<usize> = thresholds.iter().map(|&(column, _)| column).collect();
        let of_group = |group: Vec<usize>| {
            thresholds.iter().copied().filter(|(column, _)| group.contains(column)).collect()
        };
        self.links.groups(&columns).into_iter().map(of_group).collect()
    }

    /// That all exceed, from the tail of their own structure variable.
    pub fn direct(&self, thresholds: &[Threshold], confidence: Option<f64>) -> Estimate {
        if thresholds.len() < 2 {
            return Estimate::exact(chances(thresholds).product());
        }
        let shape = shapes(thresholds)[thresholds.len() - 1];
        self.pooled(confidence, |scale| {
            tail::estimate(&least(scale, thresholds), scale, shape, confidence)
        })
    }

    fn of_group(&self, thresholds: &[Threshold], confidence: Option<f64>) -> Estimate {
        let found = self.monotone(self.direct(thresholds, confidence), thresholds, 0);
        if found.dependence.is_none() || !(3..=FEW_COLUMNS).contains(&thresholds.len()) {
            return found;
        }
        // The search can end in a local minimum, so it starts again without each column that is slack.
        let without = |at: usize| [&thresholds[..at], &thresholds[at + 1..]].concat();
        let slack = (0..thresholds.len())
            .map(without)
            .filter(|rest| self.of_groups(rest) < found.log + SLACK);
        found.at_most(slack.map(|rest| self.all(&rest, None).log).fold(found.log, f64::min))
    }

    /// An estimate that all but `spare` columns exceed, or the least at any lower thresholds.
    fn monotone(&self, own: Estimate, thresholds: &[Threshold], spare: usize) -> Estimate {
        if own.dependence.is_none() {
            return own;
        }
        let estimate = |logs: &[f64]| {
            let moved = thresholds.iter().zip(logs).map(|(&(column, _), &log)| (column, log));
            let moved = Vec::from_iter(moved.filter(|&(_, log)| log > 0.0));
            match moved.len().checked_sub(spare + 1) {
                _ if spare == 0 => self.of_groups(&moved),
                // A union is at least as likely as any one column, which bounds it well enough.
                None | Some(0) => 0.0,
                Some(at) => {
                    let shape = shapes(&moved)[at];
                    self.pooled(None, |scale| {
                        tail::estimate(&ordered(scale, &moved)[at], scale, shape, None)
                    })
                    .log
                }
            }
        };
        let asked = Vec::from_iter(thresholds.iter().map(|&(_, log)| log));
        own.at_most(monotone::least(&asked, own.log, &estimate))
    }

    /// ln P that all exceed, from the direct estimate for each independent group.
    fn of_groups(&self, thresholds: &[Threshold]) -> f64 {
        self.split(thresholds).iter().map(|group| self.direct(group, None).log).sum()
    }

    /// That all exceed. The limits do not rest on the groups' independence, which no test can prove.
    pub fn all(&self, thresholds: &[Threshold], confidence: Option<f64>) -> Estimate {
        let groups = self.split(thresholds);
        let each = groups.iter().map(|group| self.of_group(group, confidence));
        let mut found = each.reduce(Estimate::and).unwrap_or(Estimate::exact(1.0));
        if groups.len() > 1 && confidence.is_some() {
            found = holding(found, self.direct(thresholds, confidence));
        }
        let floor = lower_bounds(chances(thresholds)).pop().unwrap_or(0.0);
        found.moved_to(found.log.max(floor.ln()))
    }

    /// The rows in which all the `given` columns exceed, and how many independent trials they are
    /// worth for the `share` of them in which all of `both` do.
    pub fn trials(&self, given: &[Threshold], both: &[Threshold], share: f64) -> (f64, f64) {
        let scale = &self.scales[0];
        let (given, both) = (least(scale, given), least(scale, both));
        let rows = given.iter().filter(|&&value| value > 1.0).count() as f64;
        let residual =
            |row: usize| f32::from(both[row] > 1.0) - share as f32 * f32::from(given[row] > 1.0);
        (rows, rows / scale.inflation_of(residual))
    }

    /// That at least 1, 2, ... exceed.
    pub fn at_least(&self, thresholds: &[Threshold], confidence: Option<f64>) -> Counts {
        let groups = self.split(thresholds);
        let of_group = |group: &Vec<Threshold>| {
            let mut estimates = self.fewer_than_all(group, confidence);
            for at in (1..estimates.len()).filter(|_| group.len() <= FEW_COLUMNS) {
                estimates[at] = self.monotone(estimates[at], group, group.len() - 1 - at);
            }
            estimates.push(self.of_group(group, confidence));
            coherent(estimates, group)
        };
        let mut each: Vec<Counts> = groups.iter().map(of_group).collect();
        if each.len() == 1 {
            return each.remove(0);
        }
        let combined = |part: &dyn Fn(&Counts) -> Vec<f64>| {
            each.iter().map(part).fold(Vec::new(), |sum, next| sum_of(&sum, &next))
        };
        let with_shift = |shift: fn(&Estimate) -> f64| {
            combined(&|counts| {
                let moved = counts.estimates.iter().map(|one| (one.log + shift(one)).exp());
                let falling = |ceiling: &mut f64, next: f64| {
                    *ceiling = ceiling.min(next);
                    Some(*ceiling)
                };
                moved.scan(1.0, falling).collect()
            })
        };
        let [middle, lower, upper] =
            [|_: &Estimate| 0.0, |one: &Estimate| -one.below, |one: &Estimate| one.above]
                .map(with_shift);
        let estimate = |at: usize| {
            let gap = |more: f64, less: f64| if more > less { (more / less).ln() } else { 0.0 };
            let (below, above) = (gap(middle[at], lower[at]), gap(upper[at], middle[at]));
            let focus = each
                .iter()
                .filter_map(|counts| counts.estimates.get(at.min(counts.estimates.len() - 1)))
                .map(|one| one.focus)
                .fold(f64::INFINITY, f64::min);
            Estimate { below, above, focus, ..Estimate::exact(middle[at]) }
        };
        let mut estimates: Vec<Estimate> = (0..middle.len()).map(estimate).collect();
        if confidence.is_some() && !thresholds.is_empty() {
            let mut whole = self.fewer_than_all(thresholds, confidence);
            whole.push(self.direct(thresholds, confidence));
            let whole = coherent(whole, thresholds).estimates;
            estimates.iter_mut().zip(whole).for_each(|(own, whole)| *own = holding(*own, whole));
        }
        Counts {
            estimates,
            under_independence: combined(&|counts| counts.under_independence.clone()),
        }
    }

    fn fewer_than_all(&self, thresholds: &[Threshold], confidence: Option<f64>) -> Vec<Estimate> {
        let shapes = shapes(thresholds);
        let of_scale = |scale: &Exponentials| {
            let values = ordered(scale, thresholds);
            parallel::map(thresholds.len() - 1, |at| {
                tail::estimate(&values[at], scale, shapes[at], confidence)
            })
        };
        let each: Vec<Vec<Estimate>> = self.scales.iter().map(of_scale).collect();
        let pooled = |at: usize| {
            Estimate::pooled(&Vec::from_iter(each.iter().map(|one| one[at])), confidence)
        };
        (0..thresholds.len() - 1).map(pooled).collect()
    }
}

/// An estimate whose limits hold those of another too.
fn holding(own: Estimate, other: Estimate) -> Estimate {
    if !own.log.is_finite() {
        // It is below the least float, and only the upper limit is left.
        return other.moved_to(other.log.min(-1000.0));
    }
    let below = own.below.max(own.log - other.log + other.below);
    let above = own.above.max(other.log + other.above - own.log);
    Estimate { below, above, ..own }
}

fn coherent(mut estimates: Vec<Estimate>, thresholds: &[Threshold]) -> Counts {
    let chances: Vec<f64> = chances(thresholds).collect();
    let moved = |log: fn(&Estimate) -> f64| {
        reconciled(&Vec::from_iter(estimates.iter().map(|one| (log(one), one.variance))), &chances)
    };
    let (found, under_independence) =
        (moved(|one| one.log), moved(|one| one.under_independence.min(one.log)));
    for (estimate, probability) in estimates.iter_mut().zip(found).filter(|(_, found)| *found > 0.0)
    {
        *estimate = estimate.moved_to(probability.ln());
    }
    // The sum gives the first its limits too, which are the narrower where the overlap is small.
    if let [any, others @ ..] = &mut estimates[..]
        && !others.is_empty()
    {
        let bounds = upper_bounds(chances.iter().copied());
        let most = others
            .iter()
            .zip(&bounds[1..])
            .map(|(one, bound)| (one.log + one.above).exp().min(*bound) - one.probability());
        let below = -(-(most.sum::<f64>() / any.probability()).min(1.0)).ln_1p();
        let least = others.iter().map(|one| -one.probability() * (-one.below).exp_m1());
        let above = (least.sum::<f64>() / any.probability()).ln_1p();
        if others.len() == 1 || below + above < any.below + any.above {
            (any.below, any.above) = (below, above);
        }
    }
    Counts { estimates, under_independence }
}

/// The estimates as probabilities, with limits that the margins allow.
pub(super) fn as_chances(
    estimates: &[Estimate],
    thresholds: &[Threshold],
    confidence: Option<f64>,
) -> Vec<Chance> {
    let bounds =
        lower_bounds(chances(thresholds)).into_iter().zip(upper_bounds(chances(thresholds)));
    let chance = |(estimate, (floor, ceiling)): (&Estimate, (f64, f64))| {
        let mut chance = estimate.chance(ceiling, confidence);
        chance.limits =
            chance.limits.map(|(lower, upper)| (lower.max(floor).min(chance.probability), upper));
        chance
    };
    estimates.iter().zip(bounds).map(chance).collect()
}

/// For r = 1 to d: the rates are the r-th least ln T, and the sum of the r least.
pub(super) fn shapes(thresholds: &[Threshold]) -> Vec<Shape> {
    let mut logs: Vec<f64> = thresholds.iter().map(|&(_, log)| log).collect();
    logs.sort_by(f64::total_cmp);
    let shape = |(at, bound): (usize, f64)| Shape {
        least_rate: logs[at],
        greatest_rate: logs[..=at].iter().sum(),
        bound,
        is_union: at == 0,
    };
    upper_bounds(chances(thresholds)).into_iter().enumerate().map(shape).collect()
}

/// The structure variable of all: each row's least X / ln T.
fn least(scale: &Exponentials, thresholds: &[Threshold]) -> Vec<f32> {
    let mut least = vec![f32::MAX; scale.rows()];
    for &(column, log) in thresholds {
        let factor = log.recip() as f32;
        let rows = least.iter_mut().zip(&scale.columns[column]);
        rows.for_each(|(least, x)| *least = if x * factor < *least { x * factor } else { *least });
    }
    least
}

/// For r = 1 to d, the structure variable of at least r: each row's r-th largest X / ln T.
pub(in crate::risk) fn ordered(scale: &Exponentials, thresholds: &[Threshold]) -> Vec<Vec<f32>> {
    let mut ordered: Vec<Vec<f32>> = Vec::new();
    // An insertion sort of every row at once, which vectorises.
    for threshold in thresholds {
        let mut next = least(scale, &[*threshold]);
        for larger in &mut ordered {
            for (larger, next) in larger.iter_mut().zip(&mut next) {
                (*larger, *next) =
                    if *next > *larger { (*next, *larger) } else { (*larger, *next) };
            }
        }
        ordered.push(next);
    }
    ordered
}
