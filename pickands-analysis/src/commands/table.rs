//! Shows the table that any other command would read.

use std::io::{self, Write};
use std::sync::Arc;

use pickands::Progress;
use pickands_tables::{Dialect, Source, Station, Table, list};
use serde::Serialize;
use serde_json::{Value, json};

use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::groups::TableOptions;
use crate::options::{group, options};
use crate::request::{About, Content, Product, Request};
use crate::text::name_of;
use crate::{csv, fit_words};

options! {
    /// Files, and how to read them.
    pub struct TableRequest {
        /// The files
        input: TableOptions => group(),
    }
}

/// A table as it was read.
#[derive(Debug)]
#[non_exhaustive]
pub struct TableAnswer {
    /// The table, with its rows as the other commands have them.
    pub table: Arc<Table>,
    /// Its rows in the order of their dates.
    pub order: Vec<usize>,
    diagnostics: Vec<Diagnostic>,
}

impl Request for TableRequest {
    type Answer = TableAnswer;

    const ABOUT: About = About::new(
        "table",
        "Print the table that the other commands would read, as CSV, and say what was detected",
        &[Product::output(Content::Csv, "Write the CSV to this file")],
    )
    .giving_data();

    fn work(&self, _: &dyn Progress) -> Result<TableAnswer> {
        let table = self.input.read_series(false)?;
        let mut diagnostics = Diagnostic::of_table(&table.notes);
        match table.undated.clone() {
            Some(error) if table.has_doubtful_dates() => return Err(error.into()),
            error => diagnostics.extend(error.map(Diagnostic::DatesUnread)),
        }
        let mut order: Vec<usize> = (0..table.rows()).collect();
        if let Some(dates) = &table.dates {
            order.sort_by_key(|&row| dates.moments[row]);
            diagnostics.extend(Diagnostic::of_table(&dates.notes));
            let rows = order
                .windows(2)
                .filter(|pair| dates.moments[pair[0]] == dates.moments[pair[1]])
                .count();
            diagnostics.extend((rows > 0).then_some(Diagnostic::RepeatedTimes { rows }));
        }
        Ok(TableAnswer { table, order, diagnostics })
    }
}

impl TableAnswer {
    fn size(&self) -> String {
        let counted =
            |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let size = format!(
            "{} of {}",
            counted(self.table.rows(), "row"),
            counted(self.table.names.len(), "column")
        );
        match (&self.table.dates, self.order.first().zip(self.order.last())) {
            (Some(dates), Some((&first, &last))) => {
                format!(
                    "{size}, from {} to {} in the {} calendar",
                    dates.label(first),
                    dates.label(last),
                    dates.calendar
                )
            }
            _ => format!("{size}, without dates"),
        }
    }
}

#[derive(Serialize)]
struct Json<'a> {
    columns: &'a [String],
    calendar: Option<&'static str>,
    #[serde(serialize_with = "rows_of")]
    rows: &'a TableAnswer,
    left_out: Vec<Value>,
    stations: Option<Vec<Value>>,
    files: Vec<Value>,
}

/// Serialises one row at a time, since there may be millions. NaN becomes null.
fn rows_of<S: serde::Serializer>(
    answer: &TableAnswer,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Row {
        date: Option<String>,
        values: Vec<f64>,
    }
    let table = &answer.table;
    serializer.collect_seq(answer.order.iter().map(|&row| Row {
        date: table.dates.as_ref().map(|dates| dates.label(row)),
        values: table.columns.iter().map(|column| column[row]).collect(),
    }))
}

impl Answer for TableAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        Words {
            title: format!("The columns of {}", name_of(&self.table)),
            headline: format!("It has {}.", self.size()),
            facts: fit_words::columns(&self.table),
            ..Words::default()
        }
    }

    fn notes(&self, _: &dyn Dialect) -> Vec<String> {
        const SHOWN: usize = 10;
        let table = &self.table;
        let mut notes: Vec<String> =
            table.sources.iter().take(SHOWN).map(|source| format!("Read {source}")).collect();
        let others: Vec<&str> =
            table.sources.iter().skip(SHOWN).map(|source| source.file.as_str()).collect();
        notes.extend((!others.is_empty()).then(|| format!("Read also {}", list(&others))));
        notes.push(format!("Table: {}", self.size()));
        notes.extend(table.left_out_summary().map(|columns| format!("Left out: {columns}")));
        notes.extend(
            table.stations.as_ref().map(|_| "Stations: each column has coordinates".into()),
        );
        notes.extend(table.peak_year_start.map(|month| {
            format!(
                "Annual peaks: the other commands put them on one row for each year from \
                 month {month}"
            )
        }));
        notes
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        let table = &self.table;
        let left_out = table
            .left_out
            .iter()
            .map(|column| json!({"column": column.name, "reason": column.reason.to_string()}));
        let stations = table.stations.as_ref().map(|stations| {
            let place = |at: &Station| {
json!({"column": at.name, "longitude": at.longitude, "latitude": at.latitude})
};
stations.iter().map(place).collect()
        });
        let files = table.sources.iter().map(|source| {
            let Source { file, format, date, id, value, .. } = source;
            json!({"file": file, "format": format, "date": date, "id": id, "value": value})
        });
        let body = Json {
            columns: &table.names,
            calendar: table.dates.as_ref().map(|dates| dates.calendar.name()),
            rows: self,
            left_out: left_out.collect(),
            stations,
            files: files.collect(),
        };
        write_answer(out, &body, &self.diagnostics, dialect)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let (table, mut csv) = (&self.table, csv::Writer::new(out));
        csv.text_row(
            table.dates.iter().map(|_| "date").chain(table.names.iter().map(String::as_str)),
        )?;
        for &row in &self.order {
            table.dates.iter().try_for_each(|dates| csv.text(&dates.label(row)))?;
            table.columns.iter().try_for_each(|column| csv.number_or_blank(column[row]))?;
            csv.end_row()?;
        }
        Ok(())
    }
}
