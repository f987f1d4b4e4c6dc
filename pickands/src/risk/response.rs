//! The tail of a weighted sum, or of any other increasing function of the columns.

use std::fmt;
use std::sync::Arc;

use super::back_test;
use super::chance::Chance;
use super::event::Row;
use super::levels::Levels;
use super::model::JointModel;
use super::options::RiskOptions;
use super::query::Query;
use super::roots::{falling_root, least_where};
use super::storms::{Storms, Timeline};
use super::structure::FARTHEST;
use super::uncertain_levels::{UncertainMargins, widened};
use crate::data::columns::check_length;
use crate::estimation::band::quantile_pair;
use crate::law::Laws;
use crate::runtime::parallel;
use crate::{CoreError, Dataset, Diagnostic, Error, Progress, Refusal, Sample};

/// The probability is found at these distances from the question, in the ln T of every column.
const OFFSETS: [f64; 15] =
    [-4.0, -2.5, -1.5, -0.8, -0.3, 0.0, 0.3, 0.8, 1.5, 2.5, 4.0, 6.0, 9.0, 13.0, 18.0];
/// The least such ln T: any lower, and the event holds in nearly every row.
const NEAREST: f64 = 1e-3;

/// A number that each row's values give, such as a total loss or a water level.
#[derive(Clone)]
pub struct Response(Kind);

#[derive(Clone)]
enum Kind {
    Sum(Vec<f64>),
    Function(Arc<OfRow>),
}

type OfRow = dyn Fn(&[f64]) -> f64 + Send + Sync;

impl Response {
    /// The sum of the columns, each times its weight. A column with a negative weight must be one
    /// whose small values are the extreme ones. If all are such columns and no weight is negative,
    /// the event is that the sum falls below its threshold.
    pub fn sum(weights: Vec<f64>) -> Self {
        Self(Kind::Sum(weights))
    }

    /// A function of a row's values that does not fall when one of them becomes more extreme.
    pub fn function(function: impl Fn(&[f64]) -> f64 + Send + Sync + 'static) -> Self {
        Self(Kind::Function(Arc::new(function)))
    }

    /// The weights, if it is a sum.
    pub fn weights(&self) -> Option<&[f64]> {
        match &self.0 {
            Kind::Sum(weights) => Some(weights),
            Kind::Function(_) => None,
        }
    }

    /// Its value for a row of values in the data's units and sign.
    pub fn value(&self, row: &[f64]) -> f64 {
        self.of(row.len(), |column| row.get(column).copied().unwrap_or(f64::NAN))
    }

    /// -1 if its small values are the extreme ones, and otherwise 1.
    fn sign(&self, laws: &Laws) -> Result<f64, Error> {
        let Some(weights) = self.weights() else { return Ok(1.0) };
        check_length("weights of the sum", laws.dimension(), Some(weights.len()))?;
        if let Some(&value) = weights.iter().find(|weight| !weight.is_finite()) {
            return Err(CoreError::OutOfRange { name: "a weight", value, allowed: "finite" }.into());
        }
        let pulls = || (0..).zip(weights).map(|(column, weight)| weight * laws.sign(column));
        match (pulls().any(|pull| pull > 0.0), pulls().position(|pull| pull < 0.0)) {
            (true, Some(column)) => Err(Refusal::NotIncreasing { column }.into()),
            (true, None) => Ok(1.0),
            (false, Some(_)) => Ok(-1.0),
            (false, None) => Err(Refusal::ZeroWeights.into()),
        }
    }

    fn of(&self, dimension: usize, value: impl Fn(usize) -> f64) -> f64 {
        match &self.0 {
            Kind::Sum(weights) => {
                let used = weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0);
                used.map(|(column, weight)| weight * value(column)).sum()
            }
            Kind::Function(function) => function(&Vec::from_iter((0..dimension).map(value))),
        }
    }
}

impl fmt::Debug for Response {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Response").field("weights", &self.weights()).finish_non_exhaustive()
    }
}

