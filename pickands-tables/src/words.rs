//! Users' text, made safe for messages and files.

use std::borrow::Cow;
use std::fmt::Display;

/// Text with its control characters spelled out, so that it cannot drive a terminal or
/// break XML. Line feeds and tabs are kept.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unsafe(c) { safe.extend(c.escape_unicode()) } else { safe.push(c) }
    }
    Cow::Owned(safe)
}

pub fn could_run(text: &str) -> bool {
    text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace())
        .starts_with(['=', '+', '-', '@'])
}

/// Puts an apostrophe before text that a spreadsheet would run. The reader takes it off again.
pub fn guard_formula(text: &str) -> Cow<'_, str> {
    if could_run(text) { format!("'{text}").into() } else { text.into() }
}

/// The start of a cell, in quotes, for a message.
pub fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(40);
    let more = if end < text.len() { "..." } else { "" };
    format!("'{}{more}'", printable(&text[..end].replace('\n', " ")))
}

/// The first few items, for a message.
pub fn list<T: Display>(items: &[T]) -> String {
    const SHOWN: usize = 20;
    let shown: Vec<String> = items.iter().take(SHOWN).map(T::to_string).collect();
    match items.len().saturating_sub(SHOWN) {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
