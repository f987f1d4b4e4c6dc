//! Requests, by type and by name.

use std::ops::ControlFlow;
use std::sync::Arc;

use pickands_analysis::commands::compare::CompareRequest;
use pickands_analysis::commands::fit::{FitAnswer, FitRequest};
use pickands_analysis::groups::Stations;
use pickands_analysis::pickands::{
    CoreError, Location, Margins, Pilot, PilotEstimator, Sample, StandardPilot,
};
use pickands_analysis::{
    COMMANDS, Content, Error, Given, Input, InputFault, Kind, Plain, Request, Setting, Value, run,
};

use crate::support::{json, sample};

/// The least that makes each command run on `table`.
fn options_of(command: &str, table: Value) -> Vec<(&'static str, Value)> {
    let model = ("model", "logistic:alpha=0.5".into());
    let grid = "models = ['independence']\ndimensions = [2]\nsizes = [20]\nreplicates = 2";
    match command {
        "eval" => vec![model, ("at", vec![1, 3].into())],
        "simulate" => vec![model, ("dim", 2.into()), ("rows", 3.0.into())],
        "study" => vec![("measure", "mise".into()), ("grid", Input::bytes("grid", grid).into())],
        "maxima" => vec![("table", table), ("block", 10.into())],
        "risk" => vec![("table", table), ("return_period", 10.into()), ("replicates", 40.into())],
        "compare" => vec![("table", table), ("families", "logistic".into())],
        _ => vec![("table", table)],
    }
}

#[test]
fn every_command_gives_every_form_from_a_table_or_its_bytes() {
    let (table, file) = sample();
    for about in COMMANDS.iter().map(|command| command.about) {
        let [answer, from_file] = [Value::object(table.clone()), file.clone().into()]
            .map(|table| run(about.name, options_of(about.name, table), &()).unwrap());
        let (found, expected) = (json(&*answer), json(&*from_file));
        assert!(found["diagnostics"].is_array(), "{}", about.name);
        // Only this command's answer has timings.
        // And only `table` says how a file was read.
        let is_same = |(key, value): (&String, &serde_json::Value)| {
            found[key] == *value || (about.name == "table" && key == "files")
        };
        assert!(
            expected.as_object().unwrap().iter().all(is_same) || about.name == "solvers",
            "{}",
            about.name
        );
        let words = answer.words(&Plain);
        assert!(!words.title.ends_with(' ') && !words.headline.is_empty(), "{words:?}");
        let page = answer.page(&answer.figures(&()).unwrap(), "call(<1>)", &Plain);
        assert!(page.contains("call(&lt;1&gt;)"), "{}", about.name);
        let has_csv = about.products.iter().any(|product| product.content == Content::Csv);
        assert_eq!(answer.write_csv(&mut Vec::new()).is_ok(), has_csv, "{}", about.name);
    }
}

#[test]
fn names_set_the_same_fields_as_types() {
    let (table, _) = sample();
    let mut typed = FitRequest::default();
    typed.input.table = vec![Given::ready(table.clone())];
    typed.input.columns = vec!["c".into(), "a".into()];
    typed.method.margins = Some(Margins::Frechet);
    typed.method.degree = Some(Setting::Fixed(4));
    typed.uncertainty.checks.no_check = true;
    typed.points.at = vec![vec![1.0, 3.0], vec![0.5, 0.5]];
    typed.seed = u64::MAX;
    let named = [
        ("table", Value::object(table)),
        ("columns", vec!["c", "a"].into()),
        ("margins", "Frechet".into()),
        ("degree", 4.0.into()),
        ("no_check", true.into()),
        ("at", vec![vec![1.0, 3.0], vec![0.5, 0.5]].into()),
        ("seed", u64::MAX.into()),
    ];
    let (typed, named) = (typed.run(&()).unwrap(), run("fit", named, &()).unwrap());
    assert_eq!(typed.fit.record(), named.downcast_ref::<FitAnswer>().unwrap().fit.record());
    assert_eq!(json(&typed)["columns"], serde_json::json!(["c", "a"]));
}

