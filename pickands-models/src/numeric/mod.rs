//! Special functions, integration, and normal and t probabilities. Every loop is bounded.

pub(crate) mod elliptical;
pub(crate) mod factor;
mod lattice;
mod plackett;
pub(crate) mod probability;
pub(crate) mod quadrature;
pub(crate) mod special;
pub(crate) mod student_pair;
