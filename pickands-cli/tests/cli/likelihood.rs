//! `eval --copula-at`, `compare` by likelihood, with stations and with tests, and `check --test`

use serde_json::{Value, json};

use crate::support::{Scratch, assert_near, examples, items, number, pipe, real_data};

const ASYMMETRIC: &str =
    "asymmetric-logistic:indices=0,1,alpha=0.3,weights=0.4,1,indices=0,alpha=1,weights=0.6";

fn simulated(model: &str, rows: usize) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&format!("simulate --model {model} -n {rows} -o sample.csv")).ok();
    scratch
}

fn family<'a>(answer: &'a Value, name: &str) -> &'a Value {
    items(&answer["models"]).iter().find(|one| one["model"] == name).unwrap()
}

#[test]
fn eval_gives_the_copula_its_density_and_the_rank_correlations() {
    let u = (-1.0_f64).exp();
    let arguments =
        format!("eval --model logistic:alpha=0.5 --copula-at {u},{u} --copula-at 1,0.3");
    let found = pipe(&format!("{arguments} --json"), "").json();
    let ([inside, edge], root) = ([&found["copula"][0], &found["copula"][1]], 2_f64.sqrt());
    assert_near(&inside["value"], (-root).exp(), 1e-15);
    assert_near(&inside["log_density"], 2.0 - root + (0.5 + root / 4.0).ln(), 1e-14);
    assert_near(&inside["conditional"], (1.0 - root).exp() / root, 1e-14);
    assert_eq!((&edge["at"], &edge["log_density"]), (&json!([1.0, 0.3]), &Value::Null));
    assert_near(&found["kendall_tau"], 0.5, 1e-10);
    assert_near(&found["chi"], 2.0 - root, 1e-14);
    pipe(&arguments, "").shows("no density where a value is 0 or 1").shows("tau is 0.5000");
}

#[test]
fn eval_says_why_there_is_no_density_and_refuses_bad_points() {
    for (model, at, reason) in [
        ("complete-dependence", "0.5,0.5", "variables move in step"),
        ("paper-husler-reiss-weak", "0.5,0.5,0.5", "only the logistic model's density"),
    ] {
        pipe(&format!("eval --model {model} --copula-at {at}"), "").shows(reason);
    }
    for (at, cause) in
        [("0.5,1.5", "from 0 to 1"), ("-0.1,0.5", "from 0 to 1"), ("0.5,0.5", "found 2 for the 3")]
    {
        pipe(&format!("eval --model independence --dim 3 --copula-at {at}"), "").refused(cause);
    }
}

#[test]
fn a_saved_smooth_fit_has_a_density_near_the_truth() {
    let scratch = simulated("logistic:alpha=0.7 --dim 2", 3000);
    let at = |source: &str| {
        scratch.run(&format!("eval {source} --copula-at 0.3,0.7 --json")).json()["copula"][0]["log_density"].clone()
    };
    for sieve in ["--degree 8", "--smoothing 0.5"] {
        scratch.run(&format!("fit sample.csv {sieve} --no-check --band none -o fit.json")).ok();
        assert_near(&at("--fit fit.json"), number(&at("--model logistic:alpha=0.7")), 0.1);
    }
}

#[test]
fn likelihood_gives_errors_in_the_shape_of_the_parameters() {
    let scratch = simulated("husler-reiss:gamma=0.5,3,2", 600);
    let arguments = "compare sample.csv --method likelihood --no-check --families logistic,dirichlet,husler-reiss";
    let found = scratch.run(&format!("{arguments} --json -o best.json")).json();
    let best = &found["models"][0];
    assert_eq!((&best["model"], &found["method"]), (&json!("husler_reiss"), &json!("likelihood")));
    for (i, k, gamma) in [(0, 1, 0.5), (2, 0, 3.0), (1, 2, 2.0)] {
        let error = number(&best["standard_errors"]["gamma"][i][k]);
        assert_near(&best["parameters"]["gamma"][i][k], gamma, 3.0 * error.min(0.15 * gamma));
    }
    assert_eq!(best["estimates"][2]["columns"], json!(["x2", "x3"]));
    assert_eq!(items(&family(&found, "dirichlet")["standard_errors"]["alpha"]).len(), 3);
    let logistic = family(&found, "logistic");
    assert!(number(&logistic["standard_errors"]["alpha"]) > 0.0);
    assert!(
        number(&logistic["criterion"])
            > number(&best["criterion"]) + 2.0 * number(&logistic["standard_error"])
    );
    assert!(number(&logistic["log_likelihood"]) < number(&best["log_likelihood"]));
    let saved = scratch.run("eval --model-file best.json --json").json();
    assert_eq!(saved["extremal_coefficient"], best["extremal_coefficient"]);
    scratch.run(arguments).shows("clearly ahead").shows("gamma (x1, x2)");
    let censored = scratch.run(&format!("{arguments} --focus 8 --json")).json();
    let error = |answer: &Value| number(&family(answer, "logistic")["standard_errors"]["alpha"]);
    assert!(censored["focus"] == 8.0 && error(&censored) > 1.3 * error(&found));
}

