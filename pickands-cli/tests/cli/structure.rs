//! `risk --method structure`, its sums and curves, and chi and eta.

use serde_json::{Value, json};

use crate::support::{assert_near, commas, examples, items, number, pipe, reshaped};

#[test]
fn the_default_method_follows_the_rows_and_the_options() {
    let scratch = examples();
    for (arguments, method) in [
        ("maxima.csv", "structure"),
        ("maxima.csv --margins gev --no-check", "structure"),
        ("maxima.csv --sieve spectral", "pickands"),
        ("maxima.csv --method pickands", "pickands"),
        ("network.csv --columns g01,g02", "pickands"),
        ("network.csv --columns g01,g02 --method structure", "structure"),
    ] {
        let found = scratch.run(&format!("risk {arguments} --return-period 500 --json")).json();
        assert_eq!(found["method"], method, "{arguments}");
        assert!(
            found["focus"].is_number() && found["fading"]["all"]["probability"].is_number(),
            "{arguments}"
        );
    }
}

#[test]
fn the_headline_says_which_tail_the_data_favour_in_two_digits() {
    let table = |sign: f64| reshaped("logistic:alpha=0.5 --dim 4 -n 5000", |_, _, x| sign * x);
    pipe("risk - --return-period 12500", table(1.0)).shows("favour asymptotic dependence");
    let weakening = pipe("risk - --return-period 12500 --at-least 3", table(-1.0));
    weakening.shows("favour asymptotic independence").shows("At least 3 of the 4 exceed");
    let headline =
        weakening.ok().split("\n\n").next().unwrap().split_once("exceed theirs").unwrap().1;
    let period = headline.split_whitespace().skip_while(|&word| word != "once").nth(2).unwrap();
    assert!(
        period.split('e').next().unwrap().replace('.', "").trim_end_matches('0').len() <= 2,
        "{period}"
    );
    let opposed = reshaped("logistic:alpha=0.5 --dim 2 -n 300", |_, column, x| [x, -x][column]);
    pipe("risk - --return-period 1000", opposed).shows("more rarely than").shows("next to nothing");
}

#[test]
fn the_order_of_the_columns_does_not_matter() {
    let reversed = Vec::from_iter((1..=14).rev().map(|column| format!("x{column}"))).join(",");
    for (rows, tolerance) in [(300, 1e-6), (80, 0.05)] {
        let table = reshaped(&format!("logistic:alpha=0.7 --dim 14 -n {rows}"), |_, _, x| x);
        let [usual, turned] =
            ["".into(), format!("--columns {reversed}")].map(|columns: String| {
                pipe(&format!("risk - --return-period 50 --no-check --json {columns}"), &table)
                    .json()
            });
        let all = number(&usual["all"]["probability"]);
        assert_near(&turned["all"]["probability"], all, tolerance * all);
    }
}

#[test]
fn a_negative_pair_spoils_no_limit_that_it_has_no_part_in() {
    let table = reshaped(
        "logistic:alpha=0.4 --dim 3 -n 400",
        |_, column, x| if column == 2 { -x } else { x },
    );
    for method in ["structure", "pickands"] {
        let found =
            pipe(&format!("risk - --return-period 20 --given x1 --method {method} --json"), &table)
                .json();
        let [alike, opposed] = [0, 1].map(|at| &found["given"]["others"][at]);
        let limits = [number(&alike["lower"]), 2.0 - 2f64.powf(0.4), number(&alike["upper"])];
        assert!(
            limits.is_sorted() && limits[0] > 0.3 && number(&opposed["lower"]) < 0.01,
            "{found}"
        );
    }
}

#[test]
fn a_curve_gives_its_period_back_and_has_a_band_and_a_design_point() {
    let scratch = examples();
    let ask = |question: &str| {
        scratch.run(&format!("risk daily.csv --columns upper,lower {question} --json")).json()
    };
    let found = ask("--return-period 50y --curve");
    for point in items(&found["curve"]).iter().step_by(8).chain([&found["design"]]) {
        let again = ask(&format!("--threshold {} --replicates 0", commas(&point["thresholds"])));
        assert_near(&again["all"]["return_period_years"], 50.0, 2.5);
        for column in 0..2 {
            assert!(
                ["lower", "thresholds", "upper"].map(|key| number(&point[key][column])).is_sorted(),
                "{point}"
            );
        }
    }
    // The columns were simulated alike.
    let periods = [0, 1].map(|column| number(&found["design"]["return_periods"][column]).ln());
    assert!((periods[0] / periods[1] - 1.0).abs() < 0.2, "{periods:?}");
}

