//! Times of the CF conventions: `days since 1850-01-01`, in some calendar.

use pickands_calendar::{Calendar, Moment, SECONDS_PER_DAY};

use super::variable::{Stored, Variable};
use crate::dates::{Dates, Resolution};
use crate::error::{Cause, Result};
use crate::names::{self, Role};
use crate::words::excerpt;

/// The Julian 1970-01-01 is the Gregorian 1970-01-14.
const JULIAN_LAG: i64 = 13 * SECONDS_PER_DAY;

enum Unit {
    Seconds(f64),
    Months(f64),
}

/// How surely a variable holds the times; `None` if it cannot.
pub fn likelihood(variable: &Variable) -> Option<u8> {
    let role = names::role(variable.short_name());
    let units = variable.text("units").unwrap_or_default().to_lowercase();
    let has_units = units.contains(" since ") || units.starts_with("day as ");
    let is_marked = variable.text("axis") == Some("T")
        || variable.text("standard_name") == Some("time")
        || role == Some(Role::Time);
    let is_time = variable.dimensions.len() == 1
        && variable.stored != Stored::Text
        && (has_units || (role == Some(Role::Year) && variable.is_axis()));
    is_time
        .then(|| 4 * u8::from(has_units) + 2 * u8::from(variable.is_axis()) + u8::from(is_marked))
}

pub fn dates(variable: &Variable, values: &[f64], asked: Option<Calendar>) -> Result<Dates> {
    let named = variable.text("calendar").filter(|name| !name.is_empty());
    let calendar = match named {
        Some(name) => name.parse().map_err(|_| Cause::UnknownCalendar { name: excerpt(name) })?,
        None => asked.unwrap_or_default(),
    };
    let units = variable.text("units").unwrap_or_default().to_lowercase();
    let bad_units = || Cause::TimeUnits { units: excerpt(&units) };
    let all = |calendar, least, moment: &dyn Fn(f64) -> Option<Moment>| {
        let checked = |(index, &value): (usize, &f64)| {
            Some(value)
                .filter(|value| value.abs() < 1e19)
                .and_then(moment)
                .ok_or(Cause::BadTime { index })
        };
        let moments =
            values.iter().enumerate().map(checked).collect::<std::result::Result<_, _>>()?;
        Dates::new(calendar, moments)
            .map(|dates| Dates { resolution: dates.resolution.max(least), ..dates })
    };
    if units.starts_with("day as ") {
        return all(calendar, Resolution::Day, &|value| {
            let day = value as i32;
            Moment::date(day / 10_000, (day / 100 % 100) as u8, (day % 100) as u8)?
                .at_second((value.fract() * 86_400.0).round() as u32)
        });
    }
    let Some((unit, origin)) = units.split_once(" since ") else {
        return all(calendar, Resolution::Year, &|year| Moment::date(year as i32, 1, 1));
    };
    let (origin, shift) = self::origin(origin).ok_or_else(bad_units)?;
    let length = match self::unit(unit.trim()).ok_or_else(bad_units)? {
        Unit::Seconds(length) => length,
        Unit::Months(each) => {
            return all(calendar, Resolution::Year, &|value| {
                let month = (value * each + 1e-3).floor()
                    + f64::from(origin.year() * 12 + i32::from(origin.month()) - 1);
                Moment::date(month.div_euclid(12.0) as i32, month.rem_euclid(12.0) as u8 + 1, 1)
            });
        }
    };
    // The standard calendar is Julian until October 1582.
    let is_mixed = calendar == Calendar::Gregorian
        && !named.is_some_and(|name| name.to_lowercase().starts_with("proleptic"));
    let reform = Moment::date(1582, 10, 15).filter(|_| is_mixed);
    let start = match reform {
        Some(reform) if origin < reform => Calendar::Julian.seconds(origin) + JULIAN_LAG,
        _ if calendar.has(origin) => calendar.seconds(origin),
        _ => return Err(bad_units().into()),
    };
    let seconds =
        |value: f64| (start as f64 + shift + value * length).round().clamp(-1e15, 1e15) as i64;
    if reform
        .is_some_and(|reform| values.iter().all(|&value| seconds(value) < calendar.seconds(reform)))
    {
        return all(Calendar::Julian, Resolution::Day, &|value| {
            Calendar::Julian.moment(seconds(value) - JULIAN_LAG)
        });
    }
    all(calendar, Resolution::Day, &|value| calendar.moment(seconds(value)))
}

fn unit(name: &str) -> Option<Unit> {
    Some(match name.strip_suffix('s').filter(|singular| singular.len() > 1).unwrap_or(name) {
        "nanosecond" | "ns" => Unit::Seconds(1e-9),
        "microsecond" | "us" => Unit::Seconds(1e-6),
        "millisecond" | "msec" | "ms" => Unit::Seconds(1e-3),
        "second" | "sec" | "s" => Unit::Seconds(1.0),
        "minute" | "min" => Unit::Seconds(60.0),
        "hour" | "hr" | "h" => Unit::Seconds(3600.0),
        "day" | "d" => Unit::Seconds(86_400.0),
        "week" => Unit::Seconds(604_800.0),
        "month" => Unit::Months(1.0),
        "year" | "yr" | "common_year" => Unit::Months(12.0),
        _ => return None,
    })
}

/// The day of `1-1-1 0:0:0.0 +01:00` and its like, and the seconds into that day in UTC.
fn origin(text: &str) -> Option<(Moment, f64)> {
    let text =
        text.trim().trim_end_matches("utc").trim_end_matches("gmt").trim_end_matches(['z', ' ']);
    let (day, rest) = text.split_once([' ', 't', '_']).unwrap_or((text, ""));
    let (sign, day) = day.strip_prefix('-').map_or((1, day), |day| (-1, day));
    let mut fields = day.split('-');
    let year = sign * i32::from(fields.next()?.parse::<u16>().ok()?);
    let mut next = || fields.next().map_or(Some(1), |field| field.parse().ok());
    let day = Moment::date(year, next()?, next()?)?;
    let rest = rest.trim();
    let (clock, zone) = rest.split_at(rest.find(['+', '-', ' ']).unwrap_or(rest.len()));
    let zone = zone.trim();
    let offset = match zone.trim_start_matches(['+', '-']) {
        digits if digits.len() == 4 && !digits.contains(':') => {
            seconds(digits.get(..2)?)? + seconds(digits.get(2..)?)? / 60.0
        }
        offset => seconds(offset)?,
    };
    Some((day, seconds(clock)? - if zone.starts_with('-') { -offset } else { offset }))
}

/// Of `h`, `h:m` or `h:m:s`.
fn seconds(clock: &str) -> Option<f64> {
    let fields = clock.split(':').filter(|field| !field.is_empty()).zip([3600.0, 60.0, 1.0]);
    fields
        .map(|(field, length)| {
            Some(field.parse::<f64>().ok().filter(|value| (0.0..=60.0).contains(value))? * length)
        })
        .sum()
}
