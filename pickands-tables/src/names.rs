//! Column names: cleaning them, finding them, and what the usual ones mean.

use crate::error::{Cause, Result};
use crate::words::{could_run, printable};

/// The name in a cell, on one line.
pub fn clean(text: &str, is_quoted: bool) -> String {
    const LONGEST: usize = 1000;
    let text = &text[..text.floor_char_boundary(LONGEST)];
    let text = text.strip_prefix('\'').filter(|rest| could_run(rest)).unwrap_or(text);
    let text = if is_quoted { text.replace("\"\"", "\"") } else { text.to_owned() };
    printable(&text.replace("\r\n", " ").replace(['\n', '\r', '\t', '\u{a0}'], " ")).into_owned()
}

/// A name without regard to letter case or spacing.
pub fn fold(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// The letters and digits of a name, in lower case and without a unit in brackets.
pub fn key(name: &str) -> String {
    let bare = name.split(['(', '[']).next().unwrap_or(name);
    bare.chars().filter(|c| c.is_alphanumeric()).take(40).flat_map(char::to_lowercase).collect()
}

/// The column called `wanted`: exactly so, or else in another letter case.
pub fn find(names: &[String], wanted: &str, option: &'static str) -> Result<usize> {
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
        [] => {
            Err(Cause::NoSuchColumn { option, wanted: wanted.into(), columns: names.into() }.into())
        }
        [first, second, ..] => {
            let positions = [first + 1, second + 1];
            Err(Cause::AmbiguousColumn { option, wanted: wanted.into(), positions }.into())
        }
    }
}

/// The columns in lists such as `a,b`.
pub fn find_all(names: &[String], lists: &[String]) -> Result<Vec<usize>> {
    let find = |name: &str| find(names, name.trim(), "columns");
    let mut columns = Vec::new();
    for list in lists {
        let pieces: Vec<&str> = list.split(',').collect();
        let mut rest = &pieces[..];
        while !rest.is_empty() {
            // A name may have commas in it, so a piece that names nothing is joined to the next.
            let joined = |count: usize| Some((find(&rest[..count].join(",")).ok()?, count));
            let (column, count) = match find(rest[0]) {
                Ok(column) => (column, 1),
                Err(error) => (2..=rest.len().min(8)).find_map(joined).ok_or(error)?,
            };
            if columns.contains(&column) {
                return Err(Cause::ColumnGivenTwice { name: names[column].clone() }.into());
            }
            columns.push(column);
            rest = &rest[count..];
        }
    }
    Ok(columns)
}

/// What a column's name says that it holds, when that is not a measurement.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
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

pub fn role(name: &str) -> Option<Role> {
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
