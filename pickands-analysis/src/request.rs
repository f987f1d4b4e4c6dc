//! What every command's request can do.

use std::fmt::Debug;
use std::io::Write;

use pickands::Progress;

use crate::answer::Answer;
pub use crate::content::Content;
use crate::error::{Error, Result};
use crate::input::has_extension;
use crate::options::{Group, OptionInfo, Value};
use crate::phrase::Phrase;

/// A command with its options. Start from the default and set fields, or [`set`](Self::set) them
/// by name.
pub trait Request: Group + Default + Debug + Send + Sync + 'static {
    /// What a run gives.
    type Answer: Answer;

    /// The command's name and products.
    const ABOUT: About;

    /// Its options, with their defaults.
    fn options() -> Vec<OptionInfo> {
        let mut all = Vec::new();
        Self::default().describe(&mut all);
        all
    }

    /// Sets the option that has this name in snake case. A list replaces the earlier one.
    ///
    /// # Errors
    /// If there is no such option, or it does not take the value.
    fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        match self.assign(name, &value.into())? {
            true => Ok(()),
            false => Err(Error::UnknownOption { command: Self::ABOUT.name, name: name.into() }),
        }
    }

    /// Checks all that can be checked before an input is read, for a caller who will go on to ask
    /// the answer for `wanted`. [`run`](Self::run) checks the options again.
    ///
    /// # Errors
    /// If an option is missing or out of range, or does not go with another or with `wanted`.
    fn check(&self, wanted: &[Content]) -> Result<()> {
        check_options(self)?;
        self.check_wanted(wanted)
    }

    /// Reads the inputs and does the work. `progress` may cancel it; pass `&()` to ignore it.
    ///
    /// # Errors
    /// If an option or an input is refused, or the computation fails.
    fn run(&self, progress: &dyn Progress) -> Result<Self::Answer> {
        check_options(self)?;
        self.work(progress)
    }

    /// As [`run`](Self::run), for a caller who will ask for no JSON, and who takes any CSV now, in
    /// `csv`. A command that [`streams`](About::streams) then keeps only a summary of its rows.
    ///
    /// # Errors
    /// As for [`run`](Self::run), or [`Error::Output`] if `csv` fails.
    fn stream(&self, csv: Option<&mut dyn Write>, progress: &dyn Progress) -> Result<Self::Answer> {
        check_options(self)?;
        self.work_streaming(csv, progress)
    }

    /// Refuses options that do not go together.
    #[doc(hidden)]
    fn check_together(&self) -> Result<()> {
        Ok(())
    }

    /// Refuses options that do not go with what the caller wants of the answer.
    #[doc(hidden)]
    fn check_wanted(&self, _wanted: &[Content]) -> Result<()> {
        Ok(())
    }

    /// The run itself, of options that have been checked.
    #[doc(hidden)]
    fn work(&self, progress: &dyn Progress) -> Result<Self::Answer>;

    /// The same for [`stream`](Self::stream).
    #[doc(hidden)]
    fn work_streaming(
        &self,
        csv: Option<&mut dyn Write>,
        progress: &dyn Progress,
    ) -> Result<Self::Answer> {
        let answer = self.work(progress)?;
        csv.map_or(Ok(()), |out| answer.write_csv(out)).map_err(Error::Output)?;
        Ok(answer)
    }
}

pub(crate) fn check_options(request: &impl Request) -> Result<()> {
    request.check_each()?;
    let mut present = Vec::new();
    request.describe(&mut present);
    match present.iter().find(|option| option.is_required && option.default.is_none()) {
        Some(option) => Err(Error::Missing { option: option.name }),
        None => request.check_together(),
    }
}

/// What a command is for, and what its answer can be written as.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct About {
    /// Such as `fit`.
    pub name: &'static str,
    /// Its job, in a line.
    pub summary: Phrase,
    /// Whether its result is a table of data, so that CSV and not words is what to show.
    pub gives_data: bool,
    /// Whether [`Request::stream`] saves it memory.
    pub streams: bool,
    /// The files that a user may ask of it.
    pub products: &'static [Product],
}

impl About {
    pub(crate) const fn new(
        name: &'static str,
        summary: &'static str,
        products: &'static [Product],
    ) -> Self {
        Self { name, summary: Phrase(summary), gives_data: false, streams: false, products }
    }

    pub(crate) const fn streaming(self) -> Self {
        Self { streams: true, ..self }
    }

    pub(crate) const fn giving_data(self) -> Self {
        Self { gives_data: true, ..self }
    }
}

/// A file that a user may ask for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Product {
    /// The option that asks for it, such as `plot`.
    pub name: &'static str,
    /// What it holds.
    pub content: Content,
    /// The same in a line.
    pub help: Phrase,
}

impl Product {
    pub(crate) const REPORT: Self =
        Self::new("report", Content::Page, "Write a self-contained HTML page");

    pub(crate) const fn new(name: &'static str, content: Content, help: &'static str) -> Self {
        Self { name, content, help: Phrase(help) }
    }

    pub(crate) const fn output(content: Content, help: &'static str) -> Self {
        Self::new("output", content, help)
    }

    /// The problem that a solver was given, in the format that the file's name asks for.
    pub(crate) const PROBLEM: Self = Self::new(
        "export_problem",
        Content::Qps,
        "Save the chosen sieve's problem: as QPS for .qps or .mps, or its listed form for .json",
    );

    /// What a file of this name holds: [`content`](Self::content), unless its extension decides.
    ///
    /// # Errors
    /// If the extension should decide, and names no format.
    pub fn content_for(&self, file: &str) -> Result<Content> {
        match self.content {
            Content::Qps if has_extension(file, &["json"]) => Ok(Content::ListedForm),
            Content::Qps if !has_extension(file, &["qps", "mps"]) => Err(Error::BadValue {
                option: self.name,
                value: Some(file.into()),
                advice: "give a name that ends in .qps, .mps or .json".into(),
            }),
            content => Ok(content),
        }
    }

    pub(crate) const fn plot(help: &'static str) -> Self {
        Self::new("plot", Content::Figure, help)
    }
}
