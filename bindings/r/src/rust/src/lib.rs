//! The compiled half of the R package. It knows no command's options: R sets them by name.
//!
//! Each function copies its arguments out of R, works on other threads, and returns a list with
//! either `error` or its results. R makes the conditions. After changing a signature here, run
//! `savvy-cli update` on the package.

mod answer;
mod arguments;
mod bernstein;
mod csv;
mod dialect;
mod failure;
mod json;
mod object;
mod registry;
mod simplify;
mod tables;
mod work;

use pickands_analysis::Command;
use savvy::{FunctionSexp, ListSexp, RealSexp, Sexp, StringSexp, savvy};

use self::answer::Job;
use self::arguments::{Matrix, named_texts};
use self::dialect::Arguments;
use self::object::Object;

#[savvy]
fn rust_describe(command: &str) -> savvy::Result<Sexp> {
    registry::describe(&Command::named(command)?).to_r()
}

#[savvy]
fn rust_run(
    command: &str,
    options: ListSexp,
    files: StringSexp,
    extras: StringSexp,
    aliases: StringSexp,
    call: &str,
    session: ListSexp,
) -> savvy::Result<Sexp> {
    let job = Job {
        command: Command::named(command)?,
        options: arguments::options(&options)?,
        files: named_texts(&files),
        extras: extras.iter().map(String::from).collect(),
        dialect: Arguments { aliases: named_texts(&aliases) },
        call: call.into(),
    };
    in_session(&session, move |progress| job.run(progress))
}

// The coordinates of these columns, for a map, from a file or a frame that a run has accepted.
#[savvy]
fn rust_stations(
    stations: ListSexp,
    columns: StringSexp,
    is_planar: bool,
    session: ListSexp,
) -> savvy::Result<Sexp> {
    let source = arguments::contents(stations)?;
    let columns: Vec<String> = columns.iter().map(String::from).collect();
    in_session(&session, move |_| tables::read_stations(source, &columns, is_planar))
}

#[savvy]
fn rust_pilot(
    data: RealSexp,
    points: RealSexp,
    pilot: &str,
    margins: &str,
    session: ListSexp,
) -> savvy::Result<Sexp> {
    let (data, points) = (Matrix::new(&data)?, Matrix::new(&points)?);
    let (pilot, margins) = bernstein::method(pilot, margins)?;
    in_session(&session, move |progress| bernstein::pilot(&data, &points, pilot, margins, progress))
}

#[savvy]
fn rust_project(
    values: RealSexp,
    points: RealSexp,
    degree: i32,
    session: ListSexp,
) -> savvy::Result<Sexp> {
    let (values, points, degree) = (values.to_vec(), Matrix::new(&points)?, degree.try_into()?);
    in_session(&session, move |progress| bernstein::project(&values, &points, degree, progress))
}

#[savvy]
fn rust_polynomial(
    coefficients: RealSexp,
    points: RealSexp,
    degree: i32,
    session: ListSexp,
) -> savvy::Result<Sexp> {
    let (coefficients, points) = (coefficients.to_vec(), Matrix::new(&points)?);
    let degree = degree.try_into()?;
    in_session(&session, move |_| bernstein::evaluate(coefficients, &points, degree))
}

// No input is known to cause a panic, so the tests ask for one.
#[savvy]
fn rust_panic(session: ListSexp) -> savvy::Result<Sexp> {
    in_session(&session, |_| rayon::join(|| Ok(Object::Null), || panic!("on purpose")).0)
}

/// `session` holds the number of `threads`, and a function `poll` that lets R see an interrupt.
fn in_session(session: &ListSexp, task: impl work::Task) -> savvy::Result<Sexp> {
    let threads = RealSexp::try_from(arguments::field(session, "threads")?)?;
    let poll = FunctionSexp::try_from(arguments::field(session, "poll")?)?;
    let threads = threads.iter().next().map_or(1, |&count| count as usize);
    work::run(threads, &poll, task)?.unwrap_or_else(Object::from).to_r()
}
