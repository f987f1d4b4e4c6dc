//! Layouts that no general rule reads. Each is known by its structure, and rewritten as a plain
//! table.

mod dwd;
mod ndbc;
mod nrfa_daily;
mod nrfa_peaks;
mod two_level;
mod usgs;

use crate::error::Result;
use crate::options::Options;
use crate::text::decode::Document;

/// The document as a plain table, if it has this layout.
type Rewrite = fn(&Document, &str) -> Result<Option<Document<'static>>>;

const LAYOUTS: [Rewrite; 5] =
    [usgs::rewrite, ndbc::rewrite, nrfa_daily::rewrite, nrfa_peaks::rewrite, two_level::rewrite];

/// Applies what is known of the publisher, unless the user says where the table starts.
pub fn recognise<'a>(
    mut document: Document<'a>,
    file: &str,
    options: &Options,
) -> Result<Document<'a>> {
    if document.convention.is_tidy {
        return Ok(document);
    }
    if options.skip.is_none() && options.header.is_none() {
        for rewrite in LAYOUTS {
            if let Some(rewritten) = rewrite(&document, file)? {
                return Ok(rewritten);
            }
        }
    }
    dwd::annotate(&mut document);
    Ok(document)
}
