//! What is to be read.

use std::fmt;
use std::io::{self, Read, Seek, SeekFrom};

use crate::error::{Cause, Error, Oversize, Result};
use crate::limits::MAX_BYTES;

/// A file that can be read in any order.
pub trait Stream: Read + Seek + Send {}

impl<T: Read + Seek + Send> Stream for T {}

pub enum Contents {
    Bytes(Vec<u8>),
    Stream(Box<dyn Stream>),
}

/// The contents of a file, and what messages call it.
pub struct Input {
    pub(crate) name: String,
    pub(crate) contents: Contents,
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Input {
    /// A file in memory. The name may be empty.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), contents: Contents::Bytes(bytes.into()) }
    }

    /// A file that is not yet in memory. Of a netCDF file only the parts needed are read,
    /// so it may be of any size.
    pub fn seekable(name: impl Into<String>, file: impl Read + Seek + Send + 'static) -> Self {
        Self { name: name.into(), contents: Contents::Stream(Box::new(file)) }
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Parses the whole contents, and names the file in any error.
    pub(crate) fn parse<T>(self, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let parsed = self.contents.into_bytes().and_then(|bytes| parse(&bytes));
        parsed.map_err(|error| error.in_file(self.name))
    }
}

impl Contents {
    /// Enough of the start to tell the format.
    pub fn head(&mut self) -> Result<Vec<u8>> {
        const LENGTH: usize = 16;
        match self {
            Self::Bytes(bytes) => Ok(bytes[..bytes.len().min(LENGTH)].to_vec()),
            Self::Stream(stream) => {
                let mut head = Vec::new();
                stream.rewind().map_err(unreadable)?;
                stream.take(LENGTH as u64).read_to_end(&mut head).map_err(unreadable)?;
                Ok(head)
            }
        }
    }

    pub fn into_bytes(self) -> Result<Vec<u8>> {
        let too_large = || Err(Cause::TooLarge(Oversize::File).into());
        match self {
            Self::Bytes(bytes) if bytes.len() > MAX_BYTES => too_large(),
            Self::Bytes(bytes) => Ok(bytes),
            Self::Stream(mut stream) => {
                let size = stream.seek(SeekFrom::End(0)).map_err(unreadable)?;
                if size > MAX_BYTES as u64 {
                    return too_large();
                }
                let mut bytes = Vec::with_capacity(size as usize);
                stream.rewind().map_err(unreadable)?;
                stream.take(size).read_to_end(&mut bytes).map_err(unreadable)?;
                Ok(bytes)
            }
        }
    }
}

pub fn unreadable(error: io::Error) -> Error {
    Cause::Unreadable { detail: error.to_string() }.into()
}
