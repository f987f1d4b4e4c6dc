//! The crate's words name options only through a dialect.

use std::fs;
use std::path::Path;

use pickands_analysis::{COMMANDS, Command, Dialect, run};

use crate::support::sample;

/// Keywords, of options and commands that exist.
struct Strict;

impl Dialect for Strict {
    fn option(&self, name: &str) -> String {
        let has_it = |command: &Command| {
            command.options().iter().any(|option| option.name == name)
                || command.about.products.iter().any(|product| product.name == name)
        };
        assert!(name == "json" || COMMANDS.iter().any(has_it), "there is no option {name}");
        format!("{name}=")
    }

    fn setting(&self, name: &str, value: &str) -> String {
        self.option(name) + value
    }

    fn command(&self, name: &str) -> String {
        format!("{}()", Command::named(name).unwrap().about.name)
    }
}

#[test]
fn help_names_only_what_exists() {
    for command in COMMANDS {
        let of_options = command.options().into_iter().flat_map(|option| {
            let of_choices = option.choices.into_iter().filter_map(|choice| choice.help);
            of_choices.chain(option.heading).chain([option.help])
        });
        let of_products = command.about.products.iter().map(|product| product.help);
        for phrase in of_options.chain(of_products).chain([command.about.summary]) {
            assert!(!phrase.words(&Strict).is_empty());
        }
    }
}

#[test]
fn errors_and_diagnostics_speak_the_dialect() {
    let table = || ("table", sample().1.into());
    let error = run("maxima", [table(), ("block", 5.into()), ("year_start", 10.into())], &());
    assert_eq!(error.unwrap_err().message(&Strict), "year_start= needs block=year");
    let answer = run("check", [table(), ("replicates", 5.into())], &()).unwrap();
    assert_eq!(
        answer.diagnostics()[0].message(&Strict),
        "the test cannot fail with replicates= below 19"
    );
}

#[test]
fn the_source_holds_no_flag_and_touches_no_file_or_stream() {
    fn check(path: &Path) {
        if path.is_dir() {
            fs::read_dir(path).unwrap().for_each(|entry| check(&entry.unwrap().path()));
        } else if path.extension().is_some_and(|end| end == "rs") {
            let source = fs::read_to_string(path).unwrap();
            let has_flag =
                source.split("--").skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
            let reaches_out = ["std::fs", "std::env", "println!", "stdout()"]
                .iter()
                .any(|it| source.contains(it));
            assert!(!has_flag && !reaches_out, "{}", path.display());
        }
    }
    check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
}
