//! Prints what each band costs in cold fits, at d = 3, k = 14, n = 100, on two threads.

use pickands::{BandKind, BandOptions, Estimator, Method, Points, SieveChoice};
use pickands_benches::{best_time, logistic_sample};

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
        let (cold, estimate) = best_time(30, 2, || Estimator::new(&method, 3)?.estimate(&sample));
        let estimate = estimate?;
        for kind in [
            BandKind::Simultaneous,
            BandKind::Pointwise,
            BandKind::Coefficient,
            BandKind::Projected,
        ] {
            let mut options = BandOptions::default();
            options.kind = kind;
            // A clone, so that no run finds the pilot's variance already computed.
            let (time, band) = best_time(5, 2, || estimate.clone().band(&points, &options, &()));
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
