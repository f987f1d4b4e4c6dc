//! Draws exact samples from a saved fit or a model.

use std::fmt;
use std::io::{self, Write};

use pickands::law::Laws;
use pickands::models::Sampler;
use pickands::record::FitRecord;
use pickands::{DEFAULT_SEED, Progress};
use pickands_tables::{Dialect, list};

use crate::answer::json::Cautions;
use crate::answer::{Answer, Words};
use crate::csv;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::groups::SourceOptions;
use crate::options::rules::{choice, seed, text, whole};
use crate::options::{group, options};
use crate::request::{About, Content, Product, Request};

options! {
    /// What to draw.
    pub struct SimulateRequest {
        /// The number of rows
        rows: Option<usize> => whole(1..=usize::MAX).short('n').required(),
        /// The distribution of each column; fitted is that of a saved fit, in the data's units
        margins: Scale = Scale::Frechet =>
            choice([("frechet", Scale::Frechet), ("uniform", Scale::Uniform), ("gumbel", Scale::Gumbel), ("fitted", Scale::Fitted)]),
        /// The columns' names [default: the fit's, or x1, x2, ...]
        names: Vec<String> => text().list().called("A,B,C"),
        /// The distribution
        source: SourceOptions => group(),
        /// The seed of everything random
        seed: u64 = DEFAULT_SEED => seed(),
    }
}

/// The distribution of each column that is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// Unit Frechet.
    Frechet,
    /// Standard uniform.
    Uniform,
    /// Standard Gumbel.
    Gumbel,
    /// That which a saved fit has for it.
    Fitted,
}

impl Scale {
    fn of_frechet(self, z: f64) -> f64 {
        match self {
            Self::Frechet | Self::Fitted => z,
            Self::Uniform => (-z.recip()).exp(),
            Self::Gumbel => z.ln(),
        }
    }
}

/// A sample, which is drawn as it is read and never held.
#[non_exhaustive]
pub struct SimulateAnswer {
    /// The columns' names.
    pub columns: Vec<String>,
    label: String,
    sampler: Box<dyn Sampler>,
    count: usize,
    scale: Scale,
    laws: Option<Laws>,
    seed: u64,
    diagnostics: Vec<Diagnostic>,
}

impl Request for SimulateRequest {
    type Answer = SimulateAnswer;

    const ABOUT: About = About::new(
        "simulate",
        "Draw exact samples from a saved fit or a model, as CSV",
        &[Product::output(Content::Csv, "Write the CSV to this file")],
    )
    .giving_data();

    fn check_together(&self) -> Result<()> {
        self.source.check()
    }

    fn work(&self, _: &dyn Progress) -> Result<SimulateAnswer> {
        let count = self.rows.ok_or(Error::Missing { option: "rows" })?;
        let source = self.source.read(Some(self.names.len()).filter(|&count| count > 0))?;
        let columns = if self.names.is_empty() { &source.columns } else { &self.names }.clone();
        if columns.len() != source.columns.len() {
            let (found, columns) = (columns.len(), source.columns);
            return Err(Error::WrongCount { option: "names", found, columns, one_serves: false });
        }
        let laws = source
            .record()
            .filter(|_| self.margins == Scale::Fitted)
            .map(FitRecord::laws)
            .transpose()?;
        if self.margins == Scale::Fitted
            && laws.as_ref().and_then(|laws| laws.level(0, 0.5)).is_none()
        {
            let rule = "`margins = fitted` needs a `fit` that was made with `margins = gev` or gpd";
            return Err(Error::conflict("margins", rule));
        }
        let (sampler, moved) = source.distribution()?;
        let diagnostics = source.diagnostics().into_iter().chain(moved).collect();
        let (label, scale, seed) = (source.label, self.margins, self.seed);
        Ok(SimulateAnswer { columns, label, sampler, count, scale, laws, seed, diagnostics })
    }
}

impl SimulateAnswer {
    /// The rows, the same each time.
    pub fn rows(&self) -> impl Iterator<Item = Vec<f64>> {
        pickands::simulate(&*self.sampler, self.seed).take(self.count).map(|mut row| {
            for (column, z) in row.iter_mut().enumerate() {
                let fitted =
                    self.laws.as_ref().and_then(|laws| laws.level(column, -(-z.recip()).exp_m1()));
                *z = fitted.unwrap_or_else(|| self.scale.of_frechet(*z));
            }
            row
        })
    }
}

impl Answer for SimulateAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        Words {
            title: format!("A simulated sample of {}", self.label),
            headline: format!("A sample of size {} from {}.", self.count, self.label),
            facts: vec![("Columns", list(&self.columns)), ("Seed", self.seed.to_string())],
            ..Words::default()
        }
    }

    /// Writes a row a line, which the usual layout would not.
    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        write!(
            out,
            "{{\n  \"columns\": {},\n  \"rows\": [",
            serde_json::to_string(&self.columns)?
        )?;
        for (at, row) in self.rows().enumerate() {
            out.write_all(if at == 0 { b"\n    " } else { b",\n    " })?;
            serde_json::to_writer(&mut *out, &row)?;
        }
        let Cautions { warnings, diagnostics } = Cautions::new(&self.diagnostics, dialect);
        writeln!(out, "\n  ],\n  \"warnings\": {},", serde_json::to_string(&warnings)?)?;
        writeln!(out, "  \"diagnostics\": {}\n}}", serde_json::to_string(&diagnostics)?)
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::new(out);
        csv.text_row(&self.columns)?;
        for row in self.rows() {
            row.into_iter().try_for_each(|value| csv.number(value))?;
            csv.end_row()?;
        }
        Ok(())
    }
}

impl fmt::Debug for SimulateAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("SimulateAnswer");
        fields.field("source", &self.label).field("rows", &self.count).finish_non_exhaustive()
    }
}
