//! Densities and likelihood fits beside those of the R package evd, on its own data sets.

use std::process::Command;

use pickands::family::{Family, LikelihoodOptions, fit_likelihood};
use pickands::{DependenceFunction, Margins, Sample, Ties};

use crate::support::model;

/// The numbers on each line that the script gives to `say`.
fn run_r(script: &str) -> Vec<Vec<f64>> {
    let script = format!(
        "library(evd); say <- function(...) cat(sprintf('%.17g', c(...)), '\\n'); {script}"
    );
    let output = Command::new("Rscript")
        .args(["-e", &script.replace('\n', " ")])
        .output()
        .expect("Rscript is not on PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    String::from_utf8(output.stdout).unwrap().lines().map(numbers).collect()
}

#[test]
#[ignore = "needs Rscript with the evd package"]
fn log_densities_are_those_of_dbvevd() {
    let asymmetric = "asymmetric-logistic:indices=0,1,alpha=0.4,weights=0.25,0.75,\
                      indices=0,1,alpha=1,weights=0.75,0.25";
    let cases = [
        ("logistic:alpha=0.3", "dep=0.3, model='log'"),
        (asymmetric, "dep=0.4, asy=c(0.25,0.75), model='alog'"),
        ("negative-logistic:theta=1.5", "dep=1.5, model='neglog'"),
        ("husler-reiss:lambda=0.8", "dep=1.25, model='hr'"),
        ("dirichlet:alpha=0.5,2", "alpha=0.5, beta=2, model='ct'"),
    ];
    for (spec, arguments) in cases {
        let lines = run_r(&format!(
            "p <- c(0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99); for (u in p) for (v in p) {{
             x <- qgumbel(c(u, v));
             say(u, v, dbvevd(x, {arguments}, log=TRUE) - sum(dgumbel(x, log=TRUE))) }}"
        ));
        assert_eq!(lines.len(), 49);
        let gap = |line: &Vec<f64>| {
            (model(spec, 2).log_density(&line[..2]).unwrap().unwrap() - line[2]).abs()
        };
        let largest = lines.iter().map(gap).fold(0.0, f64::max);
        println!("{spec}: {largest:.1e}");
        assert!(largest < 1e-9, "{spec}: {largest}");
    }
}

/// Lines: the focus, the two columns on the uniform scale, then each family's estimates.
fn assert_same_estimates(data: &str, lines: &[Vec<f64>]) {
    let sample = Sample::from_columns(&lines[1..3], Margins::Uniform, Ties::Average).unwrap();
    let mut options = LikelihoodOptions::default();
    options.focus = lines[0][0];
    let families =
        [Family::Logistic, Family::NegativeLogistic, Family::HuslerReiss, Family::Dirichlet];
    assert_eq!(lines.len(), 3 + families.len());
    for (family, theirs) in families.into_iter().zip(&lines[3..]) {
        let fit = fit_likelihood(&sample, family, &options, &()).unwrap();
        for (ours, theirs) in fit.parameters.iter().zip(theirs) {
            // evd searches no Dirichlet shape above 30.
            if ours.is_at_edge && ours.estimate > 30.0 && *theirs > 29.9 {
                continue;
            }
            let ours = if family == Family::HuslerReiss {
                2.0 / ours.estimate.sqrt()
            } else {
                ours.estimate
            };
            println!("{data} {family}: {ours} {:.1e}", ours - theirs);
            assert!((ours - theirs).abs() < 1e-3, "{data}, {family}: {ours} for {theirs}");
        }
    }
}

const EACH_FAMILY: &str = "for (model in c('log', 'neglog', 'hr', 'ct'))";
/// evd's default rule stops well short of the peak where the likelihood is flat.
const TIGHT: &str = "std.err=FALSE, control=list(reltol=1e-15, maxit=5000)";

#[test]
#[ignore = "needs Rscript with the evd package"]
fn estimates_are_those_of_fbvevd() {
    for data in ["sealevel", "fox", "ocmulgee", "oldage"] {
        let lines = run_r(&format!(
            "x <- na.omit({data}); say(1);
             u <- sapply(x, function(y) {{ g <- fgev(y, std.err=FALSE)$estimate; pgev(y, g[1], g[2], g[3]) }});
             say(u[, 1]); say(u[, 2]);
             {EACH_FAMILY} say(fbvevd(qgumbel(u), model=model, loc1=0, scale1=1, shape1=0, loc2=0,
                 scale2=1, shape2=0, {TIGHT})$estimate)"
        ));
        assert_same_estimates(data, &lines);
    }
}

#[test]
#[ignore = "needs Rscript with the evd package"]
fn censored_estimates_are_those_of_fbvpot() {
    // On the exponential scale the tail is generalised Pareto with scale 1 and shape 0.
    for (data, above) in [("lossalae", 100), ("lossalae", 400), ("sealevel", 20), ("fox", 15)] {
        let lines = run_r(&format!(
            "x <- na.omit({data}); n <- nrow(x); focus <- (n + 1) / {above}; say(focus);
             u <- (sapply(x, rank, ties.method='first') + 0.5) / (n + 1); say(u[, 1]); say(u[, 2]);
             {EACH_FAMILY} say(fbvpot(qexp(u), rep(log(focus), 2), model=model, scale1=1, shape1=0,
                 scale2=1, shape2=0, {TIGHT})$estimate)"
        ));
        assert_same_estimates(data, &lines);
    }
}
