//! The macro that declares options, and what it expands to.

use super::info::OptionInfo;
use super::value::Value;
use crate::error::Result;

/// Declares a struct of options. Each line is `name: Type = default => rule`, under the doc
/// comment that is also its help, a [`Phrase`](crate::Phrase). Without `= default` it is the type's own. The
/// rule comes from [`rules`](super::rules), or is [`group`] for another such struct. A `Type` of
/// `Option<T>` may be left out, and one of `Vec<T>` takes several values.
macro_rules! options {
    (
        $(#[doc = $about:literal])*
        pub struct $name:ident $(under $heading:path)? {$(
            $(#[doc = $help:literal])+
            $field:ident: $type:ty $(= $default:expr)? => $rule:expr,
        )*}
    ) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct $name {$(
            $(#[doc = $help])+
            pub $field: $type,
        )*}

        impl Default for $name {
            fn default() -> Self {
                Self {$($field: $crate::options::options!(@first $($default,)? Default::default()),)*}
            }
        }

        impl $crate::options::Group for $name {
            fn describe(&self, all: &mut Vec<$crate::options::OptionInfo>) {
                let heading = $crate::options::options!(@first $(Some($heading),)? None);
                $(
                    let (name, help) = (stringify!($field), concat!($($help),+));
                    let label = $crate::options::Label { name, help, heading };
                    $crate::options::Declaration::describe($rule, label, &self.$field, all);
                )*
            }

            fn assign(&mut self, name: &str, value: &$crate::options::Value) -> $crate::error::Result<bool> {
                use $crate::options::Declaration;
                $(if Declaration::assign($rule, stringify!($field), &mut self.$field, name, value)? {
                    return Ok(true);
                })*
                Ok(false)
            }

            fn check_each(&self) -> $crate::error::Result<()> {
                $($crate::options::Declaration::check($rule, stringify!($field), &self.$field)?;)*
                Ok(())
            }
        }
    };
    (@first $first:expr $(, $other:expr)?) => { $first };
}
pub(crate) use options;

/// What [`options!`] implements. It is public only so that a public trait can build on it.
pub trait Group {
    /// Lists the options, with their present values in place of defaults.
    fn describe(&self, all: &mut Vec<OptionInfo>);

    /// Sets the option called `name`, and says whether there is one.
    fn assign(&mut self, name: &str, value: &Value) -> Result<bool>;

    /// Puts each value to its own rule, since fields may have been set directly.
    fn check_each(&self) -> Result<()>;

    /// The options that differ from their defaults.
    fn changed(&self) -> Vec<&'static str>
    where
        Self: Default,
    {
        let (mut present, mut usual) = (Vec::new(), Vec::new());
        self.describe(&mut present);
        Self::default().describe(&mut usual);
        let pairs = present.into_iter().zip(usual);
        pairs.filter(|(present, usual)| present != usual).map(|(option, _)| option.name).collect()
    }
}

pub struct Label {
    pub name: &'static str,
    pub help: &'static str,
    pub heading: Option<&'static str>,
}

/// What stands after `=>` for a field of type `F`.
pub trait Declaration<F> {
    fn describe(self, label: Label, field: &F, all: &mut Vec<OptionInfo>);
    fn assign(self, own: &'static str, field: &mut F, name: &str, value: &Value) -> Result<bool>;
    fn check(self, own: &'static str, field: &F) -> Result<()>;
}

pub struct Shared {
    is_optional: bool,
    left_out: Option<&'static str>,
}

/// The field is a struct of options that several commands share.
pub fn group() -> Shared {
    Shared { is_optional: false, left_out: None }
}

impl Shared {
    /// This command can do without what the group requires.
    pub fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// This command does not have one of the group's options.
    pub fn without(self, option: &'static str) -> Self {
        Self { left_out: Some(option), ..self }
    }
}

impl<F: Group> Declaration<F> for Shared {
    fn describe(self, _: Label, field: &F, all: &mut Vec<OptionInfo>) {
        let mut own = Vec::new();
        field.describe(&mut own);
        own.iter_mut().for_each(|option| option.is_required &= !self.is_optional);
        all.extend(own.into_iter().filter(|option| Some(option.name) != self.left_out));
    }

    fn assign(self, _: &'static str, field: &mut F, name: &str, value: &Value) -> Result<bool> {
        Ok(Some(name) != self.left_out && field.assign(name, value)?)
    }

    fn check(self, _: &'static str, field: &F) -> Result<()> {
        field.check_each()
    }
}
