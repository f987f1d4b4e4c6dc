//! Column names: cleaning them, finding them, and what the usual ones mean.

use std::collections::HashSet;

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

/// Each entry of lists such as `a,b`: its column, or why there is none.
fn entries<'a>(
    names: &'a [String],
    lists: &'a [String],
) -> impl Iterator<Item = Result<usize>> + 'a {
    let find = move |name: &str| find(names, name.trim(), "columns");
    lists.iter().flat_map(move |list| {
        let pieces: Vec<&str> = list.split(',').collect();
        let mut next = 0;
        std::iter::from_fn(move || {
            let rest = &pieces[next..];
            // A name may have commas in it, so a piece that names nothing is joined to the next.
            let joined = |count: usize| Some((Ok(find(&rest[..count].join(",")).ok()?), count));
            let (column, count) = match find(rest.first()?) {
                Ok(column) => (Ok(column), 1),
                Err(error) => (2..=rest.len().min(8)).find_map(joined).unwrap_or((Err(error), 1)),
            };
            next += count;
            Some(column)
        })
    })
}

/// The columns in the lists, each of which must be there, and be named once.
pub fn find_all(names: &[String], lists: &[String]) -> Result<Vec<usize>> {
    let mut columns = Vec::new();
    for column in entries(names, lists) {
        let column = column?;
        if columns.contains(&column) {
            return Err(Cause::ColumnGivenTwice { name: names[column].clone() }.into());
        }
        columns.push(column);
    }
    Ok(columns)
}

/// Those of the columns in the lists that are there.
pub fn find_some(names: &[String], lists: &[String]) -> Vec<usize> {
    let mut seen = HashSet::new();
    entries(names, lists).flatten().filter(|&column| seen.insert(column)).collect()
}

/// For each name, whether the lists have it; all are wanted if the lists have none.
pub fn wanted_among(names: &[String], lists: &[String]) -> Vec<bool> {
    let found = find_some(names, lists);
    let mut is_wanted = vec![found.is_empty(); names.len()];
    found.into_iter().for_each(|at| is_wanted[at] = true);
    is_wanted
}

/// The name of one of several quantities at one of several sites.
pub fn of_both(site: &str, quantity: &str) -> String {
    format!("{site}_{quantity}")
}

/// A path without its folders.
pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// The name of a file without its extension, or the two of `rain.csv.gz`.
pub fn stem(path: &str) -> &str {
    let name = file_name(path).trim_end_matches(".gz");
    name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(name)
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
    /// The station or other thing that a series is of.
    Site,
    /// Where a part of one station's record came from.
    Source,
    /// What a row of a long table measures.
    Quantity,
    DayOfYear,
    Longitude,
    Latitude,
    Elevation,
}

pub fn role(name: &str) -> Option<Role> {
    Some(match key(name).as_str() {
        "date" | "dates" | "datetime" | "timestamp" | "datum" | "fecha" | "yyyymmdd"
        | "messdatum" | "obsdate" | "dateutc" | "aaaammjj" | "aaaammjjhh" | "aaaamm" | "yyyymm"
        | "validtime" | "peakdt" => Role::Date,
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
        "week" | "season" | "quarter" | "weekday" => Role::Period,
        "doy" | "dayofyear" | "yday" | "jday" => Role::DayOfYear,
        "index" | "idx" | "row" | "rowid" | "rownames" | "rownumber" | "unnamed0" | "nr" => {
            Role::Index
        }
        "block" | "id" | "label" | "name" | "code" => Role::Label,
        "station" | "stationid" | "stationsid" | "stn" | "staid" | "site" | "siteid" | "siteno"
        | "numposte" | "climateid" | "gaugeid" | "ticker" => Role::Site,
        key if key.ends_with("stationnumber") || key == "stationno" || key == "stationcode" => {
            Role::Site
        }
        "souid" | "sourceid" => Role::Source,
        "element" | "variable" | "parameter" | "datatype" | "quantity" => Role::Quantity,
        "longitude" | "lon" | "long" | "lng" | "decimallongitude" | "declongva" => Role::Longitude,
        "latitude" | "lat" | "decimallatitude" | "declatva" => Role::Latitude,
        "elevation" | "elev" | "altitude" | "alt" | "alti" => Role::Elevation,
        _ if matches!(name, "#" | "...1") => Role::Index,
        _ => return None,
    })
}

/// The role of each column. Some short names are a part of the time only after the part before.
pub fn roles(names: &[String]) -> Vec<Option<Role>> {
    let mut roles: Vec<Option<Role>> = Vec::with_capacity(names.len());
    for name in names {
        roles.push(match (roles.last().copied().flatten(), key(name).as_str()) {
            (Some(Role::Day), "hr") => Some(Role::Hour),
            (Some(Role::Hour), "mm" | "mn" | "mi") if roles.contains(&Some(Role::Month)) => {
                Some(Role::Minute)
            }
            _ => role(name),
        });
    }
    roles
}
