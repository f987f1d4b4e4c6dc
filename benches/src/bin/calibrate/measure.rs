use pickands::risk::{self, Chance, Levels, Risk, RiskOptions};
use pickands::{Error, FitOptions, Margins, Sample, Ties};
use rayon::prelude::*;

/// The mean of each figure over the seeds.
pub fn means<const N: usize>(
    samples: u64,
    figures: impl Fn(u64) -> Result<[f64; N], Error> + Sync + Send,
) -> Result<[f64; N], Error> {
    let all: Vec<[f64; N]> = (0..samples).into_par_iter().map(figures).collect::<Result<_, _>>()?;
    Ok(std::array::from_fn(|at| {
        all.iter().map(|figures| figures[at]).sum::<f64>() / samples as f64
    }))
}

pub fn percent(holds: bool) -> f64 {
    100.0 * f64::from(holds)
}

pub fn covers(chance: Chance, truth: f64) -> f64 {
    percent(chance.limits.is_some_and(|(lower, upper)| (lower..=upper).contains(&truth)))
}

/// The logarithm of the upper limit over the lower.
pub fn log_width(chance: Chance) -> f64 {
    chance.limits.map_or(f64::NAN, |(lower, upper)| (upper / lower).ln())
}

pub fn ranked(rows: &[Vec<f64>]) -> Result<Sample, Error> {
    Ok(Sample::from_rows(rows, Margins::Ranks, Ties::Average)?)
}

/// The default, without the band and the test, which change no estimate.
pub fn plain_fit() -> FitOptions {
    let mut options = FitOptions::default();
    (options.band, options.check) = (None, false);
    options
}

/// The default risk, without the back-test, which changes no chance.
pub fn risk_at(sample: &Sample, levels: Levels) -> Result<Risk, Error> {
    let mut options = RiskOptions::default();
    options.back_test = false;
    Ok(risk::of_sample(sample, &plain_fit(), &levels, &options, &())?.1)
}
