//! A Parquet file as tab-separated text, one line a row, so that its columns are chosen as any
//! other table's are.

mod column;
mod pandas;

use std::fmt::Write;

use bytes::Bytes;
use parquet::basic::Compression;
use parquet::file::reader::{FileReader, SerializedFileReader};

use super::guard::{self, damaged};
use crate::error::{Cause, Error, Oversize, Result};
use crate::limits::MAX_BYTES;
use crate::note::Note;
use crate::table;
use crate::text::convention::Convention;
use crate::text::decode::Document;
use crate::text::tidy::quote;
use column::{Batch, Column};
use pandas::Pandas;

const FORMAT: &str = "Parquet file";
/// The cells that are decoded at a time.
const BATCH: usize = 1 << 16;

pub fn is_parquet(bytes: &[u8]) -> bool {
    // A header may begin with these letters too, but is followed by text.
    let is_binary = || bytes.iter().take(64).any(|&byte| byte < b'\t' || byte == 0x15);
    (bytes.starts_with(b"PAR1") || bytes.starts_with(b"PARE")) && is_binary()
}

pub fn document(bytes: Vec<u8>) -> Result<Document<'static>> {
    if bytes.starts_with(b"PARE") {
        return Err(Cause::Encrypted.into());
    }
    guard::catching(FORMAT, || read(bytes))
}

fn broken(error: impl ToString) -> Error {
    damaged(FORMAT, error)
}

fn read(bytes: Vec<u8>) -> Result<Document<'static>> {
    let file = SerializedFileReader::new(Bytes::from(bytes)).map_err(broken)?;
    let about = file.metadata().file_metadata();
    let pandas = Pandas::of(about);
    let (mut columns, mut nested) = (Vec::new(), Vec::new());
    for (index, description) in about.schema_descr().columns().iter().enumerate() {
        match Column::new(index, description, &pandas) {
            Some(column) => columns.push(column),
            None => nested.push(description.path().string()),
        }
    }
    columns.sort_by_key(|column| !pandas.is_index(&column.name));
    check_size(&file, &columns)?;
    let range = pandas.named_range();
    let mut text = String::new();
    for name in
        range.iter().map(|range| &range.name).chain(columns.iter().map(|column| &column.name))
    {
        quote(if name.starts_with("__index_level_") { "" } else { name }, &mut text);
        text.push('\t');
    }
    let mut row = 0;
    for group in 0..file.num_row_groups() {
        let group = file.get_row_group(group).map_err(broken)?;
        let readers = columns.iter().map(|column| group.get_column_reader(column.index));
        let mut readers = readers.collect::<std::result::Result<Vec<_>, _>>().map_err(broken)?;
        let mut left = group.metadata().num_rows() as usize;
        while left > 0 {
            let count = left.min(BATCH.div_ceil(columns.len().max(1)));
            let batches =
                columns.iter().zip(&mut readers).map(|(column, reader)| column.read(reader, count));
            let batches =
                batches.collect::<std::result::Result<Vec<Batch>, _>>().map_err(broken)?;
            for at in 0..count {
                text.push('\n');
                if let Some(range) = &range {
                    let _ = write!(text, "{}\t", range.at(row));
                }
                batches.iter().for_each(|batch| text.extend([batch.cell(at), "\t"]));
                row += 1;
            }
            if text.len() > MAX_BYTES {
                return Err(Cause::TooLarge(Oversize::DecodedText).into());
            }
            left -= count;
        }
    }
    Ok(Document {
        text: text.into(),
        sheet_width: Some(columns.len() + usize::from(range.is_some())),
        notes: (!nested.is_empty())
            .then_some(Note::UnreadColumns { columns: nested })
            .into_iter()
            .collect(),
        convention: Convention { name: Some("Parquet"), is_tidy: true, ..Convention::default() },
    })
}

fn check_size(file: &SerializedFileReader<Bytes>, columns: &[Column]) -> Result<()> {
    let (mut rows, mut size) = (0usize, 0usize);
    for group in file.metadata().row_groups() {
        rows = rows.saturating_add(group.num_rows().try_into().map_err(broken)?);
        for chunk in group.columns() {
            size = size.saturating_add(chunk.uncompressed_size().try_into().map_err(broken)?);
            match chunk.compression() {
                Compression::BROTLI(_) => {
                    return Err(Cause::UnknownCompression { detail: "Brotli".into() }.into());
                }
                Compression::LZO => {
                    return Err(Cause::UnknownCompression { detail: "LZO".into() }.into());
                }
                _ => {}
            }
        }
    }
    if size > MAX_BYTES {
        return Err(Cause::TooLarge(Oversize::Unpacked).into());
    }
    table::check_size(rows, columns.len())
}
