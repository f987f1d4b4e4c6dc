use super::chance::Chance;
use super::levels::ColumnLevel;
use super::method::RiskMethod;
use super::storms::Storms;
use crate::Diagnostic;
use crate::series::Clock;

/// The chances of joint exceedances in one block.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Risk {
    /// Each column's level.
    pub levels: Vec<ColumnLevel>,
    /// Entry r - 1 is the chance that at least r columns pass their levels.
    pub at_least: Vec<Chance>,
    /// For each column that is not given to pass, its chance of passing when those that are do.
    /// Empty if none is given.
    pub given: Vec<Conditional>,
    /// If asked for: the pairs of levels that are passed together once in the one return period
    /// asked; or, for other levels, as often as those are.
    pub curve: Vec<CurvePoint>,
    /// With a curve: its most likely point, at which the joint density of the logarithms of the two
    /// return periods is highest.
    pub design: Option<CurvePoint>,
    /// From a sample: the rows predicted beside those observed, first at the levels asked, and
    /// then at return periods of 2, 4, 8, ... rows. It is a check on the same data, and counts only
    /// the [observed rows](crate::Dataset::observed_rows).
    pub back_test: Vec<BackTest>,
    /// From a sample, for levels beyond its data: `at_least` if the columns are asymptotically
    /// independent. A Pickands fit needs 48 rows for it.
    pub fading: Option<Vec<Chance>>,
    /// The built-in method that fitted the data, if one did. It is never `Auto`.
    pub method: Option<RiskMethod>,
    /// What the [structure variable](super::Structure) showed.
    pub tail: Option<TailFit>,
    /// The columns, if they were split into groups that are independent of each other.
    pub groups: Vec<Vec<usize>>,
    /// If the probabilities are those of [storms](super::RiskOptions::storms): how the rows of the
    /// event [`at_least`](super::RiskOptions::at_least) gather in them.
    pub storms: Option<Storms>,
    /// The same if they are those of rows, there is a back-test, and the rows do cluster.
    pub clustering: Option<Storms>,
    /// The largest change in A, if the fit had to be moved to its
    /// [`nearest_mixture`](crate::nearest_mixture).
    pub largest_change: Option<f64>,
    /// The resamples, or draws of the margins, behind the intervals; 0 if they needed none.
    pub replicates: usize,
    /// Those that failed, and so had no part in the intervals.
    pub failed: usize,
    /// What the user should know, in plain words.
    pub warnings: Vec<String>,
    /// The same with their codes and numbers, and those about the question: that replicates are
    /// too few, or the levels too high for the fit.
    pub diagnostics: Vec<Diagnostic>,
}

impl Risk {
    pub(super) fn new(levels: Vec<ColumnLevel>, at_least: Vec<Chance>) -> Self {
        Self {
            levels,
            at_least,
            given: Vec::new(),
            curve: Vec::new(),
            back_test: Vec::new(),
            fading: None,
            design: None,
            method: None,
            tail: None,
            groups: Vec::new(),
            storms: None,
            clustering: None,
            largest_change: None,
            replicates: 0,
            failed: 0,
            warnings: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// The chance that at least one column passes its level. It is never simulated.
    pub fn any(&self) -> Chance {
        self.at_least[0]
    }

    /// The chance that every column does.
    pub fn all(&self) -> Chance {
        self.at_least[self.at_least.len() - 1]
    }

    /// Every pair of levels on the curve, at its design point, and in their bands.
    pub(super) fn curve_levels(&mut self) -> impl Iterator<Item = &mut [ColumnLevel; 2]> {
        self.curve.iter_mut().chain(&mut self.design).flat_map(|point| {
            let band = point.band.iter_mut().flat_map(|(lower, upper)| [lower, upper]);
            band.chain([&mut point.levels])
        })
    }

    /// Lets the diagnostics speak of years.
    pub(super) fn dated(mut self, clock: Clock) -> Self {
        for diagnostic in &mut self.diagnostics {
            if let Diagnostic::BeyondData { rows_per_year, .. }
            | Diagnostic::Extrapolated { rows_per_year, .. } = diagnostic
            {
                *rows_per_year = clock.rows_per_year();
            }
        }
        self
    }

    pub(super) fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            // Callers of release 0.1 count the warnings, and these say nothing new of the result.
            if !matches!(
                diagnostic,
                Diagnostic::FewReplicates { .. }
                    | Diagnostic::BeyondData { .. }
                    | Diagnostic::Extrapolated { .. }
                    | Diagnostic::BackTestFails { .. }
                    | Diagnostic::FocusBelowLevel { .. }
            ) {
                self.warnings.push(diagnostic.to_string());
            }
            self.diagnostics.push(diagnostic);
        }
    }
}

/// The fit of a structure variable's tail.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct TailFit {
    /// The return period of the threshold above which it was fitted, or of the event if its rows were
    /// counted.
    pub focus: f64,
    /// The posterior probability of asymptotic dependence, whose prior is 0.65. It is `None` if the
    /// rows were counted, or independent groups were combined.
    pub asymptotic_dependence: Option<f64>,
}

/// The probability of one event, with its back-test.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct EventRisk {
    /// The probability that a row lies in the event.
    pub chance: Chance,
    /// The rows of the data that this predicts in the event.
    pub predicted: f64,
    /// Those that are.
    pub observed: f64,
}

/// The chance that one column passes its level, given that some others pass theirs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Conditional {
    /// The column, counted from 0.
    pub column: usize,
    /// The chance. It is NaN if the given columns never pass together.
    pub chance: Chance,
    /// From a sample: the share of the rows in which the given columns passed, in which this one did.
    pub observed: Option<f64>,
}

/// Two levels, one for each column.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct CurvePoint {
    /// Each with its own chance, and its value if a law or the data give one.
    pub levels: [ColumnLevel; 2],
    /// The chance that both are passed, which is the same all along a curve.
    pub chance: f64,
    /// The lower and the upper confidence limit of the point, if the model gives them.
    #[cfg_attr(feature = "serde", serde(default))]
    pub band: Option<([ColumnLevel; 2], [ColumnLevel; 2])>,
}

/// The rows in which at least r columns pass some levels, for r = 1 to d.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct BackTest {
    /// Each column's return period, in rows.
    pub return_periods: Vec<f64>,
    /// The rows that the same options predict at those levels.
    pub predicted: Vec<f64>,
    /// Those in the record, where a column passes in its n p largest rows. A value tied across that
    /// border passes with the share of its tie that lies inside.
    pub observed: Vec<f64>,
    /// For levels in the data's units, those in which the values themselves pass them.
    pub passed: Option<Vec<f64>>,
}
