//! Times a bivariate likelihood fit with known margins, standard errors included, beside `fbvevd`
//! of the R package evd on the same simulated rows. Both are CPU times on one thread.

use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};

use cpu_time::ThreadTime;
use pickands::family::{Family, LikelihoodOptions, fit_likelihood};
use pickands::models::{Model, ModelSpec};
use pickands::{Margins, Sample, Ties, simulate};

/// The least of this many timings counts.
const RUNS: usize = 5;

/// Seconds for a fit, and the log likelihood of the copula at its optimum.
fn by_evd(name: &str, rows: &[Vec<f64>], repeats: usize) -> Result<[f64; 2], Box<dyn Error>> {
    let script = format!(
        "library(evd); x <- matrix(scan('stdin', quiet=TRUE), ncol=2, byrow=TRUE); \
         fit <- function() fbvevd(x, model='{name}', loc1=0, scale1=1, shape1=0, loc2=0, scale2=1, shape2=0); \
         took <- min(replicate({RUNS}, sum(system.time(for (i in 1:{repeats}) fit())[1:2]))); \
         cat(took / {repeats}, sprintf('%.9f', logLik(fit()) - sum(dgumbel(x, log=TRUE))))"
    );
    let mut child = Command::new("Rscript")
        .args(["-e", &script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let text: String = rows.iter().map(|row| format!("{} {}\n", row[0], row[1])).collect();
    child.stdin.take().ok_or("no pipe to R")?.write_all(text.as_bytes())?;
    let output = String::from_utf8(child.wait_with_output()?.stdout)?;
    let (seconds, log_likelihood) = output.split_once(' ').ok_or("R gave no result")?;
    Ok([seconds.parse()?, log_likelihood.trim().parse()?])
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| Family | Rows | Ours, ms | fbvevd, ms | Ratio | Our log likelihood less theirs |\n|---|---|---|---|---|---|"
    );
    for (spec, name) in [
        ("logistic:alpha=0.5", "log"),
        ("negative-logistic:theta=1.5", "neglog"),
        ("husler-reiss:gamma=1.5", "hr"),
        ("dirichlet:alpha=1,2", "ct"),
    ] {
        let model: Model = spec.parse::<ModelSpec>()?.build(Some(2))?;
        let family: Family = model.name().parse()?;
        for (count, repeats) in [(100, 20), (1000, 5), (10_000, 1)] {
            let gumbel = |row: Vec<f64>| row.into_iter().map(f64::ln).collect();
            let rows: Vec<Vec<f64>> = simulate(&model, 1).take(count).map(gumbel).collect();
            let (mut ours, mut peak) = (f64::MAX, 0.0);
            for _ in 0..RUNS {
                let start = ThreadTime::now();
                for _ in 0..repeats {
                    let sample = Sample::from_rows(&rows, Margins::Gumbel, Ties::Average)?;
                    peak = fit_likelihood(&sample, family, &LikelihoodOptions::default(), &())?
                        .log_likelihood;
                }
                ours = ours.min(start.elapsed().as_secs_f64() / repeats as f64);
            }
            let [theirs, their_peak] = by_evd(name, &rows, repeats)?;
            let (ratio, gap) = (theirs / ours, peak - their_peak);
            println!(
                "| {family} | {count} | {:.2} | {:.1} | {ratio:.0} | {gap:.0e} |",
                1e3 * ours,
                1e3 * theirs
            );
        }
    }
    Ok(())
}
