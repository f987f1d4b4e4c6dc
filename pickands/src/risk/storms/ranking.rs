//! The extremal index of an event, from the rows that lie in it or come nearest to it.

use pickands_core::internal::student_quantile;

use crate::Refusal;
use crate::risk::chance::Chance;

/// An event with fewer storms than these borrows the index of the nearest rows that make so many.
/// The three estimates are averaged. They grow as the root of the rows, above so many of those.
const STORMS: ([f64; 3], f64) = ([12.0, 18.0, 27.0], 50_000.0);
/// Those rows are at most this share of all, and their gaps fill at most this share of the time.
const MOST: (f64, f64) = (0.05, 0.15);
/// The index of so many times as many rows shows whether it grows with the level.
const LOWER: usize = 6;
/// As the storms predicted in the data go from the first to the second, their limits become those of
/// a count.
const COUNTED: (f64, f64) = (5.0, 15.0);

pub(in crate::risk) struct Ranking {
    /// The rows' places in time, from the row that is deepest in the event.
    places: Vec<u64>,
    gap: usize,
    /// The rows that each holds the maxima of.
    window: f64,
    /// How many of the first make each number of [`STORMS`].
    nearest: [usize; 3],
}

/// The rows in each storm that some places make.
pub(super) fn sizes(mut places: Vec<u64>, gap: usize) -> Vec<usize> {
    places.sort_unstable();
    places.chunk_by(|before, after| after - before <= gap as u64).map(<[_]>::len).collect()
}

impl Ranking {
    pub(super) fn new(rows: impl Iterator<Item = (f64, u64)>, gap: usize, window: f64) -> Self {
        let mut rows = Vec::from_iter(rows);
        // Ties go by time, since the order of a sample's rows depends on that of its columns.
        rows.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let places = Vec::from_iter(rows.into_iter().map(|(_, place)| place));
        let all = places.len() as f64;
        let most = ((MOST.0 * window * all).min(all / 2.0) as usize).max(2);
        let nearest = STORMS.0.map(|storms| {
            let wanted =
                (storms * (all / STORMS.1).sqrt().max(1.0)).min(MOST.1 * all / gap as f64).max(2.0);
            (0..4).fold((wanted as usize).min(most), |rows, _| {
                let found = sizes(places[..rows].to_vec(), gap).len() as f64;
                ((rows as f64 * wanted / found) as usize).clamp(2, most)
            })
        });
        Self { places, gap, window, nearest }
    }

    /// The logarithm of the index that the first so many rows imply for an event whose own rows have
    /// this probability, and the variance that it adds to that of their count.
    fn of_first(&self, rows: usize, probability: f64) -> (f64, f64) {
        let (all, gap) = (self.places.len() as f64, self.gap as f64);
        let inside = (probability * all).round() as usize;
        let rows = rows.max(inside).min(self.places.len());
        let sizes = sizes(self.places[..rows].to_vec(), self.gap);
        let (storms, borrowed) = (sizes.len() as f64, 1.0 - inside as f64 / rows as f64);
        let index = storms / rows as f64;
        let squares: f64 = sizes.iter().map(|&size| (size as f64 * index - 1.0).powi(2)).sum();
        // Storms that fall within a gap of each other by chance count as one. At a rarer level fewer do.
        let alone = (index / (1.0 - storms * gap / all).max(0.5)).min(1.0);
        let index = if borrowed > 0.0 { alone / (1.0 + alone * probability * gap) } else { index };
        ((self.window * index).ln(), borrowed * squares / (storms * storms))
    }

    fn estimate(&self, probability: f64) -> (f64, f64) {
        let found = self.nearest.map(|rows| self.of_first(rows, probability));
        (found.iter().map(|one| one.0).sum::<f64>() / 3.0, found[1].1)
    }

    /// How far the logarithm of the index would still grow on the way to this probability, if it went
    /// on as it does in the data. Real floods are shorter at higher levels.
    fn growth(&self, log: f64, probability: f64) -> f64 {
        let rows = self.nearest[1];
        let slope = (log - self.of_first(LOWER * rows, probability).0) / (LOWER as f64).ln();
        let distance = (rows as f64 / self.places.len() as f64 / probability).ln();
        (slope.max(0.0) * distance.max(0.0)).min(-log).max(0.0)
    }

    /// The storms for each row, or each window that does not overlap, of an event whose rows have this
    /// probability.
    pub fn index(&self, probability: f64) -> f64 {
        self.estimate(probability).0.exp()
    }

    /// The probability of a row of the event in which a storm starts with this one.
    pub fn row_probability(&self, of_storm: f64) -> Result<f64, Refusal> {
        let next = |probability: f64, _| {
            (probability * of_storm / self.index(probability)).sqrt().min(0.9)
        };
        let probability = (0..24).fold(of_storm, next);
        match probability * self.index(probability) > 0.8 * of_storm {
            true => Ok(probability),
            false => {
                Err(Refusal::StormsTooFrequent { period: self.window / of_storm, gap: self.gap })
            }
        }
    }

    /// The same as [`in_storms`](Self::in_storms) for ever rarer events, of which each holds the next. So
    /// an upper limit does not rise where the estimate falls.
    pub fn nested_in_storms<'a>(
        &self,
        chances: impl Iterator<Item = &'a mut Chance>,
        confidence: Option<f64>,
    ) {
        let mut last = Chance::new(0.0);
        for chance in chances {
            *chance = self.in_storms(*chance, confidence);
            if let (Some((_, upper)), Some((_, ceiling))) = (&mut chance.limits, last.limits)
                && chance.probability <= last.probability
            {
                *upper = upper.min(ceiling);
            }
            last = *chance;
        }
    }

    /// From the probability of a row to that of the start of a storm.
    pub fn in_storms(&self, chance: Chance, confidence: Option<f64>) -> Chance {
        let (log, variance) = self.estimate(chance.probability);
        let z = confidence.map_or(0.0, |level| student_quantile(level, f64::INFINITY));
        let scaled = |value: f64| (value * log.exp()).min(1.0);
        let storms = scaled(chance.probability) * self.places.len() as f64 / self.window;
        let weight = ((storms - COUNTED.0) / (COUNTED.1 - COUNTED.0)).clamp(0.0, 1.0);
        let limit = |limit: f64, side: f64| {
            let growth = if side > 0.0 { self.growth(log, chance.probability) } else { 0.0 };
            let apart = (limit / chance.probability).ln().hypot(z * variance.sqrt()).hypot(growth);
            let apart = apart - weight * (apart - z / storms.sqrt()).max(0.0);
            scaled(if apart.is_finite() {
                chance.probability * (side * apart).exp()
            } else {
                limit
            })
        };
        Chance {
            probability: scaled(chance.probability),
            standard_error: chance.standard_error.map(scaled),
            integration_error: chance.integration_error.map(scaled),
            limits: chance.limits.map(|(lower, upper)| (limit(lower, -1.0), limit(upper, 1.0))),
        }
    }
}
