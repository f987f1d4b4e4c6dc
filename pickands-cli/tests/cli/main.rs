//! Runs the built program as a user would.

mod dates;
mod docs;
mod limits;
mod maxima;
mod output;
mod study;
mod support;
mod tables;
mod workbooks;
