//! Storms: clusters of the rows that lie in an event, by the runs rule.
//!
//! An event has as many storms as its rows times its extremal index. So any joint model gives the
//! probability of a row, and the data give the index, from the rows that come nearest to the event.

mod curve;
mod gap;
mod kinds;
mod ranking;

pub use kinds::{StormGap, Storms};
pub(super) use ranking::Ranking;

use super::back_test;
use super::chance::Chance;
use super::levels::{ColumnLevel, Levels};
use super::query::Query;
use super::result::Risk;
use super::structure::{ordered, thresholds};
use crate::data::exponential::Exponentials;
use crate::{Dataset, Error, Refusal, Sample};

/// Rows are said to cluster if there are so many, and their extremal index is below this.
const CLUSTERED: (usize, f64) = (200, 0.8);

/// The observed rows of some data, with their places in time.
pub(super) struct Timeline<'a> {
    data: &'a Dataset,
    pub sample: &'a Sample,
    pub scale: Exponentials,
    /// For each row of the sample, the rows of the schedule before it.
    places: Vec<u64>,
    gap: usize,
    /// Whether return periods count storms.
    pub is_counted: bool,
}

impl<'a> Timeline<'a> {
    /// That of the storms asked for; or else, if `describes`, of any that rows in order of time have.
    pub fn of(
        data: &'a Dataset,
        gap: Option<StormGap>,
        describes: bool,
    ) -> Result<Option<Self>, Error> {
        let ordered = data.observed_rows().filter(|sample| sample.window().is_some());
        let sample = match (ordered, gap) {
            (Some(sample), Some(_)) => sample,
            (Some(sample), None) if describes && sample.rows() >= CLUSTERED.0 => sample,
            (None, Some(_)) if data.sample().window().is_some() => {
                return Err(Refusal::Imputed.into());
            }
            (None, Some(_)) => return Err(Refusal::NoOrder.into()),
            _ => return Ok(None),
        };
        let (places, is_counted) = (places(data, sample), gap.is_some());
        let span =
            places.iter().max().zip(places.iter().min()).map_or(0, |(last, first)| last - first);
        let gap = match gap.unwrap_or(StormGap::Auto) {
            StormGap::Auto => gap::automatic(sample, &places),
            StormGap::Rows(gap) if (1..span).contains(&(gap as u64)) => gap,
            StormGap::Rows(gap) => {
                return Err(Refusal::StormGap { gap, rows: span as usize + 1 }.into());
            }
        };
        Ok(Some(Self { data, sample, scale: Exponentials::new(sample), places, gap, is_counted }))
    }

    /// The rows in the order of any number that grows as they near an event.
    pub fn ranking(&self, nearness: impl Iterator<Item = f64>) -> Ranking {
        Ranking::new(nearness.zip(self.places.iter().copied()), self.gap, self.window())
    }

    fn window(&self) -> f64 {
        self.sample.window().unwrap_or(1) as f64
    }

    fn of_values(&self, values: &[f32]) -> Ranking {
        self.ranking(values.iter().map(|&value| value.into()))
    }

    fn of_column(&self, column: usize) -> Ranking {
        self.of_values(&self.scale.columns[column])
    }

    /// The levels whose storms have the return periods asked, with the probabilities of their rows.
    pub fn levels(
        &self,
        asked: &Levels,
        levels: Vec<ColumnLevel>,
    ) -> Result<Vec<ColumnLevel>, Error> {
        if asked.are_values() || !self.is_counted {
            return Ok(levels);
        }
        let in_rows = |(column, level): (usize, ColumnLevel)| {
            let probability = self.of_column(column).row_probability(level.probability)?;
            Ok(ColumnLevel::under(self.data.laws(), column, probability))
        };
        levels.into_iter().enumerate().map(in_rows).collect()
    }

    /// What is said of an event whose rows have this `probability`, and of which `is_in` says.
    pub fn describe(
        &self,
        index: f64,
        probability: f64,
        is_in: impl Iterator<Item = bool>,
    ) -> Storms {
        let inside =
            self.places.iter().zip(is_in).filter_map(|(&place, is_in)| is_in.then_some(place));
        Storms {
            gap: self.gap,
            extremal_index: index,
            column_indices: Vec::new(),
            predicted: self.sample.rows() as f64 / self.window() * probability * index,
            observed: ranking::sizes(inside.collect(), self.gap).len() as f64,
        }
    }

