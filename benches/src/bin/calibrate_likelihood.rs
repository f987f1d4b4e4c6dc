//! Prints the coverage of likelihood intervals, and the sizes and powers of the tests of
//! exchangeability, independence and fit, on simulated samples.
//! Arguments name the parts to run: coverage, spatial, tests. With none, all are run.

use pickands::family::{Family, FitMethod, LikelihoodOptions, fit_likelihood, test_fit};
use pickands::models::{Model, ModelSpec, Stations};
use pickands::{
    Error, Margins, Sample, StandardPilot, TestOptions, TestResult, Ties, simulate,
    test_exchangeability, test_independence,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

/// The level is exact for any count that makes 5% of one more a whole number.
const REPLICATES: usize = 39;
const EXACT: [f64; 2] = [1e-12; 2];
const ASYMMETRIC: &str =
    "asymmetric-logistic:indices=0,1,alpha=0.3,weights=0.4,1,indices=0,alpha=1,weights=0.6";

fn model(spec: &str, dimension: usize) -> Result<Model, Error> {
    Ok(spec.parse::<ModelSpec>()?.build(Some(dimension))?)
}

/// Rounded on the Gumbel scale: the first column to one step, and the others to the second.
fn sample(model: &Model, rows: usize, steps: [f64; 2], seed: u64) -> Result<Sample, Error> {
    let round = |(column, z): (usize, &f64)| (z.ln() / steps[column.min(1)]).round();
    let row = |row: Vec<f64>| row.iter().enumerate().map(round).collect::<Vec<_>>();
    let rows: Vec<_> = simulate(model, seed).take(rows).map(row).collect();
    Ok(Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?)
}

/// For each name of a parameter: the share of its intervals that hold the truth, and the share of
/// fits in which it has none.
fn coverage(
    truth: &Model,
    options: &LikelihoodOptions,
    rows: usize,
    samples: u64,
) -> Result<String, Error> {
    let (family, spec) = (truth.name().parse::<Family>()?, truth.spec());
    let fit = |seed| fit_likelihood(&sample(truth, rows, EXACT, seed)?, family, options, &());
    let fits: Vec<_> = (0..samples).into_par_iter().map(fit).collect::<Result<_, Error>>()?;
    let mut names: Vec<&str> = fits[0].parameters.iter().map(|one| one.name).collect();
    names.dedup();
    let of_name = |name: &str| {
        // Every entry of a vector or matrix is the same in these models.
        let truth = spec.parameter(name).map_or(f64::NAN, |all| all[1.min(all.len() - 1)]);
        let own = || fits.iter().flat_map(|fit| &fit.parameters).filter(|one| one.name == name);
        let limits = || own().filter_map(|one| one.limits);
        let held = limits().filter(|(lower, upper)| (lower..=upper).contains(&&truth)).count();
        let (given, all) = (limits().count() as f64, own().count() as f64);
        format!(
            "{name} {:.1}% ({:.0}% at an edge)",
            100.0 * held as f64 / given,
            100.0 * (1.0 - given / all)
        )
    };
    let unfinished = fits.iter().filter(|fit| !fit.converged).count();
    Ok(format!(
        "{}; {unfinished} unfinished",
        names.into_iter().map(of_name).collect::<Vec<_>>().join(", ")
    ))
}

fn print_coverage() -> Result<(), Error> {
    println!("| Model | Rows | Focus | d = 2 | d = 5 |\n|---|---|---|---|---|");
    for (spec, rows, focus, samples) in [
        ("logistic:alpha=0.3", 100, 1.0, [2000, 2000]),
        ("logistic:alpha=0.5", 100, 1.0, [2000, 2000]),
        ("logistic:alpha=0.8", 100, 1.0, [2000, 2000]),
        ("negative-logistic:theta=1", 100, 1.0, [2000, 2000]),
        ("husler-reiss:gamma=1.5", 100, 1.0, [2000, 500]),
        ("dirichlet:alpha=1", 100, 1.0, [1000, 300]),
        ("extremal-t:corr=0.7,nu=2", 100, 1.0, [1000, 200]),
        ("logistic:alpha=0.5", 500, 8.0, [2000, 1000]),
    ] {
        let mut options = LikelihoodOptions::default();
        options.focus = focus;
        let two = coverage(&model(spec, 2)?, &options, rows, samples[0])?;
        let five = coverage(&model(spec, 5)?, &options, rows, samples[1])?;
        println!("| {spec} | {rows} | {focus} | {two} | {five} |");
    }
    Ok(())
}

fn print_spatial() -> Result<(), Error> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let places: Vec<[f64; 2]> =
        (0..20).map(|_| rng.random::<[f64; 2]>().map(|x| 100.0 * x)).collect();
    let stations = Stations::planar(&places)?;
    let mut options = LikelihoodOptions::default();
    options.stations = Some(stations.clone());
    for (range_km, smoothness) in [(30.0, 1.0), (50.0, 1.5)] {
        let truth = Model::brown_resnick(&stations, range_km, smoothness)?;
        println!("{range_km} km, {smoothness}: {}", coverage(&truth, &options, 100, 400)?);
    }
    Ok(())
}

