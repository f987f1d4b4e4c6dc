//! Bad tables, options and models get status 2 and a message that names the place.

use crate::support::{examples, pipe};

#[test]
fn tables() {
    for command in
        ["fit", "check", "compare", "pairs", "cluster --clusters 1", "risk --return-period 10"]
    {
        for (table, cause) in [
            ("", "empty"),
            ("a\n5\n2\n7\n", "there is only a"),
            ("a,b\n5,4\n2,4\n7,4\n", "column b is constant"),
            ("a,b\n5,1\n2,wet\n7,4\n", "line 3, column b: 'wet'"),
            ("a,b\n5,1\n2,3\ninf,4\n", "line 4, column a: 'inf' is infinite"),
            ("a,b\n5,1\n2\n7,4\n", "line 3: the row has 1 cell"),
            ("a,b\n5,1\n2,3\n", "too few|at least 3"),
        ] {
            let run = pipe(&format!("{command} -"), table);
            run.refused(cause.split('|').find(|cause| run.stderr.contains(cause)).unwrap_or(cause));
        }
    }
    pipe("fit - --margins frechet", "a,b\n5,1\n\n2,-3\n7,4\n").refused("line 4, column b: -3");
    pipe("fit -", "a,b\n5,NA\n2,NA\n7,4\n1,3\n").refused("column b is missing in 2 of 4");
    pipe("fit absent.csv", "").refused("absent.csv");
}

#[test]
fn options_of_a_fit() {
    let scratch = examples();
    scratch.write("points.csv", "1,1,1\n1,-1,1\n");
    for (options, cause) in [
        ("--at 0.5,-0.1,0.6", "--at"),
        ("--at 0,0,0", "--at"),
        ("--at nan,1,1", "--at"),
        ("--at 0.5,0.5", "--at 0.5,0.5: found 2 weights for the 3 columns"),
        ("--at-file points.csv", "line 2"),
        ("--columns upper,top", "no column 'top'"),
        ("--degree 0", "--degree"),
        ("--degree 7 --grid 4", "--grid and --degree"),
        ("--degree 3 --smoothing 0.1", "only one"),
        ("--sieve spectral --degree 3", "--degree needs"),
        ("--smoothing 1", "--smoothing"),
        ("--margins ecdf --pilot cfg", "--margins ecdf"),
        ("--uncorrected", "--uncorrected needs"),
        ("--degree 4 --solver nnls", "--solver"),
        ("--sieve none --band coefficient", "--band coefficient"),
        ("--plot fit.PNG", "there is no png output"),
        ("--at 1/0,1,1", "--at"),
        ("--level 95", "--level"),
        ("--replicates 1", "--replicates"),
        ("--overlay logistic:alpha=0.5", "--overlay needs"),
    ] {
        scratch.run(&format!("fit maxima.csv {options}")).refused(cause);
    }
    scratch.run("fit - --at-file -").refused("only one input");
}

#[test]
fn models() {
    for command in ["eval", "simulate -n 1", "risk --return-period 10"] {
        for (model, cause) in [
            ("logistic:alpha=nan --dim 2", "alpha is NaN"),
            ("logistic:alpha=1.5 --dim 2", "alpha is 1.5, but must be in (0, 1]"),
            ("logistic --dim 2", "needs the parameter alpha"),
            ("logistic:alpha=0.5", "--dim"),
            ("logistic:beta=0.5", "it takes alpha"),
            ("gaussian", "choose from logistic"),
            ("dirichlet:alpha=1,2 --dim 3", "--dim"),
            ("husler-reiss:gamma=1,2", "gamma must be"),
            ("husler-reiss:gamma=1,1,9", "negative definite"),
            ("extremal-t:corr=0.9,0.9,-0.9,nu=2", "positive definite"),
            ("max-linear:coefficients=0.5,0.4/0.5,0.5", "sum"),
            ("asymmetric-logistic:indices=0,1,alpha=0.5,weights=0.5,1", "sum"),
        ] {
            pipe(&format!("{command} --model {model}"), "").refused(cause);
        }
        pipe(command, "").refused("--fit FILE");
        pipe(&format!("{command} --model-file -"), "{\"model\":\n3}").refused("line 2");
    }
    pipe("simulate --model independence --dim 2 -n 0", "").refused("--rows");
    pipe("simulate --model independence --dim 3 -n 1 --names a,b", "").refused("--names");
}

#[test]
fn options_of_the_analyses() {
    let scratch = examples();
    scratch.run("fit maxima.csv --no-check -o fit.json").ok();
    for (arguments, cause) in [
        ("compare maxima.csv --families gaussian", "choose from logistic"),
        ("compare sample.csv --folds 90", "--folds"),
        ("pairs maxima.csv --stations stations.csv", "no station 'upper'"),
        ("cluster maxima.csv --clusters 4", "--clusters"),
        ("cluster maxima.csv --columns upper,lower", "--clusters"),
        ("cluster maxima.csv --size 1", "--size"),
        ("cluster maxima.csv --plot map.svg", "--stations"),
        ("cluster network.csv --at 1,1", "each of --size members"),
        ("risk fit.json --return-period 10", "as --fit FILE"),
        ("eval --model-file fit.json", "which --fit takes"),
        ("risk maxima.csv", "--return-period"),
        ("risk maxima.csv --return-period 1", "above 1"),
        ("risk maxima.csv --return-period 10,20", "--return-period: found 2"),
        ("risk maxima.csv --return-period 10 --threshold 3", "cannot be used with"),
        ("risk maxima.csv --threshold 3 --margins ranks", "--margins gev"),
        ("risk maxima.csv --fit fit.json --return-period 10", "cannot be used with"),
        ("risk --fit fit.json --return-period 10 --columns upper,lower", "--columns"),
        ("risk --fit fit.json --return-period 10 --margins gev", "--margins"),
        ("risk --fit fit.json --threshold 3", "fit again with --margins gev"),
        ("risk --model independence --dim 2 --threshold -1", "--threshold: column `x1` always"),
    ] {
        scratch.run(arguments).refused(cause);
    }
}
