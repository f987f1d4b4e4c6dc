//! `pickands study`, whose shards are files that can be resumed and merged.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use pickands_analysis::commands::study::{StudyAnswer, StudyRequest};
use pickands_analysis::pickands::study::merge;
use pickands_analysis::{Answer, OptionInfo, Request};

use crate::error::{Error, Result};
use crate::flags::{Flags, JSON};
use crate::output::{self, Bar, Files, Target};
use crate::{arguments, examples};

pub const NAME: &str = StudyRequest::ABOUT.name;
/// The option whose choices the program spells as commands.
const MEASURE: &str = "measure";
const MERGE: &str = "merge";

/// The measures, and the other options.
fn options() -> (Vec<OptionInfo>, Vec<OptionInfo>) {
    StudyRequest::options().into_iter().partition(|option| option.name == MEASURE)
}

pub fn with_actions(study: clap::Command) -> clap::Command {
    let (measure, options) = options();
    let shard = Arg::new("shard")
        .long("shard")
        .value_name("I/N")
        .value_parser(parse_shard)
        .conflicts_with("csv")
        .help(
            "Run only shard I of N, counted from 1, into the part that --output names [default \
             part: study-I-of-N.part]. The same command resumes an interrupted part",
        );
    let measures = measure.iter().flat_map(|option| &option.choices).map(|choice| {
        action(choice.name)
            .about(choice.help.map(|help| help.words(&Flags)).unwrap_or_default())
            .args(arguments::flags(&options))
            .arg(&shard)
    });
    let parts = Arg::new("parts")
        .value_name("PART")
        .required(true)
        .action(ArgAction::Append)
        .value_parser(value_parser!(PathBuf))
        .help("Every part of one study, in any order");
    study
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(measures)
        .subcommand(action(MERGE).about("Join the parts that --shard wrote").arg(parts))
}

fn action(name: &'static str) -> clap::Command {
    let csv =
        Arg::new("csv").long("csv").action(ArgAction::SetTrue).help("Print CSV instead of text");
    let output = Arg::new("output")
        .long("output")
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help(
            "Also save the cells: as JSON with --json or a name ending in .json, otherwise as CSV",
        );
    clap::Command::new(name).after_help(examples::of(name)).args([csv, output])
}

fn parse_shard(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(shard, shards)| shard.parse().ok().zip(shards.parse().ok()));
    numbers
        .filter(|(shard, shards)| (1..=*shards).contains(shard))
        .ok_or("expected I/N with I from 1 to N, such as 2/10")
}

pub fn run(matches: &ArgMatches) -> Result<()> {
    let (action, matches) = matches.subcommand().expect("clap requires an action");
    let format = Format {
        json: matches.get_flag(JSON),
        csv: matches.get_flag("csv"),
        output: matches.get_one::<PathBuf>("output").map(PathBuf::as_path),
    };
    if action == MERGE {
        let parts: Vec<PathBuf> =
            matches.get_many("parts").into_iter().flatten().cloned().collect();
        let target = format.target(&parts)?;
        return format.show(&merge(&parts)?.into(), target);
    }
    let mut request = StudyRequest::default();
    request.set(MEASURE, action)?;
    let inputs = arguments::apply(&options().1, matches, |name, value| request.set(name, value))?;
    match matches.get_one("shard") {
        Some(&shard) => run_shard(&request, shard, &format),
        None => {
            let target = format.target(&inputs)?;
            let answer = request.run(&Bar::new())?;
            format.show(&answer, target)
        }
    }
}

fn run_shard(
    request: &StudyRequest,
    (shard, shards): (usize, usize),
    format: &Format,
) -> Result<()> {
    let usual = PathBuf::from(format!("study-{shard}-of-{shards}.part"));
    let part = format.output.unwrap_or(&usual);
    if part == Path::new("-") {
        return Err(Error::input(
            "with --shard, --output must name a file, so that the part can be resumed",
        ));
    }
    request.study()?.run_shard(shard, shards, part, &Bar::new())?;
    if format.json {
        let part = part.to_string_lossy();
        return output::print_object(
            serde_json::json!({ "shard": shard, "shards": shards, "part": part }),
        );
    }
    output::print(format_args!("Shard {shard} of {shards} is complete in {}.", part.display()))
}

struct Format<'a> {
    json: bool,
    csv: bool,
    output: Option<&'a Path>,
}

impl Format<'_> {
    fn target(&self, inputs: &[PathBuf]) -> Result<Option<Target>> {
        if self.csv && self.json {
            return Err(Error::input("choose one of --csv and --json"));
        }
        Files::reading(inputs).output("output", self.output)
    }

    fn show(&self, answer: &StudyAnswer, target: Option<Target>) -> Result<()> {
        output::warn(answer.diagnostics());
        if let Some(target) = target {
            let ending = self.output.and_then(Path::extension);
            let ends_in = |suffix| ending.is_some_and(|own| own.eq_ignore_ascii_case(suffix));
            let as_json = ends_in("json") || (self.json && !ends_in("csv"));
            target.write(|out| {
                if as_json { answer.write_json(out, &Flags) } else { answer.write_csv(out) }
            })?;
            if target.is_stdout() {
                return Ok(());
            }
        }
        match (self.json, self.csv) {
            (true, _) => output::stream(|out| answer.write_json(out, &Flags)),
            (_, true) => output::stream(|out| answer.write_csv(out)),
            _ => output::print(answer.words(&Flags)),
        }
    }
}
