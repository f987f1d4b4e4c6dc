//! Daily rows, years, levels in the data's units, windows, gaps and lower tails.

use serde_json::{Value, json};

use crate::support::{
    assert_near, csv_columns, examples, items, json_file, number, pipe, reshaped,
};

#[test]
fn years_come_from_the_dates_or_from_the_user() {
    let scratch = examples();
    let risk =
        |arguments: &str| scratch.run(&format!("risk {arguments} --replicates 0 --json")).json();
    for (arguments, rows_per_year) in [
        ("daily.csv", 365.2425),
        ("daily.csv --window 3", 365.2425 / 3.0),
        ("network.csv --columns g01,g02", 1.0),
        ("maxima.csv --rows-per-year 4", 4.0),
    ] {
        let found = risk(&format!("{arguments} --return-period 2y"));
        assert_near(&found["rows_per_year"], rows_per_year, 1e-9);
        assert_near(&found["levels"][0]["return_period"], 2.0 * rows_per_year, 1e-9);
        assert_near(
            &found["all"]["return_period_years"],
            number(&found["all"]["return_period"]) / rows_per_year,
            1e-9,
        );
    }
    assert!(risk("maxima.csv --return-period 8")["all"]["return_period_years"].is_null());
    let run = scratch.run("risk daily.csv --return-period 1y --window 3");
    run.shows("its 1-year level").shows("within the same 3 days").shows("not storms");
    assert!(!run.stderr.contains("a day or less"));
}

#[test]
fn a_daily_record_gives_the_chances_of_its_model() {
    let scratch = examples();
    let model = "--model husler-reiss:lambda=0.45,0.8,0.6 --rows-per-year 365.2425";
    let truth = scratch.run(&format!("risk {model} --return-period 1y --given x1 --json")).json();
    let found = scratch.run("risk daily.csv --return-period 1y --given UPPER --json").json();
    assert_eq!(
        (&found["given"]["columns"], &found["given"]["others"][1]["column"]),
        (&json!(["upper"]), &json!("lower"))
    );
    for key in ["/any", "/all", "/given/others/0", "/given/others/1"] {
        let (found, truth) = (found.pointer(key).unwrap(), truth.pointer(key).unwrap());
        assert!(
            [&found["lower"], &truth["probability"], &found["upper"]].map(number).is_sorted(),
            "{found} for {truth}"
        );
    }
}

#[test]
fn daily_levels_get_a_pareto_tail_that_is_saved_and_simulated() {
    let scratch = examples();
    let found = scratch
        .run(
            "risk daily.csv --columns upper,lower --threshold 40 --curve --json --report page.html",
        )
        .json();
    assert_eq!((&found["margins"], items(&found["curve"]).len()), (&json!("gpd"), 41));
    // The data were made with this shape.
    assert_near(&found["gpd"][0]["shape"], 0.1, 0.15);
    let test = &found["back_test"][0];
    assert_near(
        &test["predicted"][0],
        number(&test["passed"][0]),
        0.2 * number(&test["passed"][0]),
    );
    let page = scratch.read("page.html");
    assert!(
        ["Joint return curve", "Return levels of upper", "Return levels of lower"]
            .iter()
            .all(|title| page.contains(title))
    );

    scratch.run("fit daily.csv --columns upper,lower --margins gpd -o fit.json").ok();
    assert_eq!(
        scratch.run("risk --fit fit.json --threshold 40 --json").json()["levels"],
        found["levels"]
    );
    let drawn = csv_columns(scratch.run("simulate --fit fit.json --margins fitted -n 200000").ok());
    let share = |level: f64| drawn[0].iter().filter(|&&x| x > level).count() as f64 / 2e5;
    let chance = number(&found["levels"][0]["probability"]);
    assert!(
        (share(40.0) / chance - 1.0).abs() < 0.15 && (share(0.0) - 0.3).abs() < 0.02,
        "{} {}",
        share(40.0),
        share(0.0)
    );
}

#[test]
fn a_lower_tail_is_the_upper_tail_of_the_negative() {
    let scratch = examples();
    let table = |sign: f64| {
        reshaped(
            "logistic:alpha=0.5 --dim 2 -n 90",
            |_, column, x| if column == 1 { sign * (x + 9.0) } else { x },
        )
    };
    scratch.write("plain.csv", table(1.0));
    scratch.write("turned.csv", table(-1.0));
    let both = |command: &str, [plain, turned]: [&str; 2]| {
        [format!("plain.csv {plain}"), format!("turned.csv --lower x2 {turned}")]
            .map(|rest| scratch.run(&format!("{command} {rest} --json")).json())
    };
    for (command, key) in [
        ("fit", "points"),
        ("pairs", "pairs"),
        ("check", "by_level"),
        ("risk --return-period 20", "at_least"),
    ] {
        let [plain, turned] = both(command, ["", ""]);
        assert_eq!(plain[key], turned[key], "{command}");
    }
    let [plain, turned] = both("risk", ["--threshold 3,12", "--threshold 3,-12"]);
    assert_eq!(
        (&plain["at_least"], &plain["back_test"]),
        (&turned["at_least"], &turned["back_test"])
    );
    assert_eq!(turned["levels"][1]["threshold"], -12.0);
    let [plain, turned] = both("fit --margins gev", ["", ""]);
    assert_eq!((&plain["version"], &turned["version"]), (&json!(1), &json!(2)));
    let level = |fit: &Value| {
        number(
            &pipe("risk --fit - --return-period 50 --json", fit.to_string()).json()["levels"][1]["threshold"],
        )
    };
    assert_eq!(level(&plain), -level(&turned));
}

