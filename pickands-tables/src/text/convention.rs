//! What is known of a file apart from its cells.

use crate::left_out::LeftOut;
use crate::series::Key;
use crate::spelling::codes::Code;

/// What a format or a publisher settles, so that it need not be guessed.
#[derive(Debug, Clone, Default)]
pub struct Convention {
    /// What to call the layout.
    pub name: Option<&'static str>,
    /// Cells are parted by tabs, the first row is the header, and every other row is data.
    pub is_tidy: bool,
    pub codes: Vec<Code>,
    /// The station that the whole file is about.
    pub site: Option<String>,
    /// For each column, its station and quantity, where the header gives both.
    pub keys: Vec<Option<Key>>,
    /// Other names of columns, each with the name that the column has here.
    pub aliases: Vec<(String, String)>,
    pub not_variables: Vec<LeftOut>,
    /// Each value is the peak of a year that starts in this month.
    pub peak_year_start: Option<u8>,
    /// A workbook counts its days from 1904.
    pub counts_from_1904: bool,
    /// The line and the column of the first few formulas without a result in each column.
    pub uncalculated: Vec<(usize, usize)>,
}
