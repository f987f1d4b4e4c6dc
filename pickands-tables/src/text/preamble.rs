//! What the lines above a table declare: codes, and where its stations are.

use super::records::Records;
use crate::names::{self, Role};
use crate::spelling::cell;
use crate::spelling::codes::{self, Code, Meaning};
use crate::station::Place;

const MOST_LINES: usize = 1000;
const LONGEST_LINE: usize = 2000;
const MOST_CODES: usize = 64;

/// The first lines of a text, without the marks of comments.
#[derive(Debug, Default)]
pub struct Preamble<'a> {
    lines: Vec<&'a str>,
}

impl<'a> Preamble<'a> {
    pub fn above(line: usize, mut records: Records<'a>) -> Self {
        let next = |_| {
            let text = records.peek_line();
            records.skip_lines(1);
            text[..text.floor_char_boundary(LONGEST_LINE)].trim_start_matches(['#', ' ', '"'])
        };
        Self { lines: (1..line.min(MOST_LINES)).map(next).collect() }
    }

    pub fn codes(&self) -> Vec<Code> {
        let mut codes = Vec::new();
        for code in self.lines.iter().flat_map(|line| declared_in(line)) {
            if !codes.contains(&code) && codes.len() < MOST_CODES {
                codes.push(code);
            }
        }
        codes
    }

    /// The place in lines such as `Latitude (DD): 48.18`, if they give just one.
    pub fn place(&self) -> Option<Place> {
        let degrees = |role| {
            let mut found = self.lines.iter().flat_map(|line| degrees_in(line, role));
            found.next().filter(|_| found.next().is_none())
        };
        Place::new(degrees(Role::Longitude)?, degrees(Role::Latitude)?)
    }

    /// The place of a station in a list headed such as `STN LON(east) LAT(north)`.
    pub fn place_of(&self, site: &str) -> Option<Place> {
        let cells = |line: &'a str| {
            line.split([' ', '\u{a0}', '\t', ':', '"']).filter(|cell| !cell.is_empty())
        };
        let (header, east, north) = self.lines.iter().enumerate().find_map(|(at, line)| {
            let position = |role| cells(line).position(|name| names::role(name) == Some(role));
            let is_list = position(Role::Site) == Some(0);
            Some((at, position(Role::Longitude)?, position(Role::Latitude)?)).filter(|_| is_list)
        })?;
        let line = self.lines[header..].iter().find(|line| cells(line).next() == Some(site))?;
        let degrees = |at| cell::any_number(cells(line).nth(at)?);
        Place::new(degrees(east)?, degrees(north)?)
    }
}

/// The words of a line, with `=` and `:` as words of their own.
fn words(line: &str) -> Vec<&str> {
    let is_sign = |c| matches!(c, '=' | ':');
    let pieces = line.split([' ', '\u{a0}', '\t', ';', '(', ')', '[', ']', '"', '\'', '|']);
    let parted = pieces.flat_map(|piece| piece.split_inclusive(is_sign)).flat_map(|piece| {
        let (word, sign) = piece.split_at(piece.len() - usize::from(piece.ends_with(is_sign)));
        [word.trim_end_matches(['.', ',']).trim_start_matches(','), sign]
    });
    parted.filter(|word| !word.is_empty()).collect()
}

fn degrees_in(line: &str, role: Role) -> Option<f64> {
    let words = words(line);
    let at = words.iter().position(|word| names::role(word) == Some(role))?;
    let (step, value) =
        (1..=3).find_map(|step| Some((step, cell::any_number(words.get(at + step)?)?)))?;
    match words.get(at + step + 1).copied() {
        Some("S" | "W") => Some(-value.abs()),
        // Minutes follow, or this is a row with a place for each column.
        Some(next) if cell::any_number(next).is_some() => None,
        _ => Some(value),
    }
}

