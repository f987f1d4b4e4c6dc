//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use pickands_analysis::Diagnostic;
use pickands_analysis::tables::printable;

use crate::error::{Error, Result};
use crate::flags::Flags;

/// Writes to standard output as `write` goes. A closed pipe ends it early, and is no error.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    stream_to(io::stdout().lock(), write)
        .map_err(|error| Error::failure(format!("cannot write to standard output: {error}")))
}

pub fn stream_to(
    sink: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Prints text for people, ending it with a line end if it has none.
pub fn print(text: impl Display) -> Result<()> {
    let text = text.to_string();
    stream(|out| writeln!(out, "{}", printable(text.strip_suffix('\n').unwrap_or(&text))))
}

/// Prints a JSON object of the program's own, with the keys that every answer has.
pub fn print_object(mut object: serde_json::Value) -> Result<()> {
    for key in ["warnings", "diagnostics"] {
        object[key] = serde_json::json!([]);
    }
    stream(|out| writeln!(out, "{object:#}"))
}

/// Prints a line on standard error. If that fails there is nobody left to tell.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{}", printable(&text.to_string()));
}

/// Prints warnings on standard error.
pub fn warn(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        note(format_args!("warning: {}", diagnostic.message(&Flags)));
    }
}
