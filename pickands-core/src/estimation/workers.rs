//! Where independent tasks run.

use alloc::{vec, vec::Vec};

use crate::{DependenceFunction, Error, Points, Real};

const POINTS_PER_TASK: usize = 64;

/// Runs independent tasks, on as many threads as it likes. No result depends on how many.
pub trait Workers: Send + Sync {
    /// Calls each task once, in any order, and returns when all have ended.
    fn run(&self, tasks: &mut [&mut (dyn FnMut() + Send)]);
}

/// Runs tasks in turn, on the caller's thread.
#[derive(Clone, Copy, Debug, Default)]
pub struct OneThread;

impl Workers for OneThread {
    fn run(&self, tasks: &mut [&mut (dyn FnMut() + Send)]) {
        tasks.iter_mut().for_each(|task| task());
    }
}

/// `task(0)`, `task(1)`, ... in order.
pub(super) fn map<R: Send>(
    workers: &dyn Workers,
    count: usize,
    task: impl Fn(usize) -> R + Sync,
) -> Vec<R> {
    let (task, mut results) = (&task, Vec::from_iter((0..count).map(|_| None)));
    let mut jobs: Vec<_> = results
        .iter_mut()
        .enumerate()
        .map(|(index, slot)| move || *slot = Some(task(index)))
        .collect();
    workers.run(&mut Vec::from_iter(jobs.iter_mut().map(|job| job as &mut (dyn FnMut() + Send))));
    // What faulty workers skipped is done here.
    results
        .into_iter()
        .enumerate()
        .map(|(index, result)| result.unwrap_or_else(|| task(index)))
        .collect()
}

/// [`DependenceFunction::values`], with the points shared among `workers`.
pub fn values<T: Real>(
    workers: &dyn Workers,
    function: &dyn DependenceFunction<T>,
    points: &Points<T>,
) -> Result<Vec<T>, Error> {
    let dimension = points.dimension();
    if dimension != function.dimension() || points.len() <= POINTS_PER_TASK {
        return function.values(points);
    }
    let tasks: Vec<&[T]> = points.as_flat().chunks(POINTS_PER_TASK * dimension).collect();
    let parts = map(workers, tasks.len(), |task| {
        let mut values = vec![T::zero(); tasks[task].len() / dimension];
        function.values_unchecked(tasks[task], &mut values);
        values
    });
    Ok(parts.concat())
}
