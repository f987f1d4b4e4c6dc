//! Every diagnostic has a line in the manual, a run that raises it, and a like run that does not.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::json;

use crate::containers::zip;
use crate::support::{self, Scratch, examples, json_file, repository, reshaped};
use crate::workbooks::workbook;

/// A code, then arguments that raise it, and arguments that do not.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str)] = &[
    ("damaged-text", "maxima damaged.csv --block 1", "maxima accents.csv --block 1"),
    ("encoding-guessed", "maxima latin.csv --block 1", "maxima latin.csv --block 1 --encoding latin1"),
    ("sheet-chosen", "maxima two.xlsx --block 1", "maxima two.xlsx --block 1 --sheet 1"),
    ("header-guessed", "maxima bare.csv --block 1", "maxima accents.csv --block 1"),
    ("rows-left-out", "maxima total.csv --block 1", "maxima maxima.csv --block 1"),
    ("decimal-guessed", "maxima marks.csv --block 1", "maxima marks.csv --block 1 --decimal comma"),
    ("column-left-out", "maxima years.csv --block 1", "maxima years.csv --block 1 --columns q,a"),
    ("doubtful-column", "maxima unnamed.csv --block 1", "maxima accents.csv --block 1"),
    ("missing-code", "maxima coded.csv --block 1", "maxima coded.csv --block 1 --missing -999"),
    ("dates-guessed", "maxima short-years.csv --min-coverage 0", "maxima daily.csv"),
    ("raw-series", "pairs winters.csv --pilot madogram", "pairs daily.csv"),
    ("files-left-out", "table notes.zip", "table notes.zip --sheet a.csv"),
    ("declared-code", "table declared.csv", "table declared.csv --columns b"),
    ("censored-values", "table censored.csv", "table censored.csv --columns b"),
    ("stacked-series", "table long.csv --columns a,b", "table long.csv --value a"),
    ("rows-joined", "table part1.csv part2.csv", "table part1.csv short-years.csv"),
    ("dates-unread", "table undated.csv", "table twice.csv"),
    ("degrees-assumed", "pairs six.csv --stations xy.csv", "pairs six.csv --stations xy.csv --planar"),
    ("own-schedule", "maxima alternate.csv --block month", "maxima winters.csv"),
    ("off-season", "maxima winters.csv", "maxima daily.csv"),
    ("split-season", "maxima winters.csv", "maxima winters.csv --year-start 7"),
    ("repeated-labels", "maxima twice.csv --min-coverage 0", "maxima winters.csv"),
    ("blocks-dropped", "maxima six.csv --block 4", "maxima six.csv --block 3"),
    ("maxima-missing", "maxima gaps.csv --block 3", "maxima six.csv --block 3"),
    ("short-record", "fit six.csv", "fit maxima.csv --no-check"),
    ("few-rows", "fit gaps.csv --columns a,c", "fit six.csv"),
    ("many-dropped", "fit gaps.csv --columns a,b", "fit six.csv"),
    ("heavy-ties", "fit tied.csv", "fit six.csv"),
    ("margins-mismatch", "fit bounded.csv --no-check --margins gumbel", "fit maxima.csv --no-check --margins gumbel"),
    ("gev-by-moments", "fit bounded.csv --no-check --margins gev", "fit maxima.csv --no-check --margins gev"),
    ("negative-dependence", "pairs opposed.csv", "pairs maxima.csv"),
    ("not-max-stable", "check halves.csv", "check maxima.csv"),
    ("check-skipped", "fit dry.csv --sieve none --band none --pilot madogram", "fit six.csv"),
    ("inadequate-sieve", "fit strong.csv --degree 2", "fit strong.csv --no-check"),
    ("few-replicates", "check six.csv --replicates 18", "check six.csv --replicates 19"),
    ("failed-replicates", "fit tied.csv --band pointwise --replicates 60", "fit tied.csv"),
    ("rough-pairs", "pairs six.csv", "pairs maxima.csv"),
    ("unmeasured-pairs", "cluster gaps.csv --clusters 2", "cluster six.csv --clusters 1"),
    ("no-estimate", "pairs gaps.csv", "pairs gaps.csv --columns a,b"),
    ("model-skipped", "compare network.csv --families logistic,extremal-t --sieve none --no-check --folds 2", "compare six.csv --folds 2"),
    ("not-converged", "compare strong.csv --sieve none --no-check --folds 2 --pilot madogram", "compare maxima.csv --families logistic --no-check --folds 2"),
    ("parameter-at-edge", "compare opposed.csv --method likelihood --families logistic --no-check", "compare maxima.csv --method likelihood --families logistic --no-check"),
    ("poor-fit", "compare lopsided.csv --families logistic --no-check --test-fit --replicates 19", "compare lopsided.csv --families logistic --no-check"),
    ("rough-integration", "eval --model husler-reiss:lambda=1 --dim 7", "eval --model husler-reiss:lambda=1 --dim 3"),
    ("moved-to-mixture", "simulate --fit bernstein.json -n 1", "simulate --fit spectral.json -n 1"),
    ("rough-simulation", "risk --model independence --dim 13 --return-period 10 --draws 100", "risk --model independence --dim 12 --return-period 10"),
    ("rough-integration", "risk --model husler-reiss:lambda=1 --dim 7 --return-period 10", "risk --model husler-reiss:lambda=1 --dim 3 --return-period 10"),
    ("lost-digits", "risk --model husler-reiss:lambda=14 --dim 3 --return-period 1e60", "risk --model husler-reiss:lambda=1 --dim 3 --return-period 10"),
    ("solver-limits-sieve", "fit maxima.csv --no-check --solver nnls", "fit maxima.csv --no-check --solver nnls --sieve spectral"),
    ("beyond-data", "risk maxima.csv --no-check --return-period 17", "risk maxima.csv --no-check --return-period 16"),
    ("back-test-fails", "risk longer.csv --return-period 10 --pilot madogram --replicates 0", "risk longer.csv --return-period 10"),
    ("focus-below-level", "risk maxima.csv --no-check --return-period 16 --focus 4", "risk maxima.csv --no-check --return-period 16 --focus 5"),
    ("level-past-end", "risk bounded.csv --no-check --threshold 45", "risk bounded.csv --no-check --threshold 36"),
    ("trend", "pairs rising.csv", "pairs rising.csv --detrend"),
    ("step-change", "pairs stepping.csv", "pairs rising.csv --detrend"),
    ("serial-dependence", "pairs sticky.csv", "pairs daily.csv"),
    ("repeated-labels", "pairs doubled.csv", "pairs rising.csv"),
    ("uncertain-rate", "risk wet.csv --return-period 9", "risk wet.csv --return-period 9 --rows-per-year 180"),
    ("uneven-months", "risk summers.csv --return-period 9", "risk summers.csv --return-period 9 --months 6,7"),
    ("little-overlap", "fit apart.csv --no-check --gaps impute", "fit apart.csv --no-check"),
    ("saved-warning", "eval --fit bernstein.json", "eval --fit unwarned.json"),
];