    /// The storms as they were asked for, and as they are mentioned where they were not.
    pub fn sorted(&self, storms: Storms) -> (Option<Storms>, Option<Storms>) {
        match self.is_counted {
            true => (Some(storms), None),
            false => (None, (storms.extremal_index < CLUSTERED.1).then_some(storms)),
        }
    }

    /// Adds the storms to a risk of rows, and turns its probabilities into theirs if they are counted.
    pub fn complete(&self, risk: &mut Risk, asked: &Levels, query: &Query) {
        let ((open, always), dimension) = (thresholds(&risk.levels), risk.levels.len());
        let (values, headline) =
            (ordered(&self.scale, &open), query.options.at_least.unwrap_or(dimension) - 1);
        let of_count = |at: usize| values.get(at.saturating_sub(always)).or(values.last());
        let (mut index, probability) = (1.0, risk.at_least[headline].probability);
        for at in (0..dimension).filter(|&at| self.is_counted || at == headline) {
            let Some(ranking) = of_count(at).map(|values| self.of_values(values)) else { continue };
            if at == headline {
                index = ranking.index(probability);
            }
            if self.is_counted {
                risk.at_least[at] = ranking.in_storms(risk.at_least[at], query.confidence());
                risk.fading.iter_mut().for_each(|all| all[at] = ranking.in_storms(all[at], None));
            }
        }
        let mut storms = match (asked.are_values(), of_count(headline)) {
            (false, Some(values)) => {
                self.describe(index, probability, values.iter().map(|&s| s > 1.0))
            }
            _ => {
                let counts = back_test::exceeding(self.sample, query.laws, &risk.levels);
                self.describe(index, probability, counts.into_iter().map(|count| count > headline))
            }
        };
        if self.is_counted {
            storms.column_indices =
                (0..dimension).map(|at| self.count_column(risk, asked, at)).collect();
            // Where storms are counted apart, their noise must not make more columns the commoner.
            for at in (1..dimension).rev() {
                let more = risk.at_least[at];
                raise(&mut risk.at_least[at - 1], more);
            }
        }
        (risk.storms, risk.clustering) = self.sorted(storms);
    }

    /// Turns the probabilities of one column's levels into those of their storms, and gives the index.
    fn count_column(&self, risk: &mut Risk, asked: &Levels, column: usize) -> f64 {
        let ranking = self.of_column(column);
        for pair in risk.curve_levels() {
            pair[column].probability *= ranking.index(pair[column].probability);
        }
        let of_row = risk.levels[column].probability;
        let (of_storm, index) = match asked {
            Levels::ReturnPeriods(periods) => {
                let of_storm = periods[column % periods.len()].recip();
                (of_storm, of_storm / of_row)
            }
            Levels::Values(_) => {
                let index = ranking.index(of_row);
                ((of_row * index).min(1.0), index)
            }
        };
        risk.levels[column].probability = of_storm;
        index
    }
}

/// Makes a rare event at least as likely as one that it holds. Common ones are left, since their
/// storms do grow fewer as they run together.
fn raise(fewer: &mut Chance, more: Chance) {
    if fewer.probability < more.probability && more.probability < 0.01 {
        fewer.probability = more.probability;
        fewer.limits = fewer.limits.map(|(lower, upper)| (lower, upper.max(more.probability)));
    }
}

fn places(data: &Dataset, sample: &Sample) -> Vec<u64> {
    let Some(times) = data.times() else {
        return sample.source_rows().map(|row| row as u64).collect();
    };
    let mut rows = Vec::from_iter(sample.source_rows());
    rows.sort_unstable();
    let mut of_source = vec![0; sample.rows() + sample.dropped()];
    rows.iter().zip(times.select(&rows).places()).for_each(|(&row, place)| of_source[row] = place);
    sample.source_rows().map(|row| of_source[row]).collect()
}
