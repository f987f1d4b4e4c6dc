//! Parses the cells of the chosen columns.

use super::survey::Survey;
use crate::error::{Cause, Error, Result};
use crate::note::Note;
use crate::options::{Decimal, Options};
use crate::spelling::cell::{self, Kind};
use crate::spelling::codes::{self, Code, Meaning};
use crate::table::{self, Table};
use crate::text::layout::Layout;
use crate::text::records::Cell;
use crate::words::excerpt;

/// The columns, with a row for each row of the layout.
pub fn table(
    layout: &Layout,
    survey: &Survey,
    chosen: &[usize],
    options: &Options,
) -> Result<Table> {
    table::check_cells(survey.rows, chosen.len())?;
    let mut notes = Vec::new();
    let mut parsers = Parser::all(layout, survey, chosen, options, &mut notes)?;
    let mut columns: Vec<Vec<f64>> =
        chosen.iter().map(|_| Vec::with_capacity(survey.rows)).collect();
    let mut lines = Vec::with_capacity(survey.rows);
    let mut rows = layout.rows();
    while let Some((line, cells)) = rows.next()? {
        for (parser, column) in parsers.iter_mut().zip(&mut columns) {
            column.push(parser.value(line, cells)?);
        }
        lines.push(line);
    }
    notes.extend(Parser::notes(&parsers));
    let names = chosen.iter().map(|&at| layout.names[at].clone()).collect();
    Ok(Table { notes, ..Table::of(names, columns, lines) })
}

/// Reads one column, and counts the cells that are not plain numbers.
pub struct Parser<'a> {
    layout: &'a Layout<'a>,
    at: usize,
    decimal: Decimal,
    has_bracketed_losses: bool,
    declared: Vec<(&'a Code, usize)>,
    fills: usize,
    censored: usize,
}

impl<'a> Parser<'a> {
    pub fn all(
        layout: &'a Layout,
        survey: &Survey,
        chosen: &[usize],
        options: &Options,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<Self>> {
        let parser = |&at: &usize| {
            let holds = |code: &&Code| {
                code.column.as_ref().is_none_or(|only| only.eq_ignore_ascii_case(&layout.names[at]))
            };
            Ok(Self {
                layout,
                at,
                decimal: options.decimal.map_or_else(|| survey.decimal(at, layout, notes), Ok)?,
                has_bracketed_losses: survey.columns[at].has_bracketed_losses,
                declared: layout
                    .codes
                    .declared
                    .iter()
                    .filter(holds)
                    .map(|code| (code, 0))
                    .collect(),
                fills: 0,
                censored: 0,
            })
        };
        chosen.iter().map(parser).collect()
    }

    pub fn value(&mut self, line: usize, cells: &[Cell]) -> Result<f64> {
        let (layout, at) = (self.layout, self.at);
        let is_exact = layout.is_sheet && !cells[at].quoted;
        let decimal = if is_exact { Decimal::Point } else { self.decimal };
        self.parse(cells[at].text, decimal)
            .map_err(|cause| Error::in_cell(line, &layout.names[at], cause))
    }

    fn parse(&mut self, text: &str, decimal: Decimal) -> std::result::Result<f64, Cause> {
        let given = &self.layout.codes;
        if text.is_empty() || given.is_given_text(text) {
            return Ok(f64::NAN);
        }
        let number = cell::number(text, decimal);
        if number.is_some_and(|value| given.is_given_value(value)) {
            return Ok(f64::NAN);
        }
        let is_it = |code: &Code| {
            (number.is_some() && code.value == number) || code.text.eq_ignore_ascii_case(text)
        };
        if let Some((code, count)) = self.declared.iter_mut().find(|(code, _)| is_it(code)) {
            *count += 1;
            return Ok(if code.meaning == Meaning::Zero { 0.0 } else { f64::NAN });
        }
        match number {
            Some(value) if codes::is_netcdf_fill(value) => {
                self.fills += 1;
                Ok(f64::NAN)
            }
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => Err(Cause::Infinite { cell: excerpt(text) }),
            None => self.parse_unusual(text, decimal),
        }
    }

    fn parse_unusual(&mut self, text: &str, decimal: Decimal) -> std::result::Result<f64, Cause> {
        let limit = cell::upper_limit(text).and_then(|limit| cell::number(limit, decimal));
        if let Some(limit) = limit.filter(|limit| limit.abs() < f64::MAX / 2.0) {
            self.censored += 1;
            return Ok(if limit > 0.0 { limit / 2.0 } else { limit - limit.abs().max(1.0) / 2.0 });
        }
        if let Some(digit) = cell::bracketed_digit(text).filter(|_| self.has_bracketed_losses) {
            return Ok(-digit);
        }
        let cell = || excerpt(text);
        match cell::kind(text) {
            Kind::Missing => Ok(f64::NAN),
            Kind::Number(_) => Err(Cause::WrongDecimal { cell: cell(), expected: decimal }),
            _ if cell::is_above_limit(text) => Err(Cause::AboveLimit { cell: cell() }),
            _ => Err(Cause::NotANumber { cell: cell() }),
        }
    }

    /// One note for each code that was met, and one for values below a limit.
    pub fn notes(parsers: &[Self]) -> Vec<Note> {
        let tally = |count: &dyn Fn(&Self) -> usize| {
            let holders = parsers.iter().filter(|parser| count(parser) > 0);
            let columns: Vec<String> =
                holders.map(|parser| parser.layout.names[parser.at].clone()).collect();
            (!columns.is_empty()).then(|| (parsers.iter().map(count).sum(), columns))
        };
        let mut met: Vec<(&str, Meaning)> = Vec::new();
        for (code, _) in parsers.iter().flat_map(|parser| &parser.declared) {
            if !met.contains(&(&code.text, code.meaning)) {
                met.push((&code.text, code.meaning));
            }
        }
        let declared = met.into_iter().filter_map(|(text, meaning)| {
            let (count, columns) = tally(&|parser| {
                let same = parser
                    .declared
                    .iter()
                    .filter(|(code, _)| code.text == text && code.meaning == meaning);
                same.map(|(_, count)| count).sum()
            })?;
            Some(Note::DeclaredCode {
                code: text.into(),
                is_zero: meaning == Meaning::Zero,
                count,
                columns,
            })
        });
        let fills = tally(&|parser| parser.fills)
            .map(|(count, columns)| Note::FillValue { count, columns });
        let censored = tally(&|parser| parser.censored)
            .map(|(count, columns)| Note::Censored { count, columns });
        declared.chain(fills).chain(censored).collect()
    }
}