fn meaning_of(word: &str) -> Option<Meaning> {
    const MISSING: [&str; 9] = [
        "missing",
        "nodata",
        "fillvalue",
        "fehlwert",
        "fehlkennung",
        "fehlend",
        "ontbrekend",
        "manquant",
        "mancant",
    ];
    if word.len() < 5
        || !word.starts_with(|c: char| c.is_alphabetic() || c == '_')
        || word.contains(',')
    {
        return None;
    }
    let key = names::key(word);
    let is_missing = MISSING.iter().any(|start| key.starts_with(start));
    is_missing.then_some(Meaning::Missing).or((key == "trace").then_some(Meaning::Zero))
}

fn is_link(word: &str) -> bool {
    let links =
        ["=", ":", "-", "by", "is", "as", "are", "means", "indicates", "denotes", "marks", "for"];
    links.iter().any(|link| link.eq_ignore_ascii_case(word))
}

/// A count of missing values is positive and seldom all nines, and so is not taken for a code.
fn could_be_code(word: &str) -> bool {
    match cell::any_number(word) {
        Some(value) => value < 0.0 || codes::is_nines(value, 3) || value >= 32_767.0,
        None => word.len() <= 4 && word.chars().all(|c| c.is_ascii_uppercase() || c == '*'),
    }
}

fn declared_in(line: &str) -> Vec<Code> {
    let line =
        line.replace("o data", "odata").replace("o Data", "odata").replace("ill value", "illvalue");
    let words = words(&line);
    let word = |at: usize| words.get(at).copied().unwrap_or_default();
    let mut found = Vec::new();
    for at in 0..words.len() {
        // `RH : rain (-1 for <0.05 mm)`
        if word(at).starts_with('-') && word(at + 1) == "for" && word(at + 2).starts_with('<') {
            found.push(Code::new(word(at), Meaning::Zero).only_in(word(0)));
        }
        let Some(meaning) = meaning_of(word(at)) else { continue };
        // `M = missing`, or `-999 marks a missing value`
        let link = at.saturating_sub(if word(at.wrapping_sub(1)) == "a" { 2 } else { 1 });
        if link > 0 && is_link(word(link)) && could_be_code(word(link - 1)) {
            found.push(Code::new(word(link - 1), meaning));
            continue;
        }
        let clause = (at + 1..words.len()).take_while(|&next| meaning_of(word(next)).is_none());
        let mut is_first = true;
        // In `T for a trace; M means missing`, the M is the next clause's.
        let leads_on = |next: usize| {
            is_link(word(next + 1)) && (2..=3).any(|step| meaning_of(word(next + step)).is_some())
        };
        for next in clause
            .filter(|&next| could_be_code(word(next)) && word(next + 1) != "=" && !leads_on(next))
        {
            let is_nines =
                cell::any_number(word(next)).is_some_and(|value| codes::is_nines(value, 2));
            let is_linked = (is_link(word(next - 1)) && next - at <= 6)
                || (next == at + 1 && word(next).starts_with('-'));
            let is_listed = matches!(word(next - 1), "or" | "and") || could_be_code(word(next - 1));
            if if is_first {
                is_linked || (is_nines && meaning == Meaning::Missing)
            } else {
                is_listed
            } {
                found.push(Code::new(word(next), meaning));
                is_first = false;
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::declared_in;

    #[test]
    fn declarations_are_told_from_counts_and_other_numbers() {
        for (line, codes) in [
            ("Missing data are indicated by -99.99 or -999.", &["-99.99", "-999"][..]),
            ("FILE FORMAT (MISSING VALUE CODE IS -9999):", &["-9999"]),
            ("T = trace, M = missing", &["T", "M"]),
            ("missing = -1, trace = -2", &["-1", "-2"]),
            ("NODATA_value -9999", &["-9999"]),
            ("-8 marks a missing value; the gauge is at -12 m", &["-8"]),
            ("A trace is shown as T; M means missing", &["T", "M"]),
            ("Missing values: 12", &[]),
            ("missing from 1999 to 2001, when it was -5 outside", &[]),
            ("quality (0='valid'; 9='missing')", &[]),
        ] {
            let found: Vec<String> = declared_in(line).into_iter().map(|code| code.text).collect();
            assert_eq!(found, codes, "{line}");
        }
    }
}
