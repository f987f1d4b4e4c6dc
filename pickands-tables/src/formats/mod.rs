//! Tells the formats apart by their first bytes.

mod workbook;

use crate::error::{Cause, Foreign, Oversize, Result};
use crate::limits::MAX_BYTES;
use crate::options::Options;
use crate::text::decode::{self, Document};

const FOREIGN: [(&[u8], Foreign); 6] = [
    (b"\xD0\xCF\x11\xE0", Foreign::Xls),
    (b"\x1F\x8B", Foreign::Gzip),
    (b"%PDF-", Foreign::Pdf),
    (b"\x89HDF", Foreign::Hdf),
    (b"\xFF\xFE\0\0", Foreign::Utf32),
    (b"\0\0\xFE\xFF", Foreign::Utf32),
];

/// A text file or a worksheet, as text.
pub fn document<'a>(bytes: &'a [u8], options: &Options) -> Result<Document<'a>> {
    if bytes.len() > MAX_BYTES {
        return Err(Cause::TooLarge(Oversize::File).into());
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook::document(bytes, options.sheet.as_deref());
    }
    if let Some(&(_, format)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Cause::Foreign(format).into());
    }
    if bytes.strip_prefix(b"{").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\"")) {
        return Err(Cause::Json.into());
    }
    if options.sheet.is_some() {
        return Err(Cause::SheetOfText.into());
    }
    decode::document(bytes, options)
}
