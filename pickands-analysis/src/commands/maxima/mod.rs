//! Takes the maximum of each column in each year, season, month or week.

mod data;

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::Arc;

use pickands::Progress;
use pickands::maxima::{self, Block, Maxima, MaximaOptions, OwnSchedule, Timestamp};
use pickands_tables::{Cause, Dialect, Resolution, Table};

use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::{Coverage, Diagnostic};
use crate::error::{Error, Result};
use crate::fit_words;
use crate::groups::TableOptions;
use crate::groups::record::{find_lower, lower_columns, month};
use crate::options::rules::{number, parsed};
use crate::options::{Kind, Rule, group, options};
use crate::request::{About, Content, Product, Request};
use crate::text::name_of;

options! {
    /// A series, and the blocks to cut it into.
    pub struct MaximaRequest {
        /// year, season, month or week; or a number of rows, for a file without dates
        block: Blocks = Blocks::Calendar(Block::Year) => blocks(),
        /// The month in which a year starts, such as 10 for water years [default: 1, or as a file
        /// of annual peaks says]
        year_start: Option<u8> => month().called("MONTH"),
        /// Use only these months, such as 9,10,11
        months: Vec<u8> => month().list(),
        /// The share of a block, from 0 to 1, that a column must cover to have a maximum
        min_coverage: f64 = maxima::DEFAULT_MIN_COVERAGE =>
            number("a number from 0 to 1", |share| (0.0..=1.0).contains(&share)).called("F"),
        /// Columns whose small values are the extreme ones; their minima are taken
        lower: Vec<String> => lower_columns(),
        /// The series
        input: TableOptions => group(),
    }
}

/// What a block is.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Blocks {
    /// A span of the calendar.
    Calendar(Block),
    /// So many rows.
    Rows(usize),
}

const SPANS: [(&str, Block); 4] = [
    ("year", Block::Year),
    ("season", Block::Season),
    ("month", Block::Month),
    ("week", Block::Week),
];

fn blocks() -> Rule<Blocks> {
    let parse = |text: &str| match SPANS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
        Some(&(_, span)) => Some(Blocks::Calendar(span)),
        None => text.parse().ok().map(Blocks::Rows),
    };
    let show = |blocks: &Blocks| match *blocks {
        Blocks::Calendar(span) => {
            SPANS.iter().filter(|named| named.1 == span).map(|named| named.0).collect()
        }
        Blocks::Rows(rows) => rows.to_string(),
    };
    parsed(Kind::Text, "year, season, month, week or a number of rows", parse, show)
        .such_that(|&blocks| blocks != Blocks::Rows(0))
}

/// The maxima of a series.
#[derive(Debug)]
#[non_exhaustive]
pub struct MaximaAnswer {
    /// The maxima of each column of [`table`](Self::table).
    pub maxima: Maxima,
    /// The series that was read.
    pub table: Arc<Table>,
    diagnostics: Vec<Diagnostic>,
}

impl Request for MaximaRequest {
    type Answer = MaximaAnswer;

    const ABOUT: About = About::new(
        "maxima",
        "Take the maximum of each column in each year, season, month or week, as CSV",
        &[Product::output(Content::Csv, "Write the CSV to this file")],
    )
    .giving_data();

    fn check_together(&self) -> Result<()> {
        if self.year_start.is_some() && self.block != Blocks::Calendar(Block::Year) {
            return Err(Error::conflict("year_start", "`year_start` needs `block = year`"));
        }
        if matches!(self.block, Blocks::Rows(_))
            && (!self.months.is_empty() || self.input.date.is_some())
        {
            let rule = "`months` and `date` need `block = year`, season, month or week";
            return Err(Error::conflict("block", rule));
        }
        Ok(())
    }

