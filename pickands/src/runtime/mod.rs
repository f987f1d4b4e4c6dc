//! Threads, progress and random streams, which every analysis shares.

pub(crate) mod parallel;
pub(crate) mod progress;
pub(crate) mod random;
