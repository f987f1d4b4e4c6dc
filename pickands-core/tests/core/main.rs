//! Public behaviour of the core, a module for each topic.

mod bernstein;
mod focused;
mod gev;
mod influence;
mod layouts;
mod pilots;
mod restrictions;
mod sample;
mod simplex;
mod support;
