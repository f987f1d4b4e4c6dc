//! What was detected in a file.

use std::fmt;

use crate::options::Delimiter;

/// How one file was read.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// What messages call it.
    pub file: String,
    /// Such as `text`, `xlsx`, `netCDF` or `USGS RDB`.
    pub format: &'static str,
    /// What parts its cells, if that had to be found.
    pub delimiter: Option<Delimiter>,
    /// The line of its header, if that had to be found.
    pub header_line: Option<usize>,
    /// The columns that give the dates.
    pub date: Vec<String>,
    /// The columns, or dimensions, that tell its series apart.
    pub id: Vec<String>,
    /// What those series measure.
    pub value: Vec<String>,
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.file.is_empty() {
            write!(f, "{}: ", self.file)?;
        }
        f.write_str(self.format)?;
        if let Some(delimiter) = self.delimiter {
            write!(f, " parted by {delimiter}")?;
        }
        if let Some(line) = self.header_line {
            write!(f, "; header on line {line}")?;
        }
        if !self.date.is_empty() {
            write!(f, "; dates from {}", self.date.join(", "))?;
        }
        if !self.id.is_empty() {
            write!(f, "; {} for each {}", self.value.join(", "), self.id.join(" and "))?;
        }
        Ok(())
    }
}
