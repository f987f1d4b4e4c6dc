//! The result of an analysis in words and tables, and its way to the terminal, a figure and a page.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::figure::Figure;
use crate::output::text::{Grid, facts, paragraph};
use crate::output::{self, Files, Target};
use crate::{Global, Result, report};

/// A table under its title.
pub type Section = (String, Grid);
/// A label and its value.
pub type Fact = (&'static str, String);

/// What a command has to say, as plain text.
#[derive(Debug)]
pub struct Answer {
    /// The title of its page.
    pub title: String,
    /// The result in one sentence.
    pub headline: String,
    /// Paragraphs that say what it means.
    pub meaning: Vec<String>,
    pub warnings: Vec<String>,
    pub sections: Vec<Section>,
    /// The data and the method.
    pub facts: Vec<Fact>,
}

impl Answer {
    fn text(&self) -> String {
        let sentences = [&self.headline].into_iter().chain(&self.meaning);
        let mut parts: Vec<String> = sentences.map(|text| paragraph(text)).collect();
        parts.extend(
            self.sections.iter().map(|(title, grid)| format!("{}{grid}", paragraph(title))),
        );
        parts.push(facts(&self.facts));
        parts.join("\n")
    }
}

/// The checked files that an analysis writes, each if it was asked for.
#[derive(Debug)]
pub struct Outputs {
    saved: Option<Target>,
    plot: Option<Target>,
    report: Option<Target>,
}

/// Writes something that may be too long to hold.
pub type Content<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

impl Outputs {
    /// Checks the paths given to `--output`, `--plot` and `--report`.
    pub fn check(mut files: Files, [saved, plot, report]: [&Option<PathBuf>; 3]) -> Result<Self> {
        Ok(Self {
            saved: files.output("--output", saved.as_deref())?,
            plot: files.output("--plot", plot.as_deref())?,
            report: files.output("--report", report.as_deref())?,
        })
    }

    pub fn has_report(&self) -> bool {
        self.report.is_some()
    }

    pub fn need_figures(&self) -> bool {
        self.plot.is_some() || self.has_report()
    }

    /// Warns, writes the files, and prints the text or `json` unless a file took standard output.
    /// The plot is the first of the figures, and the report has them all.
    pub fn deliver(
        &self,
        answer: &Answer,
        figures: &[Figure],
        saved: Content,
        json: Content,
        global: &Global,
    ) -> Result<()> {
        output::warn(&answer.warnings);
        if let Some(target) = &self.saved {
            target.write(saved)?;
        }
        if let Some((target, figure)) = self.plot.as_ref().zip(figures.first()) {
            figure.save(target)?;
        }
        if let Some(target) = &self.report {
            target.write(|out| out.write_all(report::page(answer, figures).as_bytes()))?;
        }
        if [&self.saved, &self.plot, &self.report].into_iter().flatten().any(Target::is_stdout) {
            Ok(())
        } else if global.json {
            output::stream(json)
        } else {
            output::print(answer.text())
        }
    }
}
