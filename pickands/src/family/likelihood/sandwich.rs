//! The covariance H^-1 J H^-1 of the estimates. H is minus the Hessian, and J is the variance of
//! the score, summed over pairs within a row, with each row's effect on the ranks added
//! (Genest, Ghoudi and Rivest 1995).

use nalgebra::DMatrix;

use super::layout::Pair;
use super::search::Maximum;
use super::surface::{STEP, Surface};
use crate::{Error, limits};

pub(super) struct Sandwich {
    /// The parameters that are not at an end. The others are held where they are.
    pub free: Vec<usize>,
    /// What each row, or run of rows, does to those: a column for each, whose squares add up to the
    /// covariance. `None` if the likelihood does not curve down in every direction.
    pub deviations: Option<DMatrix<f64>>,
    /// The trace of H^-1 J, and 1 for each parameter that has no part in it.
    pub effective_parameters: f64,
}

pub(super) fn sandwich(surface: &Surface, maximum: &Maximum) -> Result<Sandwich, Error> {
    let (rows, count) = (surface.columns.rows(), maximum.working.len());
    let free: Vec<usize> = (0..count).filter(|&place| !maximum.is_at_end[place]).collect();
    let bend = |a: usize, b: usize| -maximum.expansion.hessian[free[a]][free[b]];
    let Some(factor) =
        DMatrix::from_fn(free.len(), free.len(), bend).cholesky().filter(|_| !free.is_empty())
    else {
        return Ok(Sandwich { free, deviations: None, effective_parameters: count as f64 });
    };
    let remedy = "use fewer columns or rows";
    limits::check("scores", rows.checked_mul(count), limits::MAX_MATRIX_ENTRIES, remedy)?;
    let mut scores = DMatrix::<f64>::zeros(rows, free.len());
    let of_pair = |pair: &Pair| influence(surface, pair, &maximum.working);
    surface.for_each_pair(of_pair, |pair, values: Vec<Vec<f64>>| {
        for (links, values) in pair.links.iter().zip(values) {
            for &(parameter, by) in links {
                let Ok(place) = free.binary_search(&parameter) else { continue };
                let sums = &mut scores.as_mut_slice()[place * rows..][..rows];
                sums.iter_mut().zip(&values).for_each(|(sum, value)| *sum += by * value);
            }
        }
    })?;
    scores.column_iter_mut().for_each(|mut column| column.add_scalar_mut(-column.mean()));
    let runs = surface.columns.by_runs(scores.as_slice().chunks_exact(rows));
    let scores = DMatrix::from_vec(runs[0].len(), free.len(), runs.concat());
    let deviations = factor.solve(&scores.transpose());
    let trace = deviations.tr_dot(&scores);
    let effective_parameters =
        if trace.is_finite() { trace + (count - free.len()) as f64 } else { count as f64 };
    Ok(Sandwich { free, deviations: trace.is_finite().then_some(deviations), effective_parameters })
}

/// For each local parameter, each row's influence on the pair's score.
fn influence(surface: &Surface, pair: &Pair, working: &[f64]) -> Result<Vec<Vec<f64>>, Error> {
    let centre = surface.layout.with_room(&pair.local(working), STEP);
    let of_parameter = |place: usize| {
        let model = |shift: f64| {
            let mut local = centre.clone();
            local[place] += shift;
            surface.layout.pair_model(&local)
        };
        let models = [model(STEP)?, model(-STEP)?];
        let scores = |shifts: [f64; 2]| -> Vec<f64> {
            let [above, below] =
                models.each_ref().map(|model| surface.columns.terms(pair.columns, model, shifts));
            above.zip(below).map(|(above, below)| (above - below) / (2.0 * STEP)).collect()
        };
        Ok(surface.columns.influence(pair.columns, scores))
    };
    (0..centre.len()).map(of_parameter).collect()
}
