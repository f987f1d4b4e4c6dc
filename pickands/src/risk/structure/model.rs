//! The structure-variable method as a joint model.

use std::sync::{Mutex, PoisonError};

use pickands_core::internal::student_quantile;

use super::approximation::{Approximation, Edge};
use super::curve;
use super::exceedances::{Counts, Tables, Threshold, as_chances, chances, thresholds};
use super::groups::Links;
use super::increasing::Increasing;
use super::tail::Estimate;
use crate::data::exponential::Exponentials;
use crate::estimation::tail_dependence::wilson;
use crate::risk::chance::Chance;
use crate::risk::event::{AtLeast, Event};
use crate::risk::levels::{ColumnLevel, highest_period, is_beyond, longest_period};
use crate::risk::model::JointModel;
use crate::risk::query::Query;
use crate::risk::result::{CurvePoint, Risk, TailFit};
use crate::{CoreError, Dataset, Diagnostic, Error};

/// As the rows in which the given columns exceed go from the first to the second, the limits of a
/// conditional probability become those of a share of these rows.
const GIVEN_ROWS: (f64, f64) = (10.0, 30.0);

/// A [`JointModel`] for any increasing event, which holds beyond the data whether dependence stays
/// or weakens there. Its limits allow for both, and for serial dependence.
///
/// It reduces the event to one variable, and averages over a tail with one term for asymptotic
/// dependence and one for asymptotic independence. Where the event is common, it counts its rows.
/// Groups of columns that are independent of each other are fitted apart. It draws no rows.
///
/// ```
/// use pickands::risk::{self, RiskOptions, Row, Structure};
/// use pickands::{Dataset, Margins, Sample, Ties};
///
/// let model = pickands::models::Model::logistic(2, 0.5)?;
/// let rows: Vec<_> = pickands::simulate(&model, 1).take(5000).collect();
/// let data = Dataset::from_sample(&Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?)?;
/// let both = |row: &Row| row.exceedance(0).max(row.exceedance(1)) < 1e-4;
/// let found = risk::of_event(&data, &Structure::new(&data)?, &both, &RiskOptions::default(), &())?;
/// let (lower, upper) = found.chance.limits.unwrap();
/// assert!((lower..upper).contains(&((2.0 - 2f64.sqrt()) * 1e-4)));
/// # Ok::<(), pickands::Error>(())
/// ```
#[derive(Debug)]
pub struct Structure {
    tables: Tables,
    /// The longest return period at which the data show how their columns act together.
    top: f64,
    /// The latest counts that were given with limits, which a risk goes on to describe.
    latest: Mutex<Option<(Vec<Threshold>, Counts)>>,
}

impl Structure {
    /// The fewest rows that it takes. Below 200, a Pickands fit has the better estimates.
    pub const MIN_ROWS: usize = 10;

    /// Ranks the data. Each event gets its own fit when it is asked for.
    ///
    /// # Errors
    /// If there are fewer than [`MIN_ROWS`](Self::MIN_ROWS).
    pub fn new(data: &Dataset) -> Result<Self, Error> {
        let sample = data.sample();
        if sample.rows() < Self::MIN_ROWS {
            return Err(
                CoreError::TooFewRows { found: sample.rows(), needed: Self::MIN_ROWS }.into()
            );
        }
        let scales: Vec<_> =
            [sample].into_iter().chain(sample.imputations()).map(Exponentials::new).collect();
        let links = Links::new(&scales[0]);
        Ok(Self {
            tables: Tables { scales, links },
            top: highest_period(sample),
            latest: Mutex::default(),
        })
    }

    /// That all of a set of columns exceed, and the most that their margins allow.
    fn all(&self, event: &AtLeast, confidence: Option<f64>) -> (Estimate, f64) {
        let (open, always) = thresholds(event.levels());
        match open.len() + always == event.count() {
            true => (self.tables.all(&open, confidence), chances(&open).fold(1.0, f64::min)),
            false => (Estimate::exact(0.0), 0.0),
        }
    }
}

/// From those for the columns that may or may not exceed, the probabilities for r = 1 to d.
fn padded(
    open: Vec<Chance>,
    always: usize,
    dimension: usize,
    confidence: Option<f64>,
) -> Vec<Chance> {
    let sure = |probability: f64| Estimate::exact(probability).chance(probability, confidence);
    let mut all = vec![sure(1.0); always];
    all.extend(open);
    all.resize(dimension, sure(0.0));
    all
}

impl JointModel for Structure {
    fn dimension(&self) -> usize {
        self.tables.scales[0].columns.len()
    }

    fn probability(&self, event: &dyn Event, query: &Query) -> Result<Chance, Error> {
        let confidence = query.confidence();
        if let Some(event) = event.as_at_least() {
            return Ok(self.at_least(event.levels(), query)?[event.count() - 1]);
        }
        let event = Increasing::new(event, query)?;
        if event.diagonal < 1e-9 {
            return Ok(Estimate::exact(1.0).chance(1.0, confidence));
        }
        let estimate = self.tables.pooled(confidence, |scale| event.estimate(scale));
        Ok(estimate.chance(event.shape().bound, confidence))
    }

