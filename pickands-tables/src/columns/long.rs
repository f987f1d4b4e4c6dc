//! Long tables, which have a row for each series and date.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use unicode_normalization::UnicodeNormalization;

use super::load::Parser;
use super::not_variables;
use super::survey::Survey;
use crate::assemble::axis::Axis;
use crate::error::{Cause, Error, Result};
use crate::left_out::{LeftOut, Reason};
use crate::names::{self, Role};
use crate::note::Note;
use crate::options::Options;
use crate::series::{Frame, Key};
use crate::spelling::cell;
use crate::station::Place;
use crate::table::{self, Table};
use crate::text::layout::Layout;
use crate::text::records::Cell;

/// Beyond this many, labels are not those of series.
const MOST_SERIES: usize = 200_000;
const MOST_CANDIDATES: usize = 8;

/// The series that each row belongs to, by the text of some columns.
#[derive(Debug)]
pub struct Ids {
    pub columns: Vec<usize>,
    pub names: Vec<String>,
    pub places: Vec<Option<Place>>,
    of_row: Vec<u32>,
}

impl Ids {
    /// `None` if there are more than `most` series.
    fn read(
        layout: &Layout,
        columns: Vec<usize>,
        rows: usize,
        most: usize,
    ) -> Result<Option<Self>> {
        let mut ids = Self {
            columns,
            names: Vec::new(),
            places: Vec::new(),
            of_row: Vec::with_capacity(rows),
        };
        let mut numbers = HashMap::<Vec<&str>, u32, RandomState>::default();
        let (mut keys, mut key, mut last) = (Vec::new(), Vec::new(), 0);
        let mut rows = layout.rows();
        while let Some((_, cells)) = rows.next()? {
            key.clear();
            key.extend(ids.columns.iter().map(|&at| cells[at].text));
            let near = [last, last + 1].into_iter().find(|&at| keys.get(at as usize) == Some(&key));
            last = near.or_else(|| numbers.get(&key).copied()).unwrap_or(keys.len() as u32);
            if last as usize == keys.len() {
                if keys.len() == most {
                    return Ok(None);
                }
                numbers.insert(key.clone(), last);
                keys.push(key.clone());
                let place = place_in(layout, cells);
                ids.names.push(ids.name_in(layout, cells, place));
                ids.places.push(place);
            }
            ids.of_row.push(last);
        }
        Ok(Some(ids))
    }

    fn name_in(&self, layout: &Layout, cells: &[Cell], place: Option<Place>) -> String {
        match place
            .filter(|_| not_variables::coordinates(layout).is_some_and(|both| self.columns == both))
        {
            Some(place) => place.name(),
            None => self.columns.iter().map(|&at| cells[at].name()).collect::<Vec<_>>().join("_"),
        }
    }

    pub fn asked(layout: &Layout, asked: &str, rows: usize) -> Result<Self> {
        let find = |name: &str| names::find(&layout.names, name.trim(), "id");
        let columns = match find(asked) {
            Ok(column) => vec![column],
            Err(_) => asked.splitn(3, ',').map(find).collect::<Result<_>>()?,
        };
        Ok(Self::read(layout, columns, rows, MOST_SERIES)?.ok_or(Cause::TooManySeries)?)
    }

    /// The first column whose name says that it holds stations, if its labels recur.
    pub fn of_sites(layout: &Layout, survey: &Survey, dates: &[usize]) -> Result<Option<Self>> {
        let is_sites = |&at: &usize| {
            layout.roles[at] == Some(Role::Site)
                && !dates.contains(&at)
                && survey.columns[at].filled() > 0
        };
        let Some(column) = (0..layout.width()).find(is_sites) else { return Ok(None) };
        Self::read(layout, vec![column], survey.rows, most_series(survey.rows))
    }

    /// The labels, or else the coordinates, that best tell apart the rows of one date.
    pub fn detect(
        layout: &Layout,
        survey: &Survey,
        dates: &[usize],
        axis: &Axis,
    ) -> Result<Option<Self>> {
        let is_labels = |&at: &usize| {
            let profile = &survey.columns[at];
            let is_named = matches!(layout.roles[at], Some(Role::Label | Role::Quantity))
                || (profile.all_whole().is_some() && suggests_series(&layout.names[at]));
            (is_named || (profile.words_differ && profile.words.count > profile.numbers))
                && !dates.contains(&at)
                && not_variables::reason(layout, survey, at).is_none()
        };
        let labels = (0..layout.width()).filter(is_labels).take(MOST_CANDIDATES).map(|at| vec![at]);
        let mut best: Option<(usize, Self)> = None;
        for columns in labels.chain(not_variables::coordinates(layout).map(Vec::from)) {
            let is_quantities = layout.roles[columns[0]] == Some(Role::Quantity);
            if best.as_ref().is_some_and(|(pairs, _)| *pairs == survey.rows || is_quantities) {
                continue;
            }
            let Some(ids) = Self::read(layout, columns, survey.rows, most_series(survey.rows))?
            else {
                continue;
            };
            let pairs = ids.pairs(axis);
            if shares_dates(pairs, axis.count())
                && best.as_ref().is_none_or(|(most, _)| pairs > *most)
            {
                best = Some((pairs, ids));
            }
        }
        Ok(best.map(|(_, ids)| ids))
    }

