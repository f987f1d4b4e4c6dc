//! The bytes of a file or of standard input, up to the limit on size.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use super::limits::{MAX_BYTES, too_large};
use super::{Error, Result};

/// Parses the file at `path`, or standard input for `-`, and names it in any error.
pub fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let bytes = bytes(path, MAX_BYTES).and_then(|bytes| bytes.ok_or_else(|| too_large("the file")));
    bytes.and_then(|bytes| parse(&bytes)).map_err(|error| error.in_file(display_name(path)))
}

/// The text of a file of at most `limit` bytes. It is UTF-8 unless a byte-order mark says UTF-16,
/// as it does when PowerShell redirects output.
pub fn read_text(path: &Path, limit: usize) -> Result<String> {
    let decode = |bytes: Option<Vec<u8>>| {
        let over = || Error::new(format!("the file is over the limit of {} MiB", limit >> 20));
        match encoding_rs::UTF_8.decode(&bytes.ok_or_else(over)?) {
            (text, _, false) => Ok(text.into_owned()),
            _ => Err(Error::new("it is not UTF-8 text; save it as UTF-8")),
        }
    };
    bytes(path, limit).and_then(decode).map_err(|error| error.in_file(display_name(path)))
}

/// What messages call the input at `path`.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// The contents, or `None` if there are more than `limit` bytes.
fn bytes(path: &Path, limit: usize) -> Result<Option<Vec<u8>>> {
    if path != Path::new("-") {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        return bounded(file, size, limit);
    }
    if io::stdin().is_terminal() {
        return Err(Error::new("nothing is piped in; give the name of a file"));
    }
    let redirected = same_file::Handle::stdin().and_then(|handle| handle.as_file().metadata());
    bounded(io::stdin().lock(), redirected.map_or(0, |file| file.len()), limit)
}

fn bounded(mut reader: impl Read, expected: u64, limit: usize) -> Result<Option<Vec<u8>>> {
    if expected > limit as u64 {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(expected as usize);
    reader.by_ref().take(limit as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    let is_over = bytes.len() == limit && reader.read(&mut [0]).map_err(unreadable)? > 0;
    Ok((!is_over).then_some(bytes))
}

fn unreadable(error: io::Error) -> Error {
    Error::new(format!("cannot be read: {error}"))
}
