//! Return periods that count storms, on max-autoregressions, whose extremal index is 1 - memory.

use serde_json::Value;

use crate::support::{Scratch, assert_near, commas, dated, days, examples, items, number, pipe};

/// Of two logistic columns with alpha 0.5.
const CHI: f64 = 2.0 - std::f64::consts::SQRT_2;

fn with_memory(memory: f64) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("a.csv", dated("logistic:alpha=0.5", memory, days(14_610)));
    scratch
}

fn ask(scratch: &Scratch, options: &str) -> Value {
    scratch.run(&format!("risk a.csv --json {options}")).json()
}

#[test]
fn storms_have_the_index_and_the_periods_of_their_innovations() {
    for memory in [0.0, 0.6, 0.8] {
        let scratch = with_memory(memory);
        for options in ["--storms auto", "--storms 5 --method pickands", "--storms 3 --window 4"] {
            let found = ask(&scratch, &format!("--margins gpd --return-period 2y {options}"));
            // An innovation exceeds x with the probability (1 - memory) exp(-x).
            assert_near(&found["levels"][0]["threshold"], (730.5 * (1.0 - memory)).ln(), 0.3);
            assert_near(&found["levels"][1]["return_period_years"], 2.0, 1e-9);
            let (all, years) = (&found["all"], number(&found["all"]["return_period_years"]));
            assert!((years * CHI / 2.0 - 1.0).abs() < 0.35, "{memory} {options}: {years}");
            assert_near(&all["annual_chance"], 1.0 - (-1.0 / years).exp(), 0.002);
            if !options.contains("window") {
                assert_near(&found["storms"]["extremal_index"], 1.0 - memory, 0.1);
                assert!(
                    [number(&all["lower"]), CHI / 730.5, number(&all["upper"])].is_sorted(),
                    "{all}"
                );
            }
        }
    }
}

#[test]
fn a_storm_ends_after_the_gap_and_a_hole_counts_as_its_rows() {
    let table = |has_hole: bool| {
        let row = |(row, day): (usize, _)| {
            let value = if [100, 101, 104, 110, 300].contains(&row) {
                9.0
            } else {
                (row * 37 % 101) as f64 / 50.0
            };
            if has_hole && (105..110).contains(&row) {
                String::new()
            } else {
                format!("{day},{value},{value}\n")
            }
        };
        "date,a,b\n".to_owned() + &days(400).enumerate().map(row).collect::<String>()
    };
    for (gap, storms) in [(1, 4.0), (2, 4.0), (3, 3.0), (5, 3.0), (6, 2.0)] {
        for has_hole in [false, true] {
            let question = format!("risk - --margins gumbel --threshold 5 --storms {gap} --json");
            assert_eq!(
                pipe(&question, table(has_hole)).json()["storms"]["observed"],
                storms,
                "{gap}"
            );
        }
    }
}

#[test]
fn levels_curves_and_sums_of_storms_give_their_periods_back() {
    let scratch = with_memory(0.6);
    let storms = |options: &str| {
        ask(&scratch, &format!("--storms 5 --margins gpd --replicates 0 {options}"))
    };
    let found = storms("--return-period 5y --curve");
    let levels =
        Value::from_iter(items(&found["levels"]).iter().map(|level| level["threshold"].clone()));
    let again = storms(&format!("--threshold {}", commas(&levels)));
    assert_near(&again["levels"][0]["return_period_years"], 5.0, 0.05);
    assert_near(
        &again["all"]["return_period_years"],
        number(&found["all"]["return_period_years"]),
        0.1,
    );
    for point in items(&found["curve"]).iter().step_by(5) {
        let again = storms(&format!("--threshold={}", commas(&point["thresholds"])));
        assert_near(&again["all"]["return_period_years"], 5.0, 0.5);
    }
    let sum = storms("--sum equal --return-period 5y");
    assert_near(&sum["storms"]["extremal_index"], 0.4, 0.1);
    let question = format!("--sum equal --threshold {}", sum["sum"]["threshold"]);
    assert_near(&storms(&question)["sum"]["return_period_years"], 5.0, 0.1);
    assert_near(&ask(&scratch, &question)["sum"]["return_period_years"], 2.0, 0.5);
}

#[test]
fn an_answer_in_rows_that_cluster_says_how_many_storms_that_is() {
    let (clustered, question) = (with_memory(0.8), "risk a.csv --return-period 10y --replicates 0");
    let years =
        number(&ask(&clustered, "--threshold 6 --storms auto")["all"]["return_period_years"]);
    let run = clustered.run("risk a.csv --threshold 6");
    run.shows(&format!("about one storm in {:.1} years", years).replace(".0 ", " "));
    assert!(!with_memory(0.0).run(question).ok().contains("one storm in"));

    let windowed = clustered.run(&format!("{question} --window 3"));
    windowed.says("--storms auto").says("exceeded in one row in 10 years");
    assert!(!windowed.stderr.contains("--window"), "{}", windowed.stderr);
    assert!(!clustered.run(&format!("{question} --storms auto --json")).has("serial-dependence"));
}

#[test]
fn storms_need_an_order_and_a_gap_that_fits() {
    let scratch = examples();
    scratch.run("risk sample.csv --return-period 10 --storms 2").refused("--rows-per-year to say");
    scratch
        .run("risk sample.csv --return-period 20 --storms 1 --rows-per-year 12")
        .shows("Counting storms");
    scratch.run("risk daily.csv --return-period 1y --storms 20000").refused("a shorter gap");
    scratch
        .run("risk daily.csv --sum equal --return-period 1y --storms 20000")
        .refused("a shorter gap");
    scratch
        .run("risk daily.csv --return-period 20 --storms 30")
        .refused("no level has storms as often");
    scratch
        .run("risk daily.csv --return-period 1y --storms 0")
        .refused("a whole number of rows from 1");
    scratch
        .run("risk --model logistic:alpha=0.5 --dim 2 --return-period 9 --storms 2")
        .refused("--storms");
}

#[test]
fn the_back_test_of_rows_is_not_drawn_with_the_limits_of_storms() {
    let scratch = with_memory(0.6);
    let figure = |options: &str| {
        scratch.run(&format!("risk a.csv --threshold 5 --plot a.svg {options}")).ok();
        scratch.read("a.svg")
    };
    assert_eq!(figure("--storms 5"), figure("--replicates 0"));
    assert_ne!(figure(""), figure("--replicates 0"));
}