#[test]
fn a_sum_goes_from_period_to_level_and_back_in_either_sign() {
    let scratch = examples();
    let ask =
        |question: &str| scratch.run(&format!("risk {question} --json")).json()["sum"].clone();
    let found = ask("daily.csv --sum 2,1,1 --return-period 2y --report page.html");
    assert!(scratch.read("page.html").contains("Return levels of the sum"));
    let threshold = number(&found["threshold"]);
    let passes = |row: &&str| {
        let cells: Vec<f64> = row.split(',').filter_map(|cell| cell.parse().ok()).collect();
        cells.len() == 3 && 2.0 * cells[0] + cells[1] + cells[2] > threshold
    };
    assert_eq!(
        number(&found["observed"]),
        scratch.read("daily.csv").lines().filter(passes).count() as f64
    );
    assert_near(&found["observed"], 20.0, 6.0);
    assert!(
        [&found["threshold_lower"], &found["threshold"], &found["threshold_upper"]]
            .map(number)
            .is_sorted()
    );
    assert!(number(&found["mean_beyond"]) > threshold);
    assert_near(
        &ask(&format!("daily.csv --sum 2,1,1 --threshold {threshold}"))["return_period_years"],
        2.0,
        0.02,
    );

    for (name, sign) in [("up.csv", 1.0), ("down.csv", -1.0)] {
        scratch.write(name, reshaped("logistic:alpha=0.6 --dim 2 -n 500", |_, _, x| sign * x));
    }
    let level =
        |question: &str| number(&ask(&format!("{question} --return-period 100"))["threshold"]);
    let plain = level("up.csv --sum equal");
    assert_eq!(
        [level("down.csv --sum -0.5,-0.5"), -level("down.csv --sum equal --lower all")],
        [plain; 2]
    );
}

#[test]
fn a_question_that_makes_no_sense_is_refused_with_its_cause() {
    let scratch = examples();
    scratch.write(
        "shares.csv",
        pipe("simulate --model logistic:alpha=0.5 --dim 2 -n 300 --margins uniform", "").ok(),
    );
    for (arguments, cause) in [
        ("maxima.csv --sum 1,1 --threshold 9", "--sum: found 2 for the 3 columns"),
        ("maxima.csv --sum 0,0,0 --threshold 9", "every weight of the sum is 0"),
        ("maxima.csv --sum 1,nan,1 --threshold 9", "--sum"),
        ("maxima.csv --sum equal --threshold 9,10", "one --threshold"),
        ("maxima.csv --sum equal --lower upper --threshold 9", "negative weight"),
        (
            "maxima.csv --sum equal --margins ranks --return-period 9",
            "--sum needs each column's distribution",
        ),
        ("maxima.csv --sum equal --method pickands --threshold 9", "--method structure"),
        ("maxima.csv --at-least 4 --return-period 9", "from 1 to 3; lower --at-least"),
        ("maxima.csv --method structure --pilot cfg --return-period 9", "no option of the fit"),
        ("shares.csv --sum 1,1 --margins uniform --threshold 2.5", "out of reach"),
        ("maxima.csv --sum equal --return-period 1e200", "out of reach"),
        ("--model independence --dim 2 --sum equal --threshold 9", "--sum cannot be used with"),
    ] {
        scratch.run(&format!("risk {arguments}")).refused(cause);
    }
}

#[test]
fn chi_and_eta_are_those_of_the_model() {
    let at_32 = |sign: f64| -> Value {
        let table = reshaped("logistic:alpha=0.5 --dim 2 -n 20000", |_, _, x| sign * x);
        pipe("check - --replicates 19 --json", table).json()["by_level"][5].clone()
    };
    let logistic = 32.0 * (2.0 / 32.0 - 1.0 + (31.0_f64 / 32.0).powf(2f64.sqrt()));
    for (rung, chi, eta) in
        [(at_32(1.0), logistic, 1.0), (at_32(-1.0), 32f64.powf(1.0 - 2f64.sqrt()), 0.5_f64.sqrt())]
    {
        assert_eq!(rung["focus"], json!(32.0));
        for (found, truth) in [(&rung["chi"], chi), (&rung["eta"], eta)] {
            let limits = [number(&found["lower"]), truth, number(&found["upper"])];
            assert!(limits.is_sorted() && limits[2] - limits[0] < 0.17, "{found} for {truth}");
        }
    }
    let scratch = examples();
    scratch.run("check daily.csv --replicates 19 --plot tails.svg").shows("Chi and eta");
    assert!(
        roxmltree::Document::parse(&scratch.read("tails.svg"))
            .unwrap()
            .descendants()
            .any(|node| node.text() == Some("Chi and eta by threshold"))
    );
}