/// No option makes a solver miss by so little. The tests of `pickands-analysis` raise it.
const WITHOUT_A_CASE: [&str; 1] = ["reduced-accuracy"];

fn inputs() -> Scratch {
    let scratch = examples();
    let files: &[(&str, &[u8])] = &[
        ("accents.csv", "été,où\n5,2\n".as_bytes()),
        ("damaged.csv", &["été,où,id\n5,2,".as_bytes(), b"\xeb\n"].concat()),
        ("latin.csv", b"d\xe9bit,b\n5,2\n"),
        ("two.xlsx", &workbook(&[("first", "a|b\n5|2"), ("second", "a|b\n7|3")])),
        ("bare.csv", b"1.5,2\n3,4\n"),
        ("total.csv", b"a,b\n5,2\n3,4\n7,1\nSource: simulated\n"),
        ("marks.csv", b"a;b\n1,234;2,500\n3,100;4,750\n"),
        ("years.csv", b"q,a\n1991,5\n1992,2\n1993,7\n1994,1\n1995,3\n"),
        ("unnamed.csv", b"a,,b\n5,1.5,2\n3,0.5,4\n"),
        ("coded.csv", b"a,b\n5,2\n-999,4\n7,1\n"),
        ("short-years.csv", b"date,a\n25/01/99,5\n26/01/99,2\n27/01/99,4\n"),
        ("twice.csv", b"date,a\n2020-01-01,5\n2020-01-02,2\n2020-01-02,4\n"),
        ("six.csv", b"a,b\n5,1\n2,3\n7,1.5\n1.1,0.3\n3.3,2\n9,4\n"),
        ("tied.csv", b"a,b\n5,1\n2,1\n7,1\n3,1\n4,2\n6,1\n"),
        ("gaps.csv", b"a,b,c\n4,5,NA\n2,1,NA\n3,3,NA\n9,8,2\n6,NA,7\n5,NA,1\n"),
("notes.zip", &zip(&[("a.csv", b"a,b\n5,2\n"), ("README", b"Hello")])),
("declared.csv", b"# missing: -999\na,b\n-999,2\n3,4\n"), ("censored.csv", b"a,b\n<1,2\n3,4\n"),
("long.csv", b"site,date,a,b\nx,2001-01-01,1,5\nx,2001-01-02,2,6\ny,2001-01-01,3,7\ny,2001-01-02,4,8\n"),
("part1.csv", b"date,v\n2001-01-01,5\n"), ("part2.csv", b"date,v\n2001-01-02,3\n"), ("undated.csv", b"date,a\n2001-01-01,1\n,2\n"), ("xy.csv", b"station,x,y\na,0,0\nb,30,40\n"),
("bounded.csv", include_bytes!("../data/short-record.csv")),
    ];
    files.iter().for_each(|(name, bytes)| scratch.write(name, bytes));
    let table = |rows: usize, row: &dyn Fn(usize) -> String| (0..rows).map(row).collect::<String>();
    let winter = |at: usize| {
        format!(
            "{}-{:02}-{:02},{}.5,{}.5\n",
            2001 + at / 112,
            [1, 2, 11, 12][at / 28 % 4],
            1 + at % 28,
            at * 7 % 97,
            at * 5 % 89
        )
    };
    let alternate = |at: usize| format!("2001-02-{},{},5\n", at + 1, ["7", ""][at % 2]);
    scratch.write("alternate.csv", "date,a,b\n".to_owned() + &table(28, &alternate));
    scratch.write("winters.csv", "date,a,b\n".to_owned() + &table(448, &winter));
    scratch.write(
        "halves.csv",
        table(200, &|at| format!("{at}.5,{}.5\n", if at < 100 { at } else { 100 + at * 37 % 100 })),
    );
    let longer = |at| format!("{at}.5,{}.5\n", if at < 500 { at } else { 500 + at * 37 % 500 });
    scratch.write("longer.csv", table(1000, &longer));
    let model = "logistic:alpha=0.5";
    let wet = support::days(1000).enumerate().filter(|&(row, _)| support::scattered(row) < 0.5);
    scratch.write("wet.csv", support::dated(model, 0.0, wet.map(|(_, day)| day)));
    let summers =
        support::days(2191).filter(|day| day.year() == 2001 || (5..=9).contains(&day.month()));
    scratch.write("summers.csv", support::dated(model, 0.0, summers));
    let apart = |row, at, x| if row >= 30 && row % 2 == at { f64::NAN } else { x };
    scratch.write("apart.csv", support::reshaped(&format!("{model} --dim 2 -n 200"), apart));
    // The rows that the test draws miss the one wet day.
    scratch.write(
        "dry.csv",
        "a,b\n".to_owned()
            + &table(40_000, &|at| format!("{}.5,{}\n", at * 7919 % 40_000, u8::from(at == 5))),
    );
    scratch.write("lopsided.csv", reshaped("husler-reiss:gamma=0.2,3,3 -n 100", |_, _, x| x));
    scratch.write("strong.csv", reshaped("logistic:alpha=0.05 --dim 4 -n 12", |_, _, x| x));
    scratch.write(
        "opposed.csv",
        reshaped(
            "logistic:alpha=0.5 --dim 2 -n 60",
            |_, column, x| if column == 1 { -x } else { x },
        ),
    );
    let dated = |name: &str, date: fn(usize) -> String, change: fn(usize) -> f64| {
        let drawn = reshaped("independence --dim 2 -n 70", |row, _, x| x + change(row));
        let rows: Vec<&str> = drawn.lines().skip(1).collect();
        scratch.write(
            name,
            "date,a,b\n".to_owned() + &table(70, &|at| format!("{},{}\n", date(at), rows[at])),
        );
    };
    let yearly = |at| format!("{}-01-01", 1950 + at);
    dated("rising.csv", yearly, |at| 0.1 * at as f64);
    dated("stepping.csv", yearly, |at| if at < 35 { 0.0 } else { 4.0 });
    dated("doubled.csv", |at| format!("{}-01-01", 1950 + at.max(1)), |_| 0.0);
    dated(
        "sticky.csv",
        |at| format!("{}-{:02}-01", 2000 + at / 12, 1 + at % 12),
        |at| 5.0 * (at / 7 % 2) as f64,
    );
    let saved = |kind: &str| json_file(&format!("pickands-cli/tests/saved/version-1-{kind}.json"));
    ["bernstein", "spectral"]
        .iter()
        .for_each(|kind| scratch.write(&format!("{kind}.json"), saved(kind).to_string()));
    let mut unwarned = saved("bernstein");
    unwarned["warnings"] = json!([]);
    scratch.write("unwarned.json", unwarned.to_string());
    scratch
}

