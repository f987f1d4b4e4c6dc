//! Tells the formats apart by their first bytes, and sends each to its reader.

mod archive;
mod guard;
mod gzip;
mod netcdf;
mod parquet;
mod workbook;

use crate::agencies;
use crate::columns::frame;
use crate::error::{Cause, Foreign, Oversize, Result};
use crate::input::{Contents, Input};
use crate::limits::{MAX_BYTES, MAX_CELLS, MAX_FILES};
use crate::note::Note;
use crate::options::Options;
use crate::series::{Frame, Request};
use crate::text::decode::{self, Document};

const FOREIGN: [(&[u8], Foreign); 11] = [
    (b"\xD0\xCF\x11\xE0", Foreign::Xls),
    (b"%PDF-", Foreign::Pdf),
    (b"\xFF\xFE\0\0", Foreign::Utf32),
    (b"\0\0\xFE\xFF", Foreign::Utf32),
    (b"ARROW1", Foreign::Arrow),
    (b"\x0E\x03\x13\x01", Foreign::Hdf4),
    (b"\xFD7zXZ\0", Foreign::Compressed("xz")),
    (b"\x28\xB5\x2F\xFD", Foreign::Compressed("Zstandard")),
    (b"7z\xBC\xAF", Foreign::Compressed("7-Zip")),
    (b"Rar!\x1A", Foreign::Compressed("RAR")),
    (b"\x1F\x9D", Foreign::Compressed("compress")),
];
/// A zip of gzipped files is two deep.
const DEEPEST: usize = 3;

/// The tables of the files read so far.
#[derive(Debug, Default)]
pub struct Found {
    pub frames: Vec<Frame>,
    pub notes: Vec<Note>,
    /// Some file was read as one of several, so the choice of columns is still to be checked.
    pub were_several: bool,
    cells: usize,
    /// The bytes that the current file has unpacked to.
    unpacked: usize,
}

impl Found {
    pub fn read(&mut self, input: Input, request: Request) -> Result<()> {
        self.unpacked = 0;
        self.read_within(0, input, request)
    }

    fn read_within(&mut self, depth: usize, input: Input, request: Request) -> Result<()> {
        let Input { name, contents } = input;
        self.open(depth, &name, contents, request).map_err(|error| error.in_file(name))
    }

    fn open(
        &mut self,
        depth: usize,
        name: &str,
        mut contents: Contents,
        request: Request,
    ) -> Result<()> {
        if depth > DEEPEST {
            return Err(Cause::NestedArchives.into());
        }
        if netcdf::is_netcdf(&contents.head()?) {
            return self.add(name, netcdf::frame(contents, request.options)?, request);
        }
        let bytes = contents.into_bytes()?;
        if gzip::is_gzip(&bytes) {
            let inner = gzip::unpack(&bytes, MAX_BYTES - self.unpacked)?;
            self.unpacked += inner.len();
            drop(bytes);
            return self.open(depth + 1, name, Contents::Bytes(inner), request);
        }
        if archive::is_zip(&bytes) && !archive::is_workbook(&bytes)? {
            return self.open_archive(depth, name, &bytes, request);
        }
        let document = match parquet::is_parquet(&bytes) {
            true => {
                return self.add(name, frame::read(&parquet::document(bytes)?, request)?, request);
            }
            false => {
                agencies::recognise(document(&bytes, request.options)?, name, request.options)?
            }
        };
        self.add(name, frame::read(&document, request)?, request)
    }

    fn open_archive(
        &mut self,
        depth: usize,
        name: &str,
        bytes: &[u8],
        request: Request,
    ) -> Result<()> {
        let members =
            archive::members(bytes, request.options.sheet.as_deref(), MAX_BYTES - self.unpacked)?;
        self.unpacked += members.size;
        let options = Options {
            sheet: request.options.sheet.clone().filter(|_| !members.is_chosen),
            ..request.options.clone()
        };
        let is_one_of_several = request.is_one_of_several || members.tables.len() > 1;
        let request = Request { options: &options, is_one_of_several, ..request };
        for (member, bytes) in members.tables {
            let path = if name.is_empty() { member } else { format!("{name}/{member}") };
            self.read_within(depth + 1, Input::new(path, bytes), request)?;
        }
        if !members.others.is_empty() {
            self.notes.push(Note::MembersLeftOut { members: members.others });
        }
        Ok(())
    }

    fn add(&mut self, name: &str, mut frame: Frame, request: Request) -> Result<()> {
        let table = &mut frame.table;
        name.clone_into(&mut table.file);
        table.sources.iter_mut().for_each(|source| name.clone_into(&mut source.file));
        if request.needs_dates && table.dates.is_none() {
            return Err(Cause::NoDates.into());
        }
        if request.is_one_of_several {
            table.notes.extend(table.dates.iter_mut().flat_map(|dates| dates.notes.drain(..)));
        }
        self.were_several |= request.is_one_of_several;
        self.cells += table.rows() * table.columns.len();
        if self.cells > MAX_CELLS {
            return Err(Cause::TooManyCellsInAll.into());
        }
        if self.frames.len() == MAX_FILES {
            return Err(Cause::TooManyFiles.into());
        }
        self.frames.push(frame);
        Ok(())
    }
}

/// A text file or a worksheet, as text.
pub fn document<'a>(bytes: &'a [u8], options: &Options) -> Result<Document<'a>> {
    if bytes.len() > MAX_BYTES {
        return Err(Cause::TooLarge(Oversize::File).into());
    }
    if archive::is_zip(bytes) {
        return guard::catching("xlsx workbook", || {
            workbook::document(bytes, options.sheet.as_deref())
        });
    }
    if let Some(format) = foreign(bytes) {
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

fn foreign(bytes: &[u8]) -> Option<Foreign> {
    let has = |at: usize, magic: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(magic));
    let others = [
        (has(0, b"BZh") && has(4, b"1AY&SY"), Foreign::Compressed("bzip2")),
        (has(257, b"ustar\0") || has(257, b"ustar  \0"), Foreign::Compressed("tar")),
        (gzip::is_gzip(bytes), Foreign::Compressed("gzip")),
        (has(0, b"GRIB") && matches!(bytes.get(7), Some(1 | 2)), Foreign::Grib),
    ];
    FOREIGN
        .iter()
        .map(|&(magic, format)| (has(0, magic), format))
        .chain(others)
        .find_map(|(is_it, format)| is_it.then_some(format))
}
