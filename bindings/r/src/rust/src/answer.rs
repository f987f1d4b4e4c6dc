//! Runs a command, and gathers all that R keeps of its answer.

use std::io::{self, Write};

use pickands_analysis::commands::cluster::ClusterAnswer;
use pickands_analysis::commands::eval::EvalAnswer;
use pickands_analysis::commands::maxima::MaximaAnswer;
use pickands_analysis::commands::pairs::PairsAnswer;
use pickands_analysis::commands::simulate::SimulateAnswer;
use pickands_analysis::commands::table::TableAnswer;
use pickands_analysis::groups::Origin;
use pickands_analysis::pickands::DependenceFunction;
use pickands_analysis::pickands::models::{Model, ModelSpec};
use pickands_analysis::tables::Table;
use pickands_analysis::{Answer, Command, Content, Error, Figure, Product, Words};

use super::arguments::Argument;
use super::dialect::Arguments;
use super::failure::{Failure, Outcome, diagnostics};
use super::object::Object;
use super::simplify::simplify;
use super::tables;
use super::work::Cancel;

pub struct Job {
    pub command: Command,
    pub options: Vec<(String, Argument)>,
    /// The products asked for, with the names of their files. R writes those.
    pub files: Vec<(String, String)>,
    /// Some of `words` and `source`, which take time that `predict` should not spend.
    pub extras: Vec<String>,
    pub dialect: Arguments,
    /// The call, for a report.
    pub call: String,
}

impl Job {
    pub fn run(mut self, cancel: &Cancel) -> Outcome {
        let mut request = self.command.request();
        for (name, argument) in std::mem::take(&mut self.options) {
            request.set(&name, argument.into_value(&name)?).map_err(|error| self.refusal(error))?;
        }
        let products = self.products().map_err(|error| self.refusal(error))?;
        let wanted: Vec<Content> = products.iter().map(|&(_, content)| content).collect();
        request.check(&wanted).map_err(|error| self.refusal(error))?;
        let answer = request.run(cancel).map_err(|error| self.refusal(error))?;
        drop(request);

        let (answer, dialect) = (&*answer, &self.dialect);
        let figures = draw(answer, &wanted, cancel).map_err(|error| self.refusal(error))?;
        let file = |&(name, content): &(&'static str, Content)| {
            Ok((name, Object::Raw(self.contents(answer, name, content, &figures)?)))
        };
        let wants = |extra: &str| self.extras.iter().any(|own| own == extra);
        let stations = table_of(answer).and_then(|table| table.stations.as_deref());
        Ok(Object::record([
            ("value", self.value(answer, cancel)?),
            ("diagnostics", Object::List(diagnostics(answer.diagnostics(), dialect))),
            ("notes", Object::texts(answer.notes(dialect))),
            ("words", wants("words").then(|| words(&answer.words(dialect))).into()),
            ("source", wants("source").then(|| source(answer)).transpose()?.into()),
            ("stations", stations.map(|stations| tables::stations(stations, false)).into()),
            ("files", Object::record(products.iter().map(file).collect::<Result<Vec<_>, _>>()?)),
        ]))
    }

    fn refusal(&self, error: Error) -> Failure {
        Failure::of_request(&error, &self.dialect)
    }

    fn products(&self) -> Result<Vec<(&'static str, Content)>, Error> {
        let asked = |product: &Product| {
            let (_, file) = self.files.iter().find(|(name, _)| name == product.name)?;
            Some(product.content_for(file).map(|content| (product.name, content)))
        };
        self.command.about.products.iter().filter_map(asked).collect()
    }

    fn value(&self, answer: &dyn Answer, cancel: &Cancel) -> Outcome {
        if let Some(table) = answer.downcast_ref::<TableAnswer>() {
            return Ok(tables::table(table));
        }
        if let Some(maxima) = answer.downcast_ref::<MaximaAnswer>() {
            return Ok(tables::maxima(maxima));
        }
        if let Some(sample) = answer.downcast_ref::<SimulateAnswer>() {
            return tables::sample(sample, cancel);
        }
        let mut out = Buffer { bytes: Vec::new(), cancel };
        answer.write_json(&mut out, &self.dialect).map_err(Failure::computation)?;
        parse(&out.bytes)
    }

