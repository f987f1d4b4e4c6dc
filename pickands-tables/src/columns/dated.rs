//! Finds the columns that say when each row was taken, and reads them.

use pickands_calendar::{Calendar, Moment, SECONDS_PER_DAY};

use super::order;
use super::survey::Survey;
use crate::dates::{Dates, Resolution};
use crate::error::{Cause, DatePart, Error, Result};
use crate::names::{self, Role};
use crate::note::Note;
use crate::options::Options;
use crate::spelling::block;
use crate::spelling::cell::{self, Kind};
use crate::spelling::date::{self, Time, Written};
use crate::spelling::serial::Epoch;
use crate::text::layout::Layout;
use crate::text::records::Cell;
use crate::words::excerpt;

/// How the cells of the date's columns are to be read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Form {
    /// One column of dates; or the year, the month and perhaps the day.
    Spelled,
    /// The year, and the day within it.
    DayOfYear,
    /// `yyyymm`
    Months,
    /// Years, or the labels of blocks.
    Blocks,
    Serial(Epoch),
}

#[derive(Debug)]
pub struct DateColumns {
    date: Vec<usize>,
    /// One column of times; or the hour and perhaps the minute.
    time: Vec<usize>,
    form: Form,
    calendar: Calendar,
    notes: Vec<Note>,
}

/// The column at fault, and what it should hold.
type Parsed<T> = std::result::Result<T, (usize, DatePart)>;

impl DateColumns {
    pub fn find(layout: &Layout, survey: &Survey, options: &Options) -> Result<Self> {
        let mut notes = Vec::new();
        let date = match &options.date {
            Some(asked) => {
                let find = |name: &str| names::find(&layout.names, name.trim(), "date");
                match find(asked) {
                    Ok(column) => vec![column],
                    Err(_) => asked.splitn(3, ',').map(find).collect::<Result<_>>()?,
                }
            }
            None => detect(layout, survey, &mut notes).ok_or_else(|| why_none(layout, survey))?,
        };
        let form = form_of(layout, survey, &date);
        if let Form::Serial(epoch) = form {
            notes.push(Note::SerialDates {
                column: layout.names[date[0]].clone(),
                epoch: epoch.year(),
            });
        }
        let profiles = &survey.columns;
        let is_clock = |&at: &usize| {
            2 * profiles[at].times > profiles[at].filled() && !layout.is_set_aside(at)
        };
        let mut time: Vec<usize> = (0..layout.width()).find(is_clock).into_iter().collect();
        if time.is_empty() {
            time = layout.in_turn(&[Role::Hour, Role::Minute]);
            if time.iter().any(|&at| profiles[at].all_whole().is_none()) {
                time.clear();
            }
        }
        if matches!(form, Form::Blocks | Form::Months) {
            time.clear();
        }
        Ok(Self { date, time, form, calendar: options.calendar.unwrap_or_default(), notes })
    }

    pub fn all(&self) -> Vec<usize> {
        [&self.date[..], &self.time].concat()
    }

    /// Whether rows have only a year or the label of a block.
    pub fn are_blocks(&self) -> bool {
        self.form == Form::Blocks
    }

    /// The dates of the first `count` rows.
    pub fn dates(&self, layout: &Layout, count: usize, options: &Options) -> Result<Dates> {
        let mut moments = Vec::with_capacity(count);
        // Those whose order the whole column must settle, and their rows.
        let (mut open, mut open_rows) = (Vec::new(), Vec::new());
        let (mut has_days, mut has_short_years) = (false, false);
        let mut rows = layout.rows();
        while moments.len() < count
            && let Some((line, cells)) = rows.next()?
        {
            let written = self.read(cells).map_err(|(at, part)| {
                let cause = match cell::kind(cells[at].text) {
                    Kind::Missing => Cause::MissingDate { part },
                    _ => Cause::NotADate { cell: excerpt(cells[at].text), part },
                };
                Error::in_cell(line, &layout.names[at], cause)
            })?;
            has_days |= written.has_day;
            has_short_years |= written.has_short_year;
            moments.push(written.settled_in(self.calendar).unwrap_or_else(|| {
                open.push(written);
                open_rows.push(moments.len());
                Moment::EPOCH
            }));
        }
        let settled = order::settle(&open, options.date_order, self.calendar)
            .map_err(|(at, fault)| self.error_in_row(layout, open_rows[at], fault))?;
        for (row, moment) in open_rows.into_iter().zip(settled) {
            moments[row] = moment;
        }
        let mut dates = Dates::new(self.calendar, moments)?;
        if has_days && !self.are_blocks() {
            dates.resolution = dates.resolution.max(Resolution::Day);
        } else if !self.are_blocks() {
            dates.resolution = dates.resolution.max(Resolution::Month);
        }
        dates.notes.clone_from(&self.notes);
        dates.notes.extend(
            has_short_years.then_some(Note::ShortYears { first: date::FIRST_SHORT_YEAR.into() }),
        );
        Ok(dates)
    }

