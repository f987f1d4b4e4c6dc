//! Options that several commands share, and the inputs that they name.

pub(crate) mod estimation;
mod load;
pub(crate) mod method;
pub(crate) mod points;
pub(crate) mod record;
pub(crate) mod source;
pub(crate) mod stations;
mod stopping;
pub(crate) mod table;
pub(crate) mod uncertainty;

pub(crate) use load::{load_bytes, load_text};
pub use method::{AnyPilot, MethodOptions, Preset, SieveName, TieRule};
pub use points::PointOptions;
pub use record::RecordOptions;
pub use source::{Origin, OverlayOptions, Source, SourceOptions};
pub use stations::{StationOptions, Stations};
pub use stopping::StoppingOptions;
pub use table::TableOptions;
pub use uncertainty::{CheckOptions, LevelOptions, UncertaintyOptions};
