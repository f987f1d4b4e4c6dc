//! Values of options whose type is not known until run time.

use std::any::Any;
use std::sync::Arc;

use crate::input::Input;

/// What a front end has for an option. Text is read as a number or a choice where one is needed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// As typed.
    Text(String),
    /// A whole number.
    Integer(i128),
    /// Any other number. A whole one also serves as an integer.
    Number(f64),
    /// For a switch, or for a choice of yes and no.
    Bool(bool),
    /// Several values.
    List(Vec<Value>),
    /// A file's contents.
    Input(Input),
    /// A table, saved fit, model or the like, of the type that the option's field holds.
    Object(Arc<dyn Any + Send + Sync>),
}

impl Value {
    /// Wraps something that is already in memory.
    pub fn object(thing: impl Any + Send + Sync) -> Self {
        Self::Object(Arc::new(thing))
    }

    /// The value as it would be typed, with commas in a list.
    pub(crate) fn text(&self) -> Option<String> {
        Some(match self {
            Self::Text(text) => text.clone(),
            Self::Integer(number) => number.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Bool(is_on) => if *is_on { "yes" } else { "no" }.into(),
            Self::List(items) => {
                items.iter().map(Self::text).collect::<Option<Vec<_>>>()?.join(",")
            }
            Self::Input(_) | Self::Object(_) => return None,
        })
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
value_from!(&str => Text, String => Text, f64 => Number, bool => Bool, Input => Input);
value_from!(i32 => Integer, i64 => Integer, u64 => Integer);

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// A number that may be left to the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Setting<T> {
    /// Chosen from the data.
    #[default]
    Auto,
    /// This one.
    Fixed(T),
}

impl<T> Setting<T> {
    /// The number, unless it is left to the data.
    pub fn fixed(self) -> Option<T> {
        match self {
            Self::Auto => None,
            Self::Fixed(value) => Some(value),
        }
    }
}