/// The tail of a [`Response`] at one threshold.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ResponseRisk {
    /// The threshold that was asked for, or the one that has the return period asked for.
    pub threshold: f64,
    /// The confidence limits of the threshold that has this probability.
    pub threshold_limits: Option<(f64, f64)>,
    /// Whether the event is that the response falls below the threshold.
    pub is_lower: bool,
    /// The probability that a row is beyond the threshold.
    pub chance: Chance,
    /// The expected shortfall: the mean of the response beyond the threshold. It is `None` if the
    /// tail is too heavy to have one.
    pub mean_beyond: Option<f64>,
    /// The return period, in rows, of the levels at which the response reaches the threshold if all
    /// columns are equally rare.
    pub common_return_period: f64,
    /// Some thresholds around this one, from the least extreme, each with its probability.
    pub profile: Vec<(f64, Chance)>,
    /// The rows of the data that are predicted beyond the threshold.
    pub predicted: f64,
    /// Those that are.
    pub observed: f64,
    /// How those rows gather in storms, if the probabilities are those of
    /// [storms](RiskOptions::storms). The expected shortfall is still a mean over rows.
    pub storms: Option<Storms>,
    /// The same if they are those of rows, and the rows do cluster.
    pub clustering: Option<Storms>,
    /// What the user should know.
    pub diagnostics: Vec<Diagnostic>,
}

/// The probability that a response is beyond a value, or its value at a return period. `level`
/// holds one of those. The limits allow for the error of fitted margins.
///
/// ```
/// use pickands::risk::{self, Levels, Response, RiskOptions, Structure};
/// use pickands::{Dataset, Margins, Sample, Ties};
///
/// let rows: Vec<[f64; 2]> = (0..2000).map(|i| [i, i * 777 % 2000].map(|x| (f64::from(x) + 0.5) / 2000.0)).collect();
/// let data = Dataset::from_sample(&Sample::from_rows(&rows, Margins::Uniform, Ties::Average)?)?;
/// let (sum, level) = (Response::sum(vec![1.0, 1.0]), Levels::ReturnPeriods(vec![8.0]));
/// let found = risk::of_response(&data, &Structure::new(&data)?, &sum, &level, &RiskOptions::default(), &())?;
/// // Two independent uniform variables add up to more than 1.5 in an eighth of all rows.
/// assert!((found.threshold - 1.5).abs() < 0.01);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If the margins are ranks, there is not exactly one level, the weights do not suit the columns,
/// the response is found not to increase, or the margins cannot reach the threshold.
pub fn of_response(
    data: &Dataset,
    model: &dyn JointModel,
    response: &Response,
    level: &Levels,
    options: &RiskOptions,
    progress: &dyn Progress,
) -> Result<ResponseRisk, Error> {
    let (laws, dimension) = (data.laws(), data.sample().dimension());
    check_length("columns in the joint model", dimension, Some(model.dimension()))?;
    options.check(dimension)?;
    options.check_intervals(dimension)?;
    let (Levels::ReturnPeriods(asked) | Levels::Values(asked)) = level;
    let &[asked] = &asked[..] else { return Err(Refusal::OneLevel { found: asked.len() }.into()) };
    level.locate(laws)?;
    laws.level(0, 0.5).ok_or(Refusal::NoDistribution)?;
    let query = Query::new(laws, options, progress);
    let tail = Tail { response, sign: response.sign(laws)?, model, query: &query };
    let timeline = Timeline::of(data, options.storms, options.back_test)?;
    let ranked = timeline.as_ref().map(|timeline| {
        let values = tail.of_rows(timeline.sample);
        (timeline, timeline.ranking(values.iter().copied()), values)
    });
    let counted = ranked.as_ref().filter(|all| all.0.is_counted).map(|all| &all.1);
    let period = match counted.filter(|_| !level.are_values()) {
        Some(ranking) => ranking.row_probability(asked.recip())?.recip(),
        None => asked,
    };

    let (centre, value) = match level {
        Levels::ReturnPeriods(_) => {
            let centre = tail.at_period(period)?;
            (centre, tail.on_diagonal(centre))
        }
        Levels::Values(_) => (tail.diagonal_of(tail.sign * asked), tail.sign * asked),
    };
    let mut chance = tail.beyond(value, &query)?;
    if !level.are_values() {
        chance.probability = period.recip();
        chance.limits = chance
            .limits
            .map(|(lower, upper)| (lower.min(period.recip()), upper.max(period.recip())));
    }
    let mut profile = tail.profile(centre, chance)?;
    let mut threshold_limits = chance.limits.map(|_| {
        let side = |limit: fn((f64, f64)) -> f64| {
            tail.on_diagonal(profile.reaches(chance.probability, limit))
        };
        (side(|limits| limits.0).min(value), side(|limits| limits.1).max(value))
    });
    if let Some(confidence) = query.confidence().filter(|_| laws.are_fitted())
        && let Some((lower, upper)) = &mut threshold_limits
    {
        let margins = UncertainMargins::new(data, &query)?;
        let (low, high) = tail.error_of_margins(&margins, centre, confidence);
        (*lower, *upper) =
            (value - (value - *lower).hypot(low), value + (*upper - value).hypot(high));
        profile = tail.widened(&profile, &margins, confidence);
        chance = profile.at_centre(centre).unwrap_or(chance);
    }
    let predicted = back_test::rows(data) * chance.probability;
    let observed = back_test::observed(data, &|row: &Row| tail.of_row(row) > value, &query);
    let fails = back_test::fails(data, predicted, observed);
    let (storms, clustering) =
        ranked.as_ref().map_or((None, None), |(timeline, ranking, values)| {
            let (index, is_in) =
                (ranking.index(chance.probability), values.iter().map(|&one| one > value));
            timeline.sorted(timeline.describe(index, chance.probability, is_in))
        });
    let mean_excess = tail.mean_excess(&profile, centre);
    if let Some(ranking) = counted {
        ranking
            .nested_in_storms(profile.0.iter_mut().map(|point| &mut point.1), query.confidence());
        chance = profile.at_centre(centre).unwrap_or(chance);
    }
    if !level.are_values() {
        chance.probability = asked.recip();
    }
    Ok(ResponseRisk {
        threshold: tail.sign * value + 0.0,
        threshold_limits: threshold_limits
            .map(|(lower, upper)| if tail.sign > 0.0 { (lower, upper) } else { (-upper, -lower) }),
        is_lower: tail.sign < 0.0,
        chance,
        mean_beyond: mean_excess.map(|excess| tail.sign * (value + excess)),
        common_return_period: centre.max(NEAREST).exp()
            / storms.as_ref().map_or(1.0, |all| all.extremal_index.min(1.0)),
        profile: profile
            .0
            .iter()
            .map(|&(t, chance)| (tail.sign * tail.on_diagonal(t), chance))
            .collect(),
        predicted,
        observed,
        storms,
        clustering,
        diagnostics: (fails
            .then_some(Diagnostic::BackTestFails { count: None, predicted, observed })
            .into_iter())
        .chain(data.extent().into_iter().flat_map(|all| all.diagnostics.clone()))
        .collect(),
    })
}

