//! Saved fits keep opening. The files in `tests/saved` are frozen: add to them, and change none.

use serde_json::{Value, json};

use crate::support::{assert_near, examples, items, json_file, number, pipe};

fn frozen(kind: &str) -> Value {
    json_file(&format!("pickands-cli/tests/saved/version-1-{kind}.json"))
}

#[test]
fn version_1_opens_with_the_values_that_it_was_saved_with() {
    for kind in ["bernstein", "bernstein-dominance", "spectral"] {
        let (saved, text) = (frozen(kind), frozen(kind).to_string());
        let found = pipe("eval --fit - --json", &text).json();
        assert_eq!((&saved["sieve"]["kind"], &saved["columns"]), (&json!(kind), &found["columns"]));
        for (at, point) in items(&saved["points"]).iter().enumerate() {
            assert_near(&found["points"][at]["estimate"], number(&point["estimate"]), 1e-13);
        }
        let theta = number(&saved["extremal_coefficient"]["estimate"]);
        let risk = pipe("risk --fit - --return-period 100 --json", &text).json();
        assert_near(&risk["any"]["probability"], 1.0 - 0.99_f64.powf(theta), 1e-4);
        assert_eq!(pipe("simulate --fit - -n 2", &text).ok().lines().count(), 3);
    }
    pipe("eval --fit -", frozen("none").to_string()).refused("the pilot alone");
}

/// The formulas of docs/file-format.md.
#[test]
fn the_documented_formulas_give_the_saved_values() {
    let list = |value: &Value| items(value).iter().map(number).collect::<Vec<f64>>();
    let (polynomial, mixture) = (frozen("bernstein"), frozen("spectral"));
    for point in items(&polynomial["points"]) {
        let (w, k) = (list(&point["weights"]), number(&polynomial["sieve"]["degree"]) as i32);
        let factor =
            |w: f64, power: i32| w.powi(power) / (1..=power).map(f64::from).product::<f64>();
        let powers = (0..=k).flat_map(|a| (0..=k - a).map(move |b| [a, b, k - a - b]));
        let basis = powers
            .map(|[a, b, c]| factor(w[0], a) * factor(w[1], b) * factor(w[2], c) / factor(1.0, k));
        let value = basis.zip(list(&polynomial["sieve"]["coefficients"])).map(|(b, c)| b * c).sum();
        assert_near(&point["estimate"], value, 1e-13);
    }
    for point in items(&mixture["points"]) {
        let (w, s) = (list(&point["weights"]), number(&mixture["sieve"]["smoothing"]));
        let norm = |atom| {
            list(atom).iter().zip(&w).map(|(v, w)| (v * w).powf(1.0 / s)).sum::<f64>().powf(s)
        };
        let norms = items(&mixture["sieve"]["atoms"]).iter().map(norm);
        let value =
            norms.zip(list(&mixture["sieve"]["masses"])).map(|(norm, mass)| norm * mass).sum();
        assert_near(&point["estimate"], value, 1e-10);
    }
}

#[test]
fn a_new_fit_keeps_every_field_of_version_1() {
    fn check(old: &Value, new: &Value, place: &str) {
        match (old, new) {
            (Value::Object(old), Value::Object(new)) => old.iter().for_each(|(key, old)| {
                check(old, new.get(key).unwrap_or_else(|| panic!("no {place}/{key}")), key);
            }),
            (Value::Array(old), Value::Array(new)) => {
                old.iter().zip(new).for_each(|(old, new)| check(old, new, place))
            }
            _ => assert_eq!(std::mem::discriminant(old), std::mem::discriminant(new), "{place}"),
        }
    }
    let scratch = examples();
    for (kind, options) in
        [("bernstein", "--degree 4"), ("spectral", "--smoothing 0.3 --margins gev")]
    {
        check(&frozen(kind), &scratch.run(&format!("fit maxima.csv --json {options}")).json(), "");
    }
}

#[test]
fn damaged_infeasible_and_newer_files_are_refused() {
    for (kind, place, value, cause) in [
        ("bernstein", "/version", json!(2), "use a newer release"),
        ("bernstein", "/format", json!("other"), "`format`"),
        ("bernstein", "/sieve/kind", json!("wavelet"), "wavelet"),
        ("bernstein", "/sieve/degree", json!(5), "coefficients"),
        ("bernstein", "/sieve/degree", json!(4_000_000_000u64), "`sieve`"),
        ("bernstein", "/sieve/coefficients/6", json!(1.0), "infeasible"),
        ("bernstein-dominance", "/sieve/coefficients/1", json!(0.1), "infeasible"),
        ("bernstein", "/extremal_coefficient/estimate", json!(2.5), "reports an estimate of 2.5"),
        ("bernstein", "/columns", json!(["a", "b"]), "weights"),
        ("spectral", "/sieve/masses/0", json!(-0.1), "mass"),
        ("spectral", "/sieve/masses/0", json!(2.0), "`sieve`"),
        ("spectral", "/gev/0/scale", json!(0.0), "`gev`"),
    ] {
        let mut fit = frozen(kind);
        *fit.pointer_mut(place).unwrap() = value;
        pipe("eval --fit -", fit.to_string()).says("not a usable saved fit").refused(cause);
    }
    let text = frozen("spectral").to_string();
    for damaged in ["", "a,b\n1,2\n", &text[..text.len() / 2]] {
        pipe("eval --fit -", damaged).refused("not a usable saved fit");
    }
}

#[test]
fn unknown_fields_and_windows_encodings_are_taken() {
    let mut fit = frozen("bernstein");
    let expected = pipe("eval --fit -", fit.to_string()).stdout;
    fit["added_later"] = json!({"a": 1});
    let utf16: Vec<u8> =
        format!("\u{feff}{fit}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(pipe("eval --fit -", utf16).ok(), expected);
}

#[track_caller]
fn assert_opens_whole(saved: &Value) {
    let record = pickands_analysis::pickands::record::FitRecord::from_json(&saved.to_string());
    let again: Value = serde_json::from_str(&record.unwrap().to_json()).unwrap();
    for (key, value) in saved.as_object().unwrap() {
        assert_eq!(&again[key], value, "{key}");
    }
}

#[test]
fn the_kinds_of_release_0_2_open_whole() {
    for kind in ["treated", "moments-clarabel", "focused-gpd"] {
        assert_opens_whole(&frozen(kind));
    }
    let lower = json_file("pickands-cli/tests/saved/version-2-lower.json");
    assert_eq!(lower["version"], 2);
    assert_opens_whole(&lower);
    let spatial = json_file("pickands-cli/tests/saved/models/brown-resnick.json").to_string();
    let found = pipe("eval --model-file - --at 1,1,0,0,0 --json", spatial).json();
    assert_near(&found["points"][0]["estimate"], 0.665_183_273_935_785_5, 1e-12);
}
