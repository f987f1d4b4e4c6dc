use std::io::{self, Write};

use pickands::Progress;
use pickands_tables::Dialect;

use super::outcome::RiskAnswer;
use super::{figures, json, words};
use crate::answer::json::write_answer;
use crate::answer::{Answer, Words};
use crate::diagnostic::Diagnostic;
use crate::error::Result;
use crate::figure::Figure;

impl Answer for RiskAnswer {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn words(&self, _: &dyn Dialect) -> Words {
        words::words(self)
    }

    fn write_json(&self, out: &mut dyn Write, dialect: &dyn Dialect) -> io::Result<()> {
        write_answer(out, &json::Json::new(self), &self.diagnostics, dialect)
    }

    fn figure(&self, _: &dyn Progress) -> Result<Option<Figure>> {
        Ok(figures::main(self))
    }

    fn figures(&self, _: &dyn Progress) -> Result<Vec<Figure>> {
        figures::all(self)
    }
}