/// The upper tail of the response times its sign. A threshold is named by its place t on the
/// diagonal: it is the response when every column is at the return period exp(t).
struct Tail<'a> {
    response: &'a Response,
    sign: f64,
    model: &'a dyn JointModel,
    query: &'a Query<'a>,
}

impl Tail<'_> {
    fn of_row(&self, row: &Row) -> f64 {
        self.sign * self.response.of(row.dimension(), |column| row.value(column))
    }

    fn of_rows(&self, sample: &Sample) -> Vec<f64> {
        let (columns, laws) = (Vec::from_iter(sample.observations()), self.query.laws);
        let of_row =
            |row: usize| self.response.of(columns.len(), |at| laws.sign(at) * columns[at][row]);
        (0..sample.rows()).map(|row| self.sign * of_row(row)).collect()
    }

    fn on_diagonal(&self, t: f64) -> f64 {
        let exceedance = (-t.clamp(NEAREST, FARTHEST)).exp();
        self.of_row(&self.query.row(&vec![exceedance; self.query.laws.dimension()]))
    }

    fn diagonal_of(&self, value: f64) -> f64 {
        least_where((0.0, FARTHEST), 50, |t| self.on_diagonal(t) > value)
    }

    fn beyond(&self, value: f64, query: &Query) -> Result<Chance, Error> {
        self.model.probability(&|row: &Row| self.of_row(row) > value, query)
    }

    /// The same at a place on the diagonal. Past the end of a bounded response it is 0.
    fn at(&self, t: f64, query: &Query) -> Result<Chance, Error> {
        match self.beyond(self.on_diagonal(t), query) {
            Err(Error::Refused(Refusal::OutOfReach)) => {
                Ok(Chance { limits: Some((0.0, 0.0)), ..Chance::new(0.0) })
            }
            found => found,
        }
    }

    fn at_period(&self, period: f64) -> Result<f64, Error> {
        let (query, dimension) = (self.query.estimates_only(), self.query.laws.dimension());
        let gap = |t: f64| Ok::<_, Error>((self.at(t, &query)?.probability * period).ln());
        let farthest = (period * dimension as f64).ln();
        if farthest > FARTHEST {
            return Err(Refusal::OutOfReach.into());
        }
        falling_root((NEAREST, farthest), 1e-3, gap)
    }

    fn profile(&self, centre: f64, at_centre: Chance) -> Result<Profile, Error> {
        let mut places: Vec<f64> = OFFSETS
            .iter()
            .map(|offset| (centre + offset).clamp(NEAREST.min(centre), FARTHEST))
            .collect();
        places.dedup();
        let found =
            parallel::try_map(places.len(), "tail", self.query.progress(), |at| {
                match places[at] == centre {
                    true => Ok(at_centre),
                    false => self.at(places[at], &self.query.quiet()),
                }
            })?;
        Ok(Profile(places.into_iter().zip(found).collect()))
    }

    /// The integral of P(beyond x) above the threshold, over the probability there.
    fn mean_excess(&self, profile: &Profile, centre: f64) -> Option<f64> {
        const STEP: f64 = 0.1;
        const STEPS: u32 = 400;
        let strip = |step: u32| {
            let t = centre + STEP * f64::from(step);
            profile.probability(t + STEP / 2.0) * (self.on_diagonal(t + STEP) - self.on_diagonal(t))
        };
        let (near, far): (f64, f64) =
            ((0..STEPS * 3 / 4).map(strip).sum(), (STEPS * 3 / 4..STEPS).map(strip).sum());
        let mean = (near + far) / profile.probability(centre);
        (far <= 0.02 * near && mean.is_finite()).then_some(mean)
    }

    /// Adds the error of the margins.
    fn widened(&self, profile: &Profile, margins: &UncertainMargins, confidence: f64) -> Profile {
        // A threshold is exceeded with the probability whose level, under other margins, it is. That
        // is read off the limits of the levels, which are found along the whole profile.
        let moved = |&(t, chance): &(f64, Chance)| {
            let (low, high) = self.error_of_margins(margins, t, confidence);
            [low, high].map(|shift| (self.diagonal_of(self.on_diagonal(t) + shift), chance))
        };
        let (light, heavy): (Vec<_>, Vec<_>) =
            profile.0.iter().map(|point| moved(point).into()).unzip();
        let [light, heavy] = [light, heavy].map(|mut points| {
            points.dedup_by(|next, last| next.0 <= last.0);
            Profile(points)
        });
        let mut ceiling = 1.0_f64;
        let widen = |&(t, chance): &(f64, Chance)| {
            let limits =
                widened(chance, (light.probability(t), heavy.probability(t))).or(chance.limits);
            ceiling =
                limits.map_or(ceiling, |limits| ceiling.min(limits.1).max(chance.probability));
            (t, Chance { limits: limits.map(|(lower, _)| (lower, ceiling)), ..chance })
        };
        Profile(profile.0.iter().map(widen).collect())
    }

    /// The limits of what the margins' error adds to the response, at a place on the diagonal.
    fn error_of_margins(&self, margins: &UncertainMargins, t: f64, confidence: f64) -> (f64, f64) {
        let (dimension, exceedance) = (self.query.laws.dimension(), (-t.max(NEAREST)).exp());
        let draws = parallel::map(dimension, |column| margins.values(column, exceedance));
        let shift = |index: usize| {
            let values = margins.pick(&draws, &self.query.of_replicate(index));
            self.sign * self.response.of(dimension, |column| values[column])
        };
        let mut drawn: Vec<f64> =
            (0..self.query.options.replicate_count(dimension)).map(shift).collect();
        let ((low, high), value) = (quantile_pair(&mut drawn, confidence), self.on_diagonal(t));
        ((low - value).min(0.0), (high - value).max(0.0))
    }
}