    /// The number of distinct pairs of a series and a date.
    fn pairs(&self, axis: &Axis) -> usize {
        const MOST_BITS: usize = 1 << 30;
        let cells = self
            .of_row
            .iter()
            .zip(&axis.rows)
            .map(|(&id, &row)| id as usize * axis.count() + row as usize);
        let size = self.names.len().saturating_mul(axis.count());
        if size > MOST_BITS {
            return self.of_row.len();
        }
        let mut seen = vec![0u64; size.div_ceil(64)];
        cells.for_each(|cell| seen[cell / 64] |= 1 << (cell % 64));
        seen.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether these are series side by side in time, and not one record with a changing label.
    pub fn run_together(&self, axis: &Axis) -> bool {
        let is_stacked = self.of_row.is_sorted();
        let is_one_record = axis.rows.is_sorted() || axis.rows.iter().rev().is_sorted();
        (is_stacked && !is_one_record) || shares_dates(self.pairs(axis), axis.count())
    }
}

/// Such as `gauge` or `buoy_id`, which might also be measurements.
fn suggests_series(name: &str) -> bool {
    let last_word = name.rsplit([' ', '_', '.']).next().unwrap_or_default().to_lowercase();
    ["id", "no", "gauge", "gage", "buoy", "location", "series", "member", "cell"]
        .contains(&last_word.as_str())
}

/// The first two names that differ only as typing would make them.
fn alike(names: &[String]) -> Option<Note> {
    let mut seen = HashMap::new();
    names.iter().find_map(|name| {
        let plain =
            names::fold(&name.nfkc().collect::<String>()).trim_end_matches(['.', ',']).to_owned();
        seen.insert(plain, name)
            .map(|earlier| Note::AlikeSeries { columns: vec![earlier.clone(), name.clone()] })
    })
}

/// Each series must have more than one row, on the whole.
fn most_series(rows: usize) -> usize {
    (2 * rows / 3).clamp(1, MOST_SERIES)
}

pub fn shares_dates(rows: usize, dates: usize) -> bool {
    4 * rows > 5 * dates
}

/// The coordinates in a row.
pub fn place_in(layout: &Layout, cells: &[Cell]) -> Option<Place> {
    let [east, north] =
        not_variables::coordinates(layout)?.map(|at| cell::any_number(cells[at].text));
    Place::new(east?, north?)
}

/// The rows of one quantity, in a table that names it in a column such as `element`.
#[derive(Debug)]
pub struct Element {
    all: Ids,
    chosen: u32,
}

impl Element {
    pub fn find(
        layout: &Layout,
        ids: &Ids,
        rows: usize,
        value: Option<&str>,
    ) -> Result<Option<Self>> {
        let column = layout.with_role(Role::Quantity).filter(|at| !ids.columns.contains(at));
        let Some(column) = column else { return Ok(None) };
        let Some(all) = Ids::read(layout, vec![column], rows, most_series(rows))? else {
            return Ok(None);
        };
        match value.and_then(|value| names::find(&all.names, value, "value").ok()) {
            Some(chosen) => Ok(Some(Self { all, chosen: chosen as u32 })),
            None if all.names.len() == 1 => Ok(None),
            None => Err(Cause::SeveralQuantities { quantities: all.names }.into()),
        }
    }
}

/// A long table, and what to take from it.
pub struct Long<'a> {
    pub layout: &'a Layout<'a>,
    pub survey: &'a Survey,
    pub ids: Ids,
    pub axis: Axis,
    pub element: Option<Element>,
}

impl Long<'_> {
    /// A column for each series and each of the `chosen` columns.
    pub fn spread(self, chosen: &[usize], options: &Options) -> Result<Frame> {
        let Self { layout, survey, ids, axis, element } = self;
        let is_wanted = names::wanted_among(&ids.names, &options.columns);
        let wanted = is_wanted.iter().filter(|&&is_wanted| is_wanted).count();
        table::check_series(axis.count(), wanted * chosen.len())?;
        let mut notes = Vec::new();
        let mut parsers = Parser::all(layout, survey, chosen, options, &mut notes)?;
        let empty = |&is_wanted: &bool| {
            if is_wanted { vec![vec![f64::NAN; axis.count()]; chosen.len()] } else { Vec::new() }
        };
        let mut series: Vec<Vec<Vec<f64>>> = is_wanted.iter().map(empty).collect();
        let (mut rows, mut index) = (layout.rows(), 0);
        while let Some((line, cells)) = rows.next()? {
            let id = ids.of_row[index] as usize;
            if ids.names[id].is_empty() {
                return Err(Error::in_cell(line, &layout.names[ids.columns[0]], Cause::MissingId));
            }
            if element.as_ref().is_none_or(|element| element.all.of_row[index] == element.chosen) {
                for (parser, column) in parsers.iter_mut().zip(&mut series[id]) {
                    let put = axis.put(column, index, parser.value(line, cells)?, &ids.names[id]);
                    put.map_err(|cause| Error::on_line(line, cause))?;
                }
            }
            index += 1;
        }
        notes.extend(Parser::notes(&parsers));
        notes.extend(alike(&ids.names));
        let mut table = Table { notes, ..Table::spread(axis.dates) };
        let mut keys = Vec::new();
        for ((site, place), columns) in ids.names.into_iter().zip(ids.places).zip(series) {
            let place = place.or_else(|| layout.preamble.place_of(&site));
            for (&at, column) in chosen.iter().zip(columns) {
                let quantity = element.as_ref().map_or(&layout.names[at], |element| {
                    &element.all.names[element.chosen as usize]
                });
                let name =
                    if chosen.len() > 1 { names::of_both(&site, quantity) } else { site.clone() };
                if column.iter().all(|value| value.is_nan()) {
                    table.left_out.push(LeftOut { name, reason: Reason::Empty });
                    continue;
                }
                table.names.push(name);
                table.columns.push(column);
                keys.push(Key { quantity: quantity.clone(), site: Some(site.clone()), place });
            }
        }
        Ok(Frame { table, keys, is_spread: true })
    }
}
