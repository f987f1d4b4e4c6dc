//! The structure variable of any increasing event, by bisection.

use rand::RngExt;

use super::tail::{self, Estimate, Shape};
use crate::data::exponential::Exponentials;
use crate::risk::event::Event;
use crate::risk::query::Query;
use crate::risk::roots::least_where;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Refusal};

/// The greatest ln T that is tried. An event that needs more is out of any tail's reach.
pub(in crate::risk) const FARTHEST: f64 = 200.0;
const BISECTIONS: usize = 18;
const PROBES: usize = 400;
const ROWS_PER_TASK: usize = 256;

/// An event, asked about points of the exponential scale.
pub(in crate::risk) struct Increasing<'a> {
    event: &'a dyn Event,
    query: &'a Query<'a>,
    dimension: usize,
    /// The least t with (t, ..., t) in the event.
    pub diagonal: f64,
}

impl<'a> Increasing<'a> {
    pub fn new(event: &'a dyn Event, query: &'a Query<'a>) -> Result<Self, Error> {
        let mut found = Self { event, query, dimension: query.laws.dimension(), diagonal: 0.0 };
        let on_diagonal = |t: f64| found.contains(&mut vec![0.0; found.dimension], |_| t);
        let is_reached = on_diagonal(FARTHEST);
        query.check_values()?;
        found.diagonal = least_where((0.0, FARTHEST), 50, on_diagonal);
        found.check_increasing(if is_reached { found.diagonal } else { 5.0 })?;
        if is_reached { Ok(found) } else { Err(Refusal::OutOfReach.into()) }
    }

    fn contains(&self, scratch: &mut [f64], x: impl Fn(usize) -> f64) -> bool {
        (0..).zip(&mut *scratch).for_each(|(at, p)| *p = (-x(at).clamp(1e-12, FARTHEST)).exp());
        self.event.contains(&self.query.row(scratch))
    }

    /// Raises each column in turn, at random points around the edge of the event.
    fn check_increasing(&self, scale: f64) -> Result<(), Refusal> {
        let (mut rng, mut scratch) =
            (random::stream(0, Purpose::Subsample, 4), vec![0.0; self.dimension]);
        for probe in 0..PROBES.max(4 * self.dimension) {
            let reach = scale.max(1.0) * rng.random_range(1.0..4.0);
            let point: Vec<f64> =
                (0..self.dimension).map(|_| reach * rng.random::<f64>()).collect();
            let (column, rise) = (probe % self.dimension, reach * rng.random::<f64>());
            let raised = |at: usize| point[at] + if at == column { rise } else { 0.0 };
            if self.contains(&mut scratch, |at| point[at]) && !self.contains(&mut scratch, raised) {
                return Err(Refusal::NotIncreasing { column });
            }
        }
        Ok(())
    }

    /// `task` for each of these rows, given a test of whether the row over s lies in the event.
    fn each<R: Send>(
        &self,
        (scale, rows): (&Exponentials, &[usize]),
        task: impl Fn(usize, &mut dyn FnMut(f64) -> bool) -> R + Sync,
    ) -> Vec<R> {
        let parts: Vec<&[usize]> = rows.chunks(ROWS_PER_TASK).collect();
        let of_part = |part: usize| {
            let mut scratch = vec![0.0; self.dimension];
            let of_row = |&row: &usize| {
                task(row, &mut |s| {
                    self.contains(&mut scratch, |at| f64::from(scale.columns[at][row]) / s)
                })
            };
            parts[part].iter().map(of_row).collect::<Vec<R>>()
        };
        parallel::map(parts.len(), of_part).into_iter().flatten().collect()
    }

    /// S for each row: exactly for the `needed` largest, given the count in the event, and for the
    /// others 2 if they are in the event and 0 if not.
    pub fn values(&self, scale: &Exponentials, needed: impl Fn(usize) -> usize) -> Vec<f32> {
        // A row is in the event if all its values are past the diagonal, and not if none is.
        let range = |row: usize| {
            let all = scale.columns.iter().map(|column| f64::from(column[row]) / self.diagonal);
            all.fold((f64::INFINITY, 0.0_f64), |(least, most), x| (least.min(x), most.max(x)))
        };
        let split = |rows: &[usize], s: f64| {
            let is_in = self.each((scale, rows), |row, is_in| range(row).1 > s && is_in(s));
            let part = |side: bool| {
                rows.iter()
                    .zip(&is_in)
                    .filter(|(_, is_in)| **is_in == side)
                    .map(|(&row, _)| row)
                    .collect::<Vec<_>>()
            };
            (part(true), part(false))
        };
        let (mut leading, mut open) = split(&Vec::from_iter(0..scale.rows()), 1.0);
        let (needed, mut values) = (needed(leading.len()), vec![0.0; scale.rows()]);
        if needed == 0 {
            leading.iter().for_each(|&row| values[row] = 2.0);
            return values;
        }
        let (mut low, mut high) = (0.0, 1.0);
        while leading.len() < needed
            && leading.len() + open.len() > needed + needed / 8
            && high - low > 1e-6
        {
            let middle = f64::midpoint(low, high);
            match split(&open, middle) {
                (above, below) if leading.len() + above.len() <= needed => {
                    leading.extend(above);
                    (open, high) = (below, middle);
                }
                (above, _) => (open, low) = (above, middle),
            }
        }
        if leading.len() < needed {
            leading.extend(open);
        }
        let found = self.each((scale, &leading), |row, is_in| {
            let (least, most) = range(row);
            least_where((least.max(low).min(most), most), BISECTIONS, |s| !is_in(s))
        });
        leading.iter().zip(found).for_each(|(&row, value)| values[row] = value as f32);
        values
    }

    pub(super) fn shape(&self) -> Shape {
        let (least_rate, dimension) = (self.diagonal, self.dimension as f64);
        let bound = (dimension * (-least_rate).exp()).min(1.0);
        Shape { least_rate, greatest_rate: dimension * least_rate, bound, is_union: false }
    }

    pub(super) fn estimate(&self, scale: &Exponentials) -> Estimate {
        let values = self.values(scale, |count| tail::values_needed(count, scale.rows()));
        tail::estimate(&values, scale, self.shape(), self.query.confidence())
    }
}
