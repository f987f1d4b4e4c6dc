//! How Python spells options and commands.

use pickands_analysis::Dialect;

/// The names of options that Python keeps for itself.
const RESERVED: &[&str] = &["with", "from", "in", "as", "if", "for", "lambda", "class", "global"];

/// Options as keywords.
pub struct Keywords;

pub fn keyword(option: &str) -> String {
    if RESERVED.contains(&option) { format!("{option}_") } else { option.into() }
}

pub fn function(command: &str) -> &str {
    match command {
        "table" => "read_table",
        "eval" => "evaluate",
        _ => command,
    }
}

impl Dialect for Keywords {
    fn option(&self, name: &str) -> String {
        // What the program's flags write, the methods of a result do.
        match name {
            "json" => "`to_dict()`".into(),
            "output" => "`save()`".into(),
            "plot" | "report" | "export_problem" => format!("`{name}()`"),
            _ => format!("`{}`", keyword(name)),
        }
    }

    fn setting(&self, name: &str, value: &str) -> String {
        let is_placeholder = matches!(value, "FILE" | "NAME" | "COLUMN" | "N");
        match keyword(name) {
            name if is_placeholder => format!("`{name}=...`"),
            name if value.parse().is_ok_and(f64::is_finite) => format!("`{name}={value}`"),
            name => format!("`{name}={value:?}`"),
        }
    }

    fn command(&self, name: &str) -> String {
        format!("`pickands.{}()`", function(name))
    }
}
