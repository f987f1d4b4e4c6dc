//! Return levels under windows and imputation, their intervals, and the choice of their family.

use serde_json::Value;

use crate::support::{
    Scratch, assert_near, csv_columns, dated, days, examples, number, pipe, reshaped,
};

fn limits(level: &Value) -> [f64; 3] {
    ["threshold_lower", "threshold", "threshold_upper"].map(|key| number(&level[key]))
}

#[test]
fn a_window_leaves_the_return_level_where_it_was() {
    let table = dated("logistic:alpha=0.5", 0.0, days(14_610));
    let level = |window: usize| {
        let question =
            format!("risk - --return-period 100y --margins gpd --window {window} --json");
        limits(&pipe(&question, &table).json()["levels"][0])
    };
    let (truth, daily) = (36_524_f64.ln(), level(1));
    for [lower, found, upper] in [1, 3, 7, 14].map(level) {
        assert!((lower..upper).contains(&truth) && upper - lower < 6.0, "{lower} {upper}");
        assert!((found / daily[1] - 1.0).abs() < 0.04, "{found} {daily:?}");
    }
}

#[test]
fn every_return_level_has_an_interval_in_the_text_the_json_and_the_plot() {
    let scratch = Scratch::new();
    scratch.write(
        "a.csv",
        reshaped("logistic:alpha=0.5 --dim 2 -n 400", |_, at, x| if at == 0 { x } else { -x }),
    );
    let truth = -(-(0.95_f64).ln()).ln();
    for margins in ["ranks", "gev", "gpd"] {
        let question = format!("risk a.csv --return-period 20 --lower x2 --margins {margins}");
        let levels = &scratch.run(&format!("{question} --json")).json()["levels"];
        for (at, sign) in [(0, 1.0), (1, -1.0)] {
            let [lower, found, upper] = limits(&levels[at]);
            assert!(lower < found && found < upper && upper - lower < 1.3, "{levels}");
            assert!((lower..upper).contains(&(sign * truth)), "{levels}");
        }
        scratch.run(&format!("{question} --report r.html")).shows("95% interval for the level");
        assert_eq!(scratch.read("r.html").contains("confidence band"), margins != "ranks");
    }
}

#[test]
fn the_family_goes_by_the_upper_tail_and_not_by_the_dates() {
    for (map, family) in [
        ((|x| x) as fn(f64) -> f64, "gev"),
        (|x| if x > 3.0 { 3.0 + (x - 3.0) / 4.0 } else { x }, "gpd"),
        (|x| (x - 1.0).max(0.0), "gpd"),
    ] {
        let table = reshaped("logistic:alpha=0.5 --dim 2 -n 3000", |_, _, x| map(x));
        let run = pipe(&format!("risk - --threshold {} --json", map(5.0)), &table);
        assert_eq!(run.json()["margins"], family);
        assert_near(&run.json()["levels"][0]["return_period"], 149.0, 50.0);
        assert!(!run.has("back-test-fails"), "{}", run.stderr);
    }
}

/// Both columns have the first so many rows, and take turns to have the others.
fn sharing(rows: usize, alpha: f64) -> String {
    let model = format!("logistic:alpha={alpha} --dim 2 -n 2000");
    reshaped(&model, |row, at, x| if row >= rows && row % 2 == at { f64::NAN } else { x })
}

#[test]
fn imputation_needs_shared_rows_and_knows_how_few_they_are() {
    for command in ["fit -", "risk - --return-period 10"] {
        for shared in [0, 9] {
            pipe(&format!("{command} --gaps impute"), sharing(shared, 0.2))
                .refused(&format!("both have a value in only {shared} rows"));
        }
    }
    let pair = pipe("pairs - --gaps impute --json", sharing(0, 0.2));
    assert!(
        format!("{}{}", pair.stdout, pair.stderr).contains("shares too few rows"),
        "{}",
        pair.stderr
    );
    for shared in [40, 200] {
        let runs = ["impute", "drop"].map(|gaps| {
            pipe(
                &format!("fit - --gaps {gaps} --no-check --band none --json"),
                sharing(shared, 0.4),
            )
        });
        assert_eq!(runs[0].has("little-overlap"), shared == 40);
        let [imputed, dropped] = runs.map(|run| {
            ["lower", "upper"].map(|key| number(&run.json()["extremal_coefficient"][key]))
        });
        assert!((imputed[0]..imputed[1]).contains(&2f64.powf(0.4)), "{imputed:?}");
        assert!(
            imputed[1] - imputed[0] > 0.6 * (dropped[1] - dropped[0]),
            "{imputed:?} {dropped:?}"
        );
    }
}

#[test]
fn imputed_values_feed_no_margin_and_no_observed_count() {
    let table = reshaped("logistic:alpha=0.4 --dim 2 -n 2000", |row, at, x| {
        if at == 1 && row >= 800 { f64::NAN } else { x }
    });
    let columns = csv_columns(&table);
    let both = columns[0].iter().zip(&columns[1]).filter(|(a, b)| **a > 3.0 && **b > 3.0).count();
    for margins in ["gpd", "gev"] {
        let [imputed, dropped] = ["impute", "drop"].map(|gaps| {
            pipe(&format!("risk - --threshold 3 --margins {margins} --gaps {gaps} --json"), &table)
                .json()
        });
        assert_eq!(imputed["rows"]["used"], 2000);
        assert_near(
            &imputed["levels"][1]["probability"],
            number(&dropped["levels"][1]["probability"]),
            1e-9,
        );
        assert_eq!(imputed["back_test"][0]["passed"][1], both as f64);
        assert_near(
            &imputed["back_test"][0]["predicted"][1],
            800.0 * number(&imputed["all"]["probability"]),
            1e-9,
        );
    }
    examples()
        .run("risk daily.csv --return-period 1y --gaps impute --storms 3")
        .shows("Counting storms");
}