    fn contents(
        &self,
        answer: &dyn Answer,
        product: &str,
        content: Content,
        figures: &[Figure],
    ) -> Result<Vec<u8>, Failure> {
        let nothing = || Failure::input(product, "this answer has no such file");
        let mut out = Vec::new();
        let written = match content {
            Content::Json => answer.write_json(&mut out, &self.dialect),
            Content::Csv => answer.write_csv(&mut out),
            Content::Figure => writeln!(out, "{}", figures.first().ok_or_else(nothing)?.svg),
            Content::Page => return Ok(answer.page(figures, &self.call, &self.dialect).into()),
            format if format.is_problem() => {
                let problem = answer.problem(format).map_err(|error| self.refusal(error))?;
                return Ok(problem.ok_or_else(nothing)?.into());
            }
            _ => answer.write_own(product, &mut out),
        };
        written.map(|()| out).map_err(Failure::computation)
    }
}

/// Memory for JSON, which may be long: it fails when it is full or no longer wanted.
struct Buffer<'a> {
    bytes: Vec<u8>,
    cancel: &'a Cancel,
}

impl Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.cancel.is_set() {
            return Err(io::Error::other("the work was interrupted"));
        }
        self.bytes.try_reserve(bytes.len())?;
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn parse(json: &[u8]) -> Outcome {
    Ok(simplify("", &serde_json::from_slice(json).map_err(Failure::computation)?))
}

/// A page has all the figures, and a plot is the first.
fn draw(answer: &dyn Answer, wanted: &[Content], cancel: &Cancel) -> Result<Vec<Figure>, Error> {
    let mut figures = Vec::new();
    if wanted.contains(&Content::Page) {
        figures = answer.figures(cancel)?;
    }
    if wanted.contains(&Content::Figure) && figures.is_empty() {
        figures.extend(answer.figure(cancel)?);
    }
    Ok(figures)
}

fn table_of(answer: &dyn Answer) -> Option<&Table> {
    let table = answer.downcast_ref::<TableAnswer>().map(|answer| &answer.table);
    table
        .or(answer.downcast_ref::<MaximaAnswer>().map(|answer| &answer.table))
        .or(answer.downcast_ref::<PairsAnswer>().map(|answer| &answer.table))
        .or(answer.downcast_ref::<ClusterAnswer>().map(|answer| &answer.table))
        .map(|table| &**table)
}

/// The fit or the model that `eval` read, as its file holds it.
fn source(answer: &dyn Answer) -> Outcome {
    match answer.downcast_ref::<EvalAnswer>().map(|answer| &answer.source.origin) {
        Some(Origin::Fit(record, _)) => parse(record.to_json().as_bytes()),
        Some(Origin::Model(model)) => {
            let spec = whole_spec(model)?;
            let json = serde_json::to_string_pretty(&spec).map_err(Failure::computation)?;
            let short_form = Object::text(spec.to_string());
            Ok(parse(json.as_bytes())?.with("saved", Object::text(json)).with("form", short_form))
        }
        _ => Ok(Object::Null),
    }
}

/// With its dimension, where the parameters do not fix that.
fn whole_spec(model: &Model) -> Result<ModelSpec, Failure> {
    let spec = model.spec();
    if spec.build::<f64>(None).is_ok() {
        return Ok(spec);
    }
    let form = spec.to_string();
    let joint = if form.contains(':') { ',' } else { ':' };
    format!("{form}{joint}dimension={}", model.dimension()).parse().map_err(Failure::computation)
}

/// `brief` is the headline with the first table, and `full` all that the program prints.
fn words(full: &Words) -> Object {
    let mut brief = Words::default();
    brief.headline.clone_from(&full.headline);
    brief.sections.extend(full.sections.first().cloned());
    Object::record([
        ("brief", Object::text(brief.to_string())),
        ("full", Object::text(full.to_string())),
    ])
}