    fn error_in_row(&self, layout: &Layout, row: usize, fault: order::Fault) -> Error {
        let mut rows = layout.rows();
        for _ in 0..row {
            let _ = rows.next();
        }
        let (line, cells) = rows.next().ok().flatten().unwrap_or_default();
        let texts: Vec<&str> =
            self.date.iter().filter_map(|&at| Some(cells.get(at)?.text)).collect();
        Error::in_cell(line, &layout.names[self.date[0]], fault(excerpt(&texts.join(" "))))
    }

    fn read(&self, cells: &[Cell]) -> Parsed<Written> {
        let plain =
            if self.date.len() == 1 { date::plain_date(cells[self.date[0]].text) } else { None };
        let mut written = plain.map_or_else(|| self.day(cells), Ok)?;
        // A time beside a full stamp is something else, such as the time of a peak.
        if let Some(&at) = self.time.first()
            && written.time == 0
            && cell::kind(cells[at].text) != Kind::Missing
        {
            written.time = self.time_of_day(cells).ok_or((at, DatePart::Time))?;
        }
        Ok(written)
    }

    fn day(&self, cells: &[Cell]) -> Parsed<Written> {
        let (first, text) = (self.date[0], cells[self.date[0]].text);
        let part = |at: usize, what| whole(cells[at].text).ok_or((at, what));
        let year = || whole(text).filter(|&year| year > 99).ok_or((first, DatePart::Year));
        // A spreadsheet may have saved `20010304` as `20010304.0`.
        let renumbered = || date::compact_date(&cell::any_number(text)?.to_string());
        let spelled = || date::date(text).or_else(|| date::compact_date(text)).or_else(renumbered);
        let written = match (self.form, &self.date[1..]) {
            (Form::DayOfYear, &[day, ..]) => {
                return self
                    .day_of_year(year()?, part(day, DatePart::Day)?)
                    .ok_or((day, DatePart::Day));
            }
            (_, &[month, ref day @ ..]) => {
                let named =
                    |fault| date::month_number(cells[month].text).map(i16::from).ok_or(fault);
                let (year, month) = (year()?, part(month, DatePart::Month).or_else(named)?);
                Some(match day.first() {
                    Some(&day) => Written::settled(year, month, part(day, DatePart::Day)?, 0),
                    None => Written::month(year, month),
                })
            }
            (Form::Months, _) => {
                cell::any_number(text).and_then(|number| date::compact_month(number as i64))
            }
            (Form::Blocks, _) => block::start(text).map(Written::of),
            (Form::Serial(epoch), _) => spelled().or_else(|| {
                epoch
                    .moment(cell::any_number(text).filter(|days| days.abs() < 100_000.0)?)
                    .map(Written::of)
            }),
            _ => spelled(),
        };
        written.ok_or((first, DatePart::Date))
    }

    fn day_of_year(&self, year: i16, day: i16) -> Option<Written> {
        let start = self.calendar.seconds(Moment::date(year.into(), 1, 1)?);
        let moment = self.calendar.moment(start + i64::from(day - 1) * SECONDS_PER_DAY)?;
        (moment.year() == i32::from(year)).then(|| Written::of(moment))
    }

    fn time_of_day(&self, cells: &[Cell]) -> Option<Time> {
        let text = cells[self.time[0]].text;
        date::time(text).or_else(|| {
            let minute = match self.time.get(1).map(|&at| cells[at].text) {
                None | Some("") => 0,
                Some(minute) => whole(minute)?,
            };
            match whole(text)? {
                hour @ 0..=24 => date::clock_time(hour, minute, 0),
                clock => date::clock_time(clock / 100, clock % 100, 0),
            }
        })
    }
}

