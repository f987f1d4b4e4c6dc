//! Why the program stopped, and the exit status that says so.

use std::fmt::{self, Display};

use pickands_analysis::pickands;

use crate::flags::Flags;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    /// Bad arguments or input: exit status 2.
    Input(String),
    /// Anything else: exit status 1.
    Failure(String),
}

impl Error {
    pub fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    pub fn failure(cause: impl Display) -> Self {
        Self::Failure(cause.to_string())
    }

    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Failure(_) => 1,
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Input(cause) | Self::Failure(cause)) = self;
        f.write_str(cause)
    }
}

impl std::error::Error for Error {}

impl From<pickands_analysis::Error> for Error {
    fn from(error: pickands_analysis::Error) -> Self {
        let message = error.message(&Flags);
        if error.is_bad_input() { Self::Input(message) } else { Self::Failure(message) }
    }
}

impl From<pickands::Error> for Error {
    fn from(error: pickands::Error) -> Self {
        pickands_analysis::Error::from(error).into()
    }
}
