//! Runs a task off R's thread, which stays free to see an interrupt.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use pickands_analysis::Progress;
use rayon::ThreadPoolBuilder;
use savvy::{FunctionArgs, FunctionSexp};

use super::failure::{Failure, Outcome};

const POLL_EVERY: Duration = Duration::from_millis(50);
/// How long an interrupt waits for the task. One that is slower to notice ends on its own.
const GRACE: Duration = Duration::from_millis(500);

pub trait Task: FnOnce(&Cancel) -> Outcome + Send + 'static {}

impl<F: FnOnce(&Cancel) -> Outcome + Send + 'static> Task for F {}

/// Tells a task that nobody waits for it any more.
#[derive(Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn check(&self) -> Result<(), Failure> {
        if self.is_set() { Err(Failure::computation("the work was interrupted")) } else { Ok(()) }
    }
}

impl Progress for Cancel {
    fn advance(&self, _stage: &str, _done: usize, _total: usize) -> ControlFlow<()> {
        if self.is_set() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// The outer error is R's own jump, such as an interrupt, which must be passed up untouched.
pub fn run(threads: usize, poll: &FunctionSexp, task: impl Task) -> savvy::Result<Outcome> {
    // Savvy's hook prints through R, which other threads must not call. Savvy puts the earlier
    // hook back on return.
    panic::set_hook(Box::new(|_| {}));
    // A pool for each call: the global one would hang in a child of `mclapply`.
    let pool = match ThreadPoolBuilder::new().num_threads(threads).build() {
        Ok(pool) => pool,
        Err(error) => {
            let message = format!("cannot start {threads} threads ({error}); lower `threads`");
            return Ok(Err(Failure::computation(message)));
        }
    };
    let (cancel, (sender, outcome)) = (Cancel::default(), mpsc::channel());
    let seen_by_task = cancel.clone();
    pool.spawn(move || {
        let caught = panic::catch_unwind(AssertUnwindSafe(|| task(&seen_by_task)));
        // After an interrupt there is no receiver.
        sender.send(caught.unwrap_or_else(|payload| Err(Failure::panic(text_of(&*payload))))).ok();
    });
    loop {
        match outcome.recv_timeout(POLL_EVERY) {
            Ok(outcome) => return Ok(outcome),
            Err(RecvTimeoutError::Disconnected) => return Ok(Err(Failure::panic("no result"))),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(jump) = poll.call(FunctionArgs::new()) {
            cancel.0.store(true, Ordering::Relaxed);
            outcome.recv_timeout(GRACE).ok();
            return Err(jump);
        }
    }
}

fn text_of(payload: &(dyn Any + Send)) -> &str {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
