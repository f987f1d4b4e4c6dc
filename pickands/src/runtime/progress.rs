use std::ops::ControlFlow;

/// Hears how long work is going, and may cancel it. Pass `&()` to ignore it, or a closure.
pub trait Progress: Sync {
    /// Called from any thread as the steps of a stage finish. `Break` ends the work with
    /// [`Error::Cancelled`](crate::Error::Cancelled).
    fn advance(&self, stage: &str, done: usize, total: usize) -> ControlFlow<()>;
}

impl Progress for () {
    fn advance(&self, _stage: &str, _done: usize, _total: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl<F: Fn(&str, usize, usize) -> ControlFlow<()> + Sync> Progress for F {
    fn advance(&self, stage: &str, done: usize, total: usize) -> ControlFlow<()> {
        self(stage, done, total)
    }
}
