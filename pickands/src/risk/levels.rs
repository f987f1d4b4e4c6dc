//! From the levels that a user names to each column's chance of passing its own.

use crate::law::Laws;
use crate::{CoreError, Error, Gev, Margins, Refusal, Sample, top_focus};

/// The level of each column. A list of one serves every column.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Levels {
    /// The level that a column passes once in this many blocks, on average. Each is above 1.
    ReturnPeriods(Vec<f64>),
    /// Levels in the data's units. They need fitted margins, or a known law.
    Values(Vec<f64>),
}

/// One column's level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ColumnLevel {
    /// The chance that the column passes it in one block.
    pub probability: f64,
    /// The level in the data's units, if the column's law is known or fitted.
    pub value: Option<f64>,
}

/// Checks that no level lies outside the distribution of its column: that of `margins`, or the one
/// `fitted` to it.
///
/// # Errors
/// The typed form of what a risk would refuse as [`Error::Invalid`]. Other faults pass.
pub fn check_levels(
    levels: &Levels,
    margins: Margins,
    fitted: &[Gev],
    columns: &[String],
) -> Result<(), Refusal> {
    let Ok(laws) = Laws::new(margins, fitted, &[], columns.len()) else { return Ok(()) };
    check_inside(&laws, &levels.locate(&laws).unwrap_or_default(), Some(columns))
}

impl ColumnLevel {
    pub(super) fn of_chance(probability: f64) -> Self {
        Self { probability, value: None }
    }

    pub(super) fn under(laws: &Laws, column: usize, probability: f64) -> Self {
        Self {
            probability,
            value: laws.level(column, probability).filter(|value| value.is_finite()),
        }
    }
}

impl Levels {
    /// Checks that no level lies outside the distribution of its column.
    ///
    /// # Errors
    /// As for [`check_levels`].
    pub fn check(&self, laws: &Laws, columns: &[String]) -> Result<(), Refusal> {
        check_inside(laws, &self.locate(laws).unwrap_or_default(), Some(columns))
    }

    pub(super) fn are_values(&self) -> bool {
        matches!(self, Self::Values(_))
    }

    /// A level outside a column's support has a probability of 0 or 1.
    pub(super) fn locate(&self, laws: &Laws) -> Result<Vec<ColumnLevel>, Error> {
        let (Self::ReturnPeriods(given) | Self::Values(given)) = self;
        if given.len() != 1 && given.len() != laws.dimension() {
            return Err(
                Refusal::LevelCount { found: given.len(), columns: laws.dimension() }.into()
            );
        }
        let refuse =
            |name, value, allowed| Err(CoreError::OutOfRange { name, value, allowed }.into());
        let locate = |(column, &number): (usize, &f64)| match self {
            Self::ReturnPeriods(_) if !(number > 1.0 && number.is_finite()) => {
                refuse("a return period", number, "a finite number of blocks above 1")
            }
            Self::ReturnPeriods(_) => Ok(ColumnLevel::under(laws, column, number.recip())),
            Self::Values(_) if !number.is_finite() => refuse("a level", number, "finite"),
            Self::Values(_) => match laws.exceedance(column, number) {
                Some(probability) => Ok(ColumnLevel { probability, value: Some(number) }),
                None => Err(Refusal::NoDistribution.into()),
            },
        };
        (0..laws.dimension()).zip(given.iter().cycle()).map(locate).collect()
    }

    /// Like [`locate`](Self::locate), but refuses a level that is passed never or always: the end
    /// of a fitted support is far too uncertain for such an answer.
    pub(super) fn locate_inside(
        &self,
        laws: &Laws,
        names: Option<&[String]>,
    ) -> Result<Vec<ColumnLevel>, Error> {
        let located = self.locate(laws)?;
        check_inside(laws, &located, names)?;
        Ok(located)
    }
}

/// Each level that is passed never or always: its column, itself, the law's end, and whether never.
pub(super) fn past_ends<'a>(
    laws: &'a Laws,
    located: &'a [ColumnLevel],
) -> impl Iterator<Item = (usize, f64, f64, bool)> + 'a {
    let outside = located.iter().enumerate().filter(|(_, at)| matches!(at.probability, 0.0 | 1.0));
    outside.filter_map(|(column, at)| {
        Some((column, at.value?, laws.level(column, at.probability)?, at.probability == 0.0))
    })
}

fn check_inside(
    laws: &Laws,
    located: &[ColumnLevel],
    names: Option<&[String]>,
) -> Result<(), Refusal> {
    let Some((column, level, end, is_above)) = past_ends(laws, located).next() else {
        return Ok(());
    };
    let name = names.and_then(|names| names.get(column));
    let column = name.map_or_else(|| (column + 1).to_string(), |name| format!("`{name}`"));
    Err(Refusal::LevelOutsideLaw { column, level, end, is_above })
}

/// The shortest of the columns' return periods.
pub(super) fn shortest_period(levels: &[ColumnLevel]) -> f64 {
    // A column that always passes sets no level.
    levels.iter().map(|level| level.probability).filter(|&p| p < 1.0).fold(0.0, f64::max).recip()
}

/// The longest return period at which a sample shows how its columns act together.
pub(super) fn highest_period(sample: &Sample) -> f64 {
    sample.imputations().iter().map(top_focus).fold(top_focus(sample), f64::min)
}

/// The longest of the columns' return periods that is finite; infinite if none is.
pub(super) fn longest_period(levels: &[ColumnLevel]) -> f64 {
    let open = levels.iter().map(|level| level.probability).filter(|&p| p > 0.0 && p < 1.0);
    open.reduce(f64::min).unwrap_or(0.0).recip()
}

/// Whether a return period is above the `top` that some data can support.
pub(super) fn is_beyond(period: f64, top: f64) -> bool {
    period > top * (1.0 + 1e-9) && period.is_finite()
}
