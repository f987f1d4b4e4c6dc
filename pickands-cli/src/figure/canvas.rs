//! Shapes and text in pixels, with y downwards.

use std::fmt::Write;

use svg::node::element::{Circle, Description, Group, Path, Rectangle, Text, Title};
use svg::{Document, Node};
use unicode_width::UnicodeWidthChar;

use super::Figure;
use super::palette::{INK, MUTED, WHITE};
use crate::table::printable;

/// The usual width of a figure, which stays legible when scaled to a phone.
pub const WIDTH: f64 = 600.0;
pub const MARGIN: f64 = 16.0;
/// Where drawing may start, below the heading.
pub const TOP: f64 = 68.0;

pub type Position = (f64, f64);

#[derive(Debug, Clone, Copy)]
pub struct Stroke {
    colour: &'static str,
    width: f64,
    dashes: Option<&'static str>,
}

impl Stroke {
    pub const fn new(colour: &'static str, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }

    /// With an SVG dash pattern such as `6 4`.
    pub const fn dashed(self, pattern: &'static str) -> Self {
        Self { dashes: Some(pattern), ..self }
    }

    pub fn colour(self) -> &'static str {
        self.colour
    }
}

/// How text is set. Its position is on the middle of the line's height.
#[derive(Debug, Clone, Copy)]
pub struct Font {
    size: f64,
    colour: &'static str,
    anchor: &'static str,
    is_bold: bool,
    is_upright: bool,
    has_halo: bool,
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

/// The sample beside a label in a legend.
#[derive(Debug, Clone, Copy)]
pub enum Key {
    Line(Stroke),
    Area(&'static str),
}

/// A figure being drawn. Later shapes cover earlier ones.
#[derive(Debug)]
pub struct Canvas {
    width: f64,
    title: String,
    content: Group,
}

impl Canvas {
    /// Starts with a heading of two lines.
    pub fn new(width: f64, title: &str, subtitle: &str) -> Self {
        let mut canvas = Self { width, title: title.into(), content: Group::new() };
        let fonts = [Font::new(18.0).bold(), Font::new(14.0).coloured(MUTED)];
        for ((font, text), y) in fonts.into_iter().zip([title, subtitle]).zip([24.0, 47.0]) {
            canvas.text((MARGIN, y), &font.shorten(text, width - 2.0 * MARGIN), font);
        }
        canvas
    }

    pub fn width(&self) -> f64 {
        self.width
    }

    pub fn line(&mut self, points: &[Position], stroke: Stroke) {
        let mut path = Path::new()
            .set("d", outline(points))
            .set("fill", "none")
            .set("stroke", stroke.colour)
            .set("stroke-width", stroke.width);
        if let Some(dashes) = stroke.dashes {
            path.assign("stroke-dasharray", dashes);
        }
        self.content.append(path);
    }

    /// Fills the polygons as one shape. A polygon inside another is a hole.
    pub fn area<P: AsRef<[Position]>>(&mut self, polygons: &[P], fill: &str) {
        let data: String = polygons.iter().map(|points| outline(points.as_ref()) + "Z").collect();
        self.content.append(Path::new().set("d", data).set("fill", fill));
    }

    /// Fills rectangles of one size, given by their top left corners, with no seams between them.
    pub fn boxes(&mut self, corners: &[Position], (width, height): Position, fill: &str) {
        let (width, height) = (round(width), round(height));
        let one =
            |&(x, y): &Position| format!("M{} {}h{width}v{height}h-{width}z", round(x), round(y));
        let path = Path::new().set("d", corners.iter().map(one).collect::<String>());
        self.content.append(path.set("fill", fill).set("shape-rendering", "crispEdges"));
    }

    /// A disc, with text that shows on hovering.
    #[allow(dead_code, reason = "for scatter plots and maps")]
    pub fn dot(&mut self, (x, y): Position, radius: f64, fill: &str, hint: Option<&str>) {
        let mut dot = Circle::new()
            .set("cx", round(x))
            .set("cy", round(y))
            .set("r", radius)
            .set("fill", fill);
        if let Some(hint) = hint {
            dot.append(Title::new(printable(hint)));
        }
        self.content.append(dot);
    }

    pub fn text(&mut self, (x, y): Position, text: &str, font: Font) {
        let mut node = Text::new(printable(text))
            .set("x", round(x))
            .set("y", round(y + 0.35 * font.size))
            .set("font-size", round(font.size))
            .set("fill", font.colour)
            .set("text-anchor", font.anchor);
        if font.is_bold {
            node.assign("font-weight", "bold");
        }
        if font.is_upright {
            node.assign("transform", format!("rotate(-90 {} {})", round(x), round(y)));
        }
        if font.has_halo {
            node = node.set("stroke", WHITE).set("stroke-width", 4).set("paint-order", "stroke");
        }
        self.content.append(node);
    }

    /// Sets a legend in rows from `top` down, and gives the y below it.
    pub fn legend<L: AsRef<str>>(&mut self, top: f64, entries: &[(Key, L)]) -> f64 {
        const SAMPLE: f64 = 26.0;
        const ROW: f64 = 22.0;
        let (font, right) = (Font::new(14.0), self.width - MARGIN);
        let (mut x, mut y) = (MARGIN, top + ROW / 2.0);
        for (key, label) in entries {
            let label = font.shorten(label.as_ref(), right - MARGIN - SAMPLE - 6.0);
            let width = SAMPLE + 6.0 + font.width(&label);
            if x > MARGIN && x + width > right {
                (x, y) = (MARGIN, y + ROW);
            }
            match *key {
                Key::Line(stroke) => self.line(&[(x, y), (x + SAMPLE, y)], stroke),
                Key::Area(fill) => self.boxes(&[(x, y - 6.0)], (SAMPLE, 12.0), fill),
            }
            self.text((x + SAMPLE + 6.0, y), &label, font);
            x += width + 16.0;
        }
        y + ROW / 2.0
    }

    /// Ends the figure a margin below `bottom`.
    pub fn finish(self, bottom: f64, caption: String) -> Figure {
        let (width, height) = (self.width.ceil(), (bottom + MARGIN).ceil());
        let document = Document::new()
            .set("width", width)
            .set("height", height)
            .set("viewBox", (0, 0, width, height))
            .set("role", "img")
            .set("font-family", "Helvetica, Arial, sans-serif")
            .add(Title::new(printable(&self.title)))
            .add(Description::new().add(svg::node::Text::new(printable(&caption))))
            .add(Rectangle::new().set("width", width).set("height", height).set("fill", WHITE))
            .add(self.content.set("stroke-linejoin", "round").set("fill-rule", "evenodd"));
        Figure { svg: document.to_string(), width, caption }
    }
}

fn round(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

fn outline(points: &[Position]) -> String {
    let mut data = String::new();
    for (at, &(x, y)) in points.iter().enumerate() {
        let _ = write!(data, "{}{} {}", if at == 0 { 'M' } else { 'L' }, round(x), round(y));
    }
    data
}