    fn at_least(&self, levels: &[ColumnLevel], query: &Query) -> Result<Vec<Chance>, Error> {
        let ((open, always), confidence) = (thresholds(levels), query.confidence());
        let counts = self.tables.at_least(&open, confidence);
        let chances = as_chances(&counts.estimates, &open, confidence);
        if confidence.is_some() {
            *self.latest.lock().unwrap_or_else(PoisonError::into_inner) = Some((open, counts));
        }
        Ok(padded(chances, always, levels.len(), confidence))
    }

    fn given(
        &self,
        levels: &[ColumnLevel],
        given: &[usize],
        query: &Query,
    ) -> Result<Vec<Chance>, Error> {
        let event = |other: Option<usize>| {
            AtLeast::all_of(levels, |at| given.contains(&at) || other == Some(at))
        };
        let (base, _) = self.all(&event(None), query.confidence());
        let conditional = |column: usize| {
            let (both, bound) = self.all(&event(Some(column)), query.confidence());
            if base.log == f64::NEG_INFINITY {
                return Chance::new(f64::NAN);
            }
            // One event holds the other, so the two share the error of the larger.
            let log = (both.log - base.log).min(0.0);
            let apart = |both: f64, base: f64| {
                (both * both - base * base).max(both * both * -log.exp_m1()).sqrt()
            };
            let (below, above) = (apart(both.below, base.below), apart(both.above, base.above));
            let most = if given.len() == 1 { (bound.ln() - base.log).exp().min(1.0) } else { 1.0 };
            let mut estimate = Estimate { log, below, above, ..both };
            if let Some(level) = query.confidence().filter(|_| log.is_finite()) {
                let [given, both] =
                    [None, Some(column)].map(|other| thresholds(event(other).levels()).0);
                let (rows, trials) = self.tables.trials(&given, &both, log.exp());
                let (few, enough) = GIVEN_ROWS;
                if rows > few {
                    let counted = wilson(log.exp(), trials, student_quantile(level, f64::INFINITY));
                    let weight = ((rows - few) / (enough - few)).min(1.0);
                    estimate.below += weight * (log - counted.lower.max(1e-300).ln() - below);
                    estimate.above += weight * (counted.upper.ln() - log - above);
                }
            }
            estimate.chance(most, query.confidence())
        };
        Ok((0..levels.len()).filter(|column| !given.contains(column)).map(conditional).collect())
    }

    fn curve(&self, probability: f64, query: &Query) -> Result<Vec<CurvePoint>, Error> {
        curve::of_probability(&self.tables, probability, query)
    }

    fn approximation(&self, risk: &Risk) -> Result<Option<Box<dyn JointModel + '_>>, Error> {
        let (scale, levels) = (&self.tables.scales[0], &risk.levels[..]);
        let events = (1..).zip(risk.at_least.iter().map(|chance| chance.probability));
        let at_least = Edge::each(scale, (levels, &Vec::from_iter(0..levels.len())), events);
        let is_other = |column: &usize| risk.given.iter().any(|other| other.column == *column);
        let edge = |other: Option<usize>, probability: f64| {
            let columns =
                Vec::from_iter((0..levels.len()).filter(|at| !is_other(at) || other == Some(*at)));
            Edge::each(scale, (levels, &columns), [(columns.len(), probability)].into_iter())
        };
        let mut given = Vec::new();
        if !risk.given.is_empty() {
            let base =
                self.all(&AtLeast::all_of(levels, |at| !is_other(&at)), None).0.probability();
            given = edge(None, base);
            for other in &risk.given {
                given.extend(edge(Some(other.column), (base * other.chance.probability).max(0.0)));
            }
        }
        Ok(Some(Box::new(Approximation { at_least, given })))
    }

    fn complete(&self, risk: &mut Risk, query: &Query) -> Result<(), Error> {
        let (dimension, (open, always)) = (self.dimension(), thresholds(&risk.levels));
        let groups = self.tables.links.groups(&Vec::from_iter(0..dimension));
        risk.groups = if groups.len() > 1 { groups } else { Vec::new() };
        let latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        let known = latest.filter(|(thresholds, _)| *thresholds == open);
        let counts = known.map_or_else(|| self.tables.at_least(&open, None), |(_, counts)| counts);
        let headline = query
            .options
            .at_least
            .unwrap_or(dimension)
            .saturating_sub(always)
            .clamp(1, open.len().max(1));
        let fitted = counts.estimates.get(headline - 1).filter(|_| headline > 1);
        let focus = counts
            .estimates
            .get(headline - 1)
            .map_or(1.0, |estimate| estimate.focus.min(self.tables.scales[0].rows() as f64));
        risk.tail = Some(TailFit {
            focus,
            asymptotic_dependence: fitted.and_then(|estimate| estimate.dependence),
        });
        let period = longest_period(&risk.levels);
        if is_beyond(period, self.top) {
            let fading = counts.under_independence.into_iter().map(Chance::new).collect();
            risk.fading = Some(padded(fading, always, dimension, None));
            risk.report([Diagnostic::Extrapolated { period, top: self.top, rows_per_year: None }]);
        }
        Ok(())
    }
}
