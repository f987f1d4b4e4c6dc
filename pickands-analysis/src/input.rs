//! What a request reads: named bytes, or something that is already in memory.

use std::fmt;
use std::io::{self, Read, SeekFrom};
use std::sync::Arc;

use pickands_tables::Stream;

/// A stream of bytes, and their number if that is known beforehand.
pub type Opened = (Box<dyn Read>, Option<u64>);

/// The contents of a file, under the name that messages give it.
#[derive(Clone)]
pub struct Input {
    name: String,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    Held(Arc<Vec<u8>>),
    Deferred(Arc<dyn Fn() -> io::Result<Opened> + Send + Sync>),
    Seekable(Arc<dyn Fn() -> io::Result<Box<dyn Stream>> + Send + Sync>),
}

impl Input {
    /// Bytes that the caller has.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), contents: Contents::Held(Arc::new(bytes.into())) }
    }

    /// Bytes that `open` gives when a run needs them. So options are checked first, a file past
    /// the limit is never loaded, and its bytes are freed once they are parsed.
    pub fn deferred(
        name: impl Into<String>,
        open: impl Fn() -> io::Result<Opened> + Send + Sync + 'static,
    ) -> Self {
        Self { name: name.into(), contents: Contents::Deferred(Arc::new(open)) }
    }

    /// As [`deferred`](Self::deferred), for a file that can be read in any order. Of a netCDF file
    /// only the parts needed are then read.
    pub fn seekable<S: Stream + 'static>(
        name: impl Into<String>,
        open: impl Fn() -> io::Result<S> + Send + Sync + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            contents: Contents::Seekable(Arc::new(move || Ok(Box::new(open()?)))),
        }
    }

    /// The open file, if it can be read in any order.
    pub(crate) fn stream(&self) -> io::Result<Option<Box<dyn Stream>>> {
        match &self.contents {
            Contents::Seekable(open) => open().map(Some),
            _ => Ok(None),
        }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The contents, or `None` if there are more than `limit` bytes.
    pub(crate) fn load(&self, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let (mut reader, length) = match &self.contents {
            Contents::Held(bytes) => return Ok((bytes.len() <= limit).then(|| bytes.to_vec())),
            Contents::Deferred(open) => open()?,
            Contents::Seekable(open) => {
                let mut stream = open()?;
                let length = stream.seek(SeekFrom::End(0))?;
                stream.rewind()?;
                (stream as Box<dyn Read>, Some(length))
            }
        };
        let expected = length.unwrap_or(0);
        if expected > limit as u64 {
            return Ok(None);
        }
        let mut bytes = Vec::with_capacity(expected as usize);
        reader.by_ref().take(limit as u64).read_to_end(&mut bytes)?;
        let is_over = bytes.len() == limit && reader.read(&mut [0])? > 0;
        Ok((!is_over).then_some(bytes))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

/// A table, a saved fit or the like: as a file's contents, or ready to use.
#[derive(Debug)]
#[non_exhaustive]
pub enum Given<T> {
    /// Still to be parsed.
    File(Input),
    /// The thing itself.
    Ready(Arc<T>),
}

impl<T> Given<T> {
    /// The thing itself.
    pub fn ready(thing: T) -> Self {
        Self::Ready(Arc::new(thing))
    }

    /// The file's name, if it is one.
    pub(crate) fn file_name(&self) -> Option<String> {
        match self {
            Self::File(input) => Some(input.name.clone()),
            Self::Ready(_) => None,
        }
    }
}

impl<T> Clone for Given<T> {
    fn clone(&self) -> Self {
        match self {
            Self::File(input) => Self::File(input.clone()),
            Self::Ready(thing) => Self::Ready(Arc::clone(thing)),
        }
    }
}

impl<T> From<Input> for Given<T> {
    fn from(input: Input) -> Self {
        Self::File(input)
    }
}

/// Whether a file's name ends in one of these extensions, in any letter case.
pub(crate) fn has_extension(name: &str, extensions: &[&str]) -> bool {
    let own = name.rsplit_once('.').map(|(_, own)| own);
    own.is_some_and(|own| extensions.iter().any(|known| known.eq_ignore_ascii_case(own)))
}
