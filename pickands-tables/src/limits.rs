//! The largest table that is read.

/// The most bytes in a file, and in what it unpacks or decodes to.
pub const MAX_BYTES: usize = 512 << 20;
pub const MAX_ROWS: usize = 10_000_000;
pub const MAX_COLUMNS: usize = 100_000;
/// A wider sheet is more likely to have a stray cell than to be a grid.
pub const MAX_SHEET_COLUMNS: usize = 2_000;
/// The columns of a text that is a single line.
pub const MAX_ON_ONE_LINE: usize = 2_000;
pub const MAX_CELLS: usize = 30_000_000;
/// The most files that are joined, those inside archives included.
pub const MAX_FILES: usize = 5_000;
/// The stations or cells of a netCDF variable, and the values looked through to find those wanted.
pub const MAX_SITES: usize = 2_000_000;
pub const MAX_SCANNED: usize = 500_000_000;
