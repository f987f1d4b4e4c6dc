//! The spellings of one date or time of day.

use pickands_calendar::{Calendar, Moment};

use crate::options::DateOrder;

/// Seconds since midnight.
pub type Time = u32;

/// A date as it is written, before its order is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Written {
    fields: [i16; 3],
    form: Form,
    pub has_short_year: bool,
    /// A month alone stands for its first day.
    pub has_day: bool,
    pub time: Time,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Form {
    /// The fields are the year, the month and the day.
    Settled,
    /// The fields are in the order in which they are written.
    Open,
}

/// A two-digit year from this one on is in the 1900s.
pub const FIRST_SHORT_YEAR: i16 = 1940;

impl Written {
    pub fn settled(year: i16, month: i16, day: i16, time: Time) -> Self {
        Self {
            fields: [year, month, day],
            form: Form::Settled,
            has_short_year: false,
            has_day: true,
            time,
        }
    }

    pub fn month(year: i16, month: i16) -> Self {
        Self { has_day: false, ..Self::settled(year, month, 1, 0) }
    }

    pub fn of(moment: Moment) -> Self {
        Self::settled(
            moment.year() as i16,
            moment.month().into(),
            moment.day().into(),
            moment.second_of_day(),
        )
    }

    /// The date, if its order is plain and there is such a day.
    pub fn settled_in(&self, calendar: Calendar) -> Option<Moment> {
        self.under(DateOrder::Ymd, calendar).filter(|_| self.form == Form::Settled)
    }

    /// The date under an order, if there is such a day.
    pub fn under(&self, order: DateOrder, calendar: Calendar) -> Option<Moment> {
        let [first, second, third] = self.fields;
        let (mut year, month, day) = match (self.form, order) {
            (Form::Settled, _) => (first, second, third),
            (Form::Open, DateOrder::Dmy) => (third, second, first),
            (Form::Open, DateOrder::Mdy) => (third, first, second),
            (Form::Open, DateOrder::Ymd) => {
                self.has_short_year.then_some((first, second, third))?
            }
        };
        if self.has_short_year {
            year = FIRST_SHORT_YEAR + (year - FIRST_SHORT_YEAR).rem_euclid(100);
        }
        let date = Moment::date(year.into(), month.try_into().ok()?, day.try_into().ok()?)?;
        date.at_second(self.time).filter(|&date| calendar.has(date))
    }
}

const MONTHS: [&str; 12] = [
    "january janvier januar enero gennaio janeiro januari",
    "february février fevrier februar febrero febbraio fevereiro februari",
    "march mars märz mrz marzo março maart",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december décembre decembre dezember diciembre dicembre dezembro",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

fn abbreviates(word: &str, names: &str) -> bool {
    let starts = |name: &str| {
        let mut letters = name.chars();
        word.chars().flat_map(char::to_lowercase).all(|letter| letters.next() == Some(letter))
    };
    word.len() >= 3 && names.split(' ').any(starts)
}

/// The number of a month, from its name or the start of it, in several languages.
pub fn month_number(word: &str) -> Option<u8> {
    let could_start = |first: char| "jfmasondegl".contains(first.to_ascii_lowercase());
    if word.len() < 3 || !word.starts_with(could_start) {
        return None;
    }
    let mut matches = (1..).zip(MONTHS).filter(|(_, names)| abbreviates(word, names));
    let (number, _) = matches.next()?;
    matches.next().is_none().then_some(number)
}

fn digits(text: &str) -> Option<i16> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

/// A time of day such as `9:30`, `09:30:15.5+01:00` or `9:30 PM`. The zone is passed over.
pub fn time(text: &str) -> Option<Time> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !matches!(c, ':' | '.' | ','));
    let (clock, suffix) = text.split_at(end.unwrap_or(text.len()));
    let mut fields = clock.split(['.', ',']).next()?.split(':');
    let (mut hour, minute) = (digits(fields.next()?)?, digits(fields.next()?)?);
    let second = fields.next().map_or(Some(0), digits)?;
    let mut zone = suffix.trim_start();
    for (marks, offset) in [(["AM", "am", "a.m."], 0), (["PM", "pm", "p.m."], 12)] {
        if let Some(rest) = marks.iter().find_map(|mark| zone.strip_prefix(mark)) {
            hour = (hour <= 12).then_some(hour % 12 + offset)?;
            zone = rest.trim_start();
        }
    }
    let offset = zone.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let is_zone = zone.len() - offset.len() <= 5
        && (offset.is_empty() || offset.starts_with(['+', '-', '[']));
    (is_zone && fields.next().is_none()).then(|| clock_time(hour, minute, second))?
}

/// 24:00 closes its day, and so stays in it.
pub fn clock_time(hour: i16, minute: i16, second: i16) -> Option<Time> {
    match (hour, minute, second) {
        (24, 0, 0) => Some(86_399),
        (0..24, 0..60, 0..=60) => {
            Some((hour as u32 * 60 + minute as u32) * 60 + second.min(59) as u32)
        }
        _ => None,
    }
}

/// `yyyymmdd`, perhaps followed by `hh`, `hhmm` or `hhmmss`.
pub fn compact_date(text: &str) -> Option<Written> {
    if !matches!(text.len(), 8 | 10 | 12 | 14) || !text.is_ascii() {
        return None;
    }
    let pair = |at: usize| text.get(at..at + 2).map_or(Some(0), digits);
    let year = digits(&text[..4]).filter(|year| (1600..=2400).contains(year))?;
    let time = clock_time(pair(8)?, pair(10)?, pair(12)?)?;
    let written = Written::settled(year, pair(4)?, pair(6)?, time);
    [Calendar::Gregorian, Calendar::Day360]
        .iter()
        .find_map(|&calendar| written.settled_in(calendar))
        .map(|_| written)
}

