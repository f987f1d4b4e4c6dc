//! `eval` and `simulate`.

use serde_json::json;

use crate::support::{
    Scratch, assert_near, commas, csv_columns, examples, items, json_file, number, pipe, repository,
};

#[test]
fn reference_values() {
    for case in items(&json_file("pickands-models/tests/models/reference.json")) {
        let model = json!({"model": case["model"], "parameters": case["parameters"]}).to_string();
        let at: String =
            items(&case["points"]).iter().map(|w| format!(" --at {}", commas(w))).collect();
        let found = pipe(&format!("eval --model-file -{at} --json"), &model).json();
        // The models' own tests hold each case to its tolerance; a lattice rule has this one.
        let tolerance = if items(&case["points"][0]).len() > 5 { 2e-4 } else { 1e-7 };
        for (at, value) in items(&case["values"]).iter().enumerate() {
            let tolerance = number(&case["tolerance"]).max(tolerance);
            assert_near(&found["points"][at]["estimate"], number(value), tolerance);
        }
    }
}

#[test]
fn short_forms() {
    for (model, theta) in [
        ("logistic:alpha=0.5 --dim 4", 2.0),
        ("husler-reiss:lambda=0.5 --dim 2", 1.382924922548),
        ("extremal-t:corr=0.5,nu=2 --dim 2", 1.608997781),
    ] {
        let found = pipe(&format!("eval --json --model {model}"), "").json();
        assert_near(&found["extremal_coefficient"]["estimate"], theta, 1e-9);
    }
    pipe("eval --model logistic:alpha=0.5 --at 3,4", "").shows("0.429 0.571 0.7143");
}

#[test]
fn draws_have_the_models_law_on_each_scale() {
    let model = "asymmetric-logistic:indices=0,alpha=1,weights=0.75,indices=1,alpha=1,weights=0.25,\
                 indices=0,1,alpha=0.5,weights=0.25,0.75";
    type Law = fn(f64) -> f64;
    let scales: [(_, Law); 3] =
        [("frechet", |z| z), ("gumbel", f64::ln), ("uniform", |z| (-1.0 / z).exp())];
    for (margins, scale) in scales {
        let drawn = csv_columns(
            pipe(&format!("simulate --model {model} -n 40000 --margins {margins}"), "").ok(),
        );
        let below =
            drawn[0].iter().zip(&drawn[1]).filter(|(a, b)| **a <= scale(1.0) && **b <= scale(4.0));
        assert_near(&json!(below.count() as f64 / 40_000.0), 0.324652, 0.007);
    }
}

#[test]
fn draws_from_a_fit_give_it_back() {
    let scratch = examples();
    for (sieve, is_moved) in [("--degree 6", true), ("--sieve spectral", false)] {
        let saved =
            scratch.run(&format!("fit maxima.csv {sieve} --no-check --json -o fit.json")).json();
        let drawn = scratch.run("simulate --fit fit.json -n 20000");
        assert_eq!(drawn.stderr.contains("moved A by"), is_moved);
        let again = pipe("fit - --sieve none --band none --no-check --json", drawn.ok()).json();
        assert_eq!(again["columns"], saved["columns"]);
        for (at, point) in items(&saved["points"]).iter().enumerate() {
            assert_near(&again["points"][at]["estimate"], number(&point["estimate"]), 0.01);
        }
    }
}

#[test]
fn the_seed_decides_the_draws_and_json_holds_the_same() {
    let run = |options: &str| {
        pipe(&format!("simulate --model logistic:alpha=0.5 --dim 2 -n 3 {options}"), "")
    };
    assert_ne!(run("").ok(), run("--seed 2").ok());
    assert_eq!(run("--json").json()["rows"][2][1], csv_columns(run("").ok())[1][2]);
}

#[test]
fn endless_draws_are_streamed_and_end_with_their_reader() {
    let scratch = Scratch::new();
    let arguments = "simulate --model logistic:alpha=0.5 --dim 2 -n 1000000000000000";
    let mut child = scratch.command(arguments).spawn().unwrap();
    let mut header = [0; 6];
    std::io::Read::read_exact(&mut child.stdout.take().unwrap(), &mut header).unwrap();
    assert_eq!((&header, child.wait().unwrap().code()), (b"x1,x2\n", Some(0)));
}

#[test]
fn the_example_is_what_its_command_makes() {
    let notes = std::fs::read_to_string(repository("data/README.md")).unwrap();
    let command = notes.lines().find_map(|line| line.strip_prefix("pickands ")).unwrap();
    let scratch = examples();
    scratch.run(&command.replace("data/simulated-maxima", "made")).ok();
    let [made, shipped] = ["made.csv", "maxima.csv"].map(|name| scratch.read(name));
    assert_eq!(made.lines().next(), shipped.lines().next());
    let [made, shipped] = [made, shipped].map(|text| csv_columns(&text).concat());
    assert_eq!(made.len(), shipped.len());
    // Platforms round logarithms differently.
    assert!(made.iter().zip(shipped).all(|(made, shipped)| (made - shipped).abs() < 1e-12));
}
