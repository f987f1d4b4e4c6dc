//! Choosing, limiting and comparing solvers, and their problems as files.

use serde_json::Value;

use crate::support::{Scratch, assert_near, examples, items, number};

const QUICK: &str = "--band none --no-check --json";
/// The least of x^2 + 7 for x >= 3 is 16.
const SQUARE: &str =
    "NAME\nROWS\n N c\n G r\nCOLUMNS\n x r 1\nRHS\n b r 3 c -7\nQUADOBJ\n x x 2\nENDATA\n";

fn runs(scratch: &Scratch, arguments: &str) -> Vec<Value> {
    items(&scratch.run(&format!("solvers {arguments} --json")).json()["runs"]).to_vec()
}

#[test]
fn every_general_solver_chooses_the_same_sieve_and_fit_on_the_example() {
    let scratch = examples();
    let fit =
        |solver: &str| scratch.run(&format!("fit maxima.csv --solver {solver} {QUICK}")).json();
    let first = fit("goldfarb-idnani");
    for solver in [
        "interior-point",
        "clarabel",
        "argmin",
        "argmin:lbfgs",
        "argmin:bfgs",
        "argmin:nonlinear-cg",
        "argmin:newton-cg",
    ] {
        let other = fit(solver);
        assert_eq!(other["solver"]["name"], solver);
        assert_eq!(other["solver"]["status"], "optimal");
        assert_eq!(other["sieve"]["kind"], "bernstein");
        assert_eq!(other["sieve"]["degree"], first["sieve"]["degree"]);
        for (own, expected) in items(&other["points"]).iter().zip(items(&first["points"])) {
            assert_near(&own["estimate"], number(&expected["estimate"]), 1e-6);
        }
    }
}

#[test]
fn a_fit_takes_a_tolerance_and_fails_at_a_limit() {
    let scratch = examples();
    let fit = |options: &str| scratch.run(&format!("fit maxima.csv --degree 12 {options} {QUICK}"));
    let (whole, loose) = (fit("").json(), fit("--tolerance 1e-4").json());
    assert_eq!(loose["solver"]["status"], "within-tolerance");
    assert_eq!(loose["solver"]["tolerance"], 1e-4);
    assert!(number(&loose["solver"]["residual"]) <= 1e-4);
    assert!(number(&loose["solver"]["iterations"]) < number(&whole["solver"]["iterations"]));
    assert_eq!(fit("--max-iterations 100 --time-limit 1e300").json()["points"], whole["points"]);
    for (limit, value) in [("--max-iterations", "1"), ("--time-limit", "1e-12")] {
        let run = fit(&format!("{limit} {value}"));
        assert_eq!((run.status, run.stdout.as_str()), (Some(1), ""));
        run.says(limit).says("did not converge");
    }
    for bad in ["--tolerance 0", "--tolerance 1", "--max-iterations 0", "--time-limit -1"] {
        fit(bad).refused(bad.split(' ').next().unwrap());
    }
}

#[test]
fn an_exported_problem_has_the_tables_optimum_or_is_refused_before_anything_is_written() {
    let scratch = examples();
    let shape = "maxima.csv --sieve bernstein-dominance --degree 5";
    let fit = scratch.run(&format!("fit {shape} --export-problem p.qps {QUICK}")).json();
    let [of_table, of_file] = [shape, "p.qps"]
        .map(|source| runs(&scratch, &format!("{source} --solvers auto")).remove(0));
    assert_near(&of_file["objective"], number(&of_table["objective"]), 1e-12);
    for (x, coefficient) in items(&of_file["x"]).iter().zip(items(&fit["sieve"]["coefficients"])) {
        assert_near(x, number(coefficient), 1e-8);
    }

    let before = scratch.file_count();
    let export =
        |options: &str| scratch.run(&format!("fit maxima.csv -o fit.json {QUICK} {options}"));
    export("--degree 4 --export-problem q.MPS").refused("semi-definite");
    export("--export-problem q.lp").refused(".qps, .mps or .json");
    export("--sieve none --export-problem q.json").refused("no problem");
    assert_eq!(scratch.file_count(), before);
    export("--degree 4 --export-problem q.json").ok();
    let listed: Value = serde_json::from_str(&scratch.read("q.json")).unwrap();
    assert_eq!((&listed["coefficients"], items(&listed["cones"]).len()), (&15.into(), 6));
    assert_eq!(listed["cones"][0]["second-order"], 3);
}

