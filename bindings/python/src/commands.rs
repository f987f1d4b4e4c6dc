//! The registry of commands, and a run of any of them.

use pickands_analysis::{COMMANDS, Command, Count, OptionInfo, Value};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::json;

use crate::answer::Answer;
use crate::errors::exception;
use crate::given::value_of;
use crate::job::{self, Manner};
use crate::keywords::{Keywords, function, keyword};

/// Every command with its options and products, as JSON.
#[pyfunction]
pub fn commands() -> String {
    let described = |command: &Command| {
        let products = command.about.products.iter();
        let products = products.map(|one| (one.name.into(), format!("{:?}", one.content).into()));
        json!({
            "name": command.about.name,
            "function": function(command.about.name),
            "options": command.options().iter().map(option).collect::<Vec<_>>(),
            "products": products.collect::<serde_json::Map<_, _>>(),
        })
    };
    serde_json::Value::from_iter(COMMANDS.iter().map(described)).to_string()
}

fn option(option: &OptionInfo) -> serde_json::Value {
    json!({
        "name": option.name,
        "keyword": keyword(option.name),
        "help": option.help.words(&Keywords),
        "kind": format!("{:?}", option.kind),
        "takes_several": option.count != Count::One,
        "choices": option.choices.iter().map(|choice| choice.name).collect::<Vec<_>>(),
        "default": option.default,
        "is_positional": option.is_positional,
        "is_required": option.is_required,
    })
}

pub fn values_of(options: &Bound<'_, PyDict>) -> PyResult<Vec<(String, Value)>> {
    options.iter().map(|(name, value)| Ok((name.extract()?, value_of(&value)?))).collect()
}

/// Runs the command of this name.
#[pyfunction]
pub fn run(command: String, options: &Bound<'_, PyDict>, manner: Manner<'_>) -> PyResult<Answer> {
    let values = values_of(options)?;
    job::run(options.py(), &manner, move |job| {
        pickands_analysis::run(&command, values, job).map(Answer::new).map_err(exception)
    })
}
