//! Text for people: paragraphs, labelled facts and aligned tables.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use pickands_tables::{Table, printable};

const LINE_WIDTH: usize = 88;

/// A table of text. It prints aligned, and a report shows it as HTML.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Grid {
    /// The columns' titles.
    pub header: Vec<String>,
    /// The cells of each row.
    pub rows: Vec<Vec<String>>,
    /// Which columns hold words and are set flush left; the others hold numbers.
    pub word_columns: Vec<usize>,
}

impl Grid {
    pub(crate) fn new<T: Display>(header: impl IntoIterator<Item = T>) -> Self {
        Self { header: cells(header), rows: Vec::new(), word_columns: Vec::new() }
    }

    /// Marks the columns that hold words.
    pub(crate) fn words_in(self, columns: impl IntoIterator<Item = usize>) -> Self {
        Self { word_columns: columns.into_iter().collect(), ..self }
    }

    pub(crate) fn push<T: Display>(&mut self, row: impl IntoIterator<Item = T>) {
        self.rows.push(cells(row));
    }
}

fn cells<T: Display>(row: impl IntoIterator<Item = T>) -> Vec<String> {
    row.into_iter().map(|cell| printable(&cell.to_string()).replace(['\n', '\t'], " ")).collect()
}

impl Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = || [&self.header].into_iter().chain(&self.rows);
        let widest =
            |at| rows().filter_map(|row| row.get(at)).map(|cell: &String| cell.width()).max();
        let widths: Vec<usize> = (0..self.header.len()).filter_map(widest).collect();
        for row in rows() {
            let mut line = String::new();
            for (at, (cell, width)) in row.iter().zip(&widths).enumerate() {
                let (gap, used) = (" ".repeat(width - cell.width()), line.width());
                match self.word_columns.contains(&at) {
                    true if at + 1 == widths.len() => {
                        let (start, indent) = (line + "  ", " ".repeat(used + 2));
                        let options = wrapping().initial_indent(&start).subsequent_indent(&indent);
                        line = textwrap::fill(cell, options);
                    }
                    true => line.extend(["  ", cell, &gap]),
                    false => line.extend(["  ", &gap, cell]),
                }
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

fn wrapping<'a>() -> textwrap::Options<'a> {
    textwrap::Options::new(LINE_WIDTH)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
}

/// Wrapped text, with a line end.
pub fn paragraph(text: &str) -> String {
    textwrap::fill(text, wrapping()) + "\n"
}

/// Labels with their values aligned beside them.
pub fn facts(facts: &[(&str, String)]) -> String {
    let width = facts.iter().map(|(label, _)| label.width() + 2).max().unwrap_or(0);
    let indent = " ".repeat(width);
    let line = |(label, value): &(&str, String)| {
        let label = format!("{label:width$}");
        textwrap::fill(value, wrapping().initial_indent(&label).subsequent_indent(&indent)) + "\n"
    };
    facts.iter().map(line).collect()
}

/// What a title calls a table. One from memory may have no name.
pub fn name_of(table: &Table) -> &str {
    if table.short_name().is_empty() { "the table" } else { table.short_name() }
}

/// A level such as 0.95 as `95%`.
pub fn percent(level: f64) -> String {
    format!("{}%", (level * 1e10).round() / 1e8)
}

/// A number to so many significant digits, without trailing zeros. Whole digits are all kept.
pub fn significant(number: f64, digits: usize) -> String {
    if number != 0.0 && !(1e-4..1e7).contains(&number.abs()) {
        return format!("{number:.*e}", digits - 1);
    }
    let decimals = (digits as f64 - 1.0 - number.abs().log10().floor()).clamp(0.0, 12.0) as usize;
    let text = format!("{number:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

/// The same, but that whole digits beyond those become zeros.
pub fn rounded(number: f64, digits: usize) -> String {
    let nearest = format!("{number:.*e}", digits - 1).parse().unwrap_or(number);
    significant(nearest, digits)
}

#[cfg(test)]
mod tests {
    use super::{Grid, significant};

    #[test]
    fn significant_digits() {
        let numbers = [0.0, 100.0, 57.96, 0.012345, -2.0, 12345.6, 3.2e-7, 1e12];
        let expected = ["0", "100", "58", "0.0123", "-2", "12346", "3.20e-7", "1.00e12"];
        assert_eq!(numbers.map(|number| significant(number, 3)), expected);
        assert_eq!(
            [3_506_328.0, 0.127, 99.6].map(|x| super::rounded(x, 2)),
            ["3500000", "0.13", "100"]
        );
    }

    #[test]
    fn a_last_column_of_words_wraps_under_itself() {
        let mut grid = Grid::new(["n", "names"]).words_in([1]);
        grid.push(["1", &"abcdefghi ".repeat(9)]);
        assert_eq!(grid.to_string().lines().last(), Some("     abcdefghi"));
    }
}
