//! gzip, of one member or several.

use std::io::{self, Read, Write};

use flate2::bufread::GzDecoder;

use super::guard::damaged;
use crate::error::{Cause, Oversize, Result};

/// A file this small is unpacked at once. A larger one is measured first.
const SMALL: usize = 64 << 20;

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1F\x8B")
}

pub fn unpack(bytes: &[u8], limit: usize) -> Result<Vec<u8>> {
    let mut unpacked = Vec::new();
    if copy(bytes, SMALL.min(limit), &mut unpacked)?.is_none() {
        drop(unpacked);
        let size =
            copy(bytes, limit, &mut io::sink())?.ok_or(Cause::TooLarge(Oversize::Unpacked))?;
        unpacked = Vec::with_capacity(size);
        copy(bytes, size, &mut unpacked)?;
    }
    Ok(unpacked)
}

/// The unpacked size, or `None` if it is over the limit.
fn copy(mut bytes: &[u8], limit: usize, out: &mut impl Write) -> Result<Option<usize>> {
    let mut size = 0;
    // Tape archives pad the end with zeros.
    while bytes.iter().any(|&byte| byte != 0) {
        let mut member = GzDecoder::new(&mut bytes).take((limit - size) as u64 + 1);
        size += io::copy(&mut member, out).map_err(|error| damaged("gzip file", error))? as usize;
        if size > limit {
            return Ok(None);
        }
    }
    Ok(Some(size))
}
