//! An answer claims no more than the data hold, in words that a reader can use.

use crate::support::{Run, assert_near, csv_columns, items, number, pipe, reshaped};

/// The second column runs against the others.
fn opposed(alpha: f64, dimension: usize) -> String {
    let model = format!("logistic:alpha={alpha} --dim {dimension} -n 100");
    reshaped(&model, |_, column, x| if column == 1 { -x } else { x })
}

fn identical(dimension: usize) -> String {
    let row = |at: usize| vec![format!("{}.5", at * 7 % 60); dimension].join(",") + "\n";
    (0..60).map(row).collect()
}

fn words(run: &Run) -> Vec<&str> {
    run.ok()
        .split(|c: char| c.is_whitespace() || "()".contains(c))
        .filter(|word| !word.is_empty())
        .collect()
}

#[test]
fn rounding_error_ranks_no_family() {
    // Kendall's tau of the first is -0.5.
    for (table, families) in
        [(opposed(0.5, 2), ""), (identical(2), "--families logistic,negative-logistic")]
    {
        let run = pipe(&format!("compare - --no-check {families}"), table);
        run.shows("No family can be told from another");
        assert!(!run.ok().contains("clearly ahead") && !run.ok().contains("-0.00000"), "{run:?}");
    }
    let unequal = reshaped("husler-reiss:gamma=0.3,4,3 -n 500", |_, _, x| x);
    pipe("compare - --no-check --families logistic,husler-reiss", unequal).shows("clearly ahead");
}

#[test]
fn rounding_error_ranks_no_pair() {
    let run = pipe("pairs - --pilot madogram", identical(3));
    assert!(!run.shows("for all 3 pairs").ok().contains("outside that range"), "{run:?}");
}

#[test]
fn no_interval_claims_certainty() {
    for (table, is_opposed) in
        [(opposed(0.5, 2), true), (opposed(0.2, 3), true), (identical(2), false)]
    {
        for command in ["fit -", "risk - --return-period 10 --replicates 100"] {
            let run = pipe(&format!("{command} --no-check"), &table);
            let is_point = |three: &[&str]| three[1] == "to" && three[0] == three[2];
            assert!(!words(&run).windows(3).any(is_point), "{run:?}");
            let found = pipe(&format!("{command} --no-check --json"), &table);
            assert_eq!(found.has("negative-dependence"), is_opposed);
        }
    }
    let table = opposed(0.5, 2);
    pipe("fit - --no-check", &table).shows("tend to avoid each other");
    pipe("risk - --return-period 10 --no-check", &table).shows("together less often than is shown");
}

#[test]
fn a_chance_of_zero_is_put_in_plain_words() {
    for (arguments, table, expected) in [
        (
            "risk --model independence --dim 12 --return-period 1e30",
            String::new(),
            "too rarely to be computed",
        ),
        // This chance is above zero, and its period is past the largest number.
        ("risk --model independence --dim 2 --return-period 1e155", String::new(), "too rarely"),
        (
            "risk --model independence --dim 20 --return-period 100 --draws 100",
            String::new(),
            "too rarely",
        ),
        ("risk - --return-period 10 --no-check", opposed(0.5, 2), "blocks, or more rarely"),
    ] {
        let run = pipe(arguments, table);
        let is_odd = |word: &&str| ["never", "inf", "NaN"].contains(word);
        assert!(!words(run.shows(expected)).iter().any(is_odd), "{run:?}");
    }
}

#[test]
fn shapes_come_with_their_convention() {
    // A power of a Frechet variable has that power as its shape.
    let heavy = reshaped("logistic:alpha=0.5 --dim 2 -n 2000", |_, _, x| (0.3 * x).exp());
    for margins in ["gev", "gev-moments"] {
        let fit = format!("fit - --margins {margins} --no-check --band none");
        pipe(&fit, &heavy).shows("positive is a heavy tail");
        pipe(&format!("{fit} --report -"), &heavy).shows("positive is a heavy tail");
        assert_near(&pipe(&format!("{fit} --json"), &heavy).json()["gev"][0]["shape"], 0.3, 0.06);
    }
}