/// `yyyymm`
pub fn compact_month(number: i64) -> Option<Written> {
    let (year, month) = (number / 100, number % 100);
    ((1600..=2400).contains(&year) && (1..=12).contains(&month))
        .then(|| Written::month(year as i16, month as i16))
}

/// The quick test for most dates: `yyyy-mm-dd`, perhaps with `hh:mm` or `hh:mm:ss`.
pub fn plain_date(text: &str) -> Option<Written> {
    let bytes = text.as_bytes();
    let pair = |at: usize| {
        let (tens, ones) = (bytes[at].wrapping_sub(b'0'), bytes[at + 1].wrapping_sub(b'0'));
        (tens < 10 && ones < 10).then(|| i16::from(10 * tens + ones))
    };
    let time = match bytes {
        [_, _, _, _, b'-', _, _, b'-', _, _, clock @ ..] => match clock {
            [] => 0,
            [b'T' | b' ', _, _, b':', _, _] => clock_time(pair(11)?, pair(14)?, 0)?,
            [b'T' | b' ', _, _, b':', _, _, b':', _, _] => {
                clock_time(pair(11)?, pair(14)?, pair(17)?)?
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(Written::settled(100 * pair(0)? + pair(2)?, pair(5)?, pair(8)?, time))
}

/// `1996-01-01-00` or `1996-01-01 0030`: a date and an hour without a colon.
fn with_bare_hour(text: &str) -> Option<Written> {
    let (date, clock) = text.rsplit_once(['-', ' ', 'T', '_'])?;
    let written = day(date).filter(|written| written.has_day)?;
    let time = match (clock.len(), digits(clock)?) {
        (1..=2, hour) => clock_time(hour, 0, 0),
        (4, clock) => clock_time(clock / 100, clock % 100, 0),
        _ => None,
    };
    Some(Written { time: time?, ..written })
}

/// A date with marks or a month's name in it, perhaps with a time. A month is its first day.
pub fn date(text: &str) -> Option<Written> {
    if let Some(written) = plain_date(text) {
        return Some(written);
    }
    if !(6..=64).contains(&text.len()) {
        return None;
    }
    let Some(colon) = text.find(':') else {
        return match text.split_once(['T', ' ']) {
            Some((day, clock)) if day.len() == 8 && compact_date(day).is_some() => {
                compact_date(&[day, clock.trim_end_matches('Z')].concat())
            }
            _ => {
                let text = text.strip_suffix('Z').unwrap_or(text);
                day(text).or_else(|| with_bare_hour(text))
            }
        };
    };
    let before = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let date = before.trim_end_matches(['T', ' ', ',', '_']);
    let written = compact_date(date).or_else(|| day(date))?;
    Some(Written { time: time(&text[before.len()..])?, ..written })
}

fn day(text: &str) -> Option<Written> {
    // Most labels are turned away here, before any word is looked up.
    let digit_runs = || text.as_bytes().split(|byte| !byte.is_ascii_digit()).map(<[u8]>::len);
    if !matches!(digit_runs().max(), Some(1..=4)) {
        return None;
    }
    let mut numbers = [(0, 0); 3];
    let (mut count, mut named) = (0, None);
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let run = |is_in: fn(char) -> bool| rest.find(|c| !is_in(c)).unwrap_or(rest.len());
        let length = match first {
            '0'..='9' => {
                let length = run(|c| c.is_ascii_digit());
                *numbers.get_mut(count)? = (digits(&rest[..length])?, length);
                count += 1;
                length
            }
            '-' | '/' | '.' | ' ' | ',' | '年' | '月' | '日' if rest.len() < text.len() => {
                first.len_utf8()
            }
            _ if first.is_alphabetic() => {
                let word = &rest[..run(char::is_alphabetic)];
                match month_number(word).map(i16::from) {
                    Some(month) if named.is_none() => named = Some(month),
                    _ if matches!(word, "st" | "nd" | "rd" | "th" | "de" | "of") => {}
                    _ if count == 0 && abbreviates(word, WEEKDAYS) => {}
                    _ => return None,
                }
                word.len()
            }
            _ => return None,
        };
        rest = &rest[length..];
    }
    let settled = |year, month, day| Written::settled(year, month, day, 0);
    let is_month = |month| (1..=12).contains(&month) && text.contains(['-', '/', '年']);
    Some(match (named, &numbers[..count]) {
        (None, &[(year, 4), (month, 1..=2), (day, 1..=2)]) => settled(year, month, day),
        (None, &[(first, 1..=2), (second, 1..=2), (third, length @ (2 | 4))])
            if text.contains(['-', '/', '.']) && !text.contains(',') =>
        {
            Written {
                form: Form::Open,
                has_short_year: length == 2,
                ..settled(first, second, third)
            }
        }
        (None, &[(year, 4), (month, 1..=2)] | &[(month, 1..=2), (year, 4)]) if is_month(month) => {
            Written::month(year, month)
        }
        (Some(month), &[(year, 4), (day, 1..=2)] | &[(day, 1..=2), (year, 4)]) => {
            settled(year, month, day)
        }
        (Some(month), &[(day, 1..=2), (year, 2)]) => {
            Written { has_short_year: true, ..settled(year, month, day) }
        }
        (Some(month), &[(year, 4)]) => Written::month(year, month),
        _ => return None,
    })
}
