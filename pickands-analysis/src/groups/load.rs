//! The contents of an input, with its name in any error.

use pickands_tables::{Cause, MAX_BYTES, Oversize};

use crate::error::{Error, InputFault, Result};
use crate::input::Input;

/// The command's main input has no option.
type Place = Option<&'static str>;

fn refusal(option: Place, input: &Input, fault: InputFault) -> Error {
    Error::Input { option, name: Some(input.name().into()), fault: Box::new(fault) }
}

/// Opens a file that holds a table.
pub fn open_table(option: Place, input: &Input) -> Result<pickands_tables::Input> {
    let unreadable = |error| refusal(option, input, InputFault::Unreadable(error));
    if let Some(stream) = input.stream().map_err(unreadable)? {
        return Ok(pickands_tables::Input::seekable(input.name(), stream));
    }
    let too_large = || {
        of_reader(
            option,
            pickands_tables::Error::new(Cause::TooLarge(Oversize::File)).in_file(input.name()),
        )
    };
    let bytes = input.load(MAX_BYTES).map_err(unreadable)?.ok_or_else(too_large)?;
    Ok(pickands_tables::Input::new(input.name(), bytes))
}

/// Gives `read` a file that holds a table.
pub fn load_table<T>(
    option: Place,
    input: &Input,
    read: impl FnOnce(pickands_tables::Input) -> pickands_tables::Result<T>,
) -> Result<T> {
    read(open_table(option, input)?).map_err(|error| of_reader(option, error))
}

/// The reader's errors name their file.
fn of_reader(option: Place, error: pickands_tables::Error) -> Error {
    Error::Input { option, name: None, fault: Box::new(InputFault::Table(error)) }
}

/// Parses at most `limit` bytes of text. It is UTF-8 unless a byte-order mark says UTF-16, as it
/// does when PowerShell redirects output.
pub fn load_text<T>(
    option: Place,
    input: &Input,
    limit: usize,
    parse: impl FnOnce(&str) -> std::result::Result<T, InputFault>,
) -> Result<T> {
    load_bytes(option, input, limit, |bytes| match encoding_rs::UTF_8.decode(bytes) {
        (text, _, false) => parse(&text),
        _ => Err(InputFault::NotText),
    })
}

/// Parses at most `limit` bytes.
pub fn load_bytes<T>(
    option: Place,
    input: &Input,
    limit: usize,
    parse: impl FnOnce(&[u8]) -> std::result::Result<T, InputFault>,
) -> Result<T> {
    let bytes = input.load(limit).map_err(InputFault::Unreadable);
    let parsed = bytes.and_then(|bytes| parse(&bytes.ok_or(InputFault::TooLarge { limit })?));
    parsed.map_err(|fault| refusal(option, input, fault))
}
