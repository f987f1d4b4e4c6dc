//! Work that runs without the GIL, while the calling thread waits for it and heeds signals.
//!
//! Each job has a pool of its own. Rayon's global pool would hang in a forked child.

use std::any::Any;
use std::cell::OnceCell;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pickands_analysis::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

use crate::errors::refusal;

const MAX_THREADS: usize = 1024;
/// That of a main thread, on which the program does this work.
const STACK_BYTES: usize = 8 << 20;
const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// Work that is still going this long after an interrupt is left to stop by itself.
const GRACE: Duration = Duration::from_millis(500);

thread_local! {
    static CURRENT: OnceCell<Arc<Job>> = const { OnceCell::new() };
}

/// A stage, the steps done, and their total.
type Step = (String, usize, usize);

/// What the calling thread and the workers share.
#[derive(Default)]
pub struct Job {
    is_cancelled: AtomicBool,
    is_watched: bool,
    latest: Mutex<Option<Step>>,
    failure: Mutex<Option<PyErr>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Job {
    /// The job that this thread works for.
    pub fn current() -> Option<Arc<Self>> {
        CURRENT.with(|job| job.get().cloned())
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::SeqCst)
    }

    /// Ends the job, which raises the first such error.
    pub fn fail(&self, error: PyErr) {
        locked(&self.failure).get_or_insert(error);
        self.is_cancelled.store(true, Ordering::SeqCst);
    }

    fn tell(&self, listener: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        let step = locked(&self.latest).take();
        listener.zip(step).map_or(Ok(()), |(listener, step)| listener.call1(step).map(drop))
    }
}

impl Progress for Job {
    fn advance(&self, stage: &str, done: usize, total: usize) -> ControlFlow<()> {
        if self.is_watched {
            match &mut *locked(&self.latest) {
                // Threads report out of order.
                Some(step) if step.0 == stage && step.2 == total => step.1 = step.1.max(done),
                latest => *latest = Some((stage.into(), done, total)),
            }
        }
        if self.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// The threads of a job, by default one a core, and the function that hears of its progress.
#[derive(Default, FromPyObject)]
pub struct Manner<'py>(Option<i128>, Option<Bound<'py, PyAny>>);

impl Manner<'_> {
    pub const ONE_THREAD: Self = Self(Some(1), None);

    fn threads(&self) -> PyResult<usize> {
        let Some(asked) = self.0 else { return Ok(0) };
        let count = usize::try_from(asked).ok().filter(|count| (1..=MAX_THREADS).contains(count));
        count.ok_or_else(|| {
            refusal("threads", format_args!("give a number from 1 to {MAX_THREADS}, not {asked}"))
        })
    }
}

/// Does `work` on other threads. A panic in it becomes a `RuntimeError`.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    manner: &Manner<'_>,
    work: impl FnOnce(&Job) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let listener = manner.1.as_ref();
    let job = Arc::new(Job { is_watched: listener.is_some(), ..Job::default() });
    let (of_threads, of_work) = (Arc::clone(&job), Arc::clone(&job));
    let pool = ThreadPoolBuilder::new()
        .num_threads(manner.threads()?)
        .stack_size(STACK_BYTES)
        .start_handler(move |_| CURRENT.with(|job| drop(job.set(Arc::clone(&of_threads)))))
        .build()
        .map_err(|error| {
            PyRuntimeError::new_err(format!("cannot start threads ({error}); lower `threads`"))
        })?;
    let (sender, mut receiver) = mpsc::channel();
    pool.spawn(move || {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&of_work)));
        // Nobody listens after an interrupt.
        let _ = sender.send(outcome.unwrap_or_else(|cause| Err(of_panic(&*cause))));
    });
    loop {
        let outcome = wait(py, &mut receiver, BETWEEN_LOOKS);
        if let Err(error) = py.check_signals().and_then(|()| job.tell(listener)) {
            job.is_cancelled.store(true, Ordering::SeqCst);
            wait(py, &mut receiver, GRACE);
            return Err(error);
        }
        if let Some(outcome) = outcome {
            return locked(&job.failure).take().map_or(outcome, Err);
        }
    }
}

fn wait<T: Send>(
    py: Python<'_>,
    receiver: &mut Receiver<PyResult<T>>,
    patience: Duration,
) -> Option<PyResult<T>> {
    py.detach(move || match receiver.recv_timeout(patience) {
        Ok(outcome) => Some(outcome),
        Err(RecvTimeoutError::Timeout) => None,
        Err(RecvTimeoutError::Disconnected) => {
            Some(Err(PyRuntimeError::new_err("the work ended without an answer")))
        }
    })
}

fn of_panic(cause: &(dyn Any + Send)) -> PyErr {
    let text = cause.downcast_ref::<String>().map(String::as_str);
    let text = text.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
    PyRuntimeError::new_err(format!("a fault in pickands itself: {text}"))
}