fn print_tests() -> Result<(), Error> {
    type Test = fn(&Sample, &TestOptions) -> Result<TestResult, Error>;
    let exchangeability: Test = |sample, options| test_exchangeability(sample, options, &());
    let independence: Test = |sample, options| test_independence(sample, options, &());
    let by_likelihood: Test = |sample, options| {
        let method = FitMethod::Likelihood(&LikelihoodOptions::default());
        test_fit(sample, Family::Logistic, method, &StandardPilot::Madogram, options, &())
    };
    let by_distance: Test = |sample, options| {
        test_fit(
            sample,
            Family::Logistic,
            FitMethod::Distance(None),
            &StandardPilot::Madogram,
            options,
            &(),
        )
    };
    println!(
        "| Test | Samples | d | Rows | Exact | To 0.25 | To 1 | First to 1 |\n|---|---|---|---|---|---|---|---|"
    );
    for (name, test, spec, dimension, rows, samples) in [
        ("exchangeability", exchangeability, "logistic:alpha=0.3", 2, 100, 1000),
        ("exchangeability", exchangeability, "logistic:alpha=0.7", 2, 100, 1000),
        ("exchangeability", exchangeability, "logistic:alpha=0.5", 2, 400, 500),
        ("exchangeability", exchangeability, "logistic:alpha=0.5", 4, 100, 1000),
        ("exchangeability", exchangeability, ASYMMETRIC, 2, 400, 200),
        ("independence", independence, "independence", 2, 100, 1000),
        ("independence", independence, "independence", 5, 100, 1000),
        ("independence", independence, "logistic:alpha=0.8", 2, 100, 200),
        ("fit, by likelihood", by_likelihood, "logistic:alpha=0.3", 2, 100, 500),
        ("fit, by likelihood", by_likelihood, "logistic:alpha=0.7", 2, 100, 500),
        ("fit, by likelihood", by_likelihood, ASYMMETRIC, 2, 400, 100),
        ("fit, by distance", by_distance, "logistic:alpha=0.3", 2, 100, 500),
        ("fit, by distance", by_distance, "logistic:alpha=0.7", 2, 100, 500),
        ("fit, by distance", by_distance, ASYMMETRIC, 2, 400, 100),
    ] {
        let truth = model(spec, dimension)?;
        print!(
            "| {name} | {} | {dimension} | {rows} |",
            if spec == ASYMMETRIC { "asymmetric" } else { spec }
        );
        for steps in [EXACT, [0.25; 2], [1.0; 2], [1.0, EXACT[1]]] {
            let rejects = |seed| {
                let mut options = TestOptions::default();
                (options.replicates, options.seed) = (REPLICATES, seed);
                Ok(f64::from(test(&sample(&truth, rows, steps, seed)?, &options)?.is_rejected()))
            };
            let rejected = (0..samples).into_par_iter().map(rejects).sum::<Result<f64, Error>>()?;
            print!(" {:.1}% |", 100.0 * rejected / samples as f64);
        }
        println!();
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let asked: Vec<String> = std::env::args().skip(1).collect();
    let all = ["coverage", "spatial", "tests"].map(String::from);
    (if asked.is_empty() { &all[..] } else { &asked }).iter().try_for_each(|part| {
        match part.as_str() {
            "coverage" => print_coverage(),
            "spatial" => print_spatial(),
            "tests" => print_tests(),
            other => Err(Error::Invalid(format!("there is no part {other:?}"))),
        }
    })
}
