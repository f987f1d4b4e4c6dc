//! How a front end spells its options and commands.

/// Names options and commands in a message, as the user would type them.
pub trait Dialect {
    /// An option, from its name in snake case: `--year-start` for `year_start`.
    fn option(&self, name: &str) -> String;
    /// An option with a value: `--missing -999`.
    fn setting(&self, name: &str, value: &str) -> String;
    /// A command: `pickands maxima`.
    fn command(&self, name: &str) -> String;
}

/// The names as the fields of the Rust structs have them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Plain;

impl Dialect for Plain {
    fn option(&self, name: &str) -> String {
        format!("`{name}`")
    }

    fn setting(&self, name: &str, value: &str) -> String {
        format!("`{name} = {value}`")
    }

    fn command(&self, name: &str) -> String {
        name.to_owned()
    }
}
