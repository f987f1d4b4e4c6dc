//! Theta of very many pairs of columns: what an [`Estimator`] gives each, by a fast path.

mod convex;
mod group;
mod ranked;
mod screen;

use alloc::{vec, vec::Vec};

pub use ranked::Ranked;

use super::reference_fit::ALLOWANCE;
use super::spread::{self, variance_points};
use super::{Estimator, SieveChoice};
use crate::pilot::{FARTHEST, Groups, exponential_of_rank, run_in_series};
use crate::simd::dispatch::vectorised;
use crate::simd::vector::dot;
use crate::student::{margin_of_squares, theta_interval, two_sided_quantile};
use crate::{DependenceFunction, Interval, Margins, Points, Sample, StandardPilot};
use convex::{Line, Nearest, STEPS};
use group::Group;
use screen::Screen;

/// The variance of a longer sample comes from a part of it, which the fast path does not follow.
pub const MAX_ROWS: usize = spread::MAX_ROWS;

/// The points of the design that go together. Their terms for a few hundred rows fit the first cache.
const LANES: usize = 8;
const PROBES: usize = 16;
const CENTRE: [f64; 2] = [0.5; 2];
/// A lower bound is a difference of sums, and may be too high by this much.
const ROUNDING: f64 = 1e-12;

/// An [`Estimator`] of two columns with the madogram or the focused pilot, on ranks.
#[derive(Debug)]
pub struct PairEstimator {
    estimator: Estimator,
    focus: Option<f64>,
    margins: Margins,
    z: f64,
    /// Empty if there is no sieve.
    design: Vec<[f64; 2]>,
    /// The centre, and then the points over which the variance is averaged.
    probes: Vec<[f64; 2]>,
    screen: Option<Screen>,
}

/// The pilot's terms for every rank that some number of rows can give.
#[derive(Debug)]
pub struct Terms {
    rows: usize,
    exponentials: Vec<f64>,
    inverses: Vec<f64>,
    centre: Group<1>,
    probes: Option<Group<PROBES>>,
    design: Vec<Group<LANES>>,
}

/// Which of a table's rows a pair has.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    /// Ascending.
    pub used: &'a [u16],
    /// The number that the table has.
    pub all: usize,
    /// As for [`Sample::in_time_order`].
    pub window: Option<usize>,
}

/// Memory that one pair leaves to the next.
#[derive(Debug, Default)]
struct Scratch {
    centre: Vec<f64>,
    probes: Vec<[f64; PROBES]>,
    series: Vec<f64>,
}

/// What became of a pair.
#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    /// Theta by the pilot, and by the fit.
    Theta(f64, Interval),
    /// No degree is adequate, so the automatic choice goes on to the spectral sieves.
    Spectral,
    /// The estimator itself must say.
    Undecided,
}

impl PairEstimator {
    /// `None` if there is no fast path for this method and these margins.
    pub fn new(estimator: &Estimator, margins: Margins, level: f64) -> Option<Self> {
        let method = &estimator.method;
        let focus = match method.pilot.standard()? {
            StandardPilot::Madogram => None,
            pilot => Some(pilot.focus().filter(|&focus| focus >= 1.0)?),
        };
        let line = Points::lattice(2, STEPS).ok()?;
        let is_on_the_line = estimator.candidates.iter().all(|candidate| candidate.design == line);
        let pairs = |points: &Points| points.as_flat().as_chunks().0.to_vec();
        let design = match method.sieve {
            SieveChoice::None => Vec::new(),
            SieveChoice::Spectral(_) | SieveChoice::Custom(_) => return None,
            _ if is_on_the_line && method.solver.is_none() => pairs(&line),
            _ => return None,
        };
        margins.is_rank_based().then_some(Self {
            estimator: estimator.clone(),
            focus,
            margins,
            z: two_sided_quantile(level),
            design,
            probes: [vec![CENTRE], pairs(&variance_points(2).ok()?)].concat(),
            screen: method.sieve.is_automatic().then(|| Screen::new(&estimator.candidates)),
        })
    }

