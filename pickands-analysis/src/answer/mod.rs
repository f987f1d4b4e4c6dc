//! The result of a run, in each form that a front end may want.

pub(crate) mod json;
mod page;
mod words;

use std::any::Any;
use std::fmt::Debug;
use std::io::{self, Write};

use pickands::Progress;
use pickands_tables::Dialect;

pub use words::{Fact, Section, Words};

use crate::content::Content;
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::figure::Figure;

/// What a [`Request`](crate::Request) gives. Each form is made only when it is asked for, and
/// long ones are written as they are made. The command's own type holds the library's result.
pub trait Answer: Any + Debug + Send + Sync {
    /// What the user should know before trusting it.
    fn diagnostics(&self) -> &[Diagnostic];

    /// It in sentences and tables.
    fn words(&self, dialect: &dyn Dialect) -> Words;

    /// Writes it as one JSON object, and a line end.
    ///
    /// # Errors
    /// If `out` fails.
    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()>;

    /// Writes it as CSV.
    ///
    /// # Errors
    /// If `out` fails, or no product of the command is [`Content::Csv`].
    fn write_csv(&self, _out: &mut dyn Write) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Writes the product of this name whose content is [`Content::Own`].
    ///
    /// # Errors
    /// If `out` fails, or the command has no such product.
    fn write_own(&self, _product: &str, _out: &mut dyn Write) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The problem that its solver was given, if it has one, as the text of a file.
    ///
    /// # Errors
    /// If the problem does not fit the format.
    fn problem(&self, _format: Content) -> Result<Option<String>> {
        Ok(None)
    }

    /// Lines on how the input was read, to show beside a table of data, which has no room for them.
    fn notes(&self, _dialect: &dyn Dialect) -> Vec<String> {
        Vec::new()
    }

    /// Its main figure, if it has any.
    ///
    /// # Errors
    /// If it is too large to draw, or `progress` cancels the work on a band.
    fn figure(&self, _progress: &dyn Progress) -> Result<Option<Figure>> {
        Ok(None)
    }

    /// All its figures, the main one first.
    ///
    /// # Errors
    /// As for [`figure`](Self::figure).
    fn figures(&self, progress: &dyn Progress) -> Result<Vec<Figure>> {
        Ok(self.figure(progress)?.into_iter().collect())
    }

    /// A self-contained HTML page, with its [`figures`](Self::figures) and the `call` that made it.
    fn page(&self, figures: &[Figure], call: &str, dialect: &dyn Dialect) -> String {
        let messages = self.diagnostics().iter().map(|diagnostic| diagnostic.message(dialect));
        page::page(&self.words(dialect), &messages.collect::<Vec<_>>(), figures, call, dialect)
    }
}

impl dyn Answer {
    /// The command's own type of answer, if it is `A`.
    pub fn downcast_ref<A: Answer>(&self) -> Option<&A> {
        (self as &dyn Any).downcast_ref()
    }
}
