//! Why there is no result, in the form from which R makes a classed condition.

use pickands_analysis::{Diagnostic, Dialect, Error};

use super::object::Object;

pub type Outcome = Result<Object, Failure>;

pub struct Failure {
    class: &'static str,
    message: String,
    arguments: Vec<String>,
    diagnostics: Vec<Object>,
}

impl Failure {
    fn new(class: &'static str, message: String) -> Self {
        Self { class, message, arguments: Vec::new(), diagnostics: Vec::new() }
    }

    pub fn input(argument: &str, cause: impl std::fmt::Display) -> Self {
        let failure = Self::new("pickands_input_error", format!("`{argument}`: {cause}"));
        Self { arguments: vec![argument.into()], ..failure }
    }

    pub fn computation(message: impl ToString) -> Self {
        Self::new("pickands_computation_error", message.to_string())
    }

    pub fn panic(message: &str) -> Self {
        Self::new("pickands_panic", format!("a fault in pickands itself: {message}"))
    }

    pub fn of_request(error: &Error, dialect: &dyn Dialect) -> Self {
        let failure = match error.is_bad_input() {
            true => Self::new("pickands_input_error", error.message(dialect)),
            false => Self::computation(error.message(dialect)),
        };
        let arguments = options_of(error).into_iter().map(String::from).collect();
        Self { arguments, diagnostics: diagnostics(error.diagnostics(), dialect), ..failure }
    }
}

fn options_of(error: &Error) -> Vec<&str> {
    match error {
        Error::UnknownOption { name, .. } => vec![name],
        Error::Missing { option }
        | Error::BadValue { option, .. }
        | Error::OnlyForFiles { option }
        | Error::Conflict { option, .. }
        | Error::WrongCount { option, .. }
        | Error::NoSuchColumn { option, .. } => vec![option],
        Error::Exclusive { option, other } => vec![option, other],
        Error::ShortPeriod { .. } => vec!["return_period"],
        Error::Input { option, .. } => vec![option.unwrap_or("table")],
        Error::Data { .. } => vec!["table"],
        Error::Library { options, .. } => options.clone(),
        _ => Vec::new(),
    }
}

pub fn diagnostics(all: &[Diagnostic], dialect: &dyn Dialect) -> Vec<Object> {
    let one = |diagnostic: &Diagnostic| {
        Object::record([
            ("code", Object::text(diagnostic.code())),
            ("message", Object::text(diagnostic.message(dialect))),
            ("columns", Object::texts(diagnostic.columns())),
        ])
    };
    all.iter().map(one).collect()
}

impl From<Failure> for Object {
    fn from(failure: Failure) -> Self {
        let error = Self::record([
            ("class", Self::text(failure.class)),
            ("message", Self::text(failure.message)),
            ("arguments", Self::texts(failure.arguments)),
        ]);
        Self::record([("error", error), ("diagnostics", Self::List(failure.diagnostics))])
    }
}
