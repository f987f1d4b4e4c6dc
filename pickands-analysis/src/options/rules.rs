//! The rules that options are declared with.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;

use super::info::Kind;
use super::rule::{Reading, Rule};
use super::value::Value;
use crate::input::Given;

/// Text that `parse` takes. `expected` completes "give ...".
pub fn parsed<T: 'static>(
    kind: Kind,
    expected: impl Into<String>,
    parse: impl Fn(&str) -> Option<T> + 'static,
    show: impl Fn(&T) -> String + 'static,
) -> Rule<T> {
    let read = move |value: &Value| value.text().and_then(|text| parse(&text)).ok_or(None);
    Rule::new(kind, expected, read, show)
}

/// A type that reads itself, and says what is wrong.
pub fn from_str<T: FromStr<Err: Display> + Display + 'static>() -> Rule<T> {
    Rule::new(Kind::Text, "text", read_from_str, T::to_string)
}

pub fn read_from_str<T: FromStr<Err: Display>>(value: &Value) -> Reading<T> {
    value.text().ok_or(None)?.parse().map_err(|error: T::Err| Some(error.to_string()))
}

pub fn text() -> Rule<String> {
    from_str()
}

pub fn switch() -> Rule<bool> {
    let read = |value: &Value| if let Value::Bool(is_on) = value { Ok(*is_on) } else { Err(None) };
    Rule::new(Kind::Switch, "true or false", read, bool::to_string)
}

pub fn integer<T: FromStr + Display + 'static>(expected: impl Into<String>) -> Rule<T> {
    parsed(Kind::Integer, expected, |text| text.trim().parse().ok(), T::to_string).called("N")
}

pub fn whole(range: RangeInclusive<usize>) -> Rule<usize> {
    let expected = match (range.start(), *range.end()) {
        (least, usize::MAX) => format!("a whole number, {least} or more"),
        (least, most) => format!("a whole number from {least} to {most}"),
    };
    integer(expected).such_that(move |count| range.contains(count))
}

pub fn seed() -> Rule<u64> {
    integer(format!("a whole number from 0 to {}", u64::MAX))
}

/// A finite number, such as `0.25` or `1/3`, for which `holds`.
pub fn number(expected: &str, holds: fn(f64) -> bool) -> Rule<f64> {
    parsed(Kind::Number, expected, fraction, f64::to_string)
        .such_that(move |&number| number.is_finite() && holds(number))
}

pub fn fraction(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.trim().parse::<f64>().ok()? / below.trim().parse::<f64>().ok()?)
}

/// One of `names`, in any letter case. `find` gives the value that a name stands for.
pub fn named<T: PartialEq + 'static>(
    names: &[&'static str],
    find: impl Fn(&str) -> Option<T> + Clone + 'static,
) -> Rule<T> {
    let (known, shown, find_again) = (names.to_vec(), names.to_vec(), find.clone());
    let parse = move |text: &str| {
        known.iter().find(|name| name.eq_ignore_ascii_case(text)).and_then(|name| find(name))
    };
    let show = move |value: &T| {
        let name = shown.iter().find(|name| find_again(name).as_ref() == Some(value));
        name.copied().unwrap_or("another").into()
    };
    parsed(Kind::Choice, format!("one of {}", names.join(", ")), parse, show).with_choices(names)
}

/// One of these names, in any letter case, with the value that each stands for.
pub fn choice<T: Clone + PartialEq + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> Rule<T> {
    let names = choices.each_ref().map(|(name, _)| *name);
    named(&names, move |text| {
        choices.iter().find(|(name, _)| *name == text).map(|(_, value)| value.clone())
    })
}

/// A file's contents, or the object itself.
pub fn given<T: Send + Sync + 'static>(expected: &str) -> Rule<Given<T>> {
    Rule::new(Kind::Input, expected, read_given, show_given).called("FILE")
}

pub fn read_given<T: Send + Sync + 'static>(value: &Value) -> Reading<Given<T>> {
    match value {
        Value::Input(input) => Ok(Given::File(input.clone())),
        Value::Object(object) => Arc::clone(object).downcast().map(Given::Ready).or(Err(None)),
        _ => Err(None),
    }
}

pub fn show_given<T>(given: &Given<T>) -> String {
    given.file_name().unwrap_or_default()
}

/// An option of the reader, which knows its own spellings. `usual` are those that help lists.
pub fn spelled<T: FromStr<Err: Display> + Debug + 'static>(usual: &[&'static str]) -> Rule<T> {
    let kind = if usual.is_empty() { Kind::Text } else { Kind::Choice };
    Rule::new(kind, "text", read_from_str, |value: &T| format!("{value:?}")).with_choices(usual)
}
