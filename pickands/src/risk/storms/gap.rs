//! The gap between storms, from the times between exceedances (Ferro and Segers, 2003).

use crate::Sample;
use crate::data::schedule::median;

/// The shares of each column's rows that count as exceedances, and the fewest rows that do.
const SHARES: [f64; 3] = [0.01, 0.02, 0.04];
const FEWEST: usize = 30;

/// The median over the columns and some thresholds. `places` are those of the sample's rows.
pub(super) fn automatic(sample: &Sample, places: &[u64]) -> usize {
    let of_column = |ascending: &[u32]| {
        SHARES.map(|share| {
            let count = ((share * places.len() as f64) as usize).max(FEWEST).min(places.len() / 4);
            of_exceedances(
                ascending.iter().rev().take(count).map(|&row| places[row as usize]).collect(),
            )
        })
    };
    median(sample.ascending_rows().flat_map(of_column)).unwrap_or(1)
}

/// The gap that leaves as many storms as the intervals estimator of the extremal index implies.
fn of_exceedances(mut places: Vec<u64>) -> usize {
    places.sort_unstable();
    let mut times = Vec::from_iter(places.windows(2).map(|two| (two[1] - two[0]).max(1) as f64));
    times.sort_unstable_by(|a, b| b.total_cmp(a));
    // An outage, or a season that is left out, would pass for a long calm.
    let outages = times.iter().take_while(|&&time| time > 10.0 * times[times.len() / 20]).count();
    let times = &times[outages..];
    let sum: f64 = times.iter().map(|time| time - 1.0).sum();
    let squares: f64 = times.iter().map(|time| (time - 1.0) * (time - 2.0)).sum();
    let index = 2.0 * sum * sum / (times.len() as f64 * squares);
    let storms = (index.min(1.0) * (times.len() + 1) as f64) as usize;
    times.get(storms).map_or(1, |&time| time as usize)
}
