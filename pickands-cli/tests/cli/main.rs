//! Runs the built program as a user would.

mod bad_input;
mod cluster;
mod compare;
mod dates;
mod diagnostics;
mod docs;
mod figures;
mod fit;
mod limits;
mod maxima;
mod models;
mod output;
mod pairs;
mod real_data;
mod released;
mod report;
mod risk;
mod saved;
mod solvers;
mod study;
mod support;
mod system;
mod tables;
mod verdicts;
mod workbooks;
