//! The bytes of a file or of standard input, up to the limit on size.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use super::limits::{MAX_BYTES, too_large};
use super::{Error, Result};

/// Parses the file at `path`, or standard input for `-`, and names it in any error.
pub fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let (name, bytes) = if path == Path::new("-") {
        ("standard input".to_owned(), standard_input())
    } else {
        (path.display().to_string(), file(path))
    };
    bytes.and_then(|bytes| parse(&bytes)).map_err(|error| error.in_file(name))
}

fn standard_input() -> Result<Vec<u8>> {
    if io::stdin().is_terminal() {
        return Err(Error::new("nothing is piped in; give the name of a file"));
    }
    let redirected = same_file::Handle::stdin().and_then(|handle| handle.as_file().metadata());
    bounded(io::stdin().lock(), redirected.map_or(0, |file| file.len()))
}

fn file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    bounded(file, size)
}

fn bounded(mut reader: impl Read, expected: u64) -> Result<Vec<u8>> {
    if expected > MAX_BYTES as u64 {
        return Err(too_large("the file"));
    }
    let mut bytes = Vec::with_capacity(expected as usize);
    reader.by_ref().take(MAX_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() == MAX_BYTES && reader.read(&mut [0]).map_err(unreadable)? > 0 {
        return Err(too_large("the file"));
    }
    Ok(bytes)
}

fn unreadable(error: io::Error) -> Error {
    Error::new(format!("cannot be read: {error}"))
}
