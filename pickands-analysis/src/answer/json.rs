//! What the JSON of every answer has in common.

use std::io::{self, Write};

use pickands::record::DiagnosticRecord;
use pickands_tables::Dialect;
use serde::Serialize;

use crate::diagnostic::Diagnostic;

/// The keys that end every answer.
#[derive(Serialize)]
pub struct Cautions {
    pub warnings: Vec<String>,
    pub diagnostics: Vec<DiagnosticRecord>,
}

impl Cautions {
    pub fn new(diagnostics: &[Diagnostic], dialect: &dyn Dialect) -> Self {
        let diagnostics: Vec<_> = diagnostics.iter().map(|one| one.record(dialect)).collect();
        Self { warnings: diagnostics.iter().map(|one| one.message.clone()).collect(), diagnostics }
    }
}

/// Writes the keys of `body`, then `warnings` and `diagnostics`.
pub fn write_answer(
    out: &mut dyn Write,
    body: &impl Serialize,
    diagnostics: &[Diagnostic],
    dialect: &dyn Dialect,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Whole<'a, B> {
        #[serde(flatten)]
        body: &'a B,
        #[serde(flatten)]
        cautions: Cautions,
    }
    write(out, &Whole { body, cautions: Cautions::new(diagnostics, dialect) })
}

pub fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// An extremal coefficient that has no interval.
#[derive(Serialize)]
pub struct Theta {
    pub estimate: f64,
}
