//! Finds the columns that say when each row was taken, and reads them.

use pickands_calendar::Calendar;

use super::order;
use super::survey::Survey;
use crate::dates::Dates;
use crate::error::{Cause, DatePart, Error, Result};
use crate::left_out::Reason;
use crate::names::{self, Role};
use crate::note::Note;
use crate::options::{Decimal, Options};
use crate::spelling::block;
use crate::spelling::cell::{self, Kind};
use crate::spelling::date::{self, Written};
use crate::table::Table;
use crate::text::layout::Layout;
use crate::text::records::Cell;
use crate::words::excerpt;

/// Dates from a column of years, or of the labels of blocks, that was left out of the table.
pub fn of_blocks(layout: &Layout, table: &Table) -> Option<Dates> {
    let read = |at: usize| {
        let (mut rows, mut moments) = (layout.rows(), Vec::new());
        while let Some((_, cells)) = rows.next().ok()? {
            moments.push(block::start(cells[at].text)?);
        }
        Dates::new(Calendar::Gregorian, moments).ok()
    };
    let may_be_blocks = |&at: &usize| {
        let name = &layout.names[at];
        let is_years =
            table.left_out.iter().any(|out| out.name == *name && out.reason == Reason::Years);
        !table.names.contains(name)
            && (is_years
                || names::key(name) == "block"
                || matches!(names::role(name), Some(Role::Year | Role::Date | Role::Period)))
    };
    (0..layout.width()).filter(may_be_blocks).find_map(read)
}

/// Some cells of a row, for a message.
fn text_of(layout: &Layout, row: usize, columns: &[usize]) -> String {
    let mut rows = layout.rows();
    for _ in 0..row {
        let _ = rows.next();
    }
    let cells = rows.next().ok().flatten().map(|(_, cells)| cells).unwrap_or_default();
    let texts: Vec<&str> = columns.iter().filter_map(|&at| Some(cells.get(at)?.text)).collect();
    excerpt(&texts.join(" "))
}

#[derive(Debug, Default)]
pub struct DateColumns {
    /// One column of dates; or the year, the month and perhaps the day.
    date: Vec<usize>,
    /// One column of times; or the hour and perhaps the minute.
    time: Vec<usize>,
    /// The dates are a spreadsheet's counts of days.
    is_serial: bool,
    notes: Vec<Note>,
}

impl DateColumns {
    pub fn find(layout: &Layout, survey: &Survey, asked: Option<&str>) -> Result<Self> {
        let mut notes = Vec::new();
        let profiles = &survey.columns;
        let with_role =
            |role| (0..layout.width()).find(|&at| names::role(&layout.names[at]) == Some(role));
        let in_turn =
            |roles: &[Role]| roles.iter().map_while(|&role| with_role(role)).collect::<Vec<_>>();
        let date = if let Some(asked) = asked {
            let find = |name: &str| names::find(&layout.names, name.trim(), "date");
            match find(asked) {
                Ok(column) => vec![column],
                Err(_) => asked.splitn(3, ',').map(find).collect::<Result<_>>()?,
            }
        } else {
            let holds_dates = |&at: &usize| {
                2 * (profiles[at].dates + profiles[at].wholes.dates) > profiles[at].filled()
            };
            let dated: Vec<usize> = (0..layout.width()).filter(holds_dates).collect();
            let named = with_role(Role::Date);
            let parts = in_turn(&[Role::Year, Role::Month, Role::Day]);
            match named.filter(|at| dated.contains(at)).or(dated.first().copied()) {
                Some(column) => {
                    if dated.len() > 1 {
                        notes.push(Note::DateColumnChosen { column: layout.names[column].clone() });
                    }
                    vec![column]
                }
                None if parts.len() > 1 => parts,
                None => vec![named.ok_or(Cause::NoDates)?],
            }
        };
        let clock = (0..layout.width()).find(|&at| 2 * profiles[at].times > profiles[at].filled());
        let mut time = clock.map_or_else(|| in_turn(&[Role::Hour, Role::Minute]), |at| vec![at]);
        if clock.is_none() && time.iter().any(|&at| profiles[at].all_whole().is_none()) {
            time.clear();
        }
        let first = &profiles[date[0]];
        let is_serial = date.len() == 1 && first.numbers > first.dates && first.wholes.dates == 0;
        if is_serial {
            notes.push(Note::SerialDates { column: layout.names[date[0]].clone() });
        }
        Ok(Self { date, time, is_serial, notes })
    }

