//! A max-stable distribution fitted to data at the thresholds asked, with limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::Rng;

use super::distribution::MaxStable;
use super::{at_levels, bootstrap, fading, poisson};
use crate::data::exponential::column_keys;
use crate::estimation::fit::describe;
use crate::risk::chance::Chance;
use crate::risk::curve;
use crate::risk::event::{AtLeast, Event};
use crate::risk::levels::{
    ColumnLevel, highest_period, is_beyond, longest_period, shortest_period,
};
use crate::risk::model::{JointModel, both};
use crate::risk::query::Query;
use crate::risk::result::{CurvePoint, Risk};
use crate::risk::structure::Structure;
use crate::runtime::parallel;
use crate::{
    Dataset, DependenceFunction, Diagnostic, Error, Estimate, Estimator, Fit, FitOptions, Method,
    Progress, SieveChoice, StandardPilot,
};

/// A fit's focus is far below a threshold that is this many times rarer.
const FAR_BELOW: f64 = 4.0;

pub(in crate::risk) struct Fitted<'a> {
    pub fit: Fit,
    distribution: MaxStable,
    fitter: Fitter<'a>,
    /// The thresholds that the fit was made for.
    levels: Vec<ColumnLevel>,
    /// The longest return period that the data can support as a focus.
    top: f64,
    failed_resamples: AtomicUsize,
    /// A model whose limits these must hold too, since it allows for dependence that weakens.
    second_opinion: Option<Structure>,
}

/// Fits the data at any focus.
struct Fitter<'a> {
    data: &'a Dataset,
    method: Method,
    /// It leaves an automatic sieve to [`at_levels`].
    estimator: Estimator,
    /// The columns, in the order in which the design takes them.
    order: Vec<usize>,
}

impl Fitter<'_> {
    /// Whether the pilot leaves its focus to the question.
    fn follows_level(&self) -> bool {
        self.method.pilot.at_focus(None).is_some()
    }

    fn estimate(&self, focus: f64, levels: &[ColumnLevel]) -> Result<Estimate, Error> {
        let ours = || Arc::new(StandardPilot::Focused { focus: Some(focus) }) as _;
        let pilot = self.method.pilot.at_focus(Some(focus)).unwrap_or_else(ours);
        self.projected(self.estimator.with_pilot(pilot).estimate(self.data.sample())?, levels)
    }

    fn projected(&self, estimate: Estimate, levels: &[ColumnLevel]) -> Result<Estimate, Error> {
        match self.method.sieve {
            SieveChoice::Auto => at_levels::project(estimate, &self.method, levels, &self.order),
            _ => Ok(estimate),
        }
    }

    fn distribution(&self, focus: f64, levels: &[ColumnLevel]) -> Result<MaxStable, Error> {
        MaxStable::of_estimate(&self.estimate(focus, levels)?)
    }
}

impl<'a> Fitted<'a> {
    /// An `automatic` one is the default for a short series. Beyond the data its limits are wider, and
    /// with many columns it does not depend on their order.
    pub fn new(
        data: &'a Dataset,
        options: &FitOptions,
        (levels, automatic): (&[ColumnLevel], bool),
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let (sample, method) = (data.sample(), options.method.clone());
        let (top, mut options) = (highest_period(sample), options.clone());
        let whole = options.estimator(sample.dimension())?;
        let estimator = match method.sieve {
            SieveChoice::Auto => {
                let unprojected = Method { sieve: SieveChoice::None, ..method.clone() };
                Estimator::new(&unprojected, sample.dimension())?
            }
            _ => whole.clone(),
        };
        let mut order: Vec<usize> = (0..sample.dimension()).collect();
        if automatic && order.len() > at_levels::ALL_FACES_UP_TO {
            let keys = column_keys(sample);
            order.sort_by_key(|&column| keys[column]);
        }
        let fitter = Fitter { data, method, estimator, order };
        let estimate = match (fitter.follows_level(), fitter.method.pilot.focus()) {
            (true, _) => fitter.estimate(longest_period(levels).clamp(1.0, top), levels)?,
            (false, Some(_)) => fitter.projected(fitter.estimator.estimate(sample)?, levels)?,
            (false, None) => whole.estimate(sample)?,
        };
        if estimate.focus().is_some() && matches!(options.method.sieve, SieveChoice::Auto) {
            options.method.sieve = SieveChoice::Spectral { smoothing: Some(0.0) };
        }
        let distribution = MaxStable::of_estimate(&estimate)?;
        let fit = describe(data, estimate, &options, progress)?;
        let failed_resamples = AtomicUsize::new(0);
        let is_widened = automatic && is_beyond(longest_period(levels), top);
        let second_opinion = is_widened.then(|| Structure::new(data).ok()).flatten();
        Ok(Self {
            fit,
            distribution,
            fitter,
            levels: levels.to_vec(),
            top,
            failed_resamples,
            second_opinion,
        })
    }

