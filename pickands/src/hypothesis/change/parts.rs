//! The years and the parts that a series is divided into.

use crate::problems::months::month_names;
use crate::{Dataset, Refusal};

pub(super) const FEWEST_ROWS: usize = 10;
/// With fewer, no turning of their signs can give a p-value below 5%.
const FEWEST_YEARS: usize = 6;
const SEASONS: [&str; 4] = ["DJF", "MAM", "JJA", "SON"];

/// Which parts of a series are compared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parts {
    /// The periods before and after whichever year divides them best.
    #[default]
    UnknownYear,
    /// The years before this one, and those from it on.
    Split(i32),
    /// The four seasons, from December, March, June and September.
    Seasons,
    /// The twelve months.
    Months,
}

pub(super) struct Division {
    /// For each row of the sample, its year, counted among those that have rows.
    pub years: Vec<usize>,
    /// Its part, unless that has too few rows.
    pub parts: Vec<Option<usize>>,
    pub labels: Vec<String>,
    /// Each year's number; or each row's, if there are no times.
    numbers: Vec<i64>,
    has_times: bool,
}

impl Division {
    pub fn new(data: &Dataset, parts: Parts) -> Result<Self, Refusal> {
        let (rows, times) = (data.sample().source_rows(), data.times());
        let number = |row: usize| times.map_or(row as i64 + 1, |times| times.years[row].into());
        let mut numbers = Vec::from_iter(rows.clone().map(number));
        numbers.sort_unstable();
        numbers.dedup();
        let years = Vec::from_iter(
            rows.clone().map(|row| numbers.partition_point(|&one| one < number(row))),
        );
        let mut division = Self {
            parts: vec![Some(0); years.len()],
            years,
            labels: vec![String::new()],
            numbers,
            has_times: times.is_some(),
        };
        let needed = FEWEST_ROWS;
        match parts {
            Parts::UnknownYear => enough("rows", rows.len(), 2 * needed)?,
            Parts::Split(year) => {
                times.ok_or(Refusal::NoDates { wanted: "a year" })?;
                let (all, before) = (&division.numbers, |one: &i64| *one < year.into());
                let (split, first, last) =
                    (all.partition_point(before), all[0] as i32, all[all.len() - 1] as i32);
                let earlier = division.years.iter().filter(|&&one| one < split).count();
                if earlier.min(rows.len() - earlier) < needed {
                    return Err(Refusal::Split { year, first, last, needed });
                }
                division.split_at(split);
            }
            Parts::Seasons | Parts::Months => {
                let months =
                    times.ok_or(Refusal::NoDates { wanted: "a season or a month" })?.months();
                let by_season = parts == Parts::Seasons;
                let key = |row: usize| {
                    usize::from(if by_season { months[row] % 12 / 3 } else { months[row] - 1 })
                };
                let mut counts = [0; 12];
                rows.clone().for_each(|row| counts[key(row)] += 1);
                let kept = Vec::from_iter((0..12).filter(|&key| counts[key] >= needed));
                enough("seasons or months with 10 rows each", kept.len(), 2)?;
                let label = |&key: &usize| {
                    if by_season { SEASONS[key].into() } else { month_names(&[key as u8 + 1]) }
                };
                division.labels = kept.iter().map(label).collect();
                division.parts = rows.map(|row| kept.binary_search(&key(row)).ok()).collect();
            }
        }
        enough("years, which it resamples whole", division.numbers.len(), FEWEST_YEARS)?;
        Ok(division)
    }

    pub fn year_count(&self) -> usize {
        self.numbers.len()
    }

    /// The rows of each part.
    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.labels.len()];
        self.parts.iter().flatten().for_each(|&part| sizes[part] += 1);
        sizes
    }

    /// Makes two parts, of which the second starts with this year.
    pub fn split_at(&mut self, year: usize) {
        self.parts = self.years.iter().map(|&own| Some(usize::from(own >= year))).collect();
        let prefix = if self.has_times { "" } else { "rows " };
        let label = |all: &[i64]| format!("{prefix}{}-{}", all[0], all[all.len() - 1]);
        self.labels = vec![label(&self.numbers[..year]), label(&self.numbers[year..])];
    }
}

fn enough(what: &'static str, found: usize, needed: usize) -> Result<(), Refusal> {
    if found < needed { Err(Refusal::TooFewToCompare { what, found, needed }) } else { Ok(()) }
}
