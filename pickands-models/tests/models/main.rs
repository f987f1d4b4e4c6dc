//! The public behaviour of the models, a module a topic.

mod brown_resnick;
mod densities;
mod descriptions;
mod many_variables;
mod properties;
mod reference;
mod samplers;
mod streams;

use pickands_models::{Model, ModelSpec};

fn model(short_form: &str) -> Model {
    let built = short_form.parse::<ModelSpec>().and_then(|spec| spec.build(None));
    built.unwrap_or_else(|error| panic!("{short_form}: {error}"))
}
