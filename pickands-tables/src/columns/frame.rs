//! The stages from a document to its columns, in order.

use super::dated::DateColumns;
use super::long::{self, Element, Ids, Long};
use super::select::Selection;
use super::survey::Survey;
use super::{counters, load};
use crate::assemble::axis::Axis;
use crate::dates::Dates;
use crate::error::{Cause, Error, Result};
use crate::left_out::{LeftOut, Reason};
use crate::names::{self, Role};
use crate::note::Note;
use crate::options::{Delimiter, Options};
use crate::series::{Frame, Key, Request};
use crate::source::Source;
use crate::table;
use crate::text::decode::Document;
use crate::text::header::Numeric;
use crate::text::layout::Layout;

/// A table with more cells than this takes long enough to read that sizes are checked first.
const LARGE: usize = 1_000_000;
/// Enough rows to tell a daily series.
const FIRST_ROWS: usize = 400;

pub fn read(document: &Document, request: Request) -> Result<Frame> {
    let uncalculated = document.convention.uncalculated.first();
    let layout = Layout::find(document, request.options, Numeric::MayBeNames)
        .map_err(|error| uncalculated.map_or(error, |&place| formula_error(place)))?;
    let survey = survey(&layout, request)?;
    let stages = Stages { layout: &layout, survey: &survey, request, options: request.options };
    stages.check_formulas()?;
    let mut frame = stages.frame()?;
    let footer = survey.footer.map(|footer| footer.note());
    frame.table.notes.splice(0..0, layout.notes.iter().cloned());
    frame.table.notes.extend(footer);
    frame.table.peak_year_start = layout.convention.peak_year_start;
    Ok(frame)
}

/// Surveys every row, unless the first few already show that there are too many numbers or columns.
fn survey(layout: &Layout, request: Request) -> Result<Survey> {
    if layout.most_rows.saturating_mul(layout.width()) > LARGE {
        let sample = Survey::of_first(layout.sampled_rows(100), layout)?;
        let asked = asked_columns(layout, request.options);
        let selection = match asked.is_empty() {
            true => {
                Selection::by_default(layout, &sample, &[], true).map(|selection| selection.columns)
            }
            false => Ok(asked),
        };
        let may_be_long = layout.with_role(Role::Site).is_some() || request.options.id.is_some();
        if let Some(columns) = selection.ok().map(|columns| columns.len()).filter(|_| !may_be_long)
        {
            table::check_cells(layout.most_rows, columns)?;
            if columns > 1 && !request.is_one_of_several && !(request.accepts_width)(columns) {
                return Err(Cause::TooWide { columns }.into());
            }
        }
    }
    Survey::new(layout)
}

/// The columns of this file that the options name. Other names may be those of series.
fn asked_columns(layout: &Layout, options: &Options) -> Vec<usize> {
    match &options.value {
        Some(value) => layout.columns_named(std::slice::from_ref(value)),
        None => layout.columns_named(&options.columns),
    }
}

fn formula_error((line, column): (usize, usize)) -> Error {
    let mut letters = String::new();
    let mut rest = column + 1;
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    Cause::Uncalculated { cell: format!("{letters}{line}") }.into()
}

#[derive(Clone, Copy)]
struct Stages<'a> {
    layout: &'a Layout<'a>,
    survey: &'a Survey,
    request: Request<'a>,
    options: &'a Options,
}

