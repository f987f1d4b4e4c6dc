//! One module a command, with its request and its answer.

pub mod check;
pub mod cluster;
pub mod compare;
pub mod eval;
pub mod fit;
pub mod maxima;
pub mod pairs;
pub mod risk;
pub mod simulate;
pub mod solvers;
pub mod study;
pub mod table;
