//! The commands, one file each, with an `Args` and a `run`.

mod check;
mod cluster;
mod compare;
mod completions;
mod eval;
mod fit;
mod maxima;
mod pairs;
mod risk;
mod simulate;
mod study;

use crate::{Global, Result};

#[derive(Debug, clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one value in a run")]
pub enum Command {
    Fit(fit::Args),
    Eval(eval::Args),
    Simulate(simulate::Args),
    Check(check::Args),
    Compare(compare::Args),
    Pairs(pairs::Args),
    Cluster(cluster::Args),
    Risk(risk::Args),
    Maxima(maxima::Args),
    Study(study::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self, global: &Global) -> Result<()> {
        match self {
            Self::Fit(args) => fit::run(&args, global),
            Self::Eval(args) => eval::run(&args, global),
            Self::Simulate(args) => simulate::run(&args, global),
            Self::Check(args) => check::run(&args, global),
            Self::Compare(args) => compare::run(&args, global),
            Self::Pairs(args) => pairs::run(&args, global),
            Self::Cluster(args) => cluster::run(&args, global),
            Self::Risk(args) => risk::run(&args, global),
            Self::Maxima(args) => maxima::run(&args, global),
            Self::Study(args) => study::run(&args, global),
            Self::Completions(args) => completions::run(&args, global),
        }
    }
}
