//! Times trivariate logistic sampling beside `rmvevd` of the R package evd, on one thread.

use std::process::Command;

use pickands::models::{Model, Sampler};
use pickands_benches::best_time;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

const ROWS: usize = 1_000_000;
const RUNS: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("| alpha | Ours | evd | Ours is faster by |\n|---|---|---|---|");
    for alpha in [0.3, 0.5, 0.9] {
        let model = Model::logistic(3, alpha)?;
        let (ours, draws) =
            best_time(RUNS, 1, || model.sample(&mut Xoshiro256PlusPlus::seed_from_u64(1), ROWS));
        draws?;
        let draw = format!("evd::rmvevd({ROWS}, dep = {alpha}, d = 3, mar = c(1, 1, 1))");
        let script = format!("cat(min(replicate({RUNS}, system.time({draw})[['elapsed']])))");
        let output = Command::new("Rscript").args(["-e", &script]).output()?;
        let theirs: f64 = String::from_utf8(output.stdout)?
            .parse()
            .map_err(|_| String::from_utf8_lossy(&output.stderr))?;
        println!(
            "| {alpha} | {:.0} ms | {:.0} ms | {:.1} |",
            1e3 * ours,
            1e3 * theirs,
            theirs / ours
        );
    }
    Ok(())
}
