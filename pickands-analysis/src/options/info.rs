//! What a front end needs to know to offer an option.

use crate::phrase::Phrase;

/// One option of a command.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OptionInfo {
    /// In snake case.
    pub name: &'static str,
    /// What it does.
    pub help: Phrase,
    /// The group under which help lists it.
    pub heading: Option<Phrase>,
    /// What one value is.
    pub kind: Kind,
    /// How many values it takes.
    pub count: Count,
    /// The names that a [`Kind::Choice`] takes, in any letter case.
    pub choices: Vec<Choice>,
    /// The default as it would be typed, unless it depends on the data or on other options.
    pub default: Option<String>,
    /// What help calls the value, such as `FILE`.
    pub value_name: Option<&'static str>,
    /// A letter that may stand for the name.
    pub short: Option<char>,
    /// Whether it is given by its place, and not by name.
    pub is_positional: bool,
    /// Whether the command cannot run without it.
    pub is_required: bool,
    /// Whether a value that is not a plain number may start with a minus sign.
    pub is_signed: bool,
}

/// What one value of an option is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// On or off.
    Switch,
    /// A whole number.
    Integer,
    /// Any number.
    Number,
    /// One of the option's choices.
    Choice,
    /// Text, or a number that may also be a word such as `auto`.
    Text,
    /// A list of numbers, one for each column.
    Point,
    /// A file's contents, or the object that they would give.
    Input,
    /// A model: its short form as text, a model file's contents, or the object.
    Model,
}

/// How many values an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// One.
    One,
    /// A list, or one value alone.
    Repeated,
    /// The same, and commas in text part its values.
    List,
}

/// A name that an option takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// As it is typed.
    pub name: &'static str,
    /// What it means, where the name does not say.
    pub help: Option<Phrase>,
}
