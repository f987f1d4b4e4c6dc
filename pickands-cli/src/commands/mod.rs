//! The commands, one file each, with an `Args` and a `run`.

mod completions;
mod maxima;

use crate::{Global, Result};

#[derive(Debug, clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one value in a run")]
pub enum Command {
    Maxima(maxima::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, global: &Global) -> Result<()> {
        match self {
            Self::Maxima(args) => maxima::run(&args, global),
            Self::Completions(args) => completions::run(&args, global),
        }
    }
}