#[test]
fn asymmetry_is_found_by_each_test() {
    let scratch = simulated(ASYMMETRIC, 400);
    for method in ["distance", "likelihood"] {
        let arguments = format!(
            "compare sample.csv --method {method} --test-fit --replicates 39 --no-check \
             --families logistic,asymmetric-logistic"
        );
        let found = scratch.run(&format!("{arguments} --json")).json();
        assert_eq!(found["models"][1]["p_value"], 0.025);
        assert!(number(&family(&found, "asymmetric_logistic")["p_value"]) > 0.05);
        scratch.run(&arguments).shows("rejects logistic at the 5% level");
    }
    let all = scratch.run("compare sample.csv --method likelihood --no-check --json").json();
    assert_eq!(
        (items(&all["models"]).len(), &all["models"][0]["model"]),
        (6, &json!("asymmetric_logistic"))
    );
    scratch.run("check sample.csv --test exchangeability").shows("not exchangeable (p = 0.005)");
    let found = scratch.run("check sample.csv --test independence --json").json();
    assert_eq!((&found["p_value"], &found["leading_pair"]), (&json!(0.005), &json!(["x1", "x2"])));
}

#[test]
fn true_hypotheses_stand() {
    let scratch = simulated("independence --dim 3", 200);
    scratch.run("check sample.csv --test exchangeability").shows("is not ruled out");
    scratch.run("check sample.csv --test independence").shows("finds no dependence");
    scratch.run("check sample.csv --test max-stability").shows("test of max-stability");
}

#[test]
fn brown_resnick_is_fitted_saved_simulated_used_in_risk_and_drawn() {
    let (x, y) = ([0.0, 0.3, 0.0, 0.8, 0.55, 0.1], [0.0, 0.0, 0.4, 0.2, 0.7, 0.95]);
    let list = |values: [f64; 6]| values.map(|value| value.to_string()).join(",");
    let model = format!(
        "brown-resnick:range_km=40,smoothness=1.3,longitude={},latitude={}",
        list(x),
        list(y)
    );
    let scratch = simulated(&model, 500);
    let rows: String = (0..6).map(|i| format!("x{},{},{}\n", i + 1, x[i], y[i])).collect();
    scratch.write("places.csv", format!("station,longitude,latitude\n{rows}"));
    for method in ["distance", "likelihood"] {
        let found = scratch.run(&format!(
            "compare sample.csv --method {method} --stations places.csv --families logistic \
             --no-check --sieve none -o best.json --plot best.svg --json"
        ));
        let best = &found.json()["models"][0];
        assert_eq!(best["model"], "brown_resnick");
        assert_near(&best["parameters"]["range_km"], 40.0, 6.0);
        assert_near(&best["parameters"]["smoothness"], 1.3, 0.2);
        assert!(scratch.read("best.svg").contains("Brown-Resnick: range"));
    }
    let all = |source: &str| {
        number(
            &scratch.run(&format!("risk {source} --return-period 50 --json")).json()["all"]["probability"],
        )
    };
    assert!((all("--model-file best.json") / all(&format!("--model {model}")) - 1.0).abs() < 0.25);
    assert_eq!(scratch.run("simulate --model-file best.json -n 3").ok().lines().count(), 4);
    scratch.run("pairs sample.csv --stations places.csv --overlay best.json --plot pairs.svg").ok();
    assert!(scratch.read("pairs.svg").contains("Brown-Resnick: range"));
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    let scratch = examples();
    for (arguments, cause) in [
        ("compare maxima.csv --families brown-resnick", "--stations"),
        ("compare maxima.csv --replicates 99", "--test-fit"),
        ("compare maxima.csv --method likelihood --folds 5", "--folds"),
        ("compare maxima.csv --level 0.9", "--method likelihood"),
        ("compare maxima.csv --method likelihood --gaps impute", "--gaps"),
        ("compare maxima.csv --families asymmetric-logistic", "2 columns, not 3"),
        ("check maxima.csv --test symmetry", "exchangeability"),
        ("check maxima.csv --test independence --gaps impute", "--gaps"),
        ("check maxima.csv --test independence --plot a.svg", "--plot"),
        ("pairs maxima.csv --overlay logistic:alpha=0.5 --plot a.svg", "--overlay"),
    ] {
        scratch.run(arguments).refused(cause);
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn brown_resnick_follows_the_french_pairs() {
    let scratch = real_data();
    let shared = "france-rainfall.csv --stations france-stations.csv --focus 16 --json";
    let found = scratch
        .run(&format!(
            "compare {shared} --method likelihood --families logistic --no-check --sieve none"
        ))
        .json();
    let best = &found["models"][0];
    assert_eq!(best["model"], "brown_resnick");
    let [range, smoothness] =
        ["range_km", "smoothness"].map(|name| number(&best["parameters"][name]));
    for class in items(&scratch.run(&format!("pairs {shared}")).json()["by_distance"]) {
        let km = number(&class["from_km"]).midpoint(number(&class["to_km"]));
        let pair =
            format!("eval --model husler-reiss:gamma={} --json", (km / range).powf(smoothness));
        assert_near(
            &scratch.run(&pair).json()["extremal_coefficient"]["estimate"],
            number(&class["median"]),
            0.12,
        );
    }
}
