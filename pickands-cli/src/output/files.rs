//! Checks the paths of outputs before work starts, so that no input or other output is lost.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use pickands_analysis::Dialect;
use same_file::Handle;

use super::replace;
use super::streams::{stream, stream_to};
use crate::error::{Error, Result};
use crate::flags::Flags;

/// Endings that promise a format which is never written, so that no viewer would open the file.
const OTHER_FORMATS: [&str; 12] =
    ["png", "jpg", "jpeg", "gif", "tif", "tiff", "eps", "pdf", "docx", "xlsx", "xls", "ods"];

/// The files that one command reads and writes.
#[derive(Debug)]
pub struct Files {
    inputs: Vec<Handle>,
    outputs: Vec<(PathBuf, String)>,
}

/// A checked place to write to.
#[derive(Debug)]
pub struct Target {
    given: PathBuf,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    Stdout,
    Stderr,
    /// A device or a pipe, which cannot be replaced.
    Stream,
    /// An ordinary file, with links followed.
    File(PathBuf),
}

/// The identity of an ordinary file. Nothing else is opened, since opening a pipe blocks.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

impl Files {
    /// Starts from every file that the command reads; `-` is standard input.
    pub fn reading<P: AsRef<Path>>(inputs: impl IntoIterator<Item = P>) -> Self {
        let handle = |path: P| match path.as_ref() {
            path if path == Path::new("-") => Handle::stdin().ok(),
            path => identity(path),
        };
        Self { inputs: inputs.into_iter().filter_map(handle).collect(), outputs: Vec::new() }
    }

    /// Checks that the path given to `option`, if any, can be written; `-` is standard output.
    pub fn output(&mut self, option: &str, path: Option<&Path>) -> Result<Option<Target>> {
        let Some(path) = path else { return Ok(None) };
        let option = Flags.option(option);
        match self.check(&option, path) {
            Ok(kind) => Ok(Some(Target { given: path.to_owned(), kind })),
            Err(cause) => {
                Err(Error::input(format!("{option}: cannot write {}: {cause}", path.display())))
            }
        }
    }

    fn check(&mut self, option: &str, path: &Path) -> io::Result<Kind> {
        let existing = identity(path);
        if existing.as_ref().is_some_and(|file| self.inputs.contains(file)) {
            return Err(io::Error::other("it is an input; choose another path"));
        }
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::Error::other("it is a folder; give the name of a file"));
        }
        let ends_in = |end: &&str| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(end));
        if let Some(format) = OTHER_FORMATS.into_iter().find(ends_in) {
            return Err(io::Error::other(format!(
                "there is no {format} output; figures are .svg, reports .html, and the rest .csv or .json"
            )));
        }
        let is_open_as = |stream: io::Result<Handle>| existing.is_some() && stream.ok() == existing;
        let kind = if path == Path::new("-")
            || path == Path::new("/dev/stdout")
            || is_open_as(Handle::stdout())
        {
            Kind::Stdout
        } else if is_open_as(Handle::stderr()) {
            Kind::Stderr
        } else if path.exists() && !path.is_file() {
            return Ok(Kind::Stream);
        } else {
            Kind::File(follow_links(path)?)
        };
        let place = match &kind {
            Kind::File(place) => place.clone(),
            Kind::Stdout => PathBuf::from("-"),
            _ => return Ok(kind),
        };
        let is_same = |other: &PathBuf| {
            *other == place || (existing.is_some() && identity(other) == existing)
        };
        if let Some((_, earlier)) = self.outputs.iter().find(|(other, _)| is_same(other)) {
            return Err(io::Error::other(format!(
                "{earlier} writes there too; choose another path"
            )));
        }
        if let Kind::File(place) = &kind {
            replace::check(place)?;
        }
        self.outputs.push((place, option.into()));
        Ok(kind)
    }
}

/// The absolute path that a write reaches, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..40 {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { break };
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(folder.canonicalize()?.join(name)),
        }
    }
    Err(io::Error::other("it does not lead to a file"))
}

impl Target {
    /// Whether this is standard output, so that nothing else should be printed there.
    pub fn is_stdout(&self) -> bool {
        matches!(self.kind, Kind::Stdout)
    }

    /// Writes the file whole or, if `write` or the disk fails, leaves what was there.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let result = match &self.kind {
            Kind::Stdout => return stream(write),
            Kind::Stderr => stream_to(io::stderr(), write),
            Kind::Stream => OpenOptions::new()
                .write(true)
                .open(&self.given)
                .and_then(|sink| stream_to(sink, write)),
            Kind::File(place) => replace::write(place, write),
        };
        result.map_err(|cause| {
            Error::failure(format!("cannot write {}: {cause}", self.given.display()))
        })
    }
}