    /// The terms for pairs that have this many rows, which is at most [`MAX_ROWS`].
    pub fn terms(&self, rows: usize) -> Terms {
        let divisor = (rows + usize::from(self.margins != Margins::Ecdf)) as f64;
        let exponential = |level| match (self.focus, ranked::rank_at(level, rows)) {
            (Some(_), rank) => exponential_of_rank(rank, rows as f64),
            (None, rank) => libm::log(rank / divisor).abs(),
        };
        let exponentials: Vec<f64> = (0..(2 * rows).saturating_sub(1)).map(exponential).collect();
        let group = |points| Group::new(points, self.focus, &exponentials);
        Terms {
            rows,
            inverses: exponentials.iter().map(|&e| libm::exp(e)).collect(),
            centre: Group::new(&[CENTRE], self.focus, &exponentials),
            probes: self
                .screen
                .as_ref()
                .map(|_| Group::new(&self.probes, self.focus, &exponentials)),
            design: self.design.chunks(LANES).map(group).collect(),
            exponentials,
        }
    }

    /// Fits a tile of pairs, which all have the number of rows that `terms` are for.
    pub fn thetas(&self, pairs: &[([&Ranked; 2], Rows)], terms: &Terms) -> Vec<Outcome> {
        let (lines, mut scratch) = (terms.values(pairs), Scratch::default());
        let theta =
            |(at, &(columns, rows))| self.theta(columns, rows, lines.get(at), terms, &mut scratch);
        pairs.iter().enumerate().map(theta).collect()
    }

    fn theta(
        &self,
        columns: [&Ranked; 2],
        rows: Rows,
        values: Option<&Line>,
        terms: &Terms,
        scratch: &mut Scratch,
    ) -> Outcome {
        let is_out_of_reach = |focus: f64| {
            let is_flat =
                |column: &&Ranked| terms.exponentials[column.top_level()] * focus > FARTHEST;
            focus > terms.rows as f64 || columns.iter().any(is_flat)
        };
        if terms.rows < Sample::<f64>::MIN_ROWS || self.focus.is_some_and(is_out_of_reach) {
            return Outcome::Undecided;
        }
        let pilot = terms.deviations(columns, scratch);
        let groups = runs(rows, &scratch.centre, &mut scratch.series);
        if let Some(groups) = &groups {
            scratch.centre = groups.sums(&scratch.centre);
        }
        scratch.centre.iter_mut().for_each(|deviation| *deviation *= *deviation);
        let margin = margin_of_squares(&scratch.centre, self.z);
        let fit = match (values, &self.screen) {
            (None, _) => Ok(pilot),
            (Some(values), None) => self.project(0, values).map(|(fit, _)| fit),
            (Some(values), Some(screen)) => {
                let variance = mean_variance(&scratch.probes, self.probes.len(), groups.as_ref());
                self.choose(screen, values, variance)
            }
        };
        match fit {
            Ok(fit) => Outcome::Theta(2.0 * pilot, theta_interval(2, fit, pilot, margin)),
            Err(outcome) => outcome,
        }
    }

    /// The centre's value under the first adequate degree.
    fn choose(&self, screen: &Screen, values: &Line, variance: f64) -> Result<f64, Outcome> {
        let allowance = ALLOWANCE * variance * values.len() as f64;
        let mut reference_fit = Nearest::new(values);
        let mut is_allowed =
            |squares: f64| reference_fit.is_at_least(squares - allowance).ok_or(Outcome::Undecided);
        for (candidate, bound) in screen.bounds(values).enumerate() {
            if is_allowed(bound - ROUNDING)? {
                let (fit, squares) = self.project(candidate, values)?;
                if is_allowed(squares)? {
                    return Ok(fit);
                }
            }
        }
        match self.estimator.method.sieve {
            SieveChoice::Auto => Err(Outcome::Spectral),
            _ => self.project(self.estimator.candidates.len() - 1, values).map(|(fit, _)| fit),
        }
    }

