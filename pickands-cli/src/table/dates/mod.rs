//! A table with a date for each row.

mod order;
pub mod spelling;
mod step;

use clap::Args;
use jiff::civil::{DateTime, Time};

use super::cell::{self, Kind};
use super::header::Numeric;
use super::layout::Layout;
use super::names::{self, Role};
use super::options::Decimal;
use super::records::Cell;
use super::select::Selection;
use super::survey::Survey;
use super::{Error, Options, Result, Table, TableArgs, decode, load, source};
use spelling::{Order, Written};
pub(super) use step::is_daily;

/// Where the dates are and how they are written. The default detects both.
#[derive(Debug, Clone, Default, Args)]
pub struct DateOptions {
    /// The column of dates, or the columns YEAR,MONTH,DAY [default: detected]
    #[arg(long, value_name = "COLUMN")]
    pub date: Option<String>,
    /// The order in dates such as 01/02/2024 [default: settled from the column]
    #[arg(long, value_name = "ORDER")]
    pub date_order: Option<Order>,
}

/// Measurements, and when each row was taken.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    pub table: Table,
    /// By the clock of the file, whatever its zone.
    pub times: Vec<DateTime>,
}

/// Reads a dated table.
pub fn read(args: &TableArgs, dates: &DateOptions) -> Result<Series> {
    source::read(&args.table, |bytes| parse(bytes, &args.options, dates))
}

/// Reads a dated table from the contents of a file.
pub fn parse(bytes: &[u8], options: &Options, dates: &DateOptions) -> Result<Series> {
    let document = decode::document(bytes, options)?;
    let layout = Layout::find(&document, options, Numeric::MayBeNames)?;
    let survey = super::survey_within_limits(&layout, options, &|_| Ok(()))?;
    let mut warnings = Vec::new();
    let columns = DateColumns::find(&layout, &survey, dates.date.as_deref(), &mut warnings)?;
    let selection = Selection::new(&layout, &survey, options, &columns.all())?;
    let mut table = load::table(&layout, &survey, selection, options)?;
    let mut written = Vec::with_capacity(survey.rows);
    let mut rows = layout.rows();
    while let Some((line, cells)) = rows.next()? {
        written.push(columns.read(cells).map_err(|(at, what)| {
            let cause = match cell::kind(cells[at].text) {
                Kind::Missing => format!("{what} is missing; fill it in or remove the row"),
                _ => format!(
                    "{} is not {what}; correct it, or give another --date",
                    names::excerpt(cells[at].text)
                ),
            };
            Error::in_cell(line, &layout.names[at], cause)
        })?);
    }
    let times = order::settle(&written, dates.date_order).map_err(|(row, cause)| {
        let text = text_of(&layout, row, &columns.date);
        Error::in_cell(table.lines[row], &layout.names[columns.date[0]], format!("{text} {cause}"))
    })?;
    if written.iter().any(|date| date.has_short_year) {
        let first = spelling::FIRST_SHORT_YEAR;
        warnings.push(format!("two-digit years were read as {first} to {}", first + 99));
    }
    table.warnings.extend(warnings);
    Ok(Series { table, times })
}

/// Some cells of a row, for a message.
fn text_of(layout: &Layout, row: usize, columns: &[usize]) -> String {
    let mut rows = layout.rows();
    for _ in 0..row {
        let _ = rows.next();
    }
    let cells = rows.next().ok().flatten().map(|(_, cells)| cells).unwrap_or_default();
    let texts: Vec<&str> = columns.iter().filter_map(|&at| Some(cells.get(at)?.text)).collect();
    names::excerpt(&texts.join(" "))
}

#[derive(Debug, Default)]
struct DateColumns {
    /// One column of dates; or the year, the month and perhaps the day.
    date: Vec<usize>,
    /// One column of times; or the hour and perhaps the minute.
    time: Vec<usize>,
    /// The dates are a spreadsheet's counts of days.
    is_serial: bool,
}

impl DateColumns {
    fn find(
        layout: &Layout,
        survey: &Survey,
        asked: Option<&str>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let profiles = &survey.columns;
        let with_role =
            |role| (0..layout.width()).find(|&at| names::role(&layout.names[at]) == Some(role));
        let in_turn =
            |roles: &[Role]| roles.iter().map_while(|&role| with_role(role)).collect::<Vec<_>>();
        let date = if let Some(asked) = asked {
            let find = |name: &str| names::find(&layout.names, name.trim(), "--date");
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
                        let name = &layout.names[column];
                        warnings.push(format!(
                            "the dates are those of column {name}; --date chooses another"
                        ));
                    }
                    vec![column]
                }
                None if parts.len() > 1 => parts,
                None => vec![named.ok_or_else(|| {
                    Error::new(
                        "there is no column of dates; name it with --date, or give --block N for \
                         blocks of N rows",
                    )
                })?],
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
            let name = &layout.names[date[0]];
            warnings
                .push(format!("column {name} was read as a spreadsheet's days since 1899-12-30"));
        }
        Ok(Self { date, time, is_serial })
    }

    fn all(&self) -> Vec<usize> {
        [&self.date[..], &self.time].concat()
    }

    /// The date of a row, or else the column at fault and what it should hold.
    fn read(&self, cells: &[Cell]) -> std::result::Result<Written, (usize, &'static str)> {
        let text = |at: usize| cells[at].text;
        let part = |at: usize, what| whole(text(at)).ok_or((at, what));
        let mut written = match self.date[..] {
            [year, month, ref day @ ..] => Written::settled(
                whole(text(year)).filter(|&year| year > 99).ok_or((year, "a year in full"))?,
                part(month, "a month")
                    .or_else(|fault| spelling::month(text(month)).ok_or(fault))?,
                day.first().map_or(Ok(1), |&day| part(day, "a day"))?,
                Time::midnight(),
            ),
            _ => {
                let at = self.date[0];
                let spelled = spelling::date(text(at)).or_else(|| spelling::compact_date(text(at)));
                spelled
                    .or_else(|| serial(text(at)).filter(|_| self.is_serial))
                    .ok_or((at, "a date"))?
            }
        };
        if let Some(&at) = self.time.first().filter(|&&at| cell::kind(text(at)) != Kind::Missing) {
            let from_numbers = || {
                let minute = self.time.get(1).map_or(Some(0), |&at| whole(text(at)))?;
                match whole(text(at))? {
                    hour @ 0..=24 => spelling::clock_time(hour, minute, 0),
                    clock => spelling::clock_time(clock / 100, clock % 100, 0),
                }
            };
            // A time beside a full stamp is something else, such as the time of a peak.
            if written.time == Time::midnight() {
                written.time =
                    spelling::time(text(at)).or_else(from_numbers).ok_or((at, "a time of day"))?;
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
    let elapsed = jiff::SignedDuration::from_secs((days * 86_400.0).round() as i64);
    let moment = jiff::civil::date(1899, 12, 30).at(0, 0, 0, 0).checked_add(elapsed).ok()?;
    Some(Written::settled(moment.year(), moment.month().into(), moment.day().into(), moment.time()))
}
