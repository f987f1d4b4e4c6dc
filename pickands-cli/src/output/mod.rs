//! Everything that the program writes. Commands use this in place of `println!`, which panics on a
//! closed pipe and lets control characters through.

pub mod csv;
mod files;
mod progress;
mod replace;
pub mod text;

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

pub use files::{Files, Target};
pub use progress::Bar;

use crate::table::printable;
use crate::{Error, Result};

/// Writes to standard output as `write` goes. A closed pipe ends it early, and is no error.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    stream_to(io::stdout().lock(), write)
        .map_err(|error| Error::failure(format!("cannot write to standard output: {error}")))
}

fn stream_to(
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

/// Prints one JSON object.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    stream(|out| write_json(out, value))
}

/// Writes one JSON object, as `--json` prints it.
pub fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// Prints a line on standard error. If that fails there is nobody left to tell.
pub fn note(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{}", printable(&text.to_string()));
}

/// Prints warnings on standard error.
pub fn warn<T: Display>(warnings: impl IntoIterator<Item = T>) {
    for warning in warnings {
        note(format_args!("warning: {warning}"));
    }
}