/// The probability at some ascending places on the diagonal. Its logarithm is linear between them,
/// and goes on so past the ends.
struct Profile(Vec<(f64, Chance)>);

impl Profile {
    fn at(&self, t: f64, part: impl Fn(Chance) -> f64) -> f64 {
        if let [(_, only)] = self.0[..] {
            return part(only);
        }
        let after = self.0.partition_point(|&(place, _)| place <= t).clamp(1, self.0.len() - 1);
        let [(from, first), (to, second)] =
            [after - 1, after].map(|at| (self.0[at].0, part(self.0[at].1).max(1e-300).ln()));
        (first + (second - first).min(0.0) * (t - from) / (to - from)).exp().min(1.0)
    }

    fn at_centre(&self, centre: f64) -> Option<Chance> {
        self.0.iter().find(|point| point.0 == centre).map(|point| point.1)
    }

    fn probability(&self, t: f64) -> f64 {
        self.at(t, |chance| chance.probability)
    }

    /// The place at which one of the limits falls to this probability.
    fn reaches(&self, probability: f64, limit: fn((f64, f64)) -> f64) -> f64 {
        let part = |chance: Chance| chance.limits.map_or(chance.probability, limit);
        least_where((0.0, FARTHEST), 50, |t| self.at(t, part) <= probability)
    }
}
