//! A scratch folder to run the program in, and checks on how a run ended.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the program on `input`. Arguments are split at spaces.
pub fn pipe(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Scratch::new().pipe(arguments, input)
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    /// The program, set to run here with all three streams piped. Arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pickands"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // The program may refuse its arguments before it reads anything.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        Run::of(child.wait_with_output().unwrap())
    }
}

impl Run {
    pub fn of(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// The standard output of a run that succeeded.
    #[track_caller]
    pub fn ok(&self) -> &str {
        assert_eq!(self.status, Some(0), "{self:?}");
        &self.stdout
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(self.ok()).unwrap()
    }

    /// The first diagnostic with this code in a JSON answer, whose warnings must be their messages.
    #[track_caller]
    pub fn diagnostic(&self, code: &str) -> Option<Value> {
        let answer = self.json();
        let all = items(&answer["diagnostics"]);
        assert!(all.iter().map(|one| &one["message"]).eq(items(&answer["warnings"])), "{answer}");
        all.iter().find(|one| one["code"] == code).cloned()
    }

    #[track_caller]
    pub fn has(&self, code: &str) -> bool {
        self.diagnostic(code).is_some()
    }

    /// Checks that a run succeeded and printed `text`, however its lines were wrapped.
    #[track_caller]
    pub fn shows(&self, text: &str) -> &Self {
        let printed = self.ok().split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(printed.contains(text), "expected {text:?} in {}", self.stdout);
        self
    }

    /// Checks that standard error has `text` in it.
    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(self.stderr.contains(text), "expected {text:?} in {self:?}");
        self
    }

    /// Checks for exit status 2 and a message with `cause` in it.
    #[track_caller]
    pub fn refused(&self, cause: &str) {
        assert_eq!(self.status, Some(2), "expected {cause:?} from {self:?}");
        self.says(cause);
    }
}

/// A file of the repository, from its root.
pub fn repository(path: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", path].iter().collect()
}

/// A scratch folder with `maxima.csv`, `daily.csv`, `network.csv` and `stations.csv` from `data/`,
/// and the reference `sample.csv`.
pub fn examples() -> Scratch {
    let scratch = Scratch::new();
    for name in ["maxima.csv", "daily.csv", "network.csv", "stations.csv"] {
        fs::copy(repository(&format!("data/simulated-{name}")), scratch.path(name)).unwrap();
    }
    fs::copy(repository("pickands-core/tests/data/sample.csv"), scratch.path("sample.csv"))
        .unwrap();
    scratch
}

/// A scratch folder with the data sets in the folder that `PICKANDS_DATA` names.
pub fn real_data() -> Scratch {
    let folder =
        PathBuf::from(std::env::var_os("PICKANDS_DATA").expect("PICKANDS_DATA is not set"));
    let scratch = Scratch::new();
    for entry in
        fs::read_dir(folder).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file())
    {
        fs::copy(entry.path(), scratch.0.path().join(entry.file_name())).unwrap();
    }
    scratch
}

pub fn json_file(path: &str) -> Value {
    serde_json::from_slice(&fs::read(repository(path)).unwrap()).unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is not a list"))
}

/// A list of numbers or names as an option takes it.
pub fn commas(list: &Value) -> String {
    let text = |item: &Value| item.as_str().map_or_else(|| item.to_string(), str::to_owned);
    items(list).iter().map(text).collect::<Vec<_>>().join(",")
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((number(found) - expected).abs() <= tolerance, "{found} is not {expected}");
}

/// The columns of a plain CSV file of numbers, without its header.
pub fn csv_columns(text: &str) -> Vec<Vec<f64>> {
    let cells = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = text.lines().skip(1).map(cells).collect();
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

/// A simulated table on the Gumbel scale, with each value mapped from its row, column and itself.
pub fn reshaped(model: &str, map: impl Fn(usize, usize, f64) -> f64) -> String {
    let drawn = pipe(&format!("simulate --margins gumbel --model {model}"), "");
    let (header, rows) = drawn.ok().split_once('\n').unwrap();
    let line = |(row, line): (usize, &str)| {
        let cell = |(column, x): (usize, &str)| map(row, column, x.parse().unwrap()).to_string();
        line.split(',').enumerate().map(cell).collect::<Vec<_>>().join(",") + "\n"
    };
    format!("{header}\n{}", rows.lines().enumerate().map(line).collect::<String>())
}

/// Gumbel rows of a model, as a max-autoregression with this memory, under the `stamps` that are given.
pub fn dated<S: std::fmt::Display>(
    model: &str,
    memory: f64,
    stamps: impl IntoIterator<Item = S>,
) -> String {
    let stamps = Vec::from_iter(stamps);
    let drawn =
        pipe(&format!("simulate --margins gumbel --dim 2 -n {} --model {model}", stamps.len()), "");
    let (columns, mut last) = (csv_columns(drawn.ok()), [f64::NEG_INFINITY; 2]);
    let line = |(row, stamp): (usize, &S)| {
        last =
            [0, 1].map(|at| (last[at] + memory.ln()).max(columns[at][row] + (1.0 - memory).ln()));
        format!("{stamp},{:.4},{:.4}\n", last[0], last[1])
    };
    "date,a,b\n".to_owned() + &stamps.iter().enumerate().map(line).collect::<String>()
}

/// So many days from the start of 2001.
pub fn days(count: usize) -> impl Iterator<Item = jiff::civil::Date> + Clone {
    jiff::civil::date(2001, 1, 1).series(jiff::Span::new().days(1)).take(count)
}

/// Spreads the rows evenly over 0 to 1, in no order.
pub fn scattered(row: usize) -> f64 {
    ((row as f64 * 12.9898).sin() * 43_758.545_3).rem_euclid(1.0)
}

/// A madogram straight from its definition, on a power of average ranks over n + 1. The first
/// power gives the F-madogram.
pub fn madogram(first: &[f64], second: &[f64], power: i32) -> f64 {
    let rows = first.len() as f64;
    let uniform = |column: &[f64], x: f64| {
        let below: f64 = column.iter().map(|&y| f64::from(y < x) + f64::from(y == x) / 2.0).sum();
        ((below + 0.5) / (rows + 1.0)).powi(power)
    };
    let gaps = first.iter().zip(second).map(|(&a, &b)| uniform(first, a) - uniform(second, b));
    gaps.map(f64::abs).sum::<f64>() / (2.0 * rows)
}
