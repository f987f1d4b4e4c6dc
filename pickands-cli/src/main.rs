//! The `pickands` program.

fn main() {}
