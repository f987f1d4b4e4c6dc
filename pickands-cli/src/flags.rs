//! How the program spells options, and those that every command has.

use pickands_analysis::Dialect;

pub const JSON: &str = "json";
pub const SEED: &str = "seed";
pub const THREADS: &str = "threads";

/// Options as flags.
pub struct Flags;

/// An option's name without its dashes in front.
pub fn long(name: &str) -> String {
    name.replace('_', "-")
}

impl Dialect for Flags {
    fn option(&self, name: &str) -> String {
        if name == "table" { "TABLE".into() } else { format!("--{}", long(name)) }
    }

    fn setting(&self, name: &str, value: &str) -> String {
        format!("{} {value}", self.option(name))
    }

    fn command(&self, name: &str) -> String {
        format!("pickands {name}")
    }
}
