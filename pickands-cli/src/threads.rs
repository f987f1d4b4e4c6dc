//! Starts as many of the threads asked for as the system has room for.

use std::sync::mpsc::{self, Sender};
use std::{env, io, thread};

use rayon::{ThreadBuilder, ThreadPoolBuilder};

use crate::error::{Error, Result};
use crate::output;

pub const MAX_THREADS: u16 = 1024;

/// Makes rayon's global pool. Results do not depend on its size, so a smaller one will do.
pub fn start(asked: Option<usize>) -> Result<()> {
    let wanted = asked.unwrap_or_else(usual_count).min(MAX_THREADS.into());
    // Rayon cannot try twice, so the threads are started first and handed to it afterwards.
    let count = wanted.min(room());
    let idle: Vec<_> = (0..count).filter(|_| count > 1).map_while(|_| idle_thread().ok()).collect();
    let started = idle.len().max(1);
    if started < wanted {
        output::note(format_args!(
            "note: the system has room for only {started} of {wanted} threads"
        ));
    }
    let pool = ThreadPoolBuilder::new().num_threads(started);
    let built = if idle.is_empty() {
        pool.use_current_thread().build_global()
    } else {
        let hand_over = |work: ThreadBuilder| {
            idle[work.index()].send(work).or(Err(io::ErrorKind::BrokenPipe.into()))
        };
        pool.spawn_handler(hand_over).build_global()
    };
    built
        .map_err(|error| Error::failure(format!("cannot start threads ({error}); lower --threads")))
}

fn usual_count() -> usize {
    let named = env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    named
        .filter(|&count| count > 0)
        .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from))
}

fn idle_thread() -> io::Result<Sender<ThreadBuilder>> {
    let (sender, work) = mpsc::channel();
    thread::Builder::new().spawn(move || work.recv().map(ThreadBuilder::run).ok())?;
    Ok(sender)
}

/// How many threads leave half of a limit on memory for the work. More might start, and then an
/// allocation would abort the program.
#[cfg(unix)]
fn room() -> usize {
    use rustix::process::{Resource, getrlimit};

    const STACK: u64 = 2 << 20;
    /// The addresses that glibc sets aside for each thread's heap.
    const ARENA: u64 = 64 << 20;
    let within = |resource, each: u64| getrlimit(resource).current.map(|limit| limit / 2 / each);
    let limits = [within(Resource::As, STACK + ARENA), within(Resource::Data, 2 * STACK)];
    limits.into_iter().flatten().min().and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn room() -> usize {
    usize::MAX
}
