//! zip archives: which of their files are tables.

use std::io::{Cursor, Read};

use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::guard::damaged;
use crate::error::{Cause, Error, Oversize, Result};
use crate::limits::MAX_FILES;
use crate::names;
use crate::spelling::cell;
use crate::words::printable;

const FORMAT: &str = "zip archive";
/// How the names of files about the data begin.
const ABOUT: [&str; 7] =
    ["readme", "licen", "metadat", "stations", "sources", "elements", "citation"];
const NOT_TABLES: [&str; 14] = [
    "html", "htm", "pdf", "xml", "json", "geojson", "md", "png", "jpg", "doc", "docx", "rtf",
    "prj", "cd3",
];

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn open(bytes: &[u8]) -> Result<ZipArchive<Cursor<&[u8]>>> {
    ZipArchive::new(Cursor::new(bytes))
        .map_err(|error| damaged("xlsx workbook or zip archive", error))
}

/// Office documents of other kinds count too, so that they are refused as workbooks.
pub fn is_workbook(bytes: &[u8]) -> Result<bool> {
    let archive = open(bytes)?;
    let parts = ["xl/workbook.xml", "[Content_Types].xml", "_rels/.rels", "mimetype"];
    Ok(parts.iter().any(|part| archive.index_for_name(part).is_some()))
}

#[derive(Debug, Default)]
pub struct Members {
    pub tables: Vec<(String, Vec<u8>)>,
    pub others: Vec<String>,
    /// The one table was asked for by name.
    pub is_chosen: bool,
    pub size: usize,
}

/// The file called `wanted`, or else every file that holds a table, in the order of their names.
pub fn members(bytes: &[u8], wanted: Option<&str>, limit: usize) -> Result<Members> {
    let mut archive = open(bytes)?;
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index_raw(index).map_err(refusal)?;
        let name = printable(&file.name().map_err(refusal)?).into_owned();
        if !file.is_dir()
            && !name.starts_with("__MACOSX")
            && !names::file_name(&name).starts_with('.')
        {
            files.push((name, index, file.size()));
        }
    }
    files.sort();
    let mut members = Members::default();
    let is_wanted = |name: &str| {
        wanted.is_some_and(|wanted| name == wanted || names::file_name(name) == wanted)
    };
    members.is_chosen = files.iter().any(|(name, ..)| is_wanted(name));
    if members.is_chosen {
        files.retain(|(name, ..)| is_wanted(name));
    } else if !files.iter().all(|(name, ..)| is_about(name)) {
        members.others =
            files.extract_if(.., |(name, ..)| is_about(name)).map(|(name, ..)| name).collect();
    }
    if files.len() > MAX_FILES {
        return Err(Cause::TooManyFiles.into());
    }
    let size = files.iter().fold(0, |total: u64, (.., size)| total.saturating_add(*size));
    members.size = usize::try_from(size)
        .ok()
        .filter(|&size| size <= limit)
        .ok_or(Cause::TooLarge(Oversize::Unpacked))?;
    let is_alone = files.len() == 1;
    for (name, index, size) in files {
        let method = archive
            .by_index_raw(index)
            .map(|file| (file.encrypted(), file.compression()))
            .map_err(refusal)?;
        match method {
            (true, _) => return Err(Cause::Encrypted.into()),
            (_, CompressionMethod::STORE | CompressionMethod::DEFLATE) => {}
            (_, method) => {
                return Err(
                    Cause::UnknownCompression { detail: format!("zip method {method}") }.into()
                );
            }
        }
        let mut contents = Vec::new();
        let file = archive.by_index(index).map_err(refusal)?;
        file.take(size + 1).read_to_end(&mut contents).map_err(|error| damaged(FORMAT, error))?;
        if contents.len() as u64 > size {
            return Err(damaged(FORMAT, "a file is larger than it declares"));
        }
        if is_alone || !is_prose(&contents) {
            members.tables.push((name, contents));
        } else {
            members.others.push(name);
        }
    }
    if members.tables.is_empty() {
        return Err(Cause::NoTableInArchive { members: members.others }.into());
    }
    Ok(members)
}

fn refusal(error: ZipError) -> Error {
    damaged(FORMAT, error)
}

fn is_about(path: &str) -> bool {
    let name = names::file_name(path).to_lowercase();
    let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
    NOT_TABLES.contains(&extension) || ABOUT.iter().any(|start| name.starts_with(start))
}

/// Whether this is text of which few lines are rows of values.
fn is_prose(contents: &[u8]) -> bool {
    let sample = &contents[..contents.len().min(1 << 16)];
    if sample.contains(&0) {
        return false;
    }
    let is_row = |line: &&str| {
        let cells = || line.split([',', ';', '\t', '|', ' ', '"']).filter(|cell| !cell.is_empty());
        let values = cells().filter(|cell| cell::kind(cell).is_value()).count();
        values >= 2
            && (4 * values >= cells().count() || line.matches([',', ';', '\t']).count() >= 4)
    };
    let text = String::from_utf8_lossy(sample);
    let lines = || {
        text.split(['\n', '\r']).filter(|line| !line.trim().is_empty() && !line.starts_with('#'))
    };
    let rows = lines().filter(is_row).count();
    let ends_in_rows = lines().rev().take(4).filter(is_row).count() >= 3;
    !ends_in_rows && 3 * rows <= lines().count()
}
