//! The commands of `pickands` for any front end: a typed [`Request`] for each, which holds its
//! defaults and checks, and an [`Answer`] that gives words, JSON, CSV, figures and a page.
//!
//! Inputs come from memory. The crate opens no file and prints nothing. Errors and diagnostics are
//! enums, which become sentences through a [`Dialect`], so each front end names its own options.
//!
//! ```
//! use pickands_analysis::commands::fit::FitRequest;
//! use pickands_analysis::{Answer, Input, Plain, Request};
//!
//! let text = "a,b\n1,1.2\n2,2.5\n3,2.9\n4,4.4\n5.5,6.1\n";
//! let mut request = FitRequest::default();
//! request.input.table = vec![Input::bytes("floods.csv", text).into()];
//! request.set("degree", 4)?;
//! let answer = request.run(&())?;
//! assert!(answer.fit.record().extremal_coefficient.estimate < 1.5);
//! assert_eq!(answer.diagnostics()[0].code(), "short-record");
//! assert!(answer.words(&Plain).title.ends_with("floods.csv"));
//! # Ok::<(), pickands_analysis::Error>(())
//! ```
//!
//! A front end that learns of commands at run time lists [`COMMANDS`] and their
//! [options](Command::options), and calls [`run`].

mod answer;
pub mod commands;
mod content;
mod csv;
mod diagnostic;
mod error;
mod error_context;
mod figure;
mod fit_words;
mod fitted;
pub mod groups;
mod input;
mod interval;
mod level_words;
mod options;
mod phrase;
mod problem;
mod reason;
mod registry;
mod request;
mod text;

pub use answer::{Answer, Fact, Section, Words};
pub use diagnostic::{Coverage, Diagnostic, NoFit};
pub use error::{DataFault, Error, InputFault, Result};
pub use figure::Figure;
pub use input::{Given, Input, Opened};
pub use options::{Choice, Count, Kind, OptionInfo, Setting, Value};
pub use phrase::Phrase;
pub use pickands::{self, Progress};
pub use pickands_tables::{self as tables, Dialect, Plain};
pub use reason::Reason;
pub use registry::{AnyRequest, COMMANDS, Command, run};
pub use request::{About, Content, Product, Request};
pub use text::Grid;

/// Makes the code of the page on adding a solver a doctest.
#[cfg(doctest)]
#[doc = include_str!("../../docs/own-solver.md")]
struct OwnSolver;
