//! Every built-in solver on one problem of each sieve, chosen by name at run time.

use pickands::models::Model;
use pickands::solver::Solver;
use pickands::{
    BernsteinSieve, Margins, PilotEstimator, Projector, Sample, Sieve, SpectralSieve,
    StandardPilot, Ties,
};
use std::{sync::Arc, time::Instant};

fn main() -> Result<(), pickands::Error> {
    let rows: Vec<_> = pickands::simulate(&Model::logistic(3, 0.5)?, 1).take(100).collect();
    let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
    let pilot = StandardPilot::Madogram.estimate(&sample)?;
    let sieves: [Arc<dyn Sieve>; 3] = [
        Arc::new(BernsteinSieve::dominance(3, 8)?),
        Arc::new(BernsteinSieve::new(3, 8)?),
        Arc::new(SpectralSieve::new(&SpectralSieve::atoms_for(&sample)?, 0.2)?),
    ];
    for sieve in sieves {
        println!(
            "\n{:20}      ms  iterations        objective   primal     dual  complementarity",
            sieve.name()
        );
        for solver in ["goldfarb-idnani", "interior-point", "argmin", "clarabel", "nnls"]
            .into_iter()
            .filter_map(Solver::from_name)
        {
            let start = Instant::now();
            let outcome = Projector::new(Arc::clone(&sieve), &solver)
                .and_then(|projector| projector.project(&pilot));
            let (name, time) = (solver.name(), 1e3 * start.elapsed().as_secs_f64());
            match outcome.map(|projection| projection.solution) {
                Ok(found) => println!(
                    "  {name:18}{time:8.1}{:12}{:17.12}{:9.0e}{:9.0e}{:17.0e}",
                    found.iterations,
                    found.objective,
                    found.residuals.primal,
                    found.residuals.dual,
                    found.residuals.complementarity
                ),
                Err(refusal) => println!("  {refusal}"),
            }
        }
    }
    Ok(())
}
