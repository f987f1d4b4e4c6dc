//! Models as plain data and as text.

mod build;
mod description;
mod kind;
mod margin;
mod presets;
#[cfg(feature = "serde")]
mod serial;
mod text;
mod value;

pub use description::ModelSpec;
pub(crate) use description::check_indices;
pub(crate) use kind::Kind;
pub(crate) use value::Value;