fn detect(layout: &Layout, survey: &Survey, notes: &mut Vec<Note>) -> Option<Vec<usize>> {
    let profiles = &survey.columns;
    let columns = || (0..layout.width()).filter(|&at| !layout.is_set_aside(at));
    let holds_dates = |&at: &usize| {
        let is_id = matches!(layout.roles[at], Some(Role::Site));
        let compact = if is_id { 0 } else { profiles[at].wholes.dates };
        2 * (profiles[at].dates + compact) > profiles[at].filled()
    };
    let dated: Vec<usize> = columns().filter(holds_dates).collect();
    let named = layout.with_role(Role::Date);
    if let Some(column) = named.filter(|at| dated.contains(at)).or(dated.first().copied()) {
        if dated.len() > 1 {
            notes.push(Note::DateColumnChosen { column: layout.names[column].clone() });
        }
        return Some(vec![column]);
    }
    let parts = [&[Role::Year, Role::Month, Role::Day][..], &[Role::Year, Role::DayOfYear]];
    let parts = parts.map(|roles| layout.in_turn(roles));
    if let Some(parts) = [(0, 3), (1, 2), (0, 2)]
        .iter()
        .find(|&&(at, count)| parts[at].len() == count)
        .map(|&(at, _)| &parts[at])
    {
        return Some(parts.clone());
    }
    let first = profiles.iter().position(|profile| profile.filled() > 0);
    let holds_months = |&at: &usize| {
        let is_meant = matches!(layout.roles[at], Some(Role::Month | Role::Time | Role::Period));
        profiles[at].holds_months()
            && (is_meant || (first == Some(at) && profiles[at].mostly_counts()))
    };
    let holds_blocks = |&at: &usize| {
        let is_meant = matches!(layout.roles[at], Some(Role::Year | Role::Time | Role::Period))
            || names::key(&layout.names[at]) == "block"
            || (first == Some(at) && (!layout.named[at] || profiles[at].numbers == 0));
        let are_years = profiles[at].holds_years();
        (are_years && profiles[at].mostly_counts())
            || (is_meant
                && (are_years || profiles[at].numbers == 0 || layout.roles[at] == Some(Role::Year))
                && are_blocks(layout, at))
    };
    let column =
        named.or_else(|| columns().find(holds_months)).or_else(|| columns().find(holds_blocks));
    column.map(|column| vec![column])
}

/// A column called `time` may count a spreadsheet's days, or anything else.
fn why_none(layout: &Layout, survey: &Survey) -> Cause {
    let may_count_days = |&at: &usize| {
        survey.columns[at].first_number.is_some_and(|days| (10_000.0..100_000.0).contains(&days))
    };
    match layout.with_role(Role::Time).filter(may_count_days) {
        Some(at) => Cause::MayBeDayCounts { column: layout.names[at].clone() },
        None => Cause::NoDates,
    }
}

fn form_of(layout: &Layout, survey: &Survey, date: &[usize]) -> Form {
    let first = &survey.columns[date[0]];
    match *date {
        [_, day] if layout.roles[day] == Some(Role::DayOfYear) => Form::DayOfYear,
        [_, _, ..] => Form::Spelled,
        _ if first.holds_months() => Form::Months,
        // `2001/02` is a winter only if every row can be one.
        [only]
            if (first.holds_years()
                || first.numbers == 0
                || layout.roles[only] == Some(Role::Year))
                && (survey.rows > 1 || first.dates == 0)
                && are_blocks(layout, only) =>
        {
            Form::Blocks
        }
        _ if first.numbers > first.dates && first.wholes.dates == 0 => {
            // Counts that start near 1 are more likely the numbers of rows.
            match (layout.convention.counts_from_1904, first.first_number.unwrap_or(0.0)) {
                (_, 0.0..=60.0) if !(layout.is_sheet && survey.rows > 366) => Form::Spelled,
                (_, 1e7..) => Form::Spelled,
                (true, _) => Form::Serial(Epoch::Of1904),
                (false, ..0.0) => Form::Serial(Epoch::Of1899),
                (false, _) => Form::Serial(Epoch::Excel),
            }
        }
        _ => Form::Spelled,
    }
}

fn are_blocks(layout: &Layout, column: usize) -> bool {
    let mut rows = layout.rows();
    while let Ok(Some((_, cells))) = rows.next() {
        if block::start(cells[column].text).is_none() {
            return false;
        }
    }
    true
}

fn whole(text: &str) -> Option<i16> {
    cell::any_number(text)
        .filter(|value| value.fract() == 0.0 && (0.0..=9999.0).contains(value))
        .map(|value| value as i16)
}
