//! The `pickands` program: arguments to a request, and its answer to files and the terminal.

mod arguments;
mod command_line;
mod completions;
mod deliver;
mod error;
mod examples;
mod flags;
mod inputs;
mod output;
mod program;
mod signals;
mod study;
mod threads;

use std::process::ExitCode;

use clap::ArgMatches;
use pickands_analysis::Command;

use error::Result;

fn main() -> ExitCode {
    match run(&program::program().get_matches()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format_args!("error: {error}"));
            error.exit_code()
        }
    }
}

fn run(matches: &ArgMatches) -> Result<()> {
    let (name, matches) = matches.subcommand().expect("clap requires a command");
    if name == completions::NAME {
        return completions::run(matches, program::program());
    }
    threads::start(matches.get_one::<u16>(flags::THREADS).map(|&count| count.into()))?;
    match name {
        study::NAME => study::run(matches),
        _ => deliver::run(&Command::named(name)?, matches),
    }
}