    fn work(&self, _: &dyn Progress) -> Result<MaximaAnswer> {
        let is_dated = matches!(self.block, Blocks::Calendar(_));
        let table = self.input.read_series(is_dated)?;
        // A year's peak stands for all of it.
        let peak_year_start =
            table.peak_year_start.filter(|_| self.block == Blocks::Calendar(Block::Year));
        let least = if peak_year_start.is_some() { 0.0 } else { self.min_coverage };
        let lower = find_lower(&self.lower, &table.names)?;
        let mut columns: Vec<Cow<[f64]>> = table.columns.iter().map(Cow::from).collect();
        lower.iter().for_each(|&at| negate(columns[at].to_mut()));
        let maxima = match self.block {
            Blocks::Rows(rows) => maxima::by_rows(&columns, rows, self.min_coverage),
            Blocks::Calendar(block) => {
                let mut options = MaximaOptions::new(block);
                options.year_start = self.year_start.or(peak_year_start).unwrap_or(1);
                options.months.clone_from(&self.months);
                options.min_coverage = least;
                maxima::by_calendar(&times(&table, &options)?, &columns, &options)
            }
        };
        let mut maxima = maxima.map_err(pickands::Error::from)?;
        lower.iter().for_each(|&at| negate(&mut maxima.columns[at]));
        drop(columns);
        let diagnostics = diagnostics(&table, &maxima, least);
        if maxima.blocks.is_empty() {
            return Err(Error::NoBlocks { diagnostics });
        }
        Ok(MaximaAnswer { maxima, table, diagnostics })
    }
}

fn negate(values: &mut [f64]) {
    values.iter_mut().for_each(|value| *value = -*value);
}

fn times(table: &Table, options: &MaximaOptions) -> Result<Vec<Timestamp>> {
    let dates = table.dates.as_ref().ok_or(pickands_tables::Error::from(Cause::NoDates))?;
    if dates.resolution == Resolution::Year
        && (options.block != Block::Year || options.year_start != 1 || !options.months.is_empty())
    {
        return Err(Error::conflict(
            "block",
            "the rows have only years, so `block` must be whole years or a number of \
                 rows; or name the dates with `date`",
        ));
    }
    let times = dates.moments.iter().map(|&moment| Timestamp::new(dates.calendar, moment));
    Ok(times.collect::<std::result::Result<_, _>>().map_err(pickands::Error::from)?)
}

/// What was dropped or assumed.
fn diagnostics(table: &Table, maxima: &Maxima, least: f64) -> Vec<Diagnostic> {
    let named = |own: &OwnSchedule| (table.names[own.column].clone(), own.clone());
    let schedules: Vec<_> =
        maxima.own_schedules.iter().filter(|_| least > 0.0).map(named).collect();
    let rule =
        Coverage { least, step_seconds: maxima.step_seconds.filter(|_| schedules.is_empty()) };
    let (months, rows, kept) =
        (maxima.off_season.clone(), maxima.repeated_times, maxima.blocks.len());
    let dropped: Vec<_> =
        maxima.dropped.iter().map(|block| (block.label, block.coverage)).collect();
    let gaps = |column: &Vec<f64>| column.iter().filter(|value| value.is_nan()).count();
    let counts = table.names.iter().cloned().zip(maxima.columns.iter().map(gaps));
    let columns: Vec<_> = counts.filter(|&(_, gaps)| gaps > 0).collect();
    let found = [
        (!schedules.is_empty()).then_some(Diagnostic::OwnSchedules { columns: schedules }),
        (!months.is_empty()).then_some(Diagnostic::OffSeason { months }),
        maxima.better_year_start.map(|better_start| Diagnostic::SplitSeason { better_start }),
        (rows > 0).then_some(Diagnostic::RepeatedTimes { rows }),
        (!dropped.is_empty()).then_some(Diagnostic::BlocksDropped { dropped, kept, rule }),
        (!columns.is_empty()).then_some(Diagnostic::MaximaMissing { columns, blocks: kept, rule }),
    ];
    Diagnostic::of_table(&table.notes).into_iter().chain(found.into_iter().flatten()).collect()
}

impl Answer for MaximaAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        let (kept, dropped) = (self.maxima.blocks.len(), self.maxima.dropped.len());
        Words {
            title: format!("Block maxima of {}", name_of(&self.table)),
            headline: format!("There are maxima for {kept} of {} blocks.", kept + dropped),
            facts: fit_words::columns(&self.table),
            ..Words::default()
        }
    }

    fn notes(&self, _: &dyn Dialect) -> Vec<String> {
        Vec::from_iter(self.table.left_out_summary().map(|columns| format!("Left out: {columns}")))
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        write_answer(out, &data::Json::new(&self.table, &self.maxima), &self.diagnostics, dialect)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        data::write_csv(out, &self.table.names, &self.maxima)
    }
}