#[test]
fn a_threshold_has_an_answer_where_the_likelihood_has_no_maximum() {
    // Simulated; and GEV variables of shape -1.3, which end at 10.
    let short = include_str!("../data/short-record.csv").to_owned();
    let bounded = reshaped("logistic:alpha=0.6 --dim 2 -n 200", |_, _, x| 10.0 - (-1.3 * x).exp());
    for (table, threshold) in [(short, 37.0), (bounded, 9.8)] {
        let risk = format!("--threshold {threshold} --json");
        let run = pipe(&format!("risk - {risk} --replicates 50 --no-check"), &table);
        assert!(run.says("L-moments").has("gev-by-moments"));
        for (level, column) in items(&run.json()["levels"]).iter().zip(csv_columns(&table)) {
            let passed = column.iter().filter(|&&x| x > threshold).count();
            assert_near(&level["probability"], passed as f64 / column.len() as f64, 0.06);
        }
        // The advice to those who saved a fit with ranks works too.
        let saved = pipe("fit - --margins gev --no-check --json", &table);
        assert_eq!(saved.json()["margins"], "gev-moments");
        assert!(
            number(&pipe(&format!("risk --fit - {risk}"), saved.ok()).json()["any"]["probability"])
                > 0.0
        );
    }
}

#[test]
fn no_advice_leads_back_to_itself() {
    // With one column left, the advice would be to check --columns.
    let run = pipe("fit -", "a,b\n5,4\n2,4\n7,4\n");
    run.refused("needs two columns that vary");
    assert!(!run.stderr.contains("--columns"));
    pipe("fit -", "a,b,c\n5,4,1.5\n2,4,3\n7,4,2\n").refused("leave it out with --columns");

    // Ranks take no threshold, so the advice to use them says what to give in its place.
    let rain = reshaped("independence --dim 2 -n 60", |_, _, x| 60.0 + 10.0 * x);
    pipe("risk - --threshold 5 --margins frechet --replicates 0 --no-check", &rain)
        .says("--margins ranks")
        .says("--return-period");
    let three_rows = "a,b\n5.5,4\n2,3\n7,9\n";
    pipe("risk - --threshold 5 --replicates 0 --no-check", three_rows).says("--return-period");
}

#[test]
fn a_named_law_is_not_believed() {
    let uniform = |x: f64| (-(-x).exp()).exp();
    let rain = reshaped("independence --dim 2 -n 60", |_, _, x| 20.0 + 100.0 * uniform(x));
    for command in ["fit", "pairs", "compare --families logistic", "cluster --clusters 1"] {
        for (margins, is_wrong) in [("gumbel", true), ("frechet", true), ("ranks", false)] {
            let run = pipe(&format!("{command} - --margins {margins} --json"), &rain);
            assert_eq!(run.has("margins-mismatch"), is_wrong, "{command} {margins}");
        }
    }
}

#[test]
fn a_law_is_not_fitted_through_an_atom_in_silence() {
    let model = "logistic:alpha=0.6 --dim 2 -n 50";
    let dry = reshaped(
        model,
        |row, column, x| if column == 1 && row < 15 { 0.0 } else { 40.0 + 10.0 * x },
    );
    let capped = reshaped(model, |_, column, x| if column == 1 { x.min(1.0) } else { x });
    for (table, expected) in [(dry, "x2 is zero in 15 of 50 rows"), (capped, "x2 is 1 in")] {
        let run = pipe("fit - --margins gev --no-check --json", table);
        assert_eq!(
            run.says(expected).diagnostic("margins-mismatch").unwrap()["columns"],
            serde_json::json!(["x2"])
        );
    }
}

#[test]
fn a_level_needs_enough_replicates() {
    let table = reshaped("logistic:alpha=0.6 --dim 2 -n 60", |_, _, x| x);
    for (arguments, is_short) in [
        ("fit - --band pointwise --replicates 2", true),
        ("fit - --level 0.999 --replicates 500", true),
        ("risk - --return-period 10 --pilot madogram --replicates 5", true),
        ("fit - --band pointwise --replicates 40", false),
    ] {
        let run = pipe(&format!("{arguments} --no-check --json"), &table);
        assert_eq!(
            (run.has("few-replicates"), run.stderr.contains("Raise --replicates")),
            (is_short, is_short),
            "{arguments}"
        );
    }
}

#[test]
fn a_pilots_parameter_is_recorded() {
    let table = reshaped("logistic:alpha=0.6 --dim 2 -n 60", |_, _, x| x);
    let fit = pipe("fit - --pilot power --exponent 0.05 --no-check --output -", &table).json();
    assert_eq!(fit["pilot_parameters"]["exponent"], 0.05);
    let found = pipe("cluster - --clusters 1 --pilot power --no-check --json", &table).json();
    assert_eq!(found["clusters"][0]["fit"]["pilot_parameters"]["exponent"], 1.0 / 3.0);
}
