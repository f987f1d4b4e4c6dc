//! `risk`

use crate::support::{assert_near, commas, examples, items, json_file, number, pipe};

#[test]
fn logistic_chances_are_the_high_precision_ones() {
    for case in items(&json_file("pickands/tests/data/logistic-risk.json")["cases"]) {
        let (alpha, periods) = (&case["alpha"], commas(&case["return_periods"]));
        let found = pipe(
            &format!("risk --model logistic:alpha={alpha} --return-period {periods} --json"),
            "",
        )
        .json();
        let expected = items(&case["at_least"]);
        for (at, chance) in expected.iter().map(number).enumerate() {
            assert_near(&found["at_least"][at]["probability"], chance, 1e-12 * chance);
        }
        assert_eq!(
            [&found["any"], &found["all"]],
            [&found["at_least"][0], &found["at_least"][expected.len() - 1]]
        );
    }
}

#[test]
fn the_text_gives_return_periods() {
    let run = pipe("risk --model independence --dim 2 --return-period 10", "");
    run.shows("its 10-block level once in 5.26 blocks").shows("same block once in 100 blocks");
}

#[test]
fn a_tables_intervals_hold_the_chances_of_its_model() {
    let scratch = examples();
    for levels in ["--return-period 100", "--threshold 3,2.5,3.5"] {
        let model = "husler-reiss:lambda=0.45,0.8,0.6 --margins gumbel";
        let truth = scratch.run(&format!("risk --model {model} {levels} --json")).json();
        // The default assumes less of the record than the madogram, and pays for it in width.
        for (pilot, widest) in [("madogram", 10.0), ("auto", 15.0)] {
            let options = format!("--pilot {pilot} --replicates 200 --json");
            let found = scratch.run(&format!("risk maxima.csv {levels} {options}")).json();
            for (found, truth) in items(&found["at_least"]).iter().zip(items(&truth["at_least"])) {
                let [lower, chance, upper] =
                    [&found["lower"], &truth["probability"], &found["upper"]].map(number);
                assert!(
                    lower < chance && chance < upper && upper < widest * lower,
                    "{found} for {truth}"
                );
            }
        }
    }
}

#[test]
fn a_saved_fit_turns_periods_into_levels_and_back() {
    let scratch = examples();
    let fit =
        scratch.run("fit network.csv --columns g01,g09 --margins gev --json -o fit.json").json();
    let by_period = scratch.run("risk --fit fit.json --return-period 50 --json").json();
    let levels = [0, 1].map(|column| {
        let [location, scale, shape] =
            ["location", "scale", "shape"].map(|key| number(&fit["gev"][column][key]));
        let level = location + scale * ((-0.98_f64.ln()).powf(-shape) - 1.0) / shape;
        assert_near(&by_period["levels"][column]["threshold"], level, 1e-9);
        level.to_string()
    });
    let any = 1.0 - 0.98_f64.powf(number(&fit["extremal_coefficient"]["estimate"]));
    for source in
        ["--fit fit.json", "network.csv --columns g01,g09 --replicates 0 --pilot madogram"]
    {
        let found =
            scratch.run(&format!("risk {source} --threshold {} --json", levels.join(","))).json();
        assert_near(&found["any"]["probability"], any, 1e-12);
        assert_near(&found["all"]["probability"], 0.04 - any, 1e-12);
        assert!(found["all"]["lower"].is_null());
    }
}