#[test]
fn all_solvers_run_on_a_table_and_a_capped_one_shows_its_last_iterate() {
    let scratch = examples();
    let all = runs(&scratch, "maxima.csv --degree 6");
    assert_eq!(all.len(), 8);
    for run in &all {
        if run["solver"] == "nnls" {
            assert_eq!((&run["status"], &run["objective"]), (&"unsupported".into(), &Value::Null));
        } else {
            assert!(run["status"] == "optimal" && number(&run["seconds"]) > 0.0, "{run}");
            assert_near(&run["objective"], number(&all[0]["objective"]), 1e-9);
        }
    }
    for run in runs(
        &scratch,
        "maxima.csv --degree 6 --solvers interior-point,clarabel,argmin --max-iterations 2",
    ) {
        assert_eq!((&run["status"], &run["iterations"]), (&"iteration-limit".into(), &2.into()));
        assert!(number(&run["residual"]) > 1e-6 && items(&run["x"]).len() == 28, "{run}");
    }
}

#[test]
fn qps_files_give_their_objectives_and_a_profile() {
    let scratch = Scratch::new();
    scratch.write("=a<b>.QPS", SQUARE);
    scratch.write("none.mps", SQUARE.replace("QUADOBJ", "BOUNDS\n UP b x 1\nQUADOBJ"));
    let files = "=a<b>.QPS none.mps --solvers clarabel,goldfarb-idnani";
    let found = runs(&scratch, files);
    assert_near(&found[0]["objective"], 16.0, 1e-9);
    assert_eq!(
        (&found[1]["problem"], &found[3]["status"]),
        (&"=a<b>".into(), &"infeasible".into())
    );
    let run = scratch.run(&format!("solvers {files} --plot p.svg --report p.html --output p.csv"));
    run.shows("2 of 4").shows("infeasible");
    let svg = scratch.read("p.svg");
    let labels = roxmltree::Document::parse(&svg).unwrap();
    assert!(labels.descendants().any(|node| node.text().map(str::trim) == Some("goldfarb-idnani")));
    assert!(!scratch.read("p.html").contains("<b>") && !scratch.read("p.csv").contains("\n="));
    let twice = runs(&scratch, "none.mps none.mps --solvers auto");
    assert_ne!(twice[0]["problem"], twice[1]["problem"]);
}

#[test]
fn bad_files_and_options_are_refused() {
    let scratch = examples();
    scratch.write("good.qps", SQUARE);
    for (text, cause) in [
        (SQUARE.replace("ENDATA\n", ""), "line 10: the file ends before ENDATA"),
        (SQUARE.replace(" x r", " m 'MARKER' 'INTORG'\n x r"), "line 6: integer"),
        (SQUARE.replace(" x r", " x s"), "line 6: the row `s`"),
        (SQUARE.replace("x 2", "x -2"), "line 10: the problem is not convex"),
    ] {
        scratch.write("bad.qps", text);
        scratch.run("solvers good.qps bad.qps").says("bad.qps").refused(cause);
    }
    scratch.run("solvers good.qps maxima.csv").refused("not both");
    scratch.run("solvers good.qps --degree 4").refused("--degree is for a table");
    scratch.run("solvers maxima.csv --sieve none").refused("no problem");
    scratch.run("solvers maxima.csv --solvers simplex").refused("--solvers");
}

#[test]
fn a_study_says_which_sieves_each_solver_used_and_how_far_it_went() {
    let scratch = Scratch::new();
    let grid = "models = ['logistic:alpha=0.7']\ndimensions = [2]\nsizes = [60]\nreplicates = 6\n";
    scratch.write("grid.toml", format!("{grid}solvers = ['auto', 'clarabel', 'nnls']"));
    let report = scratch.run("study mise grid.toml --json").json();
    let [auto, clarabel, nnls] = items(&report["cells"]) else { panic!("{report}") };
    assert_eq!(auto["sieves_used"], clarabel["sieves_used"]);
    assert_eq!(auto["sieves_used"][0]["sieve"], "bernstein");
    assert_eq!(
        nnls["sieves_used"],
        serde_json::json!([{"sieve": "spectral", "degree": null, "replicates": 6}])
    );
    assert!(number(&clarabel["iterations"]) > 3.0 && number(&clarabel["residual"]) < 1.5e-8);
    scratch.run("study mise grid.toml").shows("spectral x6");

    scratch.write(
        "sweep.toml",
        format!("{grid}solvers = ['interior-point']\ntolerances = [1e-2, 1e-6]"),
    );
    let report = scratch.run("study mise sweep.toml --json").json();
    let [loose, tight] = items(&report["cells"]) else { panic!("{report}") };
    assert!(number(&loose["iterations"]) < number(&tight["iterations"]));
    assert!(number(&tight["residual"]) <= 1e-6 && tight["tolerance"] == 1e-6);
    let capped = scratch.run("study mise sweep.toml --max-iterations 1 --json").json();
    assert_eq!(capped["cells"][1]["failed"], 6);

    scratch.run("study mise grid.toml --shard 1/2 --output 1.part").ok();
    scratch.run("study mise grid.toml --shard 2/2 --output 2.part --tolerance 1e-3").ok();
    scratch.run("study merge 1.part 2.part").refused("another study");
}
