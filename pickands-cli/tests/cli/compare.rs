//! `compare`

use crate::support::{Scratch, assert_near, examples, items, number};

#[test]
fn an_unequal_husler_reiss_sample_gives_its_family_and_parameters_back() {
    let scratch = Scratch::new();
    scratch.run("simulate --model husler-reiss:gamma=0.5,3,2 -n 2000 -o sample.csv").ok();
    let found = scratch
        .run("compare sample.csv --families logistic,husler-reiss --no-check -o best.json --json")
        .json();
    let [best, other] = items(&found["models"]) else { panic!("{found}") };
    assert_eq!([&best["model"], &other["model"]], ["husler_reiss", "logistic"]);
    for (i, j, gamma) in [(0, 1, 0.5), (0, 2, 3.0), (1, 2, 2.0)] {
        assert_near(&best["parameters"]["gamma"][i][j], gamma, 0.15 * gamma);
    }
    assert!(number(&other["distance"]) > 5.0 * number(&best["distance"]));
    assert!(number(&found["nonparametric"]["cross_validated"]) < number(&other["cross_validated"]));
    let saved = scratch.run("eval --model-file best.json --json").json();
    assert_eq!(saved["extremal_coefficient"], best["extremal_coefficient"]);
}

#[test]
fn the_printed_forms_are_models() {
    let scratch = examples();
    let run = scratch.run("compare maxima.csv --folds 3 --no-check");
    let forms = run.ok().split_whitespace().filter(|word| word.contains(':') && word.contains('='));
    let theta = |form| scratch.run(&format!("eval --model {form} --dim 3 --json")).json();
    let thetas: Vec<_> = forms.map(theta).collect();
    assert_eq!(thetas.len(), 5);
    thetas
        .iter()
        .for_each(|found| assert_near(&found["extremal_coefficient"]["estimate"], 1.8, 0.15));
}

#[test]
fn a_family_with_too_many_parameters_is_left_out_with_a_warning() {
    let run = examples()
        .run("compare network.csv --families logistic,extremal-t --sieve none --no-check --json");
    assert_eq!(run.says("extremal_t fit was left out").json()["skipped"][0]["model"], "extremal_t");
}
