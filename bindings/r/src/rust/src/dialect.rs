//! How messages name R's arguments and functions.

use pickands_analysis::Dialect;

#[derive(Default)]
pub struct Arguments {
    /// Options that the calling function has under another name, as `predict` has `newdata`.
    pub aliases: Vec<(String, String)>,
}

impl Arguments {
    fn name<'a>(&'a self, option: &'a str) -> &'a str {
        self.aliases.iter().find(|(own, _)| own == option).map_or(option, |(_, alias)| alias)
    }
}

impl Dialect for Arguments {
    fn option(&self, name: &str) -> String {
        format!("`{}`", self.name(name))
    }

    fn setting(&self, name: &str, value: &str) -> String {
        let is_placeholder = value.bytes().all(|byte| byte.is_ascii_uppercase());
        match is_placeholder || value.parse::<f64>().is_ok() {
            true => format!("`{} = {value}`", self.name(name)),
            false => format!("`{} = {value:?}`", self.name(name)),
        }
    }

    fn command(&self, name: &str) -> String {
        match name {
            "table" => "`pickands_read()`".into(),
            "eval" => "`predict()`".into(),
            "simulate" => "`simulate()`".into(),
            "solvers" | "study" => format!("the program's `pickands {name}`"),
            _ => format!("`pickands_{name}()`"),
        }
    }
}
