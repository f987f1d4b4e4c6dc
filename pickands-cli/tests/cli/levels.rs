//! The focused pilot, the automatic one, and the back-test.

use serde_json::{Value, json};

use crate::support::{Scratch, assert_near, commas, examples, items, json_file, number, reshaped};

/// Four rows in ten are dry in every column.
fn with_dry_rows() -> Scratch {
    let scratch = examples();
    scratch.write(
        "dry.csv",
        reshaped(
            "logistic:alpha=0.8 --dim 4 -n 400",
            |row, _, x| if row % 5 < 2 { x - 50.0 } else { x },
        ),
    );
    scratch
}

#[test]
fn the_reference_values_hold() {
    let scratch = examples();
    for case in items(&json_file("pickands-core/tests/data/focused.json")) {
        let at: Vec<String> =
            items(&case["points"]).iter().map(|point| format!("--at {}", commas(point))).collect();
        let options = case["options"].as_str().unwrap();
        let fit = scratch.run(&format!("fit sample.csv {options} {} --json", at.join(" "))).json();
        for (point, value) in items(&fit["points"]).iter().zip(items(&case["values"])) {
            assert_near(&point["estimate"], number(value), 1e-10);
        }
    }
}

#[test]
fn on_ideal_data_the_default_is_the_madogram() {
    let scratch = examples();
    for command in [
        "fit maxima.csv",
        "pairs network.csv",
        "cluster network.csv --clusters 3 --size 5",
        "compare maxima.csv --families logistic",
    ] {
        let [default, named] = ["", "--pilot madogram"]
            .map(|pilot| scratch.run(&format!("{command} {pilot} --json")).json());
        assert_eq!(
            (&default["pilot"], &default["focus"]),
            (&json!("madogram"), &Value::Null),
            "{command}"
        );
        assert_eq!(default, named, "{command}");
    }
}

#[test]
fn where_theta_climbs_every_command_moves_up_and_says_so() {
    let scratch = with_dry_rows();
    let check = scratch.run("check dry.csv --json --plot ladder.svg").json();
    let thetas: Vec<f64> =
        items(&check["by_level"]).iter().map(|rung| number(&rung["estimate"])).collect();
    assert!(thetas.len() == 6 && thetas[0] + 0.5 < thetas[4], "{thetas:?}");
    assert!(scratch.read("ladder.svg").contains("Theta by level"));
    for command in ["fit", "pairs", "cluster --clusters 1", "compare --families logistic"] {
        let found = scratch.run(&format!("{command} dry.csv --json")).json();
        assert_eq!(
            (&found["pilot"], &found["focus"]),
            (&json!("focused"), &check["automatic_focus"]),
            "{command}"
        );
        scratch.run(&format!("{command} dry.csv")).shows("focused at the level passed once in");
    }
    let fit = scratch.run("fit dry.csv --json");
    assert_eq!(
        fit.says("so dependence was measured at the level").json()["by_level"],
        check["by_level"]
    );
    // Above the dry rows, the law is nearly the logistic one.
    assert_near(&fit.json()["extremal_coefficient"]["estimate"], 4f64.powf(0.8), 0.35);
    assert_eq!(
        scratch.run("fit dry.csv --preset paper --degree 3 --json").json()["pilot"],
        "madogram"
    );
}

#[test]
fn theta_lies_inside_its_interval_even_where_the_sieve_cannot_follow() {
    let theta = &examples().run("fit maxima.csv --degree 2 --json").json()["extremal_coefficient"];
    assert!(
        number(&theta["lower"]) < number(&theta["estimate"])
            && number(&theta["estimate"]) + 0.05 < number(&theta["upper"])
    );
}

#[test]
fn a_risk_is_fitted_at_its_level_and_tested_against_the_rows() {
    let scratch = with_dry_rows();
    let risk = |options: &str| {
        scratch.run(&format!("risk dry.csv --method pickands {options} --json")).json()
    };
    for (options, focus) in
        [("10", 10.0), ("30,8,20,20", 30.0), ("1000", 400.0 / 12.0), ("10 --focus 3", 3.0)]
    {
        assert_near(&risk(&format!("--return-period {options}"))["focus"], focus, 1e-9);
    }
    let miss = |risk: &Value| {
        (number(&risk["back_test"][0]["predicted"][3])
            - number(&risk["back_test"][0]["observed"][3]))
        .abs()
    };
    let (default, old) =
        (risk("--return-period 20"), risk("--return-period 20 --pilot madogram --replicates 0"));
    assert!(miss(&default) < 2.0 && miss(&old) > 4.0, "{default} {old}");
    assert!(
        default["fading"].is_null()
            && default["all"]["lower"].is_number()
            && old["all"]["lower"].is_null()
    );
    scratch
        .run("risk dry.csv --method pickands --return-period 1000 --report page.html")
        .shows("beyond the data")
        .shows("The record cannot decide between the two");
    assert!(scratch.read("page.html").contains("<title>Back-test</title>"));
}

#[test]
fn a_focus_that_makes_no_sense_is_refused() {
    let scratch = examples();
    for (arguments, cause) in [
        ("fit maxima.csv --focus 4 --pilot cfg", "--focus needs --pilot focused"),
        ("fit maxima.csv --focus 0.5", "1 or more"),
        ("fit maxima.csv --focus 201", "at least 201"),
        ("risk --model independence --dim 2 --return-period 10 --focus 4", "--focus"),
    ] {
        scratch.run(arguments).refused(cause);
    }
}
