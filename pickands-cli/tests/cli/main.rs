//! Runs the built program as a user would.

mod dates;
mod limits;
mod maxima;
mod output;
mod support;
mod tables;
mod workbooks;
