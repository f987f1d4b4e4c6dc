//! The one reader of tables, as people save them.
//!
//! Bytes become text (`decode`, `workbook`), text becomes records (`records`), and `layout` finds
//! the header among them. One pass (`survey`) learns what each column holds, `select` chooses
//! columns, and a second pass (`load`) parses them. Nothing here uses the rest of the program, so
//! a fuzz target can include this folder alone.

mod cell;
pub mod dates;
mod decode;
mod delimiter;
mod error;
mod header;
mod layout;
mod limits;
mod load;
mod names;
mod options;
pub mod points;
mod records;
mod row;
mod select;
mod source;
pub mod stations;
mod survey;
mod workbook;

pub use error::{Error, Result};
pub use names::{guard_formula, list, printable};
pub use options::{Options, TableArgs};
pub use select::LeftOut;
pub use source::{display_name, read_text};

use layout::Layout;
use select::Selection;
use survey::Survey;

/// The numeric columns of a file.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    /// What messages call the file. Empty for a table parsed from bytes.
    pub file: String,
    /// One distinct name a column, free of control characters.
    pub names: Vec<String>,
    /// Columns of equal length. A missing value is NaN, and no value is infinite.
    pub columns: Vec<Vec<f64>>,
    /// The line (or sheet row) of each row, counted from 1.
    pub lines: Vec<usize>,
    /// Columns that were not taken by default, and why. Empty when columns were asked for by name.
    pub left_out: Vec<LeftOut>,
    /// Whether its rows are dated, and a day or less apart.
    pub is_daily: bool,
    /// What the user should check.
    pub warnings: Vec<String>,
}

impl Table {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    /// The file's name without its folder, for a title.
    pub fn short_name(&self) -> &str {
        self.file.rsplit(std::path::is_separator).next().unwrap_or_default()
    }

    /// The names of these columns.
    pub fn names_of(&self, columns: &[usize]) -> Vec<&str> {
        columns.iter().map(|&column| self.names[column].as_str()).collect()
    }

    /// The names of the columns that were left out.
    pub fn left_out_names(&self) -> Vec<String> {
        self.left_out.iter().map(|column| column.name.clone()).collect()
    }

    /// Such as `year (years), site (labels)`, unless nothing was left out.
    pub fn left_out_summary(&self) -> Option<String> {
        (!self.left_out.is_empty()).then(|| names::list(&self.left_out))
    }
}

/// A table with more cells than this takes long enough to read that sizes are checked first.
const LARGE: usize = 1_000_000;

/// Says why this many columns are too many for a command, if they are.
pub type WidthCheck<'a> = &'a dyn Fn(usize) -> std::result::Result<(), String>;

/// Reads a table from the contents of a file.
pub fn parse(bytes: &[u8], options: &Options) -> Result<Table> {
    parse_within(bytes, options, &|_| Ok(()))
}

/// Like [`parse`], but a large table that fails `check` is refused from its first rows.
fn parse_within(bytes: &[u8], options: &Options, check: WidthCheck) -> Result<Table> {
    let document = decode::document(bytes, options)?;
    let layout = Layout::find(&document, options, header::Numeric::MayBeNames)?;
    let survey = survey_within_limits(&layout, options, check)?;
    let selection = Selection::new(&layout, &survey, options, &[])?;
    let table = load::table(&layout, &survey, selection, options)?;
    Ok(Table { is_daily: dates::is_daily(&layout, &survey), ..table })
}

/// Surveys every row, unless the first few already show that there are too many numbers or
/// columns.
fn survey_within_limits(layout: &Layout, options: &Options, check: WidthCheck) -> Result<Survey> {
    if layout.most_rows.saturating_mul(layout.width()) > LARGE {
        let sample = Survey::of_first(100, layout, options)?;
        if let Ok(selection) = Selection::new(layout, &sample, options, &[]) {
            limits::check_cells(layout.most_rows, selection.columns.len())?;
            check(selection.columns.len()).map_err(Error::new)?;
        }
    }
    Survey::new(layout, options)
}
