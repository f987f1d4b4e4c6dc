//! Short forms, JSON and TOML, and the refusal of bad input.

use pickands_core::DependenceFunction;
use pickands_models::{Model, ModelError, ModelSpec};

use crate::model;
use crate::reference::cases;

#[test]
fn text_and_json_read_back() {
    for case in cases() {
        let (spec, model) = (&case.spec, case.model::<f64>());
        assert_eq!(&spec.to_string().parse::<ModelSpec>().unwrap(), spec);
        let json = serde_json::to_string(spec).unwrap();
        assert_eq!(&serde_json::from_str::<ModelSpec>(&json).unwrap(), spec);
        assert_eq!((&model.spec(), model.name()), (spec, spec.name()));
    }
}

#[test]
fn every_way_to_write_a_matrix_agrees() {
    let expected =
        Model::husler_reiss(&[[0.0, 1.0, 1.0], [1.0, 0.0, 1.0], [1.0, 1.0, 0.0]]).unwrap();
    for short_form in [
        "husler_reiss:gamma=1,1,1",
        "Husler-Reiss: lambda = 0.5, dimension = 3",
        "husler-reiss:gamma=0,1,1/1,0,1/1,1,0",
    ] {
        assert_eq!(model(short_form), expected);
    }
    let corr = model("extremal-t:nu=2,corr=0.1,0.2,0.3,0.4,0.5,0.6").spec().parameter("corr");
    assert_eq!(corr.unwrap()[..8], [1.0, 0.1, 0.2, 0.3, 0.1, 1.0, 0.4, 0.5]);
    assert_eq!(
        format!("{:.2}", model("dirichlet:alpha=1.236,0.00123").spec()),
        "dirichlet:alpha=1.24,1.23e-3"
    );
}

#[test]
fn toml_takes_integers_presets_and_tables() {
    let read = |text: &str| toml::from_str::<ModelSpec>(text).unwrap().build(Some(3)).unwrap();
    let dirichlet = read("parameters = { alpha = [1, 2.5, 3] }\nmodel = 'dirichlet'");
    assert_eq!(dirichlet, Model::dirichlet(&[1.0, 2.5, 3.0]).unwrap());
    assert_eq!(read("model = 'independence'"), Model::independence(3).unwrap());
    assert_eq!(read("model = 'paper_skew_t_mild'"), model("paper-skew-t-mild"));
    let subsets = "model = 'asymmetric_logistic'\n[[parameters.subsets]]\n\
                   indices = [0, 1, 2]\nalpha = 0.5\nweights = [1, 1, 1]";
    assert!((read(subsets).extremal_coefficient() - 3_f64.sqrt()).abs() < 1e-14);
}

#[test]
fn every_preset_is_trivariate() {
    for (name, _) in ModelSpec::presets() {
        let spec = name.parse::<ModelSpec>().or_else(|_| format!("{name}:alpha=0.5").parse());
        assert_eq!(spec.unwrap().build::<f64>(None).unwrap().dimension(), 3);
    }
}

