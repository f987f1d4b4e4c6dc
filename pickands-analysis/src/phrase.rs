//! Fixed sentences that name options, and so read differently in each front end.

use pickands_tables::Dialect;

/// Fixed text in which `` `name` `` is an option, `` `name = value` `` an option with its value,
/// and `` `name()` `` a command. It never holds a user's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Phrase(pub(crate) &'static str);

impl Phrase {
    /// The text on one line, with options and commands as `dialect` names them.
    pub fn words(self, dialect: &dyn Dialect) -> String {
        let line = self.0.split_whitespace().collect::<Vec<_>>().join(" ");
        let named = |name: &str| match (name.split_once(" = "), name.strip_suffix("()")) {
            (Some((option, value)), _) => dialect.setting(option, value),
            (None, Some(command)) => dialect.command(command),
            (None, None) => dialect.option(name),
        };
        let part = |(at, part): (usize, &str)| if at % 2 == 1 { named(part) } else { part.into() };
        line.split('`').enumerate().map(part).collect()
    }
}

/// The words of a [`Phrase`].
pub(crate) fn say(dialect: &dyn Dialect, phrase: &'static str) -> String {
    Phrase(phrase).words(dialect)
}
