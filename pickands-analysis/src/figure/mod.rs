//! Figures, as SVG. A canvas takes shapes and text, and a chart puts axes on one.

pub mod back_test;
pub mod by_level;
mod canvas;
mod cells;
mod chart;
mod contour;
mod curve;
mod dependence;
pub mod distance;
mod font;
pub mod histogram;
pub mod joint_curve;
pub mod map;
mod map_axes;
pub mod matrix;
mod palette;
mod picture;
pub mod profile;
pub mod return_level;
mod subject;
pub mod tail_dependence;
pub mod theta_map;
mod theta_scale;
mod triangle;

pub use picture::Figure;
pub use subject::{Layer, Subject, curve_points};
