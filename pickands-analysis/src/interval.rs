//! Intervals in words. One that the bounds of its quantity have cut to nothing is not shown, since
//! it would read as certainty.

use pickands::Interval;

use crate::text::percent;

/// Limits that still look alike with this many more digits have no width to speak of.
const MORE_DIGITS: usize = 3;
/// What a table shows in place of such a limit.
pub const NO_LIMIT: &str = "-";
/// What a sentence says in its place.
pub const NO_INTERVAL: &str = "the data give no interval";

/// Both limits, as `show` writes them with the fewest more digits that tell them apart.
pub fn limits(lower: f64, upper: f64, show: impl Fn(f64, usize) -> String) -> Option<[String; 2]> {
    let with = |more| [lower, upper].map(|limit| show(limit, more));
    (0..=MORE_DIGITS).map(with).find(|[lower, upper]| lower != upper)
}

fn theta_limits(theta: Interval) -> Option<[String; 2]> {
    limits(theta.lower, theta.upper, |limit, more| format!("{limit:.*}", 2 + more))
}

/// Such as `theta = 1.71 (95% interval 1.55 to 1.87)`.
pub fn theta_words(theta: Interval, level: f64) -> String {
    let interval = theta_limits(theta).map_or(NO_INTERVAL.into(), |[lower, upper]| {
        format!("{} interval {lower} to {upper}", percent(level))
    });
    format!("theta = {:.2} ({interval})", theta.estimate)
}

/// The estimate and its limits, for a table.
pub fn theta_cells(theta: Interval) -> [String; 3] {
    let [lower, upper] = theta_limits(theta).unwrap_or([NO_LIMIT.into(), NO_LIMIT.into()]);
    [format!("{:.2}", theta.estimate), lower, upper]
}

#[cfg(test)]
mod tests {
    #[test]
    fn limits_get_the_digits_that_tell_them_apart() {
        let shown =
            |lower, upper| super::limits(lower, upper, |x, more| format!("{x:.*}", 2 + more));
        assert_eq!(shown(1.55, 1.87).unwrap(), ["1.55", "1.87"]);
        assert_eq!(shown(1.7112, 1.7139).unwrap(), ["1.711", "1.714"]);
        assert_eq!(shown(2.0 - 1e-12, 2.0), None);
    }
}