#[test]
fn each_is_raised_by_its_cause_and_not_without_it() {
    let scratch = inputs();
    let is_wrong = |(code, raising, quiet): &&(&str, &str, &str)| {
        let [raising, quiet] = [raising, quiet].map(|run| scratch.run(&format!("{run} --json")));
        let is_shown =
            |found: serde_json::Value| raising.stderr.contains(found["message"].as_str().unwrap());
        !raising.diagnostic(code).is_some_and(is_shown) || quiet.has(code)
    };
    assert_eq!(CASES.iter().filter(is_wrong).collect::<Vec<_>>(), Vec::<&(_, _, _)>::new());
}

#[test]
fn a_saved_fit_keeps_its_codes_and_columns() {
    let scratch = inputs();
    let fitted = scratch.run("fit tied.csv --json -o fit.json").diagnostic("heavy-ties").unwrap();
    assert_eq!(fitted["columns"], json!(["b"]));
    for command in ["eval", "simulate -n 1", "risk --return-period 10"] {
        let again = scratch.run(&format!("{command} --fit fit.json --json"));
        assert_eq!(again.diagnostic("heavy-ties").as_ref(), Some(&fitted), "{command}");
    }
}

/// The text in quotes within each `fn code` under `path`.
fn codes_in(path: &Path, codes: &mut BTreeSet<String>) {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .for_each(|entry| codes_in(&entry.unwrap().path(), codes));
    }
    let source = fs::read(path).unwrap();
    for function in String::from_utf8_lossy(&source).split("pub fn code(&self)").skip(1) {
        let body = function.split("\n    }\n").next().unwrap();
        codes.extend(body.split('"').skip(1).step_by(2).map(String::from));
    }
}

/// Every code that the libraries can give.
pub fn codes() -> BTreeSet<String> {
    let mut codes = BTreeSet::new();
    for folder in ["pickands-core", "pickands", "pickands-tables", "pickands-analysis"] {
        codes_in(&repository(folder).join("src"), &mut codes);
    }
    codes
}

#[test]
fn every_code_has_a_line_in_the_manual_and_a_case_here() {
    let codes = codes();
    let manual = fs::read_to_string(repository("docs/diagnostics.md")).unwrap();
    let listed = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let tested = CASES.iter().map(|case| case.0).chain(WITHOUT_A_CASE);
    let differing =
        |others: BTreeSet<String>| Vec::from_iter(codes.symmetric_difference(&others).cloned());
    assert_eq!(differing(listed.map(String::from).collect()), [""; 0], "in docs/diagnostics.md");
    assert_eq!(differing(tested.map(String::from).collect()), [""; 0], "in CASES");
}