    pub fn dates(&self, layout: &Layout, lines: &[usize], options: &Options) -> Result<Dates> {
        let mut written = Vec::with_capacity(lines.len());
        let mut rows = layout.rows();
        while let Some((line, cells)) = rows.next()? {
            written.push(self.read(cells).map_err(|(at, part)| {
                let cause = match cell::kind(cells[at].text) {
                    Kind::Missing => Cause::MissingDate { part },
                    _ => Cause::NotADate { cell: excerpt(cells[at].text), part },
                };
                Error::in_cell(line, &layout.names[at], cause)
            })?);
        }
        let calendar = Calendar::Gregorian;
        let moments =
            order::settle(&written, options.date_order, calendar).map_err(|(row, fault)| {
                let cause = fault(text_of(layout, row, &self.date));
                Error::in_cell(lines[row], &layout.names[self.date[0]], cause)
            })?;
        let mut notes = self.notes.clone();
        if written.iter().any(|date| date.has_short_year) {
            notes.push(Note::ShortYears { first: date::FIRST_SHORT_YEAR.into() });
        }
        Ok(Dates { notes, ..Dates::new(calendar, moments)? })
    }

    pub fn all(&self) -> Vec<usize> {
        [&self.date[..], &self.time].concat()
    }

    /// The date of a row, or else the column at fault and what it should hold.
    fn read(&self, cells: &[Cell]) -> std::result::Result<Written, (usize, DatePart)> {
        let text = |at: usize| cells[at].text;
        let part = |at: usize, what| whole(text(at)).ok_or((at, what));
        let mut written = match self.date[..] {
            [year, month, ref day @ ..] => Written::settled(
                whole(text(year)).filter(|&year| year > 99).ok_or((year, DatePart::Year))?,
                part(month, DatePart::Month)
                    .or_else(|fault| date::month_number(text(month)).map(i16::from).ok_or(fault))?,
                day.first().map_or(Ok(1), |&day| part(day, DatePart::Day))?,
                0,
            ),
            _ => {
                let at = self.date[0];
                let spelled = date::date(text(at)).or_else(|| date::compact_date(text(at)));
                spelled
                    .or_else(|| serial(text(at)).filter(|_| self.is_serial))
                    .ok_or((at, DatePart::Date))?
            }
        };
        if let Some(&at) = self.time.first().filter(|&&at| cell::kind(text(at)) != Kind::Missing) {
            let from_numbers = || {
                let minute = self.time.get(1).map_or(Some(0), |&at| whole(text(at)))?;
                match whole(text(at))? {
                    hour @ 0..=24 => date::clock_time(hour, minute, 0),
                    clock => date::clock_time(clock / 100, clock % 100, 0),
                }
            };
            // A time beside a full stamp is something else, such as the time of a peak.
            if written.time == 0 {
                written.time =
                    date::time(text(at)).or_else(from_numbers).ok_or((at, DatePart::Time))?;
            }
        }
        Ok(written)
    }
}

fn any_number(text: &str) -> Option<f64> {
    cell::number(text, Decimal::Point).or_else(|| cell::number(text, Decimal::Comma))
}

fn whole(text: &str) -> Option<i16> {
    any_number(text)
        .filter(|value| value.fract() == 0.0 && (0.0..=9999.0).contains(value))
        .map(|value| value as i16)
}

/// A spreadsheet's count of days. Five digits keep it apart from years and row numbers.
fn serial(text: &str) -> Option<Written> {
    let days = any_number(text).filter(|days| (10_000.0..100_000.0).contains(days))?;
    const DAYS_BEFORE_1970: f64 = 25_569.0;
    let moment =
        Calendar::Gregorian.moment(((days - DAYS_BEFORE_1970) * 86_400.0).round() as i64)?;
    Some(Written::settled(
        moment.year() as i16,
        moment.month().into(),
        moment.day().into(),
        moment.second_of_day(),
    ))
}
