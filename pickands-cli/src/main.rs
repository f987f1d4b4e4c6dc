//! The `pickands` program.

mod answer;
mod arguments;
mod commands;
mod error;
mod explain;
mod figure;
mod output;
mod report;
mod table;

use std::process::ExitCode;

use clap::{Args, Parser};

use commands::Command;
use error::{Error, Result};

const MAX_THREADS: i64 = 1024;

const EXAMPLE: &str = "\
Example:
  pickands maxima daily.csv --block year --output annual.csv
  pickands fit annual.csv --report fit.html

Exit status: 0 when done, 2 for bad arguments or input, 1 for anything else.";

/// Estimate how extremes depend on each other
#[derive(Debug, Parser)]
#[command(name = "pickands", version, after_help = EXAMPLE)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

/// The options of every command.
#[derive(Debug, Clone, Args)]
#[command(next_help_heading = "Every command")]
struct Global {
    /// Print one JSON object instead of text
    #[arg(long, global = true)]
    json: bool,
    /// The seed of everything random
    #[arg(long, global = true, value_name = "N", default_value_t = pickands::DEFAULT_SEED)]
    seed: u64,
    /// The number of threads, which does not change results [default: one a core]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
}

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::note(format_args!("error: {error}"));
            error.exit_code()
        }
    }
}

fn run(cli: Cli) -> Result<()> {
    if let Some(threads) = cli.global.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(
            |error| {
                Error::failure(format!("cannot start {threads} threads ({error}); lower --threads"))
            },
        )?;
    }
    cli.command.run(&cli.global)
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_help_has_an_example() {
        fn check(command: &clap::Command) {
            let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(text.starts_with("Example"), "{} has no example", command.get_name());
            command.get_subcommands().for_each(check);
        }
        check(&super::Cli::command());
        super::Cli::command().debug_assert();
    }
}