impl Stages<'_> {
    /// A formula without a result matters in the rows of data, in a column that would be used.
    fn check_formulas(self) -> Result<()> {
        let asked = asked_columns(self.layout, self.options);
        let first = self.layout.header_line.map_or(0, |line| line + 1);
        let rows = first..self.survey.footer.map_or(usize::MAX, |footer| footer.line);
        let is_used = |at: usize| {
            asked.is_empty()
                || asked.contains(&at)
                || self.layout.roles.get(at).is_some_and(Option::is_some)
        };
        let found = self
            .layout
            .convention
            .uncalculated
            .iter()
            .find(|(line, at)| rows.contains(line) && is_used(*at));
        found.map_or(Ok(()), |&place| Err(formula_error(place)))
    }

    fn frame(self) -> Result<Frame> {
        let Self { layout, survey, options, request } = self;
        let must_be_dated = request.needs_dates || options.date.is_some() || options.id.is_some();
        let found = match DateColumns::find(layout, survey, options) {
            Ok(found) => found,
            Err(error) if must_be_dated || self.chooses_among_sites()? => return Err(error),
            Err(error) => {
                let mut frame = self.wide(&[], None, None)?;
                frame.table.undated = Some(error).filter(|error| *error.cause != Cause::NoDates);
                return Ok(frame);
            }
        };
        let taken = found.all();
        let sites = match &options.id {
            Some(asked) => Some(Ids::asked(layout, asked, survey.rows)?),
            None => Ids::of_sites(layout, survey, &taken)?,
        };
        let has_sites = sites.as_ref().is_some_and(|sites| sites.names.len() > 1);
        let site = sites.as_ref().filter(|_| !has_sites).map(|sites| sites.names[0].clone());
        let dates = match found.dates(layout, survey.rows, options) {
            Ok(dates) => dates,
            Err(error) if must_be_dated || (has_sites && self.has_one_quantity(&taken)) => {
                return Err(error);
            }
            Err(error) => {
                let mut frame = self.wide(&[], None, site)?;
                frame.table.is_daily =
                    found.dates(layout, FIRST_ROWS, options).is_ok_and(|dates| dates.are_daily());
                frame.table.undated = Some(error);
                return Ok(frame);
            }
        };
        if !has_sites && dates.moments.is_sorted_by(|one, next| one < next) && options.id.is_none()
        {
            return self.wide(&taken, Some(dates), site);
        }
        let axis = Axis::of(dates);
        let names_an_element = options.value.is_some()
            && layout.with_role(Role::Quantity).is_some()
            && asked_columns(layout, options).is_empty();
        let ids = match sites {
            Some(sites) if options.id.is_some() || names_an_element => Some(sites),
            Some(sites)
                if has_sites && (self.has_one_quantity(&taken) || sites.run_together(&axis)) =>
            {
                Some(sites)
            }
            _ if long::shares_dates(survey.rows, axis.count()) => {
                Ids::detect(layout, survey, &taken, &axis)?
            }
            _ => None,
        };
        match ids {
            Some(ids) if !self.keeps_stacked(&found, &ids) => self.long(&taken, ids, axis),
            ids => {
                let moments =
                    axis.rows.iter().map(|&row| axis.dates.moments[row as usize]).collect();
                let mut frame = self.wide(&taken, Some(Dates { moments, ..axis.dates }), site)?;
                frame.table.notes.extend(
                    ids.map(|ids| Note::Stacked { column: layout.names[ids.columns[0]].clone() }),
                );
                Ok(frame)
            }
        }
    }

    fn chooses_among_sites(self) -> Result<bool> {
        Ok(self.options.value.is_some()
            && Ids::of_sites(self.layout, self.survey, &[])?
                .is_some_and(|sites| sites.names.len() > 1))
    }

    fn has_one_quantity(self, taken: &[usize]) -> bool {
        match asked_columns(self.layout, self.options).len() {
            0 => Selection::by_default(self.layout, self.survey, taken, true)
                .is_ok_and(|found| found.columns.len() == 1),
            asked => asked == 1,
        }
    }

    /// Several variables, named or given by the year, may be meant to be pooled over stations.
    fn keeps_stacked(self, found: &DateColumns, ids: &Ids) -> bool {
        let asked = asked_columns(self.layout, self.options).len();
        let is_open = self.options.id.is_none()
            && self.options.value.is_none()
            && !self.request.is_one_of_several;
        is_open
            && (asked > 1
                || (found.are_blocks()
                    && !self.has_one_quantity(&[&found.all()[..], &ids.columns].concat())))
    }

    fn source(self, taken: &[usize]) -> Source {
        let (layout, convention) = (self.layout, self.layout.convention);
        let is_text = !convention.is_tidy && !layout.is_sheet;
        Source {
            format: convention.name.unwrap_or("text"),
            delimiter: is_text.then(|| Delimiter(layout.delimiter())),
            header_line: layout.header_line.filter(|_| !convention.is_tidy),
            date: layout.names_of(taken),
            ..Source::default()
        }
    }

    fn no_such_value(self, wanted: &str) -> Error {
        Cause::NoSuchColumn {
            option: "value",
            wanted: wanted.into(),
            columns: self.layout.names.clone(),
        }
        .into()
    }

    fn long(self, taken: &[usize], ids: Ids, axis: Axis) -> Result<Frame> {
        let Self { layout, survey, options, .. } = self;
        let element = Element::find(layout, &ids, survey.rows, options.value.as_deref())?;
        let asked = asked_columns(layout, options);
        let mut selection = match &options.value {
            _ if !asked.is_empty() => Selection::of(asked),
            Some(value) if element.is_none() => return Err(self.no_such_value(value)),
            _ => {
                let mut selection =
                    Selection::by_default(layout, survey, &[taken, &ids.columns].concat(), false)?;
                if let Some(&values) = selection.columns.iter().find(|&&at| {
                    element.is_some() && names::key(&layout.names[at]).ends_with("value")
                }) {
                    selection.columns = vec![values];
                }
                if selection.columns.len() > 1 {
                    return Err(Cause::SeveralQuantities {
                        quantities: layout.names_of(&selection.columns),
                    }
                    .into());
                }
                selection
            }
        };
        let source = Source {
            id: layout.names_of(&ids.columns),
            value: layout.names_of(&selection.columns),
            ..self.source(taken)
        };
        let mut frame =
            Long { layout, survey, ids, axis, element }.spread(&selection.columns, options)?;
        let table = &mut frame.table;
        table.left_out.splice(0..0, selection.left_out);
        table.notes.append(&mut selection.notes);
        table.notes.extend(table.dates.iter_mut().flat_map(|dates| dates.notes.drain(..)));
        table.sources = vec![source];
        Ok(frame)
    }

    /// The columns asked for, or `None` for the default ones.
    fn asked_of_wide(self, has_site: bool) -> Result<Option<Vec<usize>>> {
        let Self { layout, options, request, .. } = self;
        let asked = asked_columns(layout, options);
        let may_name_others = request.is_one_of_several || !layout.convention.keys.is_empty();
        match &options.value {
            // A plain table may be joined to files of several quantities.
            Some(value) if asked.is_empty() && (has_site || !request.is_one_of_several) => {
                Err(self.no_such_value(value))
            }
            None if !options.columns.is_empty()
                && !may_name_others
                && (asked.is_empty() || layout.convention.aliases.is_empty()) =>
            {
                names::find_all(&layout.names, &options.columns).map(Some)
            }
            _ => Ok(Some(asked).filter(|asked| !asked.is_empty())),
        }
    }

    fn wide(
        self,
        taken: &[usize],
        mut dates: Option<Dates>,
        site: Option<String>,
    ) -> Result<Frame> {
        let Self { layout, survey, options, request } = self;
        let site = site.or_else(|| layout.convention.site.clone()).filter(|site| !site.is_empty());
        let asked = self.asked_of_wide(site.is_some())?;
        let is_default = asked.is_none();
        let uses_dates = request.needs_dates || options.date.is_some();
        let selection = match asked {
            Some(asked) => Selection::of(asked),
            None => Selection::by_default(layout, survey, taken, !uses_dates)?,
        };
        let mut table = load::table(layout, survey, &selection.columns, options)?;
        table.notes.splice(0..0, selection.notes);
        table.notes.extend(
            dates.iter_mut().filter(|_| uses_dates).flat_map(|dates| dates.notes.drain(..)),
        );
        table.left_out = selection.left_out;
        table.sources = vec![self.source(taken)];
        let place = layout.rows().next()?.and_then(|(_, cells)| long::place_in(layout, cells));
        let place = place
            .or_else(|| layout.preamble.place_of(site.as_ref()?))
            .or_else(|| layout.preamble.place());
        let place_above = layout.places_above();
        let key = |&at: &usize| match layout.convention.keys.get(at) {
            Some(Some(key)) => key.clone(),
            _ => Key {
                quantity: layout.names[at].clone(),
                site: site.clone(),
                place: place_above(at).or(place),
            },
        };
        let keys: Vec<Key> = selection.columns.iter().map(key).collect();
        let is_spread = keys.iter().any(|key| key.site != keys[0].site)
            || (!layout.convention.keys.is_empty() && options.value.is_some());
        let mut frame = Frame { table: table.dated(dates), keys, is_spread };
        if is_default {
            leave_out_emptied(&mut frame);
            counters::leave_out(&mut frame);
        }
        Ok(frame)
    }
}

/// Leaves out the columns that hold nothing but the file's own codes.
fn leave_out_emptied(frame: &mut Frame) {
    let table = &mut frame.table;
    let is_coded =
        |note: &&Note| matches!(note, Note::DeclaredCode { .. } | Note::FillValue { .. });
    let coded: Vec<String> = table.notes.iter().filter(is_coded).flat_map(Note::columns).collect();
    let end = table.left_out.len();
    for at in (0..table.columns.len()).rev() {
        if coded.contains(&table.names[at]) && table.columns[at].iter().all(|value| value.is_nan())
        {
            table
                .left_out
                .insert(end, LeftOut { name: table.names.remove(at), reason: Reason::Empty });
            table.columns.remove(at);
            frame.keys.remove(at);
        }
    }
}
