//! Prints what each band costs in cold fits, at d = 3, k = 14, n = 100, on two threads.

use pickands::{BandKind, BandOptions, Estimator, Method, Points, SieveChoice};
use pickands_benches::{best_time, logistic_sample};

const RUNS: usize = 7;
/// Cold fits to a run, so that it lasts about as long as a band, and meets as much noise.
const FITS: usize = 200;

fn main() -> Result<(), pickands::Error> {
    let sample = logistic_sample(3, 100, 0.5);
    let points = Points::lattice(3, 24)?;
    println!("| Sieve | Cold fit | Band | Time | In cold fits |\n|---|---|---|---|---|");
    for sieve in [
        SieveChoice::Bernstein { degree: Some(14) },
        SieveChoice::BernsteinDominance { degree: Some(14) },
    ] {
        let mut method = Method::default();
        method.sieve = sieve;
        let cold_fit = || Estimator::new(&method, 3)?.estimate(&sample);
        let estimate = cold_fit()?;
        for kind in [
            BandKind::Simultaneous,
            BandKind::Pointwise,
            BandKind::Coefficient,
            BandKind::Projected,
        ] {
            let mut options = BandOptions::default();
            options.kind = kind;
            let (fits, outcome) =
                best_time(RUNS, 2, || (0..FITS).try_for_each(|_| cold_fit().map(drop)));
            outcome?;
            let cold = fits / FITS as f64;
            // A clone, so that no run finds the pilot's variance already computed.
            let (time, band) = best_time(RUNS, 2, || estimate.clone().band(&points, &options, &()));
            let (sieve, kind, replicates) = (method.sieve.name(), kind.name(), band?.replicates);
            println!(
                "| {sieve} | {:.1} ms | {kind}, {replicates} | {:.1} ms | {:.1} |",
                1e3 * cold,
                1e3 * time,
                time / cold
            );
        }
    }
    Ok(())
}
