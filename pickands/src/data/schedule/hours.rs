//! The hours of the day at which a series has rows.

use super::step::DAY;

/// An hour is off if it has less than this share of the rows of the busiest, which needs so many.
const HARDLY_EVER: (f64, u32) = (0.25, 8);

/// The day, cut into slots of one step with a row in the middle of each.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hours {
    step: i64,
    /// How many of the slots before each are on, and last how many are in all.
    before: Vec<u32>,
}

/// What moves a time on this step to the middle of its slot.
pub(super) fn centring(time: i64, step: i64) -> i64 {
    step / 2 - time.rem_euclid(step)
}

impl Hours {
    /// Those of some times on this step, unless they use the whole day.
    pub fn of(times: &[i64], step: i64) -> Option<Self> {
        if step >= DAY || DAY % step != 0 || (DAY / step) as usize > 4 * times.len() {
            return None;
        }
        let (mut counts, shift) = (vec![0_u32; (DAY / step) as usize], centring(times[0], step));
        times.iter().for_each(|time| counts[((time + shift).rem_euclid(DAY) / step) as usize] += 1);
        let busiest = counts.iter().copied().max().filter(|&most| most >= HARDLY_EVER.1)?;
        let mut before = vec![0];
        for count in counts {
            let is_on = f64::from(count) >= HARDLY_EVER.0 * f64::from(busiest);
            before.push(before[before.len() - 1] + u32::from(is_on));
        }
        Some(Self { step, before }).filter(|hours| hours.share() < 1.0)
    }

    /// The share of the day that is on.
    pub fn share(&self) -> f64 {
        self.seconds_before(DAY) as f64 / DAY as f64
    }

    /// The seconds that are on before this second of the day.
    pub(super) fn seconds_before(&self, second: i64) -> i64 {
        let slot = (second / self.step) as usize;
        let is_on = self.before.get(slot + 1).is_some_and(|&after| after > self.before[slot]);
        i64::from(self.before[slot]) * self.step + if is_on { second % self.step } else { 0 }
    }
}
