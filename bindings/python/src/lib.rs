//! `pickands._native`: the commands of `pickands-analysis` by name, for the Python code around it.
//!
//! Arrays cross as bytes of native `f64`, so no memory is shared with Python and nothing here
//! depends on numpy's version or an array's layout.

mod answer;
mod commands;
mod errors;
mod function;
mod given;
mod job;
mod keywords;
mod numbers;
mod pilot;
mod study;
mod table;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::commands::{commands, run};
    #[pymodule_export]
    use crate::function::{Function, families, read_fit, read_model};
    #[pymodule_export]
    use crate::given::Given;
    #[pymodule_export]
    use crate::pilot::stop_pilots;
    #[pymodule_export]
    use crate::study::{cross_pilots, merge_shards, run_shard};
    #[pymodule_export]
    use crate::table::{check_size, make_table, survey};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the program, and gives its exit status.
    #[pyfunction]
    fn program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| pickands_cli::main(arguments))
    }
}
