//! Public behaviour of the core, a module for each topic.

mod bernstein;
mod gev;
mod influence;
mod pilots;
mod restrictions;
mod sample;
mod simplex;
mod support;
