//! Runs a command, and takes its answer to files and the terminal.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::ArgMatches;
use pickands_analysis::{Answer, Command, Content, Figure, Product};

use crate::arguments;
use crate::error::Result;
use crate::flags::{Flags, JSON};
use crate::output::{self, Bar, Files, Target};
use crate::streaming::stream_to;

/// `call` is the command as it was typed, for a page to show.
pub fn run(command: &Command, matches: &ArgMatches, call: &str) -> Result<()> {
    let mut request = command.request();
    let inputs =
        arguments::apply(&command.options(), matches, |name, value| request.set(name, value))?;
    let path_of = |product: &Product| matches.get_one::<PathBuf>(product.name);
    let asked = || command.about.products.iter().filter(|product| path_of(product).is_some());
    let content_of = |product: &Product| {
        product
            .content_for(&path_of(product).map(|path| path.to_string_lossy()).unwrap_or_default())
    };
    let wanted = asked().map(content_of).collect::<pickands_analysis::Result<Vec<_>>>()?;
    request.check(&wanted)?;
    let mut files = Files::reading(inputs);
    let mut targets: Vec<(&Product, Target)> = Vec::new();
    for product in asked() {
        let target = files.output(product.name, path_of(product).map(PathBuf::as_path))?;
        targets.extend(target.map(|target| (product, target)));
    }

    let (as_json, gives_data) = (matches.get_flag(JSON), command.about.gives_data);
    let is_streamed = command.about.streams && !as_json;
    let is_written = |product: &Product| is_streamed && product.content == Content::Csv;
    let answer = match targets.iter().find(|(product, _)| is_written(product)) {
        Some((_, target)) => match stream_to(target, &request, targets.len() > 1)? {
            Some(answer) => answer,
            None => return Ok(()),
        },
        None if is_streamed => request.stream(None, &Bar::new()),
        None => request.run(&Bar::new()),
    };
    let answer = answer.inspect_err(|error| output::warn(error.diagnostics()))?;
    let format = wanted.iter().find(|content| content.is_problem());
    let problem = format.map_or(Ok(None), |&format| answer.problem(format))?;
    let figures = draw(&*answer, &wanted)?;

    answer.notes(&Flags).iter().for_each(output::note);
    output::warn(answer.diagnostics());
    if gives_data && as_json {
        targets.retain(|(_, target)| !target.is_stdout());
    }
    for (product, target) in targets.iter().filter(|(product, _)| !is_written(product)) {
        target.write(|out| write(&*answer, product, &figures, problem.as_deref(), call, out))?;
    }
    if targets.iter().any(|(_, target)| target.is_stdout()) {
        Ok(())
    } else if as_json {
        output::stream(|out| answer.write_json(out, &Flags))
    } else if !gives_data {
        output::print(answer.words(&Flags))
    } else if !wanted.contains(&Content::Csv) {
        output::stream(|out| answer.write_csv(out))
    } else {
        Ok(())
    }
}

/// A page has all the figures, and a plot is the first.
fn draw(answer: &dyn Answer, wanted: &[Content]) -> Result<Vec<Figure>> {
    let mut figures = Vec::new();
    if wanted.contains(&Content::Page) {
        figures = answer.figures(&Bar::new())?;
    }
    if wanted.contains(&Content::Figure) && figures.is_empty() {
        figures.extend(answer.figure(&Bar::new())?);
    }
    Ok(figures)
}

fn write(
    answer: &dyn Answer,
    product: &Product,
    figures: &[Figure],
    problem: Option<&str>,
    call: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    match product.content {
        Content::Json => answer.write_json(out, &Flags),
        Content::Csv => answer.write_csv(out),
        Content::Figure => {
            let figure = figures.first().ok_or_else(|| io::Error::other("there is no figure"))?;
            writeln!(out, "{}", figure.svg)
        }
        Content::Page => out.write_all(answer.page(figures, call, &Flags).as_bytes()),
        content if content.is_problem() => out
            .write_all(problem.ok_or_else(|| io::Error::other("there is no problem"))?.as_bytes()),
        _ => answer.write_own(product.name, out),
    }
}
