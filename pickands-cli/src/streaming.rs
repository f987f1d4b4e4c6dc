//! Runs a command whose rows are written as they are made.

use std::io::{self, Write};

use pickands_analysis::{Answer, AnyRequest, Error as Refusal};

use crate::error::Result;
use crate::output::{Bar, Target};

/// The answer or the refusal; or `None` if the reader of a pipe left, and `has_more` does not ask
/// for the work to go on without them.
pub fn stream_to(
    target: &Target,
    request: &AnyRequest,
    has_more: bool,
) -> Result<Option<pickands_analysis::Result<Box<dyn Answer>>>> {
    let mut outcome = None;
    let written = target.write(|out| {
        match request.stream(Some(&mut Pipe { out, may_close: has_more }), &Bar::new()) {
            Err(Refusal::Output(cause)) => Err(cause),
            // A failure here keeps the half-written file from replacing the old one.
            answer => {
                outcome.insert(answer).as_ref().map(drop).or(Err(io::ErrorKind::Other.into()))
            }
        }
    });
    match outcome {
        Some(Err(_)) => Ok(outcome),
        _ => written.map(|()| outcome),
    }
}

struct Pipe<'a> {
    out: &'a mut dyn Write,
    may_close: bool,
}

impl Write for Pipe<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.out.write(bytes) {
            Err(error) if self.may_close && error.kind() == io::ErrorKind::BrokenPipe => {
                Ok(bytes.len())
            }
            result => result,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
