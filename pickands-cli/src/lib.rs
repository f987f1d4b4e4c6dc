//! The `pickands` program: arguments to a request, and its answer to files and the terminal.
//!
//! This library exists so that the Python package can hold the program. It has no stable interface.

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
mod streaming;
mod study;
mod threads;

use std::ffi::OsString;

use clap::ArgMatches;
use pickands_analysis::Command;

use error::Result;

/// Runs the program on the arguments after its name, and gives its exit status. It takes over the
/// process's signals and threads, and may exit, so call it once and then exit.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>) -> u8 {
    let call = command_line::command_line(arguments.iter().cloned());
    let matches =
        program::program().get_matches_from(["pickands".into()].into_iter().chain(arguments));
    match run(&matches, &call) {
        Ok(()) => 0,
        Err(error) => {
            output::note(format_args!("error: {error}"));
            error.exit_status()
        }
    }
}

fn run(matches: &ArgMatches, call: &str) -> Result<()> {
    let (name, matches) = matches.subcommand().expect("clap requires a command");
    if name == completions::NAME {
        return completions::run(matches, program::program());
    }
    threads::start(matches.get_one::<u16>(flags::THREADS).map(|&count| count.into()))?;
    match name {
        study::NAME => study::run(matches),
        _ => deliver::run(&Command::named(name)?, matches, call),
    }
}
