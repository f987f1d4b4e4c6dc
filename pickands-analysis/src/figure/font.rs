//! Text styles, and guesses of how much room text takes.

use unicode_width::UnicodeWidthChar;

use super::palette::INK;
use pickands_tables::printable;

/// How text is set. Its position is on the middle of the line's height.
#[derive(Debug, Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: &'static str,
    pub anchor: &'static str,
    pub is_bold: bool,
    pub is_upright: bool,
    pub has_halo: bool,
}

impl Font {
    pub const fn new(size: f64) -> Self {
        Self {
            size,
            colour: INK,
            anchor: "start",
            is_bold: false,
            is_upright: false,
            has_halo: false,
        }
    }

    pub const fn coloured(self, colour: &'static str) -> Self {
        Self { colour, ..self }
    }

    pub const fn centred(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    /// Ending at its position.
    pub const fn flush_right(self) -> Self {
        Self { anchor: "end", ..self }
    }

    pub const fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }

    /// Reading upwards.
    pub const fn upright(self) -> Self {
        Self { is_upright: true, ..self }
    }

    /// With a white edge, to stand out on lines.
    pub const fn haloed(self) -> Self {
        Self { has_halo: true, ..self }
    }

    /// A generous guess of the width of `text`, since the viewer chooses the font.
    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|letter| self.advance(letter)).sum()
    }

    fn advance(self, letter: char) -> f64 {
        let ems = match letter {
            'i' | 'j' | 'l' | 'f' | 't' | 'I' | ' ' | '.' | ',' | ':' | '(' | ')' => 0.34,
            'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' => 0.98,
            _ if letter.is_uppercase() => 0.74,
            _ => 0.6 * letter.width().unwrap_or(1) as f64,
        };
        ems * self.size * if self.is_bold { 1.08 } else { 1.0 }
    }

    /// `text`, without its middle if it would not fit. Names often differ only at their ends.
    pub fn shorten(self, text: &str, room: f64) -> String {
        let text = printable(text);
        if self.width(&text) <= room {
            return text.into_owned();
        }
        let half = (room - self.advance('…')) / 2.0;
        let fitting = |letters: &mut dyn Iterator<Item = char>| -> Vec<char> {
            let mut used = 0.0;
            let fits = |letter: &char| {
                used += self.advance(*letter);
                used <= half
            };
            letters.take_while(fits).collect()
        };
        let (head, tail) = (fitting(&mut text.chars()), fitting(&mut text.chars().rev()));
        head.into_iter().chain(['…']).chain(tail.into_iter().rev()).collect()
    }
}
