//! The largest table that is read.

use super::{Error, Result};

pub const MAX_BYTES: usize = 512 << 20;
pub const MAX_ROWS: usize = 10_000_000;
pub const MAX_COLUMNS: usize = 2_000;
pub const MAX_CELLS: usize = 30_000_000;

pub fn too_large(what: &str) -> Error {
    let limit = MAX_BYTES >> 20;
    Error::new(format!("{what} is over the limit of {limit} MiB; keep fewer rows or columns"))
}

pub fn too_many_rows() -> Error {
    Error::new(format!("the table is over the limit of {MAX_ROWS} rows; split it"))
}

pub fn too_many_columns(line: usize) -> Error {
    Error::on_line(line, format!("the table is over the limit of {MAX_COLUMNS} columns; split it"))
}

pub fn check_cells(rows: usize, columns: usize) -> Result<()> {
    if rows.saturating_mul(columns) > MAX_CELLS {
        return Err(Error::new(format!(
            "{rows} rows by {columns} columns is over the limit of {MAX_CELLS} numbers; \
             choose fewer with --columns"
        )));
    }
    Ok(())
}
