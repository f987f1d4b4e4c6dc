//! The rows in a year: those of the schedule, or for a list of events its rows over its years.

use super::season::Season;
use super::{DAY, Schedule, YEAR_LONG};

/// Fewer holes than this are outages, whatever their length.
const FEWEST_HOLES: usize = 5;
/// A series is a list if this share of its rows are followed by a hole, and it has less than this
/// share of the rows of its schedule.
const LIST: (f64, f64) = (0.1, 0.75);
/// With these shares it may be one.
const PERHAPS_LIST: (f64, f64) = (0.02, 0.8);
/// A list is interrupted by a gap that is this long, and this many times its usual gap.
const OUTAGE: (i64, f64) = (60 * DAY, 20.0);
/// With this many rows for each time, a repeated time is no slip, and each row counts.
const REPEATED: f64 = 1.1;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rate {
    pub rows_per_year: f64,
    /// The years from the first row to the last, less long outages.
    pub years_spanned: f64,
    pub is_list: bool,
    /// The rows in a year under the other reading, if the times allow both.
    pub other_reading: Option<f64>,
    /// The least and the greatest rate, if the step changes.
    pub changes: Option<(f64, f64)>,
    pub uneven_months: Vec<u8>,
}

impl Schedule {
    /// Unless `months` is empty, the series was cut down to them.
    pub fn rate(&self, months: &[u8]) -> Rate {
        let is_yearly = self.eras.iter().all(|era| era.step >= YEAR_LONG);
        let season = (!is_yearly).then(|| Season::new(self.stretches(), months));
        let seasons = season.as_ref().and_then(Season::count);
        let count = self.times.len() as f64;
        let repeats = Some(self.rows as f64 / count).filter(|&repeats| repeats > REPEATED);
        let scheduled =
            seasons.map_or_else(|| self.rows_of_whole_year(), |seasons| count / seasons);
        let years_spanned = self.years_spanned(is_yearly, seasons.is_some());
        let (listed, holes) =
            (count / years_spanned, self.lacking.iter().filter(|&&n| n > 0).count());
        let is_as_sparse = |(holed, filled): (f64, f64)| {
            holes >= FEWEST_HOLES && holes as f64 > holed * count && listed < filled * scheduled
        };
        let is_list = self.is_off_beat || is_as_sparse(LIST) || (is_yearly && repeats.is_some());
        let is_annual = is_list && repeats.is_none() && self.has_one_a_year(listed, is_yearly);
        let (rate, other) = match (is_annual, is_list) {
            (true, _) => (1.0, (listed < LIST.1).then_some(listed)),
            (false, true) => {
                (listed, (!self.is_off_beat && is_as_sparse(LIST)).then_some(scheduled))
            }
            (false, false) => (scheduled, is_as_sparse(PERHAPS_LIST).then_some(listed)),
        };
        let rates = || {
            let first = |era: &super::Era| self.times[era.rows.start];
            self.eras
                .iter()
                .map(move |era| era.rows_per_year(&self.week, first(era), self.days_per_year))
        };
        let changes = (rates().fold(f64::INFINITY, f64::min), rates().fold(0.0, f64::max));
        Rate {
            rows_per_year: rate * repeats.unwrap_or(1.0),
            years_spanned,
            is_list: is_list && !is_annual,
            other_reading: other.map(|other| other * repeats.unwrap_or(1.0)),
            changes: (!is_list && changes.1 > 1.25 * changes.0).then_some(changes),
            uneven_months: season
                .filter(|_| !is_list)
                .map_or(Vec::new(), |all| all.uneven_months()),
        }
    }

    /// The rows over the years that they stand for, each under the schedule around it.
    fn rows_of_whole_year(&self) -> f64 {
        let mut runs: Vec<(f64, f64)> = Vec::new();
        for (era, at) in self.eras.iter().flat_map(|era| era.rows.clone().map(move |at| (era, at)))
        {
            let rate = era.rows_per_year(&self.week, self.times[at], self.days_per_year);
            let rows = 1.0 + self.closed.get(at).map_or(0.0, |&closed| f64::from(closed));
            match runs.last_mut() {
                Some(run) if run.0 == rate => run.1 += rows,
                _ => runs.push((rate, rows)),
            }
        }
        // In this order a schedule that never changes gives its own rate to the last digit.
        let first = runs[0].0;
        let rows_at_first: f64 = runs.iter().map(|(rate, rows)| rows * (first / rate)).sum();
        first * (self.times.len() as f64 / rows_at_first)
    }

    /// In years: from each time to the next, or for one step if a hole follows.
    fn stretches(&self) -> impl Iterator<Item = (f64, f64)> {
        let rows = self.eras.iter().flat_map(|era| era.rows.clone().map(|at| (at, era.step)));
        rows.map(|(at, step)| {
            let next = self.times.get(at + 1).filter(|_| self.lacking[at] == 0);
            let (from, to) = (self.times[at], next.copied().unwrap_or(self.times[at] + step));
            (from as f64 / self.year(), to.min(from + 2 * YEAR_LONG) as f64 / self.year())
        })
    }

    fn years_spanned(&self, is_yearly: bool, is_seasonal: bool) -> f64 {
        let (span, year) = (self.span(), self.year());
        let gaps = self.times.windows(2).map(|two| (two[1] - two[0]) as f64 / year);
        let events = if is_yearly { self.rows } else { self.times.len() };
        // Events that come in runs have calms that are far longer than their mean gap.
        let mut holes = Vec::from_iter(
            gaps.clone().zip(&self.lacking).filter_map(|(gap, &n)| (n > 0).then_some(gap)),
        );
        holes.sort_unstable_by(f64::total_cmp);
        let usual = holes.get(holes.len() / 2).filter(|_| holes.len() >= 4 * FEWEST_HOLES).copied();
        let least =
            (OUTAGE.0 as f64 / year).max(OUTAGE.1 * usual.unwrap_or(0.0).max(span / events as f64));
        let lost = |gap: f64| match (is_yearly, is_seasonal) {
            (true, _) => gap.round() - 1.0,
            (false, true) => gap.floor(),
            (false, false) => gap,
        };
        let outages: f64 = gaps.filter(|&gap| gap > least).map(lost).sum();
        let whole = span.floor();
        let spanned = if is_yearly {
            span.round() + 1.0
        } else if is_seasonal && whole == 0.0 {
            1.0
        } else if is_seasonal {
            // The last year counts by the share of a year's rows that fall in its part of the year.
            let is_in_part = |&&time: &&i64| {
                ((time - self.times[0]) as f64 / year + 0.005).fract() <= span.fract() + 0.01
            };
            let inside = self.times.iter().filter(is_in_part).count() as f64;
            let (inside, outside) =
                (inside / (whole + 1.0), (self.times.len() as f64 - inside) / whole);
            whole + inside / (inside + outside)
        } else {
            span + (span - outages) / (self.times.len() - 1) as f64
        };
        spanned - outages
    }

    /// Whether the rows are annual maxima: those of years that start in some month, of which most
    /// have a row and hardly any has two.
    fn has_one_a_year(&self, listed: f64, is_yearly: bool) -> bool {
        let repeats = |month: u8| {
            let year = |time: i64| (time as f64 / self.year() - f64::from(month) / 12.0).floor();
            self.times.windows(2).filter(|two| year(two[0]) == year(two[1])).count()
        };
        ((0.4..1.2).contains(&listed) || (is_yearly && !self.is_off_beat))
            && (0..12).any(|month| 30 * repeats(month) <= self.times.len())
    }
}