    /// Whether the thresholds asked are beyond the data, or far above the fit's focus.
    pub fn reach(&self) -> impl Iterator<Item = Diagnostic> + use<> {
        about_reach(shortest_period(&self.levels), self.top, self.fit.record().focus)
    }

    fn count_limits(
        &self,
        levels: &[ColumnLevel],
        wanted: &[(usize, f64)],
        confidence: f64,
    ) -> Vec<(f64, f64)> {
        let best = shortest_period(&self.levels).clamp(1.0, self.top);
        // The count takes each column at its own threshold, starting from the commonest.
        let focus =
            self.fit.record().focus.filter(|_| !self.fitter.follows_level()).unwrap_or(best);
        poisson::limits(self.fitter.data.sample(), focus, levels, wanted, confidence)
    }

    fn fading(&self, query: &Query) -> Result<Vec<Chance>, Error> {
        let (levels, top, query) = (&self.levels, self.top, &query.estimates_only());
        let made = (!self.fitter.follows_level()).then(|| self.fitter.distribution(top, levels));
        let made = made.transpose()?;
        let at_top = made.as_ref().unwrap_or(&self.distribution);
        // A return period of exactly one row would be passed always.
        let lower = fading::moved_to(levels, (top / fading::SPAN).max(1.0 + 1e-6));
        let below =
            self.fitter.distribution(top / fading::SPAN, &lower)?.at_least(&lower, query)?;
        let stays = at_top.at_least(levels, query)?;
        let highest = at_top.at_least(&fading::moved_to(levels, top), query)?;
        Ok(fading::chances(levels, top, [&stays, &highest, &below]))
    }
}

