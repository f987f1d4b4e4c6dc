//! From bytes in any encoding to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::convention::Convention;
use super::records;
use crate::error::{Cause, Error, Oversize, Result};
use crate::limits::MAX_BYTES;
use crate::note::Note;
use crate::options::Options;

/// A file as text.
#[derive(Debug)]
pub struct Document<'a> {
    pub text: Cow<'a, str>,
    /// For a worksheet, its number of columns. Its cells are parted by tabs, and text is quoted.
    pub sheet_width: Option<usize>,
    pub notes: Vec<Note>,
    pub convention: Convention,
}

/// Text that is UTF-8 unless a byte-order mark says UTF-16, as it does when PowerShell redirects
/// output.
///
/// # Errors
/// If it is neither.
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    match UTF_8.decode(bytes) {
        (text, _, false) => Ok(text.into_owned()),
        _ => Err(Cause::NotUtf8.into()),
    }
}

pub fn document<'a>(bytes: &'a [u8], options: &Options) -> Result<Document<'a>> {
    let mut notes = Vec::new();
    let declared = Encoding::for_bom(bytes).or_else(|| {
        options
            .encoding
            .map(|given| given.0)
            .or_else(|| unmarked_utf16(bytes))
            .map(|found| (found, 0))
    });
    let text = match declared {
        Some((encoding, mark)) => decode(&bytes[mark..], encoding)?,
        None => match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) if is_mostly_utf8(bytes) => {
                notes.push(Note::DamagedText);
                String::from_utf8_lossy(bytes)
            }
            Err(error) => {
                let encoding = code_page(bytes, error.valid_up_to());
                notes.push(Note::EncodingGuessed { encoding: encoding.name() });
                decode(bytes, encoding)?
            }
        },
    };
    if memchr::memchr_iter(0, text.trim_end_matches('\0').as_bytes()).nth(3).is_some() {
        return Err(Cause::NotText.into());
    }
    Ok(Document { text, sheet_width: None, notes, convention: Convention::default() })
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
            return Err(Cause::TooLarge(Oversize::DecodedText).into());
        }
        text.push_str(&piece);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(Cow::Owned(text)),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                let cause = Cause::WrongEncoding { encoding: encoding.name() };
                return Err(Error::on_line(1 + records::line_ends(&text), cause));
            }
        }
    }
}
