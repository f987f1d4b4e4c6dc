//! The examples that end each command's help.

pub const PROGRAM: &str = "\
Example:
  pickands maxima daily.csv --block year --output annual.csv
  pickands fit annual.csv --report fit.html

Exit status: 0 when done, 2 for bad arguments or input, 1 for anything else.";

pub fn of(command: &str) -> &'static str {
    match command {
        "fit" => {
            "\
Examples:
  pickands fit annual.csv --report fit.html
  pickands fit annual.csv --columns upper,lower --at 0.3,0.7 --output fit.json --plot fit.svg
  pickands fit annual.csv --preset paper --degree 14 --json"
        }
        "eval" => {
            "\
Examples:
  pickands eval --fit fit.json --at 0.2,0.3,0.5
  pickands eval --model logistic:alpha=0.5 --dim 3 --plot logistic.svg
  pickands eval --model husler-reiss:lambda=0.5 --copula-at 0.9,0.95"
        }
        "simulate" => {
            "\
Examples:
  pickands simulate --model logistic:alpha=0.5 --dim 3 -n 100 --output sample.csv
  pickands simulate --fit fit.json -n 10000 --margins uniform"
        }
        "check" => {
            "\
Examples:
  pickands check annual.csv --columns upper,lower --replicates 999
  pickands check annual.csv --test exchangeability
  pickands check daily.csv --test change --by season"
        }
        "compare" => {
            "\
Examples:
  pickands compare annual.csv --output best.json --plot best.svg
  pickands compare annual.csv --families logistic,husler-reiss --json
  pickands compare annual.csv --method likelihood --test-fit"
        }
        "pairs" => {
            "\
Examples:
  pickands pairs annual.csv --output pairs.csv
  pickands pairs annual.csv --stations stations.csv --plot distance.svg"
        }
        "cluster" => {
            "\
Examples:
  pickands cluster annual.csv --stations stations.csv --plot map.svg
  pickands cluster annual.csv --clusters 7 --size 5 --json"
        }
        "risk" => {
            "\
Examples:
  pickands risk annual.csv --return-period 100
  pickands risk annual.csv --threshold 120,95,310 --report risk.html
  pickands risk daily.csv --columns rain,sea --return-period 100y --curve --plot curve.svg
  pickands risk daily.csv --threshold 80,70,60 --storms 3
  pickands risk returns.csv --lower all --sum equal --return-period 200
  pickands risk --model logistic:alpha=0.5 --dim 3 --return-period 50,100,100"
        }
        "table" => {
            "\
Examples:
  pickands table download.zip
  pickands table stations/*.txt --value RS --output daily.csv
  pickands table grid.nc --value pr"
        }
        "maxima" => {
            "\
Examples:
  pickands maxima daily.csv --block year --year-start 10 --output annual.csv
  pickands maxima daily.csv --block week --months 9,10,11 | pickands fit -
  pickands maxima undated.csv --block 30"
        }
        "solvers" => {
            "\
Examples:
  pickands solvers annual.csv --sieve bernstein --degree 12
  pickands solvers problems/*.qps --solvers interior-point,clarabel --plot profile.svg"
        }
        "completions" => {
            "\
Example:
  pickands completions bash > ~/.local/share/bash-completion/completions/pickands"
        }
        "study" => "Example:\n  pickands study mise --replicates 100",
        "mise" => "Example:\n  pickands study mise grid.toml --output mise.csv",
        "improvement" => "Example:\n  pickands study improvement --replicates 20",
        "coverage" => "Example:\n  pickands study coverage --shard 1/100 --output 1.part",
        "merge" => "Example:\n  pickands study merge parts/*.part",
        _ => "",
    }
}
