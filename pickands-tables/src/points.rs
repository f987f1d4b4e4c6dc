//! A file of points: one a row, with or without a header.

use crate::columns::load;
use crate::columns::survey::Survey;
use crate::error::{Cause, Error, Result};
use crate::input::Input;
use crate::options::Options;
use crate::text::header::Numeric;
use crate::text::layout::Layout;
use crate::{formats, table};

/// The rows of a points file. Every column counts, whatever it looks like.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Points {
    /// The header, if there is one.
    pub names: Option<Vec<String>>,
    /// Finite numbers, equally many in each row.
    pub rows: Vec<Vec<f64>>,
    /// The line of each row.
    pub lines: Vec<usize>,
}

/// Reads a file of points.
///
/// # Errors
/// If it is not a table, or a cell is not a number.
pub fn read_points(input: Input) -> Result<Points> {
    input.parse(parse)
}

fn parse(bytes: &[u8]) -> Result<Points> {
    let options = Options::default();
    let document = formats::document(bytes, &options)?;
    let layout = Layout::find(&document, &options, Numeric::IsData)?;
    table::check_cells(layout.most_rows, layout.width())?;
    let survey = Survey::new(&layout)?;
    let is_used = |&at: &usize| layout.named[at] || survey.columns[at].filled() > 0;
    let used: Vec<usize> = (0..layout.width()).filter(is_used).collect();
    let table = load::table(&layout, &survey, &used, &options)?;
    if let Some(footer) = survey.footer {
        return Err(Error::on_line(footer.line, Cause::NotAPoint));
    }
    let mut rows = Vec::with_capacity(table.rows());
    for (at, &line) in table.lines.iter().enumerate() {
        let row: Vec<f64> = table.columns.iter().map(|column| column[at]).collect();
        if let Some(missing) = row.iter().position(|value| value.is_nan()) {
            return Err(Error::in_cell(line, &table.names[missing], Cause::MissingWeight));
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
