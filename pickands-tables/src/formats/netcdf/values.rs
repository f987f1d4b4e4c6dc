//! Reads the series of one variable, a slab at a time.

use std::ops::Range;

use super::file::File;
use super::packing::Packing;
use super::sites;
use super::variable::{Dimension, Variable};
use crate::assemble::axis::Axis;
use crate::error::{Cause, Error, Result};
use crate::limits::MAX_SCANNED;
use crate::spelling::codes::Codes;
use crate::table;

/// The values that are held at a time.
const SLAB: usize = 1 << 21;

/// A variable, and how to turn what it stores into values.
pub struct Values<'a> {
    file: &'a File,
    variable: &'a Variable,
    packing: Packing,
    given: &'a Codes,
    /// How many cells were masked.
    pub masked: usize,
}

impl<'a> Values<'a> {
    pub fn new(file: &'a File, variable: &'a Variable, given: &'a Codes) -> Self {
        Self { file, variable, packing: Packing::of(variable), given, masked: 0 }
    }

    fn value(&self, stored: f64, row: usize) -> Result<f64> {
        match self.packing.value(stored) {
            value if self.given.is_given_stored(value) => Ok(f64::NAN),
            value if value.is_infinite() => Err(Error {
                column: Some(self.variable.name.clone()),
                ..Cause::InfiniteValue { row: row + 1 }.into()
            }),
            value => Ok(value),
        }
    }

    /// For each site, its series; or an empty one if it is not wanted or has no value.
    pub fn of_sites(
        &mut self,
        time_axis: usize,
        space: &[Dimension],
        is_wanted: &[bool],
    ) -> Result<Vec<Vec<f64>>> {
        let rows = self.variable.dimensions[time_axis].size;
        let wanted: Vec<usize> = (0..is_wanted.len()).filter(|&site| is_wanted[site]).collect();
        let mut ranges = enclosing(space, &wanted);
        let width: usize = ranges.iter().map(Range::len).product();
        if width.saturating_mul(rows) > MAX_SCANNED {
            return Err(Cause::VariableTooLarge { name: self.variable.name.clone() }.into());
        }
        // In a slab, the dimensions after time run fastest, then time, then those before it.
        let inner: usize = ranges[time_axis..].iter().map(Range::len).product();
        let offset = |&site: &usize| {
            let indices = sites::indices(space, site);
            indices
                .iter()
                .zip(&ranges)
                .fold(0, |at, (index, range)| at * range.len() + index - range.start)
        };
        let offsets: Vec<usize> = wanted.iter().map(offset).collect();
        let (mut columns, mut live) = (vec![Vec::new(); is_wanted.len()], 0);
        let mut masked = vec![0; is_wanted.len()];
        let step = (SLAB / width).max(1);
        ranges.insert(time_axis, 0..0);
        for start in (0..rows).step_by(step) {
            let count = step.min(rows - start);
            ranges[time_axis] = start..start + count;
            let slab = self.file.slice(self.variable, &ranges)?;
            for (&site, &offset) in wanted.iter().zip(&offsets) {
                let first = offset / inner * inner * count + offset % inner;
                for row in 0..count {
                    let stored = slab[first + row * inner];
                    let value = self.value(stored, start + row)?;
                    if value.is_nan() {
                        masked[site] += usize::from(!stored.is_nan());
                        continue;
                    }
                    if columns[site].is_empty() {
                        live += 1;
                        table::check_series(rows, live)?;
                        columns[site] = vec![f64::NAN; rows];
                    }
                    columns[site][start + row] = value;
                }
            }
        }
        self.masked += masked
            .iter()
            .zip(&columns)
            .filter(|(_, column)| !column.is_empty())
            .map(|(count, _)| count)
            .sum::<usize>();
        Ok(columns)
    }

    /// The same from a ragged array, in which each value has its own site and time.
    pub fn of_ragged(
        &mut self,
        site_of: &[usize],
        names: &[String],
        is_wanted: &[bool],
        axis: &Axis,
    ) -> Result<Vec<Vec<f64>>> {
        table::check_series(
            axis.count(),
            is_wanted.iter().filter(|&&is_wanted| is_wanted).count(),
        )?;
        let mut columns = vec![Vec::new(); names.len()];
        for (index, (stored, &site)) in
            self.file.numbers(self.variable)?.into_iter().zip(site_of).enumerate()
        {
            let value = self.value(stored, index)?;
            self.masked += usize::from(value.is_nan() && !stored.is_nan());
            if is_wanted[site] && !value.is_nan() {
                columns[site].resize(axis.count(), f64::NAN);
                axis.put(&mut columns[site], index, value, &names[site])?;
            }
        }
        Ok(columns)
    }
}

/// The smallest box around some sites.
fn enclosing(space: &[Dimension], wanted: &[usize]) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = space.iter().map(|dimension| dimension.size..0).collect();
    for &site in wanted {
        for (range, index) in ranges.iter_mut().zip(sites::indices(space, site)) {
            *range = range.start.min(index)..range.end.max(index + 1);
        }
    }
    ranges
}
