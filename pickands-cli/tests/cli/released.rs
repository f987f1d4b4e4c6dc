//! Every flag, JSON key and diagnostic code of each release still exists. The files in
//! `tests/released` were taken from those programs, and are frozen.

use std::fs;

use serde_json::Value;

use crate::diagnostics::codes;
use crate::support::{examples, pipe, repository};

/// A file of each of these releases, one after another.
fn frozen(releases: &[&str], name: &str) -> String {
    let read = |release| {
        fs::read_to_string(repository(&format!("pickands-cli/tests/released/{release}/{name}")))
    };
    let texts = releases.iter().map(|release| read(release).unwrap().trim_end().to_owned());
    texts.collect::<Vec<_>>().join("\n\n")
}

const RELEASES: [&str; 2] = ["0.1.0", "0.2.0"];

/// Release 0.1.0 had no codes. Each code that exists has a case that raises it.
#[test]
fn every_diagnostic_code_still_exists() {
    let (released, current) = (frozen(&RELEASES[1..], "codes.txt"), codes());
    let lost = released.split_whitespace().filter(|&code| !current.contains(code));
    assert_eq!(lost.collect::<Vec<_>>(), [""; 0]);
}

/// Each line is a command, then its flags, some with the values that they listed.
#[test]
fn every_flag_and_choice_is_still_offered() {
    for line in frozen(&RELEASES, "flags.txt").lines().filter(|line| !line.is_empty()) {
        let (command, flags) = line.split_once(": ").unwrap();
        let help = pipe(&format!("{command} -h"), "");
        for flag in flags.split(' ') {
            let (flag, choices) = flag.split_once('=').unwrap_or((flag, ""));
            let defines = |line: &&str| {
                let names = line.split([' ', ',']).filter(|word| !word.is_empty());
                names.take_while(|word| word.starts_with('-')).any(|name| name == flag)
            };
            let entry =
                help.ok().lines().find(defines).unwrap_or_else(|| panic!("{command} lost {flag}"));
            let listed = entry.split_once("[possible values: ").map_or("", |(_, listed)| listed);
            for choice in choices.split_terminator('|') {
                let is_listed = listed.split([' ', ',', ']']).any(|listed| listed == choice);
                assert!(is_listed, "{command} lost {flag} {choice}");
            }
        }
    }
}

#[test]
fn spellings_that_help_does_not_list_still_work() {
    let scratch = examples();
    scratch.write("dated.csv", "date;a\n01/02/2020;1,5\n01/03/2020;-9\n");
    let dated = "maxima dated.csv --min-coverage 0";
    let fit = "fit maxima.csv --no-check --band none --columns upper";
    for (spelled, usual) in [
        (
            format!(
                "{dated} --block MONTH --date-order day-first --decimal , --delimiter ; --missing -9 --months feb --months 3"
            ),
            format!(
                "{dated} --block month --date-order dmy --decimal comma --delimiter semicolon --missing=-9 --months 2,3"
            ),
        ),
        (
            format!(
                "--json --seed 7 {fit} --columns lower --pilot POWER --exponent 1/4 --ties Random --degree AUTO --at 1/4,3/4"
            ),
            format!(
                "{fit},lower --pilot power --exponent 0.25 --ties random --degree auto --at 1,3 --seed 7 --json"
            ),
        ),
        (
            "risk --model independence --margins Gumbel --threshold -1,2 --threshold 3".into(),
            "risk --model independence --margins gumbel --threshold=-1,2,3".into(),
        ),
        (
            "eval --model logistic:alpha=0.5 --dim 2 --seed 5 --threads 1".into(),
            "eval --model logistic:alpha=0.5 --dim 2".into(),
        ),
    ] {
        assert_eq!(scratch.run(&spelled).ok(), scratch.run(&usual).ok());
    }
}

/// The values at a path such as `pairs[].columns[]`.
fn at<'a>(value: &'a Value, path: &str) -> Vec<&'a Value> {
    let path = path.trim_start_matches('.');
    if path.is_empty() {
        return vec![value];
    }
    if let Some(rest) = path.strip_prefix("[]") {
        return value.as_array().into_iter().flatten().flat_map(|item| at(item, rest)).collect();
    }
    let (key, rest) = path.split_at(path.find(['.', '[']).unwrap_or(path.len()));
    value.get(key).map_or(Vec::new(), |value| at(value, rest))
}

/// Each paragraph is a command, then the path and type of everything that it printed.
#[test]
fn every_json_key_is_still_printed_with_its_type() {
    let scratch = examples();
    scratch.write(
        "gaps.csv",
        "year,a,b,c\n2001,4,5,NA\n2002,2,1,NA\n2003,3,3,NA\n2004,9,8,2\n2005,6,NA,7\n2006,5,NA,1\n2007,NA,NA,NA\n",
    );
    scratch.write(
        "grid.toml",
        "models = ['logistic:alpha=0.5']\ndimensions = [2]\nsizes = [30]\npilots = ['madogram']\nresamples = 20\nreplicates = 2\n",
    );
    for (name, source) in [
        ("grid.nc", "published/netcdf4-grid/grid.nc"),
        ("lower.json", "saved/version-2-lower.json"),
    ] {
        fs::copy(repository(&format!("pickands-cli/tests/{source}")), scratch.path(name)).unwrap();
    }
    for paragraph in frozen(&RELEASES, "keys.txt").split("\n\n") {
        let (arguments, keys) = paragraph.split_once('\n').unwrap();
        let run = scratch.run(&format!("{arguments} --json"));
        let answer = run.json();
        assert!(!run.has("no-such-code"), "every answer has diagnostics, which its warnings match");
        for (path, kind) in keys.lines().map(|line| line.trim().split_once('=').unwrap()) {
            let has_kind: fn(&Value) -> bool = match kind {
                "number" => Value::is_number,
                "text" => Value::is_string,
                "bool" => Value::is_boolean,
                "list" => Value::is_array,
                _ => |_| true,
            };
            assert!(
                at(&answer, path).into_iter().any(has_kind),
                "{arguments} lost {path}, a {kind}"
            );
        }
    }
}
