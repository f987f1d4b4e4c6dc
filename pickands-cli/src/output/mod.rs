//! Everything that the program writes. Commands use this in place of `println!`, which panics on a
//! closed pipe and lets control characters through.

mod files;
mod progress;
mod replace;
mod streams;

pub use files::{Files, Target};
pub use progress::Bar;
pub use streams::{note, print, print_object, stream, warn};
