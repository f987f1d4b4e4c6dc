//! A file of points: one a row, with or without a header.

use std::path::Path;

use super::header::Numeric;
use super::layout::Layout;
use super::select::Selection;
use super::survey::Survey;
use super::{Error, Options, Result, decode, limits, load, source};

/// The rows of a points file. Every column counts, whatever it looks like.
#[derive(Debug, Clone, PartialEq)]
pub struct Points {
    /// The header, if there is one.
    pub names: Option<Vec<String>>,
    /// Finite numbers, equally many in each row.
    pub rows: Vec<Vec<f64>>,
    /// The line of each row.
    pub lines: Vec<usize>,
}

/// Reads the points in a file, or in standard input for `-`.
pub fn read(path: &Path) -> Result<Points> {
    source::read(path, parse)
}

/// Reads points from the contents of a file.
pub fn parse(bytes: &[u8]) -> Result<Points> {
    let options = Options::default();
    let document = decode::document(bytes, &options)?;
    let layout = Layout::find(&document, &options, Numeric::IsData)?;
    limits::check_cells(layout.most_rows, layout.width())?;
    let survey = Survey::new(&layout, &options)?;
    let is_used = |&at: &usize| layout.named[at] || survey.columns[at].filled() > 0;
    let selection = Selection::of((0..layout.width()).filter(is_used).collect());
    let table = load::table(&layout, &survey, selection, &options)?;
    if let Some(line) = survey.footer {
        return Err(Error::on_line(line, "this row is not a point"));
    }
    let mut rows = Vec::with_capacity(table.rows());
    for (at, &line) in table.lines.iter().enumerate() {
        let row: Vec<f64> = table.columns.iter().map(|column| column[at]).collect();
        if let Some(missing) = row.iter().position(|value| value.is_nan()) {
            return Err(Error::in_cell(line, &table.names[missing], "a weight is missing"));
        }
        rows.push(row);
    }
    Ok(Points { names: layout.header_line.map(|_| table.names), rows, lines: table.lines })
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn no_column_or_row_is_left_out() {
        let points = parse(b"0,1,2\n1,0.5,0.5\n2,0.1,0.9\n").unwrap();
        assert_eq!(points.rows, [[0.0, 1.0, 2.0], [1.0, 0.5, 0.5], [2.0, 0.1, 0.9]]);
        assert_eq!(points.names, None);
        let points = parse(b"year;b\n2001;0,5\n").unwrap();
        assert_eq!(points.rows, [[2001.0, 0.5]]);
        assert_eq!(points.names.unwrap(), ["year", "b"]);
    }

    #[test]
    fn a_missing_weight_is_an_error() {
        let error = parse(b"a,b\n1,2\n1,\n").unwrap_err();
        assert_eq!(error.to_string(), "line 3, column b: a weight is missing");
    }
}