impl JointModel for Fitted<'_> {
    fn dimension(&self) -> usize {
        self.fit.dimension()
    }

    fn draw(&self, rng: &mut dyn Rng, exceedances: &mut [f64]) -> Result<(), Error> {
        self.distribution.draw(rng, exceedances)
    }

    fn probability(&self, event: &dyn Event, query: &Query) -> Result<Chance, Error> {
        match event.as_at_least() {
            Some(event) => Ok(self.at_least(event.levels(), query)?[event.count() - 1]),
            None => self.distribution.probability(event, query),
        }
    }

    fn at_least(&self, levels: &[ColumnLevel], query: &Query) -> Result<Vec<Chance>, Error> {
        let mut chances = self.distribution.at_least(levels, query)?;
        let Some(confidence) = query.confidence() else { return Ok(chances) };
        if self.fit.record().focus.is_none() {
            let locate = |_: &_| Ok(levels.to_vec());
            let failed = bootstrap::add_limits(&mut chances, self.fit.estimate(), &locate, query)?;
            self.failed_resamples.store(failed, Ordering::Relaxed);
            return Ok(chances);
        }
        let wanted: Vec<_> = (1..).zip(chances.iter().map(|chance| chance.probability)).collect();
        let limits = self.count_limits(levels, &wanted, confidence);
        for (chance, (lower, upper)) in chances.iter_mut().zip(limits) {
            let unseen = 3.0 * chance.standard_error.unwrap_or(0.0);
            chance.limits = Some((lower, upper.max(chance.probability + unseen).min(1.0)));
        }
        if let Some(other) = &self.second_opinion {
            hold(&mut chances, other.at_least(levels, query)?);
        }
        Ok(chances)
    }

    fn given(
        &self,
        levels: &[ColumnLevel],
        given: &[usize],
        query: &Query,
    ) -> Result<Vec<Chance>, Error> {
        let mut chances = self.distribution.given(levels, given, query)?;
        let Some(confidence) = query.confidence() else { return Ok(chances) };
        let condition = AtLeast::all_of(levels, |at| given.contains(&at));
        let base = self.distribution.probability(&condition, &query.estimates_only())?.probability;
        let others = (0..levels.len()).filter(|column| !given.contains(column)).zip(&mut chances);
        for (column, chance) in others.filter(|(_, chance)| !chance.probability.is_nan()) {
            let event = AtLeast::all_of(levels, |at| at == column || given.contains(&at));
            let wanted = [(event.count(), base * chance.probability)];
            let (lower, upper) = self.count_limits(event.levels(), &wanted, confidence)[0];
            chance.limits = Some((lower / base, (upper / base).min(1.0)));
        }
        if let Some(other) = &self.second_opinion {
            hold(&mut chances, other.given(levels, given, query)?);
        }
        Ok(chances)
    }

    /// Each pair of thresholds is judged at its own focus. One fit would not do: towards the curve's
    /// ends one threshold is a common one, where real columns are far more dependent.
    fn curve(&self, probability: f64, query: &Query) -> Result<Vec<CurvePoint>, Error> {
        if !self.fitter.follows_level() {
            return self.distribution.curve(probability, query);
        }
        let (top, query) = (self.top, &query.estimates_only());
        let steps = top.log2().ceil().max(1.0);
        let even = [ColumnLevel::of_chance(0.5); 2];
        let fits = parallel::try_map(steps as usize + 1, "curve", &(), |step| {
            self.fitter.distribution(top.powf(step as f64 / steps).min(top), &even)
        })?;
        curve::of_chance(probability, query.laws, &|chances @ [first, second]| {
            // The shorter period, lowered if the longer one lies beyond the data.
            let focus = (top * first.min(second)).min(1.0) / first.max(second);
            let place = if focus > 1.0 { (steps * focus.ln() / top.ln()).min(steps) } else { 0.0 };
            let lower = (place as usize).min(fits.len() - 2);
            let [below, above] = [lower, lower + 1].map(|at| both(&fits[at], chances, query));
            let share = place - lower as f64;
            Ok((1.0 - share) * below? + share * above?)
        })
    }

    fn refitted(&self, levels: &[ColumnLevel]) -> Result<Option<Box<dyn JointModel + '_>>, Error> {
        let chance = |level: &ColumnLevel| level.probability;
        let is_asked = levels.iter().map(chance).eq(self.levels.iter().map(chance));
        if is_asked || !self.fitter.follows_level() {
            return Ok(None);
        }
        let focus = longest_period(levels).clamp(1.0, self.top);
        Ok(Some(Box::new(self.fitter.distribution(focus, levels)?)))
    }

    fn complete(&self, risk: &mut Risk, query: &Query) -> Result<(), Error> {
        self.distribution.complete(risk, query)?;
        if is_beyond(shortest_period(&self.levels), self.top) && self.top >= fading::SPAN {
            risk.fading = Some(self.fading(query)?);
        }
        if query.confidence().is_some() {
            if self.fit.record().focus.is_none() {
                bootstrap::report(risk, self.failed_resamples.load(Ordering::Relaxed), query);
            }
            bootstrap::allow_negative_dependence(risk, self.fitter.data.sample());
        }
        Ok(())
    }
}

/// Widens limits until they hold those of the `others`.
fn hold(chances: &mut [Chance], others: Vec<Chance>) {
    for (chance, (low, high)) in
        chances.iter_mut().zip(others).filter_map(|(own, other)| Some((own, other.limits?)))
    {
        chance.limits = chance.limits.map(|(lower, upper)| (lower.min(low), upper.max(high)));
    }
}

/// Whether a return period is beyond the data, or far above the threshold that their fit describes.
pub(in crate::risk) fn about_reach(
    period: f64,
    top: f64,
    focus: Option<f64>,
) -> impl Iterator<Item = Diagnostic> {
    let (focus, wanted) = (focus.unwrap_or(1.0), period.min(top));
    let low =
        (wanted >= FAR_BELOW * focus).then_some(Diagnostic::FocusBelowLevel { focus, wanted });
    low.into_iter().chain(is_beyond(period, top).then_some(Diagnostic::BeyondData {
        period,
        top,
        rows_per_year: None,
    }))
}
