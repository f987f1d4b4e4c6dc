use pickands::models::{Model, ModelSpec};
use pickands::study::{Cell, Measure, Study};
use pickands::{Estimate, Estimator, Margins, Method, Sample, SieveChoice, Ties};

pub fn model(spec: &str, dimension: usize) -> Model {
    spec.parse::<ModelSpec>().unwrap().build(Some(dimension)).unwrap()
}

pub fn ranked(rows: &[Vec<f64>]) -> Sample {
    Sample::from_rows(rows, Margins::Ranks, Ties::Average).unwrap()
}

pub fn logistic_rows(dimension: usize, alpha: f64, rows: usize, seed: u64) -> Vec<Vec<f64>> {
    pickands::simulate(&Model::logistic(dimension, alpha).unwrap(), seed).take(rows).collect()
}

pub fn estimate(sample: &Sample, sieve: SieveChoice) -> Estimate {
    let mut method = Method::default();
    method.sieve = sieve;
    Estimator::new(&method, sample.dimension()).unwrap().estimate(sample).unwrap()
}

/// The cells of a grid whose lines are parted by semicolons.
pub fn cells(measure: Measure, grid: &str) -> Vec<Cell> {
    let cells =
        Study::from_toml(measure, &grid.replace(';', "\n")).unwrap().run(&()).unwrap().cells;
    assert!(cells.iter().all(|cell| cell.failed == 0), "{cells:#?}");
    cells
}

pub fn on_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
