//! Puts values that come in any order on one row for each date.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use pickands_calendar::Moment;

use crate::dates::Dates;
use crate::error::Cause;

/// The distinct dates in order, and the row among them of each date given.
#[derive(Debug)]
pub struct Axis {
    pub dates: Dates,
    pub rows: Vec<u32>,
}

impl Axis {
    pub fn of(mut dates: Dates) -> Self {
        let given = std::mem::take(&mut dates.moments);
        if given.is_sorted_by(|one, next| one < next) {
            return Self {
                rows: (0..given.len() as u32).collect(),
                dates: Dates { moments: given, ..dates },
            };
        }
        let (mut met, mut numbers) = (Vec::new(), HashMap::<Moment, u32, RandomState>::default());
        let mut last = 0;
        let number = |&moment: &Moment| {
            // Most tables repeat a date, or repeat their run of dates, and need no hashing.
            let near =
                [last, last + 1].into_iter().find(|&at| met.get(at as usize) == Some(&moment));
            last = near.unwrap_or_else(|| {
                *numbers.entry(moment).or_insert_with(|| {
                    met.push(moment);
                    met.len() as u32 - 1
                })
            });
            last
        };
        let mut rows: Vec<u32> = given.iter().map(number).collect();
        drop((given, numbers));
        dates.moments.clone_from(&met);
        dates.moments.sort_unstable();
        let sorted: Vec<u32> = met
            .iter()
            .map(|moment| dates.moments.partition_point(|other| other < moment) as u32)
            .collect();
        rows.iter_mut().for_each(|row| *row = sorted[*row as usize]);
        Self { dates, rows }
    }

    /// The number of distinct dates.
    pub fn count(&self) -> usize {
        self.dates.moments.len()
    }

    /// Puts the value of the date given at `index` in a column, unless another is there.
    pub fn put(
        &self,
        column: &mut [f64],
        index: usize,
        value: f64,
        series: &str,
    ) -> Result<(), Cause> {
        let row = self.rows[index] as usize;
        let earlier = column[row];
        if earlier.is_nan() {
            column[row] = value;
        } else if !value.is_nan() && value != earlier {
            let (series, date) = (series.to_owned(), self.dates.label(row));
            return Err(Cause::TwoValues { series, date, values: [earlier, value] });
        }
        Ok(())
    }
}
