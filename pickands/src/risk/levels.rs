//! From the levels that a user names to each column's chance of passing its own.

use crate::{CoreError, Error, Gev, Margins, Refusal};

/// The level of each column. A list of one serves every column.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Levels {
    /// The level that a column passes once in this many blocks, on average. Each is above 1.
    ReturnPeriods(Vec<f64>),
    /// Levels in the data's units. They need GEV margins, or a known law.
    Values(Vec<f64>),
}

/// One column's level.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    let Ok(laws) = Laws::new(margins, fitted, columns.len()) else { return Ok(()) };
    laws.check_inside(&laws.locate(levels).unwrap_or_default(), Some(columns))
}

/// The distribution of one column.
#[derive(Clone, Copy)]
enum Law {
    Uniform,
    Gev(Gev),
}

/// The distribution of each column, or none under rank margins.
pub(super) struct Laws(Vec<Option<Law>>);

impl Laws {
    pub fn new(margins: Margins, fitted: &[Gev], dimension: usize) -> Result<Self, Error> {
        let law = |column: usize| {
            Ok(match margins {
                Margins::Uniform => Some(Law::Uniform),
                Margins::Frechet => Some(Law::Gev(Gev::new(1.0, 1.0, 1.0)?)),
                Margins::Gumbel => Some(Law::Gev(Gev::new(0.0, 1.0, 0.0)?)),
                _ => fitted.get(column).copied().map(Law::Gev),
            })
        };
        Ok(Self((0..dimension).map(law).collect::<Result<_, Error>>()?))
    }

    /// A level outside a column's support has a probability of 0 or 1.
    pub fn locate(&self, levels: &Levels) -> Result<Vec<ColumnLevel>, Error> {
        let (Levels::ReturnPeriods(given) | Levels::Values(given)) = levels;
        if given.len() != 1 && given.len() != self.0.len() {
            return Err(Error::Invalid(format!(
                "{} levels were given for {} columns: give one for all, or one for each",
                given.len(),
                self.0.len()
            )));
        }
        let refuse =
            |name, value, allowed| Err(CoreError::OutOfRange { name, value, allowed }.into());
        let locate = |(law, &number): (&Option<Law>, &f64)| {
            match (levels, law) {
            (Levels::ReturnPeriods(_), _) if !(number > 1.0 && number.is_finite()) => {
                refuse("a return period", number, "a finite number of blocks above 1")
            }
            (Levels::ReturnPeriods(_), _) => Ok(ColumnLevel {
                probability: number.recip(),
                value: law.map(|law| law.level(number.recip())).filter(|value| value.is_finite()),
            }),
            (Levels::Values(_), _) if !number.is_finite() => refuse("a level", number, "finite"),
            (Levels::Values(_), Some(law)) => {
                Ok(ColumnLevel { probability: law.exceedance(number), value: Some(number) })
            }
            (Levels::Values(_), None) => Err(Error::Invalid(
                "levels in the data's units need each column's distribution: fit with gev margins, name a \
                 known law (uniform, frechet or gumbel margins), or give return periods"
                    .into(),
            )),
        }
        };
        self.0.iter().zip(given.iter().cycle()).map(locate).collect()
    }

    /// Like [`locate`](Self::locate), but refuses a level that is passed never or always: the end
    /// of a fitted support is far too uncertain for such an answer.
    pub fn locate_inside(
        &self,
        levels: &Levels,
        names: Option<&[String]>,
    ) -> Result<Vec<ColumnLevel>, Error> {
        let located = self.locate(levels)?;
        self.check_inside(&located, names)?;
        Ok(located)
    }

    fn check_inside(
        &self,
        located: &[ColumnLevel],
        names: Option<&[String]>,
    ) -> Result<(), Refusal> {
        for (column, (at, law)) in located.iter().zip(&self.0).enumerate() {
            let (Some(level), Some(law), 0.0 | 1.0) = (at.value, law, at.probability) else {
                continue;
            };
            let name = names.and_then(|names| names.get(column));
            return Err(Refusal::LevelOutsideLaw {
                column: name.map_or_else(|| (column + 1).to_string(), |name| format!("`{name}`")),
                level,
                end: law.level(at.probability),
                is_above: at.probability == 0.0,
            });
        }
        Ok(())
    }
}

impl Law {
    fn exceedance(self, level: f64) -> f64 {
        match self {
            Self::Uniform => (1.0 - level).clamp(0.0, 1.0),
            Self::Gev(gev) => gev.exceedance(level),
        }
    }

    fn level(self, exceedance: f64) -> f64 {
        match self {
            Self::Uniform => 1.0 - exceedance,
            Self::Gev(gev) => gev.level(exceedance),
        }
    }
}
