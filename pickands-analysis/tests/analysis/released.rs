//! What release 0.2.0 re-exported from the other crates, which cargo-semver-checks cannot see.
#![allow(unused_imports, reason = "compiling is the check")]

use pickands_analysis::tables::{Calendar, Moment};
use pickands_analysis::{Dialect, Plain, Progress, pickands};