#[test]
fn refusals_name_the_parameter_and_what_is_allowed() {
    for (short_form, expected) in [
        ("gumbel", "no model \"gumbel\"; choose from logistic, "),
        ("logistic", "logistic needs the parameter alpha"),
        ("logistic:0.5", "write parameter=value"),
        ("logistic:alpha=half", "\"half\" in the model: it is not a number"),
        ("logistic:alpha=NaN", "alpha is NaN, but must be finite"),
        ("logistic:dep=0.5", "no parameter \"dep\"; it takes alpha"),
        ("logistic:alpha=0.5,alpha=0.6", "given twice"),
        ("logistic:alpha=0.5", "give the dimension"),
        ("logistic:alpha=0,dimension=2", "alpha is 0.0, but must be in (0, 1]"),
        ("logistic:alpha=0,5,dimension=2", "alpha must be one number"),
        ("logistic:alpha=0.5,dimension=1", "at least 2 variables, found 1"),
        ("independence:dimension=99999999999", "the limit is 2000"),
        ("negative-logistic:theta=-1,dimension=2", "theta is -1.0, but must be positive"),
        ("dirichlet:alpha=1,0", "entry 2 of alpha is 0.0"),
        ("dirichlet:alpha=1,2,dimension=3", "for 2 variables, not 3"),
        ("husler-reiss:gamma=1,dimension=201", "the limit is 200"),
        ("husler-reiss:gamma=1,2", "its upper triangle"),
        ("husler-reiss:gamma=1,lambda=1", "gamma is given too"),
        ("husler-reiss:lambda=-1", "lambda is -1.0, but must be positive"),
        ("husler-reiss:lambda=1,1,2", "conditionally negative definite"),
        ("husler-reiss:gamma=0,1/2,0", "row 2, column 1 of gamma is 2.0"),
        ("husler-reiss:gamma=1,1/1,1", "row 1, column 1 of gamma is 1.0, but must be 0"),
        ("husler-reiss:gamma=0,1,1/1,0,1", "gamma must be a 2 by 2 matrix"),
        ("extremal-t:corr=0.9,0.9,-0.9,nu=1", "corr must be positive definite"),
        ("extremal-t:corr=1,nu=1", "strictly between -1 and 1"),
        ("extremal-t:corr=0.5,nu=0", "nu is 0.0, but must be in (0, 1e6]"),
        ("extremal-skew-t:corr=0.5,0.5,0.5,slant=1,2,nu=1", "slant must be a list of 3"),
        ("extremal-skew-t:corr=0.5,slant=-9,-9,nu=5000", "slant less negative"),
        ("tawn-trivariate:alpha=0.5,theta=0.6,phi=0.3,psi=0.2", "theta + phi + psi is 1."),
        ("max-linear:coefficients=0.5,0.5/0.5,0.4", "sum of row 2 of coefficients is 0.9"),
        ("max-linear:coefficients=1/0.5,0.5", "rows of one length"),
        ("max-linear:coefficients=1,0/-1,2", "row 2, column 1 of coefficients is -1.0"),
        ("asymmetric-logistic:indices=0,2,alpha=1,weights=1,1", "weights of index 1 is 0.0"),
        ("asymmetric-logistic:indices=1,1,alpha=1,weights=1,1", "subset 1 must be distinct"),
        ("asymmetric-logistic:indices=0,1,alpha=1,weights=1", "as many weights"),
        ("paper-skew-t-weak:nu=2", "fixed by the preset"),
    ] {
        let refusal = short_form.parse::<ModelSpec>().and_then(|spec| spec.build::<f64>(None));
        let message = refusal.expect_err(short_form).to_string();
        assert!(message.contains(expected), "{short_form}: {message}");
    }
}

#[test]
fn bad_objects_are_refused() {
    for (json, expected) in [
        (r#"{"model": "independence", "note": 1}"#, "unknown field `note`"),
        (r#"{"model": "logistic", "parameters": {"alpha": 1, "nu": 2}}"#, "no parameter \"nu\""),
        (r#"{"model": "logistic", "parameters": {"alpha": 1, "alpha": 1}}"#, "given twice"),
        (r#"{"model": "logistic", "parameters": {"alpha": "1"}}"#, "\"alpha\": a parameter must"),
        (r#"{"model": "logistic", "parameters": {"subsets": []}}"#, "no parameter \"subsets\""),
        (r#"{"model": "max_linear", "parameters": {"coefficients": []}}"#, "one or more numbers"),
    ] {
        let message = serde_json::from_str::<ModelSpec>(json).expect_err(json).to_string();
        assert!(message.contains(expected), "{json}: {message}");
    }
}

#[test]
fn constructors_and_margins_refuse_bad_input() {
    let no_rows: [[f64; 0]; 0] = [];
    for empty in [
        Model::husler_reiss(&no_rows),
        Model::max_linear(&no_rows),
        Model::dirichlet(&[]),
        Model::asymmetric_logistic(&[]),
    ] {
        assert_eq!(empty, Err(ModelError::TooFewVariables { found: 0 }));
    }
    assert!(Model::<f64>::max_linear(&[[], []]).is_err());
    assert!(Model::negative_logistic(2, f32::INFINITY).is_err());
    assert!(Model::extremal_t(&[[1.0, 0.5], [f64::NAN, 1.0]], 2.0).is_err());
    for indices in [&[][..], &[1], &[0, 0], &[0, 3]] {
        assert!(model("paper-logistic:alpha=0.5").margin(indices).is_err());
    }
}
