//! The `pickands` program.

use std::process::ExitCode;

fn main() -> ExitCode {
    pickands_cli::main(std::env::args_os().skip(1).collect()).into()
}
