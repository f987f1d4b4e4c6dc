//! Files and standard input, opened when a request needs them.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use pickands_analysis::{Input, Opened};

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The file at `path`, or standard input for `-`.
pub fn at(path: &Path) -> Input {
    if is_standard(path) {
        return Input::deferred("standard input", standard_input);
    }
    let path = path.to_owned();
    if path.is_file() {
        return Input::seekable(path.display().to_string(), move || File::open(&path));
    }
    Input::deferred(path.display().to_string(), move || {
        let file = File::open(&path)?;
        let length = file.metadata()?.len();
        Ok((Box::new(file), Some(length)))
    })
}

fn standard_input() -> io::Result<Opened> {
    if io::stdin().is_terminal() {
        return Err(io::Error::other("nothing is piped in; give the name of a file"));
    }
    let redirected = same_file::Handle::stdin().and_then(|handle| handle.as_file().metadata());
    Ok((Box::new(io::stdin().lock()), redirected.ok().map(|file| file.len())))
}
