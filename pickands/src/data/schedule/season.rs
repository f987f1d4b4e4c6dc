//! How often a series covers each part of the year.

const PARTS: usize = 365;
const MONTH_STARTS: [usize; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
/// So many days in a row are out of season if each has less than this share of the usual cover.
const OFF_SEASON: (usize, f64) = (20, 0.25);
/// A season starts and ends on other days in other years, so this many days at each end are ragged.
const RAGGED: usize = 7;
/// A month is covered unevenly if it has at least so many years, and less than this share of the
/// usual cover.
const UNEVEN: (f64, f64) = (0.5, 0.4);

/// The month, from 1, of this share of the way through a year.
pub(crate) fn month_at(share: f64) -> u8 {
    MONTH_STARTS.partition_point(|&start| start as f64 <= share * PARTS as f64).max(1) as u8
}

fn month_of(part: usize) -> u8 {
    month_at((part as f64 + 0.5) / PARTS as f64)
}

pub(super) struct Season {
    /// For each part of the year, the years in which it is covered.
    cover: [f64; PARTS],
    /// That of the better covered parts.
    usual: f64,
    is_off: [bool; PARTS],
}

impl Season {
    /// From the stretches of time that the rows cover, in years. Unless `months` is empty, all
    /// others are out of season.
    pub fn new(stretches: impl Iterator<Item = (f64, f64)>, months: &[u8]) -> Self {
        let mut cover = [0.0; PARTS];
        for (from, to) in stretches {
            let (from, to) = (from * PARTS as f64, to * PARTS as f64);
            for part in from.floor() as i64..to.ceil() as i64 {
                cover[part.rem_euclid(PARTS as i64) as usize] +=
                    to.min(part as f64 + 1.0) - from.max(part as f64);
            }
        }
        let mut seen = Vec::from_iter(cover.into_iter().filter(|&years| years > 0.0));
        seen.sort_unstable_by(f64::total_cmp);
        let usual = seen.get(seen.len() * 4 / 5).copied().unwrap_or(0.0);
        let mut is_off: [bool; PARTS] =
            std::array::from_fn(|part| !months.is_empty() && !months.contains(&month_of(part)));
        // One year alone cannot tell a season from an outage.
        for start in (0..PARTS).filter(|_| usual > 1.5) {
            let run = (start..start + OFF_SEASON.0).map(|part| part % PARTS);
            if run.clone().all(|part| cover[part] < OFF_SEASON.1 * usual) {
                run.for_each(|part| is_off[part] = true);
            }
        }
        Self { cover, usual, is_off }
    }

    /// The seasons that the series covers, if some of the year is out of season.
    pub fn count(&self) -> Option<f64> {
        self.is_off.contains(&true).then(|| {
            let is_inside = |part: &usize| {
                (0..=2 * RAGGED).all(|at| !self.is_off[(part + PARTS + at - RAGGED) % PARTS])
            };
            let inside = Vec::from_iter((0..PARTS).filter(is_inside).map(|part| self.cover[part]));
            match inside.iter().sum::<f64>() {
                0.0 => self.usual,
                sum => sum / inside.len() as f64,
            }
        })
    }

    /// The months that are covered far less than others, though not never.
    pub fn uneven_months(&self) -> Vec<u8> {
        let mean = |month: u8| {
            let parts = Vec::from_iter((0..PARTS).filter(|&part| month_of(part) == month));
            let covers = parts.iter().map(|&part| self.cover[part]);
            // A season may end within a month, which is then covered well in part.
            let is_cut = covers.clone().any(|years| years > 0.6 * self.usual);
            if is_cut { self.usual } else { covers.sum::<f64>() / parts.len() as f64 }
        };
        let uneven = UNEVEN.0..UNEVEN.1 * self.usual;
        (1..=12).filter(|&month| uneven.contains(&mean(month))).collect()
    }
}
