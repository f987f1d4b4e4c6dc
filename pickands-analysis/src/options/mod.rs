//! Options, each declared once: its typed field, default, check, help, and access by name.

mod declare;
mod info;
mod rule;
pub(crate) mod rules;
mod value;

pub(crate) use declare::{Declaration, Group, Label, group, options};
pub use info::{Choice, Count, Kind, OptionInfo};
pub(crate) use rule::Rule;
pub use value::{Setting, Value};