#[test]
fn each_option_takes_the_default_and_the_choices_that_it_lists() {
    for command in COMMANDS {
        let options = command.options();
        for (at, option) in options.iter().enumerate() {
            assert!(options[..at].iter().all(|other| other.name != option.name), "{option:?}");
            let default = option.default.as_deref().filter(|_| option.kind != Kind::Switch);
            for text in option.choices.iter().map(|choice| choice.name).chain(default) {
                command.request().set(option.name, text).unwrap();
            }
            let refusal = command.request().set(option.name, Value::object(()));
            assert!(
                matches!(refusal, Err(Error::BadValue { option: name, .. }) if name == option.name)
            );
        }
    }
}

#[test]
fn options_are_checked_before_an_input_is_opened() {
    let mut request = CompareRequest::default();
    assert!(matches!(request.run(&()), Err(Error::Missing { option: "table" })));
    let absent = Input::deferred("absent.csv", || Err(std::io::ErrorKind::NotFound.into()));
    request.input.table = vec![absent.into()];
    request.folds = 1;
    assert!(matches!(request.run(&()), Err(Error::BadValue { option: "folds", .. })));
    request.folds = 2;
    request.estimation.exponent = Some(0.5);
    assert!(matches!(request.run(&()), Err(Error::Conflict { option: "exponent", .. })));
    request.estimation.exponent = None;
    let Err(Error::Input { fault, .. }) = request.run(&()) else { panic!() };
    assert!(matches!(*fault, InputFault::Unreadable(_)));

    assert!(matches!(request.set("folds", 2.5), Err(Error::BadValue { .. })));
    assert!(matches!(request.set("fold", 2), Err(Error::UnknownOption { .. })));
    assert!(matches!(run::<&str>("fits", [], &()), Err(Error::UnknownCommand { .. })));
}

#[test]
fn a_table_in_memory_takes_stations_in_memory_and_no_option_for_files() {
    let table = || ("table", Value::object(sample().0));
    let place =
        |(name, longitude): (&str, f64)| (name.into(), Location::new(longitude, 0.0).unwrap());
    let stations = |count| {
        let places = [("a", 179.0), ("b", -179.0), ("c", 0.0)].into_iter().take(count);
        ("stations", Value::object(places.map(place).collect::<Stations>()))
    };
    let pairs = json(&*run("pairs", [table(), stations(3)], &()).unwrap());
    assert!((pairs["pairs"][0]["distance_km"].as_f64().unwrap() - 222.39).abs() < 0.01);
    let Err(Error::Input { fault, .. }) = run("pairs", [table(), stations(2)], &()) else {
        panic!()
    };
    assert!(matches!(*fault, InputFault::NoStation { name } if name == "c"));
    let skipping = run("pairs", [table(), ("skip", 1.into())], &());
    assert!(matches!(skipping, Err(Error::OnlyForFiles { option: "skip" })));
}

#[test]
fn progress_can_cancel() {
    let stop = |_: &str, _: usize, _: usize| ControlFlow::Break(());
    for command in ["fit", "check", "compare", "pairs", "cluster", "risk", "study"] {
        let error = run(command, options_of(command, sample().1.into()), &stop).unwrap_err();
        assert!(error.is_cancelled() && !error.is_bad_input(), "{command}: {error}");
    }
}

#[test]
fn a_pilot_of_ones_own_is_set_by_name() {
    struct Renamed;
    impl PilotEstimator for Renamed {
        fn name(&self) -> &str {
            "renamed"
        }

        fn estimate(&self, sample: &Sample) -> Result<Box<dyn Pilot>, CoreError> {
            StandardPilot::Cfg.estimate(sample)
        }
    }
    let own = Value::object(Arc::new(Renamed) as Arc<dyn PilotEstimator>);
    let fit = |pilot: &Value, focus: Value| {
        let table = Value::object(sample().0);
        run("fit", [("table", table), ("pilot", pilot.clone()), ("focus", focus)], &())
    };
    let [ours, theirs] =
        [&own, &"cfg".into()].map(|pilot| json(&*fit(pilot, "auto".into()).unwrap()));
    assert_eq!(ours["pilot"], "renamed");
    assert_eq!(ours["points"], theirs["points"]);
    assert!(matches!(fit(&own, 5.into()), Err(Error::Conflict { option: "pilot", .. })));
}
