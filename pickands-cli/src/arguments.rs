//! From a request's options to flags, and from what was typed back to the request.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::builder::{
    PossibleValue, Resettable, Str, StringValueParser, StyledStr, TypedValueParser,
};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use pickands_analysis::{Count, Kind, OptionInfo, Product, Value};

use crate::error::{Error, Result};
use crate::flags::{Flags, SEED, long};
use crate::inputs;

/// The flags of a command's own options. The seed is a flag of the whole program.
pub fn flags(options: &[OptionInfo]) -> impl Iterator<Item = Arg> {
    options.iter().filter(|option| option.name != SEED).map(flag)
}

pub fn flag(option: &OptionInfo) -> Arg {
    let mut help = option.help.words(&Flags);
    if option.kind == Kind::Input {
        help += " (- is standard input)";
    }
    let flag = Arg::new(option.name).help(help).required(option.is_required);
    let flag = match option.is_positional {
        true => flag,
        false => flag.long(long(option.name)).short(option.short).help_heading(Resettable::from(
            option.heading.map(|heading| Str::from(heading.words(&Flags))),
        )),
    };
    if option.kind == Kind::Switch {
        return flag.action(ArgAction::SetTrue);
    }
    let flag = flag
        .action(if option.count == Count::One { ArgAction::Set } else { ArgAction::Append })
        .value_name(option.value_name.map_or_else(|| option.name.to_uppercase(), Into::into))
        .default_values(&option.default)
        .allow_negative_numbers(option.kind != Kind::Input)
        .allow_hyphen_values(option.is_signed);
    match option.kind {
        Kind::Input | Kind::Model => flag.value_parser(value_parser!(PathBuf)),
        _ => flag.value_parser(Suggesting::choices_of(option)),
    }
}

/// The flag that asks for a file.
pub fn product(product: &Product) -> Arg {
    Arg::new(product.name)
        .long(long(product.name))
        .short((product.name == "output").then_some('o'))
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help(product.help.words(&Flags))
}

/// Lists choices for help and completions, and leaves it to the request to judge the value.
#[derive(Clone)]
struct Suggesting(Vec<PossibleValue>);

impl Suggesting {
    fn choices_of(option: &OptionInfo) -> Self {
        let choices = option.choices.iter().map(|choice| {
            PossibleValue::new(choice.name)
                .help(Resettable::from(choice.help.map(|help| StyledStr::from(help.words(&Flags)))))
        });
        Self(choices.collect())
    }
}

impl TypedValueParser for Suggesting {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&Arg>,
        value: &OsStr,
    ) -> clap::error::Result<String> {
        StringValueParser::new().parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        (!self.0.is_empty()).then(|| Box::new(self.0.iter().cloned()) as _)
    }
}

/// Gives `set` each of `options` that was typed, and returns the files that they will read.
pub fn apply(
    options: &[OptionInfo],
    matches: &ArgMatches,
    mut set: impl FnMut(&str, Value) -> pickands_analysis::Result<()>,
) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for option in options {
        if matches.value_source(option.name) != Some(ValueSource::CommandLine) {
            continue;
        }
        let value = |typed: &OsStr| match option.kind {
            Kind::Switch => Value::Bool(true),
            kind if names_a_file(kind, typed.as_ref()) => {
                paths.push(PathBuf::from(typed));
                inputs::at(typed.as_ref()).into()
            }
            _ => typed.to_string_lossy().into_owned().into(),
        };
        let mut values: Vec<Value> =
            matches.get_raw(option.name).into_iter().flatten().map(value).collect();
        let only = values.pop_if(|_| option.count == Count::One);
        set(option.name, only.unwrap_or(Value::List(values)))?;
    }
    if paths.iter().filter(|path| inputs::is_standard(path)).count() > 1 {
        return Err(Error::input("only one input can be - (standard input); give a file's name"));
    }
    Ok(paths)
}

fn names_a_file(kind: Kind, typed: &Path) -> bool {
    let is_json = typed.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    kind == Kind::Input || (kind == Kind::Model && is_json)
}
