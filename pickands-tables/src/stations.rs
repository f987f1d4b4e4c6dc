//! A file of stations: a name, a longitude and a latitude in each row.

use std::collections::HashMap;

use crate::columns::load;
use crate::columns::survey::Survey;
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::note::Note;
use crate::options::Options;
use crate::station::Station;
use crate::text::header::Numeric;
use crate::text::layout::Layout;
use crate::{formats, names};

/// The stations that were asked for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stations {
    /// In the order asked.
    pub stations: Vec<Station>,
    /// What the user should check.
    pub notes: Vec<Note>,
}

const LONGITUDE: [&str; 8] =
    ["longitude", "lon", "long", "lng", "longitud", "longitudine", "länge", "x"];
const LATITUDE: [&str; 6] = ["latitude", "lat", "latitud", "latitudine", "breite", "y"];
const EASTING: [&str; 3] = ["x", "easting", "east"];
const NORTHING: [&str; 3] = ["y", "northing", "north"];

/// Reads the stations called `wanted` (the names of a table's columns), in that order.
///
/// Names are looked for, in any letter case, in whichever column has most of them.
///
/// # Errors
/// If a station is absent, stands at two places, or has no valid coordinates.
pub fn read_stations(input: Input, wanted: &[String]) -> Result<Stations> {
    input.parse(|bytes| parse(bytes, wanted, false))
}

/// As [`read_stations`], where `x` and `y` are kilometres on a plane.
///
/// # Errors
/// As [`read_stations`].
pub fn read_planar_stations(input: Input, wanted: &[String]) -> Result<Stations> {
    input.parse(|bytes| parse(bytes, wanted, true))
}

fn parse(bytes: &[u8], wanted: &[String], is_planar: bool) -> Result<Stations> {
    let options = Options::default();
    let document = formats::document(bytes, &options)?;
    let layout = Layout::find(&document, &options, Numeric::IsData)?;
    let spellings: [&[&str]; 2] =
        if is_planar { [&EASTING, &NORTHING] } else { [&LONGITUDE, &LATITUDE] };
    let axes = [coordinate(&layout, spellings[0])?, coordinate(&layout, spellings[1])?];
    let survey = Survey::new(&layout)?;
    let table = load::table(&layout, &survey, &axes, &options)?;
    let rows = rows_by_name(&layout, &axes, wanted)?;
    let station = |name: &String| {
        let found = rows
            .get(&names::fold(name))
            .ok_or_else(|| Cause::NoSuchStation { name: name.clone() })?;
        let line = table.lines[found.row];
        let place = |row: usize| (table.columns[0][row], table.columns[1][row]);
        if let Some(again) = found.again.filter(|&again| place(again) != place(found.row)) {
            let cause = Cause::StationMoved { name: name.clone(), other_line: line };
            return Err(Error::on_line(table.lines[again], cause));
        }
        let degrees = |axis: usize, low: f64, high: f64| match table.columns[axis][found.row] {
            value if (low..=high).contains(&value) || (is_planar && value.abs() < 1e9) => Ok(value),
            _ if is_planar => Err(Error::in_cell(line, &table.names[axis], Cause::NotKilometres)),
            value => {
                let cause = Cause::NotDegrees { value, low, high };
                Err(Error::in_cell(line, &table.names[axis], cause))
            }
        };
        let east = degrees(0, -180.0, 360.0)?;
        let longitude = if east > 180.0 && !is_planar { east - 360.0 } else { east };
        Ok(Station { name: name.clone(), longitude, latitude: degrees(1, -90.0, 90.0)? })
    };
    let names_no_unit = axes
        .iter()
        .all(|&at| matches!(names::key(&layout.names[at]).as_str(), "x" | "y" | "xkm" | "ykm"));
    let notes = (names_no_unit && !is_planar).then_some(Note::DegreesAssumed).into_iter().collect();
    Ok(Stations { stations: wanted.iter().map(station).collect::<Result<_>>()?, notes })
}

fn coordinate(layout: &Layout, spellings: &[&'static str]) -> Result<usize> {
    let is_spelled = |name: &str, spelling: &str| {
        let key = names::key(name);
        let unit = key.trim_start_matches("decimal").strip_prefix(spelling);
        matches!(unit, Some("" | "deg" | "degrees" | "dd" | "e" | "n" | "wgs84" | "km"))
    };
    let find = |spelling: &&str| layout.names.iter().position(|name| is_spelled(name, spelling));
    spellings.iter().find_map(find).ok_or_else(|| {
        Cause::NoCoordinate { wanted: spellings[0], columns: layout.names.clone() }.into()
    })
}

#[derive(Clone)]
struct Found {
    row: usize,
    again: Option<usize>,
}

fn rows_by_name(
    layout: &Layout,
    axes: &[usize],
    wanted: &[String],
) -> Result<HashMap<String, Found>> {
    let wanted: std::collections::HashSet<String> =
        wanted.iter().map(|name| names::fold(name)).collect();
    let mut by_column = vec![HashMap::<String, Found>::new(); layout.width()];
    let (mut rows, mut row) = (layout.rows(), 0);
    while let Some((_, cells)) = rows.next()? {
        for (at, &cell) in cells.iter().enumerate().filter(|(at, _)| !axes.contains(at)) {
            let name = names::fold(&cell.name());
            if wanted.contains(&name) {
                let entry = by_column[at].entry(name).and_modify(|found| found.again = Some(row));
                entry.or_insert(Found { row, again: None });
            }
        }
        row += 1;
    }
    // Of equally good columns, the one with a name beats an index.
    let best = by_column
        .into_iter()
        .zip(&layout.named)
        .rev()
        .max_by_key(|(found, named)| (found.len(), **named));
    Ok(best.map(|(found, _)| found).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::parse;

    fn places(text: &str) -> Result<Vec<(f64, f64)>, String> {
        let stations =
            parse(text.as_bytes(), &["b".into(), "a".into()], false).map_err(|e| e.to_string())?;
        Ok(stations.stations.iter().map(|station| (station.longitude, station.latitude)).collect())
    }

    #[test]
    fn stations_come_in_the_order_wanted() {
        let text = "Town;ID;Lat (°N);LON\nLyon;A;45,7;4,8\nBrest;B;48,4;355,5\n";
        assert_eq!(places(text).unwrap(), [(-4.5, 48.4), (4.8, 45.7)]);
    }

    #[test]
    fn mistakes_are_named() {
        for (text, cause) in [
            ("id,lon,lat\na,1,2\nb,3,95\n", "line 3, column lat"),
            ("id,lon,lat\na,1,2\nb,,5\n", "found nothing"),
            ("id,lon,lat\na,1,2\n", "no station 'b'"),
            ("id,lon,lat\na,1,2\nb,3,4\nb,5,6\n", "also on line 3"),
            ("a,1,2\nb,3,4\n", "no column 'longitude'"),
        ] {
            assert!(places(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
