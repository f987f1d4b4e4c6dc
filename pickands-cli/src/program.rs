//! Every command and option, as clap takes them.

use clap::{Arg, ArgAction, value_parser};
use pickands_analysis::{COMMANDS, Command};

use crate::flags::{Flags, JSON, SEED, THREADS};
use crate::threads::MAX_THREADS;
use crate::{arguments, completions, examples, study};

pub fn program() -> clap::Command {
    clap::Command::new("pickands")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Estimate how extremes depend on each other")
        .after_help(examples::PROGRAM)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(COMMANDS.iter().map(subcommand))
        .subcommand(completions::command())
        .args(globals().map(|flag| flag.global(true).help_heading("Every command")))
}

fn subcommand(command: &Command) -> clap::Command {
    let about = command.about;
    let bare = clap::Command::new(about.name)
        .about(about.summary.words(&Flags))
        .after_help(examples::of(about.name));
    match about.name {
        study::NAME => study::with_actions(bare),
        _ => bare
            .args(arguments::flags(&command.options()))
            .args(about.products.iter().map(arguments::product)),
    }
}

fn globals() -> impl Iterator<Item = Arg> {
    let json = Arg::new(JSON).long(JSON).action(ArgAction::SetTrue);
    let seed = COMMANDS.iter().flat_map(Command::options).find(|option| option.name == SEED);
    let threads = Arg::new(THREADS)
        .long(THREADS)
        .value_name("N")
        .value_parser(value_parser!(u16).range(1..=i64::from(MAX_THREADS)))
        .help("The number of threads, which does not change results [default: one a core]");
    let seed = seed.map(|seed| arguments::flag(&seed).value_parser(value_parser!(u64)));
    [Some(json.help("Print one JSON object instead of text")), seed, Some(threads)]
        .into_iter()
        .flatten()
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_help_has_an_example() {
        fn check(command: &clap::Command) {
            let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(text.starts_with("Example"), "{} has no example", command.get_name());
            command.get_subcommands().for_each(check);
        }
        check(&super::program());
        super::program().debug_assert();
    }
}
