//! Splits text into records of cells, without copying.
//!
//! The csv crate has no runs of spaces as a delimiter, no spaces before a quote, and counts lines
//! by LF alone.

use crate::error::{Cause, Error, Result};
use crate::limits::{MAX_COLUMNS, MAX_ON_ONE_LINE};
use crate::names;
use crate::options::Parting;
use crate::spelling::cell::{self, Kind};

/// The trimmed text of a cell. Quotes inside a quoted cell are still doubled.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub quoted: bool,
}

impl Cell<'_> {
    /// The cell as the name of a column or a station.
    pub fn name(self) -> String {
        names::clean(self.text, self.quoted)
    }
}

/// A position in the text, from which records are read.
#[derive(Debug, Clone)]
pub struct Records<'a> {
    rest: &'a str,
    line: usize,
    pub delimiter: Parting,
    /// Lines that start with `#` are not rows.
    pub has_comments: bool,
}

/// The number of line ends, of any of the three kinds.
pub fn line_ends(text: &str) -> usize {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
        .count()
}

/// The bytes before the first that is `mark` or a control character. Cells are too short for a
/// vector search to pay, so eight bytes are tested at a time in a word.
fn cell_length(bytes: &[u8], mark: u8) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    // The lowest bit set is exact: a borrow only spoils the bytes after a match.
    let below =
        |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
    let mut length = 0;
    while let Some(&chunk) = bytes[length..].first_chunk() {
        let word = u64::from_le_bytes(chunk);
        let found = below(word, b' ') | below(word ^ (ONES * u64::from(mark)), 1);
        if found != 0 {
            return length + found.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    length + bytes[length..].iter().take_while(|&&byte| byte != mark && byte >= b' ').count()
}

fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')),
    }
}

impl<'a> Records<'a> {
    /// The greatest [cost](Self::sampling_cost), which only a line of a grid has.
    pub const GRID_LINE: usize = 20;

    pub fn new(text: &'a str, delimiter: Parting) -> Self {
        // Old DOS programs end a file with Ctrl-Z.
        let rest = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
        Self { rest, line: 1, delimiter, has_comments: true }
    }

    pub fn with_delimiter(&self, delimiter: Parting) -> Self {
        Self { delimiter, ..self.clone() }
    }

    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether this is still within the lines where titles are looked for.
    pub fn is_near_start(&self) -> bool {
        self.line < 200
    }

