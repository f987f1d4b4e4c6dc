//! `pickands completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{Cli, Global, Result, output};

const EXAMPLE: &str = "\
Example:
  pickands completions bash > ~/.local/share/bash-completion/completions/pickands";

/// Print a script that completes commands and options in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLE)]
pub struct Args {
    /// The shell that will run the script
    shell: Shell,
}

pub fn run(args: &Args, global: &Global) -> Result<()> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "pickands", &mut script);
    let script = String::from_utf8_lossy(&script);
    if global.json {
        output::print_json(&serde_json::json!({"shell": args.shell.to_string(), "script": script}))
    } else {
        output::print(script)
    }
}
