//! Work spread over threads, with results that do not depend on how many there are.

use std::sync::atomic::{AtomicUsize, Ordering};

use pickands_core::estimation::{OneThread, Workers};

use crate::{DependenceFunction, Error, Points, Progress, Real};

/// Rayon's current pool, or this thread without the `threads` feature.
pub(crate) struct Threads;

impl Workers for Threads {
    fn run(&self, tasks: &mut [&mut (dyn FnMut() + Send)]) {
        #[cfg(feature = "threads")]
        if tasks.len() > 1 {
            use rayon::prelude::*;
            return tasks.par_iter_mut().with_max_len(1).for_each(|task| task());
        }
        OneThread.run(tasks);
    }
}

#[cfg(feature = "serde")]
pub(crate) fn threads() -> usize {
    #[cfg(feature = "threads")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

/// `task(0)`, `task(1)`, ... in order.
pub(crate) fn map<R: Send>(count: usize, task: impl Fn(usize) -> R + Sync + Send) -> Vec<R> {
    #[cfg(feature = "threads")]
    if count > 1 {
        use rayon::prelude::*;
        return (0..count).into_par_iter().with_max_len(1).map(task).collect();
    }
    (0..count).map(task).collect()
}

/// Like [`map`], with progress. On failure it gives the error of the lowest index.
pub(crate) fn try_map<R: Send>(
    count: usize,
    stage: &str,
    progress: &dyn Progress,
    task: impl Fn(usize) -> Result<R, Error> + Sync + Send,
) -> Result<Vec<R>, Error> {
    let (done, first_skipped) = (AtomicUsize::new(0), AtomicUsize::new(usize::MAX));
    let results = map(count, |index| {
        if index >= first_skipped.load(Ordering::Relaxed) {
            return Err(Box::new(Error::Cancelled));
        }
        let result = task(index).map_err(Box::new);
        if progress.advance(stage, done.fetch_add(1, Ordering::Relaxed) + 1, count).is_break() {
            first_skipped.store(0, Ordering::Relaxed);
            return Err(Box::new(Error::Cancelled));
        }
        if result.is_err() {
            first_skipped.fetch_min(index, Ordering::Relaxed);
        }
        result
    });
    results.into_iter().collect::<Result<_, _>>().map_err(|error| *error)
}

/// [`DependenceFunction::values`], with the points shared among the threads of rayon's current
/// pool (or on this thread, without the `threads` feature). The values are the same.
///
/// # Errors
/// If the points have another dimension.
pub fn values_in_parallel<T: Real>(
    function: &dyn DependenceFunction<T>,
    points: &Points<T>,
) -> Result<Vec<T>, Error> {
    Ok(pickands_core::internal::values(&Threads, function, points)?)
}
