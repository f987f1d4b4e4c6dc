//! Column names: cleaning them, finding them, and what the usual ones mean.

use std::borrow::Cow;
use std::fmt::Display;

use super::records::Cell;
use super::{Error, Result};

/// Text with its control characters spelled out, so that it cannot drive a terminal or
/// break XML. Line feeds and tabs are kept.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unsafe(c) { safe.extend(c.escape_unicode()) } else { safe.push(c) }
    }
    Cow::Owned(safe)
}

fn could_run(text: &str) -> bool {
    text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace())
        .starts_with(['=', '+', '-', '@'])
}

/// Puts an apostrophe before text that a spreadsheet would run. The reader takes it off again.
pub fn guard_formula(text: &str) -> Cow<'_, str> {
    if could_run(text) { format!("'{text}").into() } else { text.into() }
}

/// The name in a cell, on one line.
pub(super) fn from_cell(cell: Cell) -> String {
    const LONGEST: usize = 1000;
    let text = &cell.text[..cell.text.floor_char_boundary(LONGEST)];
    let text = text.strip_prefix('\'').filter(|rest| could_run(rest)).unwrap_or(text);
    let text = if cell.quoted { text.replace("\"\"", "\"") } else { text.to_owned() };
    printable(&text.replace("\r\n", " ").replace(['\n', '\r', '\t', '\u{a0}'], " ")).into_owned()
}

/// The start of a cell, in quotes, for a message.
pub(super) fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(40);
    let more = if end < text.len() { "..." } else { "" };
    format!("'{}{more}'", printable(&text[..end].replace('\n', " ")))
}

/// The first few items, for a message.
pub fn list<T: Display>(items: &[T]) -> String {
    const SHOWN: usize = 20;
    let shown: Vec<String> = items.iter().take(SHOWN).map(T::to_string).collect();
    match items.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A name without regard to letter case or spacing.
pub(super) fn fold(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// The letters and digits of a name, in lower case and without a unit in brackets.
pub(super) fn key(name: &str) -> String {
    let bare = name.split(['(', '[']).next().unwrap_or(name);
    bare.chars().filter(|c| c.is_alphanumeric()).take(40).flat_map(char::to_lowercase).collect()
}

/// The column called `wanted`: exactly so, or else in another letter case.
pub(super) fn find(names: &[String], wanted: &str, option: &str) -> Result<usize> {
    let matching = |is_match: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&at| is_match(&names[at])).collect()
    };
    let mut found = matching(&|name| name == wanted);
    if found.is_empty() {
        let folded = fold(wanted);
        found = matching(&|name| fold(name) == folded);
    }
    match found[..] {
        [only] => Ok(only),
        [] => Err(Error::new(format!(
            "{option}: there is no column '{wanted}'; the columns are {}",
            list(names)
        ))),
        [first, second, ..] => Err(Error::new(format!(
            "{option}: columns {} and {} are both named '{wanted}'; rename one",
            first + 1,
            second + 1
        ))),
    }
}

/// What a column's name says that it holds, when that is not a measurement.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Date,
    Time,
    Year,
    Month,
    Day,
    Hour,
    Minute,
    /// Another count of the calendar, such as the week.
    Period,
    Index,
    Label,
}

pub(super) fn role(name: &str) -> Option<Role> {
    Some(match key(name).as_str() {
        "date" | "dates" | "datetime" | "timestamp" | "datum" | "fecha" | "yyyymmdd"
        | "messdatum" | "obsdate" | "dateutc" => Role::Date,
        "time" | "zeit" | "uhrzeit" | "hhmm" | "timeutc" => Role::Time,
        "year" | "years" | "yr" | "yyyy" | "yy" | "wateryear" | "hydroyear" | "wy" | "année"
        | "annee" | "anno" | "año" | "ano" | "jahr" | "jaar" | "rok" | "år" | "год" | "年" => {
            Role::Year
        }
        "month" | "mon" | "mo" | "mm" | "mois" | "mese" | "mes" | "monat" | "maand" | "月" => {
            Role::Month
        }
        "day" | "dd" | "dy" | "jour" | "giorno" | "día" | "dia" | "tag" | "dag" | "日" => {
            Role::Day
        }
        "hour" | "hh" | "heure" | "ora" | "hora" | "stunde" => Role::Hour,
        "minute" => Role::Minute,
        "week" | "season" | "quarter" | "doy" | "dayofyear" | "weekday" => Role::Period,
        "index" | "idx" | "row" | "rowid" | "rownames" | "rownumber" | "unnamed0" | "nr" => {
            Role::Index
        }
        "block" | "id" | "label" | "name" | "station" | "stationid" | "stationsid" | "stn"
        | "site" | "siteid" | "siteno" | "code" => Role::Label,
        _ if matches!(name, "#" | "...1") => Role::Index,
        _ => return None,
    })
}