#[test]
fn frozen_fits_of_the_newer_kinds_open_whole() {
    for name in ["version-1-focused-gpd", "version-2-lower"] {
        let saved = json_file(&format!("pickands-cli/tests/saved/{name}.json"));
        let run =
            |command: &str| pipe(&format!("{command} --fit - --json"), saved.to_string()).json();
        assert_near(
            &run("eval")["points"][3]["estimate"],
            number(&saved["points"][3]["estimate"]),
            1e-13,
        );
        let risk = run("risk --return-period 100");
        assert_eq!(
            (&risk["focus"], &risk["rows_per_year"]),
            (&saved["focus"], &saved["treatment"]["rows_per_year"])
        );
        let law = |key: &str, name: &str| number(&saved[key][1][name]);
        let level = match saved["version"].as_u64() {
            Some(1) => {
                law("gpd", "threshold")
                    + law("gpd", "scale")
                        * ((100.0 * law("gpd", "rate")).powf(law("gpd", "shape")) - 1.0)
                        / law("gpd", "shape")
            }
            _ => {
                -(law("gev", "location")
                    + law("gev", "scale") * ((-0.99_f64.ln()).powf(-law("gev", "shape")) - 1.0)
                        / law("gev", "shape"))
            }
        };
        assert_near(&risk["levels"][1]["threshold"], level, 1e-9);
    }
}

#[test]
fn imputing_uses_every_row_and_changes_nothing_without_gaps() {
    let scratch = examples();
    for command in ["fit", "pairs", "cluster --clusters 1", "risk --return-period 10"] {
        let [dropped, imputed] = ["drop", "impute"]
            .map(|gaps| scratch.run(&format!("{command} maxima.csv --gaps {gaps} --json")));
        assert_eq!(dropped.ok(), imputed.ok(), "{command}");
    }
    scratch.write(
        "holes.csv",
        reshaped(
            "logistic:alpha=0.5 --dim 3 -n 90",
            |row, column, x| if row % 7 == column { f64::NAN } else { x },
        ),
    );
    scratch.run("fit holes.csv").says("--gaps impute").ok();
    let fit = scratch.run("fit holes.csv --gaps impute --json").json();
    assert_eq!((&fit["rows"]["used"], &fit["treatment"]["imputed_rows"]), (&json!(90), &json!(39)));
    assert_eq!(scratch.run("pairs holes.csv --gaps impute --json").json()["pilot"], "madogram");
    scratch.run("risk holes.csv --gaps impute --return-period 7").shows("filled in 39 rows");
}

#[test]
fn a_question_that_the_record_cannot_take_names_the_remedy() {
    let scratch = examples();
    scratch.write(
        "empty.csv",
        reshaped(
            "independence --dim 3 -n 40",
            |_, column, x| if column == 2 { f64::NAN } else { x },
        ),
    );
    for (arguments, cause) in [
        ("risk maxima.csv --return-period 10y", "give --rows-per-year"),
        ("risk network.csv --return-period 1y", "give a longer period"),
        ("fit maxima.csv --window 500", "give a shorter --window"),
        ("risk maxima.csv --return-period 10 --given upper,middle,lower", "name fewer in --given"),
        ("risk maxima.csv --return-period 10 --given uper", "no column 'uper' among upper"),
        ("risk maxima.csv --return-period 10 --curve", "choose two with --columns"),
        ("risk maxima.csv --threshold 3 --tail-fraction 0.02", "raise --tail-fraction"),
        ("fit maxima.csv --tail-fraction 0.1 --margins gev", "needs --margins gpd"),
        ("fit empty.csv --columns x1,x2,x3 --gaps impute", "x3"),
        ("fit empty.csv --columns x1,x2,x3", "x3"),
        ("fit maxima.csv --lower dry", "--lower: there is no column"),
        ("simulate --model independence --dim 2 -n 1 --margins fitted", "needs a --fit"),
        ("risk --model independence --dim 2 --return-period 10 --plot curve.svg", "needs --curve"),
    ] {
        scratch.run(arguments).refused(cause);
    }
}
