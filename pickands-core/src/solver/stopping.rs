//! What may end a solve early.

use alloc::{sync::Arc, vec::Vec};
use core::{fmt, time::Duration};
#[cfg(feature = "std")]
use std::time::Instant;

use crate::Error;

/// A tolerance, an iteration cap, a time limit and a way to cancel. The default has none of them.
///
/// [`Limited`](super::Limited) puts any solver under them. Serde leaves out the way to cancel.
#[derive(Clone, Default)]
pub struct Stopping {
    tolerance: Option<f64>,
    max_iterations: Option<usize>,
    time_limit: Option<Duration>,
    cancels: Vec<Arc<dyn Fn() -> bool + Send + Sync>>,
}

/// Why a solve ended before it converged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Stop {
    /// It took as many steps as it may.
    IterationLimit,
    /// Its time ran out.
    TimeLimit,
    /// The caller asked.
    Cancelled,
}

impl Stopping {
    /// Ends a solve as soon as every [residual](super::Residuals) is within `tolerance`. Without
    /// one, a solver goes on until rounding stops its progress.
    ///
    /// # Errors
    /// Unless it is above 0 and at most 0.1.
    pub fn with_tolerance(self, tolerance: f64) -> Result<Self, Error> {
        let holds = tolerance > 0.0 && tolerance <= 0.1;
        Error::check_range("the solver's tolerance", tolerance, holds, "above 0 and at most 0.1")?;
        Ok(Self { tolerance: Some(tolerance), ..self })
    }

    /// Caps the steps of each solve, as its method counts them, in place of the method's default.
    #[must_use]
    pub fn with_max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations: Some(max_iterations), ..self }
    }

    /// Limits the wall time of each solve. The clock is read between steps. Without `std`, read
    /// your own clock in [`with_cancel`](Self::with_cancel).
    #[cfg(feature = "std")]
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// Asks `is_cancelled` between steps, from the thread that solves. Once it is true it must
    /// stay so, and the solve ends with [`SolverError::Cancelled`](super::SolverError::Cancelled).
    #[must_use]
    pub fn with_cancel(mut self, is_cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.cancels.push(Arc::new(is_cancelled));
        self
    }

    /// Only the ways to cancel: for the other solves of a job, which must stay accurate.
    #[must_use]
    pub fn cancel_only(&self) -> Self {
        Self { cancels: self.cancels.clone(), ..Self::default() }
    }

    /// The tolerance.
    pub fn tolerance(&self) -> Option<f64> {
        self.tolerance
    }

    /// The iteration cap.
    pub fn max_iterations(&self) -> Option<usize> {
        self.max_iterations
    }

    /// The time limit.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// The budget of a solve that starts now.
    pub fn start(&self) -> Budget {
        Budget {
            rules: self.clone(),
            #[cfg(feature = "std")]
            deadline: self.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
        }
    }

    /// The stricter of each limit.
    pub(super) fn and(&self, other: &Self) -> Self {
        Self {
            tolerance: least(self.tolerance, other.tolerance),
            max_iterations: least(self.max_iterations, other.max_iterations),
            time_limit: least(self.time_limit, other.time_limit),
            cancels: [&self.cancels[..], &other.cancels].concat(),
        }
    }
}

/// What one solve may still spend. The default is without limit.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    rules: Stopping,
    #[cfg(feature = "std")]
    deadline: Option<Instant>,
}

impl Budget {
    /// Why a method that has taken `iterations` steps must not take another, if it must not.
    #[inline]
    pub fn stop(&self, iterations: usize) -> Option<Stop> {
        if self.rules.cancels.iter().any(|is_cancelled| is_cancelled()) {
            Some(Stop::Cancelled)
        } else if self.rules.max_iterations.is_some_and(|cap| iterations >= cap) {
            Some(Stop::IterationLimit)
        } else {
            self.time_left().is_some_and(|left| left.is_zero()).then_some(Stop::TimeLimit)
        }
    }

    /// The largest [residual](super::Residuals) that the caller is content with.
    pub fn tolerance(&self) -> Option<f64> {
        self.rules.tolerance
    }

    /// The most steps that may be taken.
    pub fn max_iterations(&self) -> Option<usize> {
        self.rules.max_iterations
    }

    /// The time until the limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        #[cfg(feature = "std")]
        return self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        #[cfg(not(feature = "std"))]
        None
    }

    /// This budget under a method's `own` cap too, or under `default` if neither has a cap.
    #[doc(hidden)]
    #[must_use]
    pub fn capped(&self, own: Option<usize>, default: usize) -> Self {
        let mut budget = self.clone();
        budget.rules.max_iterations = least(self.max_iterations(), own).or(Some(default));
        budget
    }

    /// What is left for a further round, with its own tolerance, after `iterations` steps.
    #[doc(hidden)]
    #[must_use]
    pub fn for_round(&self, iterations: usize, tolerance: Option<f64>) -> Self {
        let mut budget = self.clone();
        budget.rules.max_iterations =
            self.max_iterations().map(|cap| cap.saturating_sub(iterations));
        budget.rules.tolerance = tolerance;
        budget
    }

    /// The stricter of each limit.
    pub(super) fn and(&self, other: &Self) -> Self {
        Self {
            rules: self.rules.and(&other.rules),
            #[cfg(feature = "std")]
            deadline: least(self.deadline, other.deadline),
        }
    }
}

fn least<V: PartialOrd>(a: Option<V>, b: Option<V>) -> Option<V> {
    a.into_iter().chain(b).reduce(|a, b| if b < a { b } else { a })
}

impl fmt::Debug for Stopping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stopping")
            .field("tolerance", &self.tolerance)
            .field("max_iterations", &self.max_iterations)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}