    /// A candidate's fit at the centre, and its sum of squared residuals.
    fn project(&self, candidate: usize, values: &Line) -> Result<(f64, f64), Outcome> {
        let projector = self.estimator.candidates[candidate].prepared(self.estimator.solver());
        let projection =
            projector.as_ref().ok().and_then(|it| it.project_values(values, None).ok());
        let projection = projection.ok_or(Outcome::Undecided)?;
        let squares = projection.mean_squared_residual * values.len() as f64;
        Ok((projection.function.value_unchecked(&CENTRE), squares))
    }
}

impl Terms {
    /// The number of rows that they are for.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Gives the pilot at the centre, and leaves the rows' deviations in `scratch`.
    fn deviations(&self, columns: [&Ranked; 2], scratch: &mut Scratch) -> f64 {
        scratch.centre.resize(self.rows, 0.0);
        let Some(probes) = &self.probes else {
            let values = self.centre.values(columns);
            let out = scratch.centre.as_chunks_mut().0;
            self.centre.deviations(columns, &values, &self.inverses, out);
            return values.pilot[0];
        };
        scratch.probes.resize(self.rows, [0.0; PROBES]);
        vectorised(
            #[inline(always)]
            || {
                let values = probes.values(columns);
                probes.deviations(columns, &values, &self.inverses, &mut scratch.probes);
                scratch.centre.iter_mut().zip(&scratch.probes).for_each(|(to, row)| *to = row[0]);
                values.pilot[0]
            },
        )
    }

    /// Each pair's pilot on the design, if there is one. One group's terms serve all the pairs
    /// while they are in the cache.
    fn values(&self, pairs: &[([&Ranked; 2], Rows)]) -> Vec<Line> {
        let mut lines =
            vec![[0.0; STEPS + 1]; if self.design.is_empty() { 0 } else { pairs.len() }];
        vectorised(
            #[inline(always)]
            || {
                for (at, group) in self.design.iter().enumerate() {
                    for (line, &(columns, _)) in lines.iter_mut().zip(pairs) {
                        let values = group.values(columns).pilot;
                        line[at * LANES..].iter_mut().zip(values).for_each(|(to, from)| *to = from);
                    }
                }
            },
        );
        lines
    }
}

/// The runs of rows that the variance goes by, unless each row is one.
fn runs(rows: Rows, deviations: &[f64], series: &mut Vec<f64>) -> Option<Groups> {
    let (count, times) = (rows.used.len(), rows.used.iter().map(|&row| usize::from(row)));
    let window = rows.window?.clamp(1, count);
    let run = if count == rows.all {
        run_in_series(deviations, count, window)
    } else {
        series.clear();
        series.resize(rows.all, 0.0);
        times.clone().zip(deviations).for_each(|(time, &deviation)| series[time] = deviation);
        run_in_series(series, count, window)
    };
    (run > 1).then(|| Groups::of_runs(times, run))
}

/// The pilot's variance, averaged over the lanes from 1 to `lanes`.
fn mean_variance(deviations: &[[f64; PROBES]], lanes: usize, groups: Option<&Groups>) -> f64 {
    let mut variances = [0.0; PROBES];
    match groups {
        None => deviations.iter().for_each(|row| {
            (0..PROBES).for_each(|lane| variances[lane] += row[lane] * row[lane]);
        }),
        Some(groups) => (1..lanes).for_each(|lane| {
            let sums = groups.sums(&deviations.iter().map(|row| row[lane]).collect::<Vec<_>>());
            variances[lane] = dot(&sums, &sums);
        }),
    }
    variances[1..lanes].iter().sum::<f64>() / (lanes - 1) as f64
}
