//! `fit` and `check`.

use serde_json::json;

use crate::support::{assert_near, commas, examples, items, json_file, number, pipe};

#[test]
fn reference_estimates() {
    let scratch = examples();
    for case in items(&json_file("pickands-core/tests/data/estimates.json")) {
        let options = case["options"].as_str().unwrap();
        let at: String =
            items(&case["points"]).iter().map(|w| format!(" --at {}", commas(w))).collect();
        let fit = scratch
            .run(&format!("fit sample.csv {options}{at} --band none --no-check --json"))
            .json();
        assert_eq!(items(&fit["points"]).len(), items(&case["values"]).len());
        for (point, value) in items(&fit["points"]).iter().zip(items(&case["values"])) {
            let error = (number(&point["estimate"]) - number(value)).abs();
            assert!(error <= number(&case["tolerance"]), "{options}: {point} for {value}");
        }
        if let Some(residual) = case["mean_squared_residual"].as_f64() {
            assert_near(&fit["mean_squared_residual"], residual, 1e-4 * residual);
        }
    }
}

#[test]
fn weights_follow_the_columns_and_a_gap_drops_its_row() {
    let table = "a,b\n1,2\n2,3\nNA,9\n3,4\n4,1\n5,5\n";
    for (columns, expected) in [("a,b", 0.881592083894), ("b,a", 0.809538954991)] {
        let fit =
            pipe(&format!("fit - --columns {columns} --sieve none --at 1,3 --json"), table).json();
        assert_near(&fit["points"][0]["estimate"], expected, 1e-12);
        assert_eq!(fit["points"][0]["weights"], json!([0.25, 0.75]));
        assert_eq!(fit["rows"], json!({"used": 5, "dropped": 1}));
    }
}

#[test]
fn the_default_finds_the_model_behind_the_example() {
    let scratch = examples();
    let fit = scratch.run("fit maxima.csv --json -o fit.json");
    assert_eq!((fit.ok(), fit.stderr.as_str()), (scratch.read("fit.json").as_str(), ""));
    let fit = fit.json();
    let at: String =
        items(&fit["points"]).iter().map(|p| format!(" --at {}", commas(&p["weights"]))).collect();
    let truth =
        scratch.run(&format!("eval --model husler-reiss:lambda=0.45,0.8,0.6{at} --json")).json();
    let found = items(&fit["points"]).iter().chain([&fit["extremal_coefficient"]]);
    for (found, truth) in
        found.zip(items(&truth["points"]).iter().chain([&truth["extremal_coefficient"]]))
    {
        let ascending = [&found["lower"], &truth["estimate"], &found["upper"]].map(number);
        assert!(ascending.is_sorted(), "{found} misses {truth}");
    }
    assert_eq!((&fit["format"], &fit["version"]), (&json!("pickands-fit"), &json!(1)));
    assert!(number(&fit["max_stability"]["p_value"]) > 0.05);
}

#[test]
fn daily_series_reach_an_answer_in_words() {
    let scratch = examples();
    let annual = scratch.run("maxima daily.csv");
    let theta =
        &scratch.pipe("fit - --json", annual.ok()).json()["extremal_coefficient"]["estimate"];
    let run = scratch.pipe("fit - --report fit.html", annual.ok());
    let theta = format!("theta = {:.2}", number(theta));
    run.shows(&theta)
        .shows("40 used, none dropped")
        .shows("Left out block")
        .shows("upper middle 1.");
    assert!(scratch.read("fit.html").contains(&theta));
}

#[test]
fn the_preset_is_its_options_and_gives_way_to_others() {
    let scratch = examples();
    let fit = |options: &str| {
        scratch.run(&format!("fit sample.csv --columns a,d --json {options}")).json()
    };
    let spelled = "--margins ecdf --ties max --pilot madogram --sieve bernstein-dominance";
    assert_eq!(fit("--preset paper"), fit(&format!("{spelled} --degree 7")));
    assert_eq!(fit("--degree 4 --preset paper"), fit(&format!("{spelled} --degree 4")));
    assert_eq!(fit("--degree 4")["sieve"]["kind"], "bernstein");
}

#[test]
fn every_band_holds_the_estimate_and_widens_with_its_level() {
    let scratch = examples();
    for band in ["simultaneous", "pointwise", "coefficient", "projected"] {
        let widths = [0.5, 0.95].map(|level| {
            let options = format!("--band {band} --level {level} --replicates 100 --at 1,1");
            let fit = scratch
                .run(&format!("fit maxima.csv --columns upper,lower --json {options}"))
                .json();
            let [lower, estimate, upper] =
                ["lower", "estimate", "upper"].map(|key| number(&fit["points"][0][key]));
            assert!(lower < estimate && estimate < upper, "{band}: {}", fit["points"]);
            upper - lower
        });
        assert!(widths[1] > 1.3 * widths[0], "{band}: {widths:?}");
    }
}

#[test]
fn a_file_of_points_is_matched_by_its_header() {
    let scratch = examples();
    scratch.write("points.csv", "lower,upper,middle\n5,2,3\n");
    let fit = scratch
        .run("fit maxima.csv --at 1/5,0.3,1/2 --at-file points.csv --no-check --json")
        .json();
    assert_eq!(fit["points"][0], fit["points"][1]);
}

#[test]
fn identical_columns_have_theta_one_and_a_low_degree_is_warned_of() {
    let table: String = (0..200).map(|row| format!("{0}.5,{0}.5,{0}.5\n", row * 7 % 200)).collect();
    assert_near(
        &pipe("fit - --json", &table).json()["extremal_coefficient"]["estimate"],
        1.0,
        0.02,
    );
    pipe("fit - --preset paper", &table).says("degree 7 cannot express the data").ok();
}

#[test]
fn check_rejects_columns_that_agree_only_in_their_lower_half() {
    let row = |at: usize| format!("{at}.5,{}.5\n", if at < 100 { at } else { 100 + at * 37 % 100 });
    let run = pipe("check - --json", (0..200).map(row).collect::<String>());
    assert_eq!(run.says("longer blocks").json()["p_value"], 0.005);

    let scratch = examples();
    let in_fit = &scratch.run("fit maxima.csv --json").json()["max_stability"]["p_value"];
    assert_eq!(&scratch.run("check maxima.csv --json").json()["p_value"], in_fit);
    scratch.run("check maxima.csv").shows("pass the test");
}

#[test]
fn a_raw_series_is_told_from_dated_maxima() {
    let table = |date: fn(usize) -> String| -> String {
        let rows = (1..=28).map(|at| format!("{},{}.5,{}.5\n", date(at), at * 5 % 29, at * 7 % 29));
        "date,a,b\n".to_owned() + &rows.collect::<String>()
    };
    let daily = table(|at| format!("2020-03-{at:02}"));
    pipe("fit - --no-check", &daily).says("`pickands maxima` takes them").ok();
    let annual = table(|at| format!("{}-03-01", 1990 + at));
    for (arguments, table) in [("fit - --no-check", &annual), ("maxima - --block 7", &daily)] {
        let run = pipe(arguments, table);
        assert!(!run.ok().is_empty() && !run.stderr.contains("a day or less"), "{run:?}");
    }
}
