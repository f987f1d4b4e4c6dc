//! Columns that describe a measurement and are none: quality flags and coordinates.

use super::survey::{Profile, Survey};
use crate::left_out::Reason;
use crate::names::{self, Role};
use crate::text::layout::Layout;

/// The columns of longitude and latitude, if there are both.
pub fn coordinates(layout: &Layout) -> Option<[usize; 2]> {
    Some([layout.with_role(Role::Longitude)?, layout.with_role(Role::Latitude)?])
}

pub fn reason(layout: &Layout, survey: &Survey, at: usize) -> Option<Reason> {
    let name = &layout.names[at];
    if let Some(known) = layout.convention.not_variables.iter().find(|known| known.name == *name) {
        return Some(known.reason);
    }
    let is_located = || coordinates(layout).is_some();
    match layout.roles[at] {
        Some(Role::Longitude | Role::Latitude) if is_located() => Some(Reason::Coordinates),
        // Elsewhere an elevation may well be that of the water.
        Some(Role::Elevation) if is_located() => Some(Reason::Coordinates),
        _ => is_flag(name, &survey.columns[at], &layout.names).then_some(Reason::Flags),
    }
}

/// A name suggests a flag, and the values must then be letters or whole numbers.
fn is_flag(name: &str, profile: &Profile, all: &[String]) -> bool {
    let within =
        |most| profile.numbers == 0 || profile.all_whole().is_some_and(|w| w.greatest <= most);
    let lower = name.to_lowercase();
    let words: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(word));
    // `QRR` and `Q_RR` beside `RR`
    let qualifies_another = || {
        let other = name.strip_prefix(['Q', 'q']).map(|other| other.trim_start_matches('_'));
        other.is_some_and(|other| other.len() > 1 && all.iter().any(|name| name == other))
    };
    words.last() == Some(&"attributes")
        || ((has(&["flag", "flags", "qc", "qflag", "mflag", "sflag", "qualifier", "qualifiers"]))
            && within(i64::MAX))
        || (has(&["quality", "qual", "qn", "qualitaet", "qualität", "qualite", "qualité"])
            && within(10))
        || (names::key(name) == "qualitycode" && within(255))
        || (within(9) && qualifies_another())
}
