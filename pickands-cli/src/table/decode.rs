//! From bytes in any encoding to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits::{MAX_BYTES, too_large};
use super::{Error, Options, Result, workbook};

/// A file as text.
#[derive(Debug)]
pub struct Document<'a> {
    pub text: Cow<'a, str>,
    /// For a worksheet, its number of columns. Its cells are parted by tabs, and text is quoted.
    pub sheet_width: Option<usize>,
    pub warnings: Vec<String>,
}

const SAVE_AS: &str = "save it as xlsx or CSV";
const OTHER_FORMATS: [(&[u8], &str); 6] = [
    (b"\xD0\xCF\x11\xE0", "an xls workbook, or one with a password"),
    (b"\x1F\x8B", "compressed with gzip"),
    (b"%PDF-", "a PDF document"),
    (b"\x89HDF", "an HDF or NetCDF file"),
    (b"\xFF\xFE\0\0", "in UTF-32"),
    (b"\0\0\xFE\xFF", "in UTF-32"),
];

pub fn document<'a>(bytes: &'a [u8], options: &Options) -> Result<Document<'a>> {
    if bytes.len() > MAX_BYTES {
        return Err(too_large("the file"));
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook::document(bytes, options.sheet.as_deref());
    }
    if let Some((_, format)) = OTHER_FORMATS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(format!("the file is {format}; {SAVE_AS}")));
    }
    if bytes.strip_prefix(b"{").is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\"")) {
        return Err(Error::new(
            "the file is JSON, not a table; eval, simulate and risk take a saved fit as --fit FILE",
        ));
    }
    if options.sheet.is_some() {
        return Err(Error::new("--sheet is for xlsx workbooks, and this file is text"));
    }
    let mut warnings = Vec::new();
    let declared = Encoding::for_bom(bytes)
        .or_else(|| options.encoding.or_else(|| unmarked_utf16(bytes)).map(|found| (found, 0)));
    let text = match declared {
        Some((encoding, mark)) => decode(&bytes[mark..], encoding)?,
        None => match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) if is_mostly_utf8(bytes) => {
                warnings.push("some bytes are not UTF-8, and were read as \u{fffd}".to_owned());
                String::from_utf8_lossy(bytes)
            }
            Err(error) => {
                let encoding = code_page(bytes, error.valid_up_to());
                warnings.push(format!(
                    "the file is not UTF-8 and was read as {}; if names look wrong, give --encoding",
                    encoding.name()
                ));
                decode(bytes, encoding)?
            }
        },
    };
    if memchr::memchr_iter(0, text.trim_end_matches('\0').as_bytes()).nth(3).is_some() {
        return Err(Error::new(format!("the file is not text; {SAVE_AS}, or give --encoding")));
    }
    Ok(Document { text, sheet_width: None, warnings })
}

/// A code page seldom gives valid UTF-8 by chance, so a few bad bytes among good ones are damage.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks().take(1000) {
        good += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    bad < 1000 && good > 2 * bad
}

/// In UTF-16 every other byte of a digit is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |from| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0) > head.len() / 4, zeros(1) > head.len() / 4) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

fn code_page(bytes: &[u8], first_invalid: usize) -> &'static Encoding {
    let sample = &bytes[first_invalid.saturating_sub(256)..bytes.len().min(first_invalid + 65536)];
    // Lone signs such as a degree or a no-break space are too little for the detector.
    let is_sign = |byte: &u8| byte.is_ascii() || b"\x80\x96\x97\xA0\xB0\xB2\xB3\xB5".contains(byte);
    if sample.iter().all(is_sign) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Decodes piece by piece, since room for the worst case is three times the file.
fn decode<'a>(mut bytes: &'a [u8], encoding: &'static Encoding) -> Result<Cow<'a, str>> {
    if encoding == UTF_8
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok(Cow::Borrowed(text));
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    let mut piece = String::with_capacity(1 << 16);
    loop {
        piece.clear();
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut piece, true);
        if text.len() + piece.len() > MAX_BYTES {
            return Err(too_large("the decoded text"));
        }
        text.push_str(&piece);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(Cow::Owned(text)),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                let cause = format!("this is not {} text; give --encoding", encoding.name());
                return Err(Error::on_line(1 + super::records::line_ends(&text), cause));
            }
        }
    }
}
