//! CSV that spreadsheets do not run, and that the table reader takes back unchanged.

use std::io::{self, Write};

use pickands_tables::{guard_formula, printable};

/// Writes cells one at a time.
pub struct Writer<'a> {
    out: &'a mut dyn Write,
    is_in_row: bool,
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, is_in_row: false }
    }

    /// Writes a whole row of text, such as the header.
    pub fn text_row<T: AsRef<str>>(
        &mut self,
        cells: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        cells.into_iter().try_for_each(|cell| self.text(cell.as_ref()))?;
        self.end_row()
    }

    /// Writes a cell that stays text.
    pub fn text(&mut self, text: &str) -> io::Result<()> {
        self.start_cell()?;
        let text = printable(text);
        let text = guard_formula(&text);
        // Other locales part cells at semicolons and tabs, and a formula could start there.
        if text.contains([',', ';', '\t', '|', '"', '\n']) || text.starts_with('#') {
            write!(self.out, "\"{}\"", text.replace('"', "\"\""))
        } else {
            self.out.write_all(text.as_bytes())
        }
    }

    /// Writes the shortest digits that read back exactly, or `NA` for NaN.
    pub fn number(&mut self, value: f64) -> io::Result<()> {
        self.start_cell()?;
        if value.is_nan() {
            self.out.write_all(b"NA")
        } else if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
            write!(self.out, "{value}")
        } else {
            write!(self.out, "{value:e}")
        }
    }

    /// As [`number`](Self::number), with an empty cell for NaN.
    pub fn number_or_blank(&mut self, value: f64) -> io::Result<()> {
        if value.is_nan() { self.start_cell() } else { self.number(value) }
    }

    pub fn end_row(&mut self) -> io::Result<()> {
        self.is_in_row = false;
        self.out.write_all(b"\n")
    }

    fn start_cell(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.is_in_row, true) { self.out.write_all(b",") } else { Ok(()) }
    }
}