    /// The text of the line that comes next.
    pub fn peek_line(&self) -> &'a str {
        let end = memchr::memchr2(b'\n', b'\r', self.rest.as_bytes());
        &self.rest[..end.unwrap_or(self.rest.len())]
    }

    /// How many lines the next one counts for, where the first few are sampled. It goes by bytes, so
    /// that every delimiter samples the same lines.
    pub fn sampling_cost(&self) -> usize {
        (self.peek_line().len() / 10_000).clamp(1, Self::GRID_LINE)
    }

    pub fn skip_lines(&mut self, count: usize) {
        for _ in 0..count {
            if self.rest.is_empty() {
                break;
            }
            self.rest = &self.rest[self.peek_line().len()..];
            self.end_line();
        }
    }

    pub fn skip_empty_lines(&mut self) {
        while matches!(self.rest.as_bytes().first(), Some(b'\n' | b'\r')) {
            self.end_line();
        }
    }

    /// Whether the next line is a comment, as opposed to `#N/A`, `#DIV/0!` or a label such as `#3`.
    pub fn at_comment(&self) -> bool {
        const CELLS: [&str; 7] = ["N/A", "NA", "DIV/0!", "VALUE!", "REF!", "NUM!", "NULL!"];
        if self.rest.as_bytes().first().is_none_or(|&first| first > b'#') {
            return false;
        }
        let start = self.rest.trim_start_matches(' ');
        // A spreadsheet quotes a comment that has a comma in it.
        let after = start
            .strip_prefix('#')
            .or_else(|| start.strip_prefix("\"#").filter(|after| after.starts_with([' ', '"'])));
        self.has_comments
            && after.is_some_and(|after| {
                !after.starts_with(|c: char| c.is_ascii_digit())
                    && !CELLS.iter().any(|cell| after.starts_with(cell))
                    && !self.at_error_value()
            })
    }

    /// Whether the line starts with a spreadsheet's error, such as `#NV` or `#WERT!`.
    fn at_error_value(&self) -> bool {
        let line = self.peek_line().trim_start_matches(' ');
        let end = line.find([',', ';', '\t', '|', ' ']).unwrap_or(line.len());
        let (first, rest) = line.split_at(end);
        let is_capitals = first.len() > 2
            && !first.contains(|c: char| c.is_lowercase() || matches!(c, '-' | '*' | '='));
        let is_marked = first.ends_with(['!', '?']) && !rest.starts_with(' ');
        let cells = || {
            rest.split([',', ';', '\t', '|', ' ']).map(|text| cell::kind(text.trim_matches('"')))
        };
        let values_follow = cells().any(Kind::is_value)
            && !rest.starts_with(' ')
            && cells().all(|kind| kind != Kind::Word);
        is_capitals && (is_marked || values_follow || cell::kind(first) == Kind::Missing)
    }

    /// Steps over the mark of a comment, so that its text reads as a record.
    pub fn enter_comment(&mut self) {
        self.rest = self.rest.trim_start_matches([' ', '#']);
    }

    /// Reads the next record that is neither empty nor a comment, and returns its line.
    pub fn next_filled(&mut self, cells: &mut Vec<Cell<'a>>) -> Result<Option<usize>> {
        loop {
            self.skip_empty_lines();
            if self.at_comment() {
                self.skip_lines(1);
                continue;
            }
            let line = self.next(cells)?;
            if line.is_none() || cells.iter().any(|cell| !cell.text.is_empty()) {
                return Ok(line);
            }
        }
    }

    /// Counts the lines that could be rows, and gives up soon after `limit`.
    pub fn count_filled_lines(&self, limit: usize) -> usize {
        let bytes = self.rest.as_bytes();
        let mut start = 0;
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).chain([bytes.len()]);
        let filled = ends.filter(|&end| {
            let line = &bytes[std::mem::replace(&mut start, end + 1)..end];
            !line.starts_with(b"# ") && line.iter().any(u8::is_ascii_alphanumeric)
        });
        filled.take(limit + 1).count()
    }

    /// Reads the next record into `cells` and returns its line.
    pub fn next(&mut self, cells: &mut Vec<Cell<'a>>) -> Result<Option<usize>> {
        let line = self.record(cells)?;
        if line == Some(1) && cells.len() > MAX_ON_ONE_LINE && self.rest.trim().is_empty() {
            return Err(Error::on_line(1, Cause::OneLongLine));
        }
        Ok(line)
    }

    #[inline]
    fn record(&mut self, cells: &mut Vec<Cell<'a>>) -> Result<Option<usize>> {
        cells.clear();
        if self.rest.is_empty() {
            return Ok(None);
        }
        let line = self.line;
        if let Parting::Byte(mark) = self.delimiter
            && self.plain_record(mark, cells)
        {
            return Ok(Some(line));
        }
        loop {
            self.skip_padding();
            let cell = self.quoted_cell().unwrap_or_else(|| self.plain_cell());
            if cells.len() < MAX_COLUMNS {
                cells.push(cell);
            } else if !cell.text.is_empty() {
                return Err(Error::on_line(line, Cause::TooManyColumns));
            }
            self.skip_padding();
            if matches!(self.rest.as_bytes().first(), None | Some(b'\n' | b'\r')) {
                self.end_line();
                return Ok(Some(line));
            }
            if let Parting::Byte(_) = self.delimiter {
                self.rest = &self.rest[1..];
            }
        }
    }

    /// The quick way for most records. It takes cells up to the first that is quoted or padded, and
    /// says whether that was all of them.
    fn plain_record(&mut self, mark: u8, cells: &mut Vec<Cell<'a>>) -> bool {
        let (text, mut start) = (self.rest, 0);
        let bytes = text.as_bytes();
        while cells.len() < MAX_COLUMNS {
            let end = start + cell_length(&bytes[start..], mark);
            let is_bare = start == end
                || (bytes[start] > b'"'
                    && bytes[start] != b'='
                    && bytes[start] < 0x7F
                    && bytes[end - 1].is_ascii_graphic());
            let ends_line = matches!(bytes.get(end), None | Some(b'\n' | b'\r'));
            if !is_bare || !(ends_line || bytes[end] == mark) {
                break;
            }
            cells.push(Cell { text: &text[start..end], quoted: false });
            if ends_line {
                self.rest = &text[end..];
                self.end_line();
                return true;
            }
            start = end + 1;
        }
        self.rest = &text[start..];
        false
    }

    fn end_line(&mut self) {
        let length = if self.rest.starts_with("\r\n") { 2 } else { self.rest.len().min(1) };
        self.rest = &self.rest[length..];
        self.line += 1;
    }

    fn skip_padding(&mut self) {
        let tabs_pad = self.delimiter != Parting::Byte(b'\t');
        let padding = self.rest.bytes().take_while(|&b| b == b' ' || (b == b'\t' && tabs_pad));
        self.rest = &self.rest[padding.count()..];
    }

    fn plain_cell(&mut self) -> Cell<'a> {
        let bytes = self.rest.as_bytes();
        let end = match self.delimiter {
            Parting::Byte(mark) => memchr::memchr3(mark, b'\n', b'\r', bytes),
            Parting::Spaces => bytes.iter().position(|b| matches!(b, b' ' | b'\t' | b'\n' | b'\r')),
            Parting::Gaps => (0..bytes.len())
                .find(|&at| matches!(bytes[at..], [b'\t' | b'\n' | b'\r', ..] | [b' ', b' ', ..])),
        };
        let (text, rest) = self.rest.split_at(end.unwrap_or(bytes.len()));
        self.rest = rest;
        Cell { text: trim(text), quoted: false }
    }

    /// A quote that is not closed at the end of a cell is left as an ordinary character.
    fn quoted_cell(&mut self) -> Option<Cell<'a>> {
        // `="007"` is how exports stop a spreadsheet from converting a cell.
        let inner = self.rest.strip_prefix('"').or_else(|| self.rest.strip_prefix("=\""))?;
        let mut end = 0;
        loop {
            end += memchr::memchr(b'"', &inner.as_bytes()[end..])?;
            if inner.as_bytes().get(end + 1) != Some(&b'"') {
                break;
            }
            end += 2;
        }
        let mut after = Self { rest: &inner[end + 1..], ..*self };
        after.skip_padding();
        let is_closed = match (after.rest.as_bytes().first(), self.delimiter) {
            (None | Some(b'\n' | b'\r'), _) => true,
            (Some(&next), Parting::Byte(mark)) => next == mark,
            _ => after.rest.len() < inner.len() - end - 1,
        };
        is_closed.then(|| {
            after.line += line_ends(&inner[..end]);
            *self = after;
            Cell { text: trim(&inner[..end]), quoted: true }
        })
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_search_by_words_finds_what_a_plain_one_finds() {
        for (byte, at) in (0..=255).flat_map(|byte| (0..20).map(move |at| (byte, at))) {
            let mut bytes = *b"12.5 \xC3\xA9-+abcdefghi,\n";
            bytes[at] = byte;
            let plain = bytes.iter().take_while(|&&byte| byte != b',' && byte >= b' ').count();
            assert_eq!(super::cell_length(&bytes, b','), plain);
        }
    }
}
