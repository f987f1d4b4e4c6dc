//! The labels of blocks: `2020`, `2020/2021`, `2021-DJF` and `2020-W01`.

use pickands_calendar::{Calendar, Moment, SECONDS_PER_DAY};

/// Where a block starts. A year that spans two stands at the start of the first.
pub fn start(label: &str) -> Option<Moment> {
    let (year, rest) = label.split_at_checked(4)?;
    let year = year.parse().ok().filter(|_| year.bytes().all(|byte| byte.is_ascii_digit()))?;
    match rest.strip_prefix(['-', '/']) {
        None => Moment::date(year, 1, 1).filter(|_| matches!(rest, "" | ".0")),
        Some("DJF") => Moment::date(year - 1, 12, 1),
        Some("MAM") => Moment::date(year, 3, 1),
        Some("JJA") => Moment::date(year, 6, 1),
        Some("SON") => Moment::date(year, 9, 1),
        Some(rest) => match rest.strip_prefix('W') {
            Some(week) => monday(year, week.parse().ok()?),
            None => {
                let next = if rest.len() == 2 { (year + 1) % 100 } else { year + 1 };
                Moment::date(year, 1, 1).filter(|_| rest.parse() == Ok(next))
            }
        },
    }
}

fn monday(year: i32, week: u8) -> Option<Moment> {
    // The first ISO week holds 4 January, and day 0 is a Thursday.
    let fourth = Calendar::Gregorian.day_number(Moment::date(year, 1, 4)?);
    let day = fourth - (fourth + 3).rem_euclid(7) + 7 * (i64::from(week) - 1);
    Calendar::Gregorian.moment(day * SECONDS_PER_DAY).filter(|_| (1..=53).contains(&week))
}
