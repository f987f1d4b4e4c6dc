//! The trait of joint models.

use rand::Rng;

use super::chance::Chance;
use super::curve;
use super::event::{AtLeast, Event};
use super::levels::ColumnLevel;
use super::query::Query;
use super::result::{CurvePoint, Risk};
use crate::{CoreError, Error, Refusal};

/// How the columns depend on each other, apart from their margins. It need not be max-stable.
///
/// Implement [`draw`](Self::draw) or [`probability`](Self::probability). Every other method has a
/// default that is built on those, and is there for a model that knows a better way.
pub trait JointModel: Sync {
    /// The number of columns.
    fn dimension(&self) -> usize;

    /// Draws one row, as each column's [exceedance probability](super::Row::exceedance), which is
    /// uniform between 0 and 1.
    ///
    /// # Errors
    /// By default, since a model need not draw.
    fn draw(&self, _rng: &mut dyn Rng, _exceedances: &mut [f64]) -> Result<(), Error> {
        Err(Refusal::NoDraws.into())
    }

    /// The probability that a row lies in the event, with limits if the query has a
    /// [confidence level](Query::confidence) and the model can give them. By default it is the share
    /// of simulated rows.
    ///
    /// # Errors
    /// If the model cannot take the event.
    fn probability(&self, event: &dyn Event, query: &Query) -> Result<Chance, Error> {
        simulated(self, event, query)
    }

    /// The same, for the events that at least 1, 2, ..., d columns exceed these thresholds.
    ///
    /// # Errors
    /// As for [`probability`](Self::probability).
    fn at_least(&self, levels: &[ColumnLevel], query: &Query) -> Result<Vec<Chance>, Error> {
        let event = |count| AtLeast { count, levels: levels.to_vec(), in_units: false };
        (1..=levels.len()).map(|count| self.probability(&event(count), query)).collect()
    }

    /// For each other column in turn, the probability that it exceeds its threshold when the `given`
    /// ones all exceed theirs. By default it is a ratio of probabilities, with no limits.
    ///
    /// # Errors
    /// As for [`probability`](Self::probability).
    fn given(
        &self,
        levels: &[ColumnLevel],
        given: &[usize],
        query: &Query,
    ) -> Result<Vec<Chance>, Error> {
        let query = query.estimates_only();
        let with = |other: Option<usize>| {
            let event = AtLeast::all_of(levels, |at| given.contains(&at) || other == Some(at));
            self.probability(&event, &query)
        };
        let base = with(None)?.probability;
        let conditional = |column: usize| {
            let both = with(Some(column))?;
            Ok(Chance {
                probability: (both.probability / base).clamp(0.0, 1.0),
                standard_error: both.standard_error.map(|error| error / base),
                integration_error: both.integration_error.map(|error| error / base),
                limits: None,
            })
        };
        (0..levels.len()).filter(|column| !given.contains(column)).map(conditional).collect()
    }

    /// For two columns, pairs of thresholds that are both exceeded with this probability.
    ///
    /// # Errors
    /// As for [`probability`](Self::probability).
    fn curve(&self, probability: f64, query: &Query) -> Result<Vec<CurvePoint>, Error> {
        let query = query.estimates_only();
        curve::of_chance(probability, query.laws, &|chances| both(self, chances, &query))
    }

    /// The model that the same method would fit for other thresholds, if that is another one. The
    /// back-test at those thresholds then uses it.
    ///
    /// # Errors
    /// If that fit fails.
    fn refitted(&self, _levels: &[ColumnLevel]) -> Result<Option<Box<dyn JointModel + '_>>, Error> {
        Ok(None)
    }

    /// A quicker model that agrees with this one at the thresholds of a risk, and is close to it near
    /// them. If there is one, it is asked in its place for each draw of the margins.
    ///
    /// # Errors
    /// If it cannot be made.
    fn approximation(&self, _risk: &Risk) -> Result<Option<Box<dyn JointModel + '_>>, Error> {
        Ok(None)
    }

    /// Adds to a finished risk what only this model knows of it, such as a diagnostic.
    ///
    /// # Errors
    /// If that work fails.
    fn complete(&self, _risk: &mut Risk, _query: &Query) -> Result<(), Error> {
        Ok(())
    }
}

/// The share of a model's draws that lie in an event.
pub(super) fn simulated<M: JointModel + ?Sized>(
    model: &M,
    event: &dyn Event,
    query: &Query,
) -> Result<Chance, Error> {
    let counts = query.tally(1, |rng, row| {
        model.draw(rng, row)?;
        if let Some(&value) = row.iter().find(|value| !(0.0..=1.0).contains(*value)) {
            let name = "an exceedance probability that the joint model drew";
            return Err(CoreError::OutOfRange { name, value, allowed: "from 0 to 1" }.into());
        }
        Ok(usize::from(event.contains(&query.row(row))))
    })?;
    Ok(Chance::of_draws(counts[0], query.draws()))
}

/// The probability that two columns both exceed thresholds that have these probabilities.
pub(super) fn both<M: JointModel + ?Sized>(
    model: &M,
    chances: [f64; 2],
    query: &Query,
) -> Result<f64, Error> {
    let event = AtLeast::all_of(&chances.map(ColumnLevel::of_chance), |_| true);
    Ok(model.probability(&event, query)?.probability)
}
