//! Reads tables as people and agencies save them: bytes in, named and dated columns out.
//!
//! Archives are unpacked, bytes become text, the layout is found, one pass learns what each column
//! holds, columns are chosen and parsed, long tables become wide, and files are joined by date.
//! The crate opens no file and prints nothing. Its errors and notes become sentences through a
//! [`Dialect`], so each front end names its own options.
//!
//! ```
//! use pickands_tables::{Options, parse};
//!
//! let table = parse(b"Year;Brest;Lyon\n2001;31,5;40\n2002;NA;52,5\n", &Options::default())?;
//! assert_eq!(table.names, ["Brest", "Lyon"]);
//! assert_eq!(table.columns[1], [40.0, 52.5]);
//! assert_eq!(table.dates.unwrap().years(), [2001, 2002]);
//! # Ok::<(), pickands_tables::Error>(())
//! ```

mod agencies;
mod assemble;
mod columns;
mod dates;
mod dialect;
mod error;
mod formats;
mod input;
mod left_out;
mod limits;
mod names;
mod note;
mod options;
mod points;
mod reader;
mod series;
mod source;
mod spelling;
mod station;
mod stations;
mod suspects;
mod table;
mod text;
mod words;

pub use dates::{Dates, Resolution};
pub use dialect::{Dialect, Plain};
pub use error::{Cause, DatePart, Error, Foreign, Oversize, Result};
pub use input::{Input, Stream};
pub use left_out::{LeftOut, Reason};
pub use limits::{MAX_BYTES, MAX_FILES};
pub use note::Note;
pub use options::{DateOrder, Decimal, Delimiter, Encoding, Header, InvalidOption, Options};
pub use pickands_calendar::{Calendar, Moment};
pub use points::{Points, read_points};
pub use reader::{Reader, parse};
pub use source::Source;
pub use station::Station;
pub use stations::{Stations, read_planar_stations, read_stations};
pub use table::Table;
// Shared with the other `pickands` crates. Not public API: they may change in any release.
#[doc(hidden)]
pub use {
    spelling::date::month_number,
    text::decode::decode_text,
    words::{guard_formula, list, printable},
};
