//! Times the madogram at n = 20,000, d = 7 and 4,096 points. Prints JSON with the times, the
//! inputs and the values, for `compare_pilot.py`.

use pickands::{PilotEstimator, Points, StandardPilot, values_in_parallel};
use pickands_benches::{best_time, logistic_sample};
use pickands_core::internal::plain_madogram;

fn main() -> Result<(), pickands::Error> {
    let sample = logistic_sample(7, 20_000, 0.5);
    let points = Points::quasi_random(7, 4096, 0)?;
    let madogram = || values_in_parallel(&StandardPilot::Madogram.estimate(&sample)?, &points);
    let (one_thread, values) = best_time(30, 1, madogram);
    let (two_threads, _) = best_time(30, 2, madogram);
    let (plain, plain_values) = best_time(3, 1, || plain_madogram(&sample, &points));
    let report = serde_json::json!({
        "seconds": { "one_thread": one_thread, "two_threads": two_threads, "plain": plain },
        "peak_operations": pickands_benches::peak_operations(),
        "columns": sample.columns().collect::<Vec<_>>(),
        "points": points.iter().collect::<Vec<_>>(),
        "values": values?,
        "plain_values": plain_values?,
    });
    println!("{report}");
    Ok(())
}
