//! `pickands completions`

use clap::{Arg, ArgMatches, value_parser};
use clap_complete::Shell;

use crate::error::Result;
use crate::flags::JSON;
use crate::{examples, output};

pub const NAME: &str = "completions";

pub fn command() -> clap::Command {
    let shell =
        Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell));
    clap::Command::new(NAME)
        .about("Print a script that completes commands and options in a shell")
        .after_help(examples::of(NAME))
        .arg(shell.help("The shell that will run the script"))
}

pub fn run(matches: &ArgMatches, mut program: clap::Command) -> Result<()> {
    let shell = *matches.get_one::<Shell>("shell").expect("clap requires a shell");
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "pickands", &mut script);
    let script = String::from_utf8_lossy(&script);
    if matches.get_flag(JSON) {
        output::print_object(serde_json::json!({"shell": shell.to_string(), "script": script}))
    } else {
        output::print(script)
    }
}
