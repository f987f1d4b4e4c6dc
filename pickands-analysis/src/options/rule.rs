//! How one option is read, checked and described.

use super::declare::{Declaration, Label};
use super::info::{Choice, Count, Kind, OptionInfo};
use super::value::{Setting, Value};
use crate::error::{Error, Result};
use crate::phrase::Phrase;

/// A value, or what is wrong with it: `None` where the rule's advice says enough.
pub type Reading<T> = std::result::Result<T, Option<String>>;
type Reader<T> = Box<dyn Fn(&Value) -> Reading<T>>;

/// How one value of an option is read, checked and shown.
pub struct Rule<T> {
    info: OptionInfo,
    /// What to give, such as `a number from 0 to 1`.
    expected: String,
    read: Reader<T>,
    holds: Box<dyn Fn(&T) -> bool>,
    show: Box<dyn Fn(&T) -> String>,
}

impl<T: 'static> Rule<T> {
    pub fn new(
        kind: Kind,
        expected: impl Into<String>,
        read: impl Fn(&Value) -> Reading<T> + 'static,
        show: impl Fn(&T) -> String + 'static,
    ) -> Self {
        let info = OptionInfo {
            name: "",
            help: Phrase(""),
            heading: None,
            kind,
            count: Count::One,
            choices: Vec::new(),
            default: None,
            value_name: None,
            short: None,
            is_positional: false,
            is_required: false,
            is_signed: false,
        };
        let (read, show) = (Box::new(read), Box::new(show));
        Self { info, expected: expected.into(), read, holds: Box::new(|_| true), show }
    }

    /// Takes only values for which `holds`.
    pub fn such_that(self, holds: impl Fn(&T) -> bool + 'static) -> Self {
        Self { holds: Box::new(holds), ..self }
    }

    /// Takes `auto` too.
    pub fn or_auto(self) -> Rule<Setting<T>> {
        let Self { info, expected, read, holds, show } = self;
        Rule {
            info: OptionInfo { kind: Kind::Text, ..info },
            expected: expected + ", or auto",
            read: Box::new(move |value| match value {
                Value::Text(text) if text.eq_ignore_ascii_case("auto") => Ok(Setting::Auto),
                _ => read(value).map(Setting::Fixed),
            }),
            holds: Box::new(move |setting| match setting {
                Setting::Auto => true,
                Setting::Fixed(value) => holds(value),
            }),
            show: Box::new(move |setting| match setting {
                Setting::Auto => "auto".into(),
                Setting::Fixed(value) => show(value),
            }),
        }
    }

    /// Takes an object of type `O` too.
    pub fn or_object<O: Clone + 'static>(self, wrap: fn(O) -> T) -> Self {
        let read = self.read;
        let either = move |value: &Value| match value {
            Value::Object(object) => object.downcast_ref().cloned().map(wrap).ok_or(None),
            _ => read(value),
        };
        Self { read: Box::new(either), ..self }
    }

    /// Gives the option another name than its field, where a released field has the name already.
    pub fn named(mut self, name: &'static str) -> Self {
        self.info.name = name;
        self
    }

    fn name(&self, field: &'static str) -> &'static str {
        if self.info.name.is_empty() { field } else { self.info.name }
    }

    /// Names the value in help.
    pub fn called(mut self, value_name: &'static str) -> Self {
        self.info.value_name = Some(value_name);
        self
    }

    /// Lists the option under another heading than its struct's.
    pub fn under(mut self, heading: &'static str) -> Self {
        self.info.heading = Some(Phrase(heading));
        self
    }

    pub fn short(mut self, letter: char) -> Self {
        self.info.short = Some(letter);
        self
    }

    pub fn positional(mut self) -> Self {
        self.info.is_positional = true;
        self
    }

    pub fn required(mut self) -> Self {
        self.info.is_required = true;
        self
    }

    /// Values may start with a minus sign.
    pub fn signed(mut self) -> Self {
        self.info.is_signed = true;
        self
    }

    /// Commas part values.
    pub fn list(mut self) -> Self {
        self.info.count = Count::List;
        self
    }

    pub fn with_choices(mut self, names: &[&'static str]) -> Self {
        self.info.choices = names.iter().map(|&name| Choice { name, help: None }).collect();
        self
    }

    /// Says what one of the choices means.
    pub fn meaning(mut self, name: &str, help: &'static str) -> Self {
        for choice in self.info.choices.iter_mut().filter(|choice| choice.name == name) {
            choice.help = Some(Phrase(help));
        }
        self
    }

    fn refuse(&self, option: &'static str, value: Option<String>, cause: Option<String>) -> Error {
        let advice = cause.unwrap_or_else(|| format!("give {}", self.expected));
        Error::BadValue { option, value, advice }
    }

    fn take(&self, option: &'static str, value: &Value) -> Result<T> {
        let read = (self.read)(value);
        read.and_then(|item| if (self.holds)(&item) { Ok(item) } else { Err(None) })
            .map_err(|cause| self.refuse(option, value.text(), cause))
    }

    /// The separate values in what was given to an option that takes several.
    fn parts(&self, value: &Value) -> Vec<Value> {
        let is_number = |item: &Value| matches!(item, Value::Integer(_) | Value::Number(_));
        let split = |value: &Value| match (value, self.info.count) {
            (Value::Text(text), Count::List) => text.split(',').map(Value::from).collect(),
            _ => vec![value.clone()],
        };
        match value {
            Value::List(items) if self.info.kind == Kind::Point && items.iter().any(is_number) => {
                vec![value.clone()]
            }
            Value::List(items) => items.iter().flat_map(split).collect(),
            _ => split(value),
        }
    }
}

/// A field that holds one value, at most one, or several.
pub trait Slot<T> {
    const TAKES_SEVERAL: bool = false;
    fn values(&self) -> &[T];
    fn fill(&mut self, values: Vec<T>);
}

impl<T> Slot<T> for T {
    fn values(&self) -> &[T] {
        std::slice::from_ref(self)
    }

    fn fill(&mut self, values: Vec<T>) {
        values.into_iter().for_each(|value| *self = value);
    }
}

impl<T> Slot<T> for Option<T> {
    fn values(&self) -> &[T] {
        self.as_slice()
    }

    fn fill(&mut self, mut values: Vec<T>) {
        *self = values.pop();
    }
}

impl<T> Slot<T> for Vec<T> {
    const TAKES_SEVERAL: bool = true;

    fn values(&self) -> &[T] {
        self
    }

    fn fill(&mut self, values: Vec<T>) {
        *self = values;
    }
}

impl<T: 'static, F: Slot<T>> Declaration<F> for Rule<T> {
    fn describe(self, label: Label, field: &F, all: &mut Vec<OptionInfo>) {
        let name = self.name(label.name);
        let shown: Vec<String> = field.values().iter().map(self.show).collect();
        let is_repeated = F::TAKES_SEVERAL && self.info.count == Count::One;
        all.push(OptionInfo {
            name,
            help: Phrase(label.help),
            heading: self.info.heading.or(label.heading.map(Phrase)),
            count: if is_repeated { Count::Repeated } else { self.info.count },
            default: (!shown.is_empty()).then(|| shown.join(",")),
            ..self.info
        });
    }

    fn assign(self, own: &'static str, field: &mut F, name: &str, value: &Value) -> Result<bool> {
        let own = self.name(own);
        if name == own {
            let parts = if F::TAKES_SEVERAL { self.parts(value) } else { vec![value.clone()] };
            field.fill(parts.iter().map(|part| self.take(own, part)).collect::<Result<_>>()?);
        }
        Ok(name == own)
    }

    fn check(self, own: &'static str, field: &F) -> Result<()> {
        match field.values().iter().find(|value| !(self.holds)(value)) {
            Some(value) => Err(self.refuse(self.name(own), Some((self.show)(value)), None)),
            None => Ok(()),
        }
    }
}
