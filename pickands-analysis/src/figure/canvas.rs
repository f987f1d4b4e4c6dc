//! Shapes and text in pixels, with y downwards.

use std::collections::HashSet;
use std::f64::consts::TAU;
use std::fmt::Write;

use svg::node::element::{Circle, Description, Element, Group, Path, Rectangle, Text, Title};
use svg::{Document, Node};

use super::Figure;
pub use super::font::Font;
use super::palette::{MUTED, WHITE};
use pickands_tables::printable;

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

/// The symbol of a point.
#[derive(Debug, Clone, Copy)]
pub struct Mark {
    pub colour: &'static str,
    /// 0 for a disc. A polygon lies on a side, or stands on a corner if this is negative.
    pub corners: i8,
    pub is_filled: bool,
}

impl Mark {
    pub const fn disc(colour: &'static str) -> Self {
        Self { colour, corners: 0, is_filled: true }
    }
}

/// The sample beside a label in a legend.
#[derive(Debug, Clone, Copy)]
pub enum Key {
    Line(Stroke),
    Mark(Mark),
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
    pub fn boxes(&mut self, corners: &[Position], size: Position, fill: &str) {
        self.rectangles(corners.iter().map(|&corner| (corner, size)), fill);
    }

    /// The same, each with its own size.
    pub fn rectangles(&mut self, all: impl IntoIterator<Item = (Position, Position)>, fill: &str) {
        let one = |((x, y), (width, height)): (Position, Position)| {
            let [x, y, width, height] = [x, y, width, height].map(round);
            format!("M{x} {y}h{width}v{height}h-{width}z")
        };
        let path = Path::new().set("d", all.into_iter().map(one).collect::<String>());
        self.content.append(path.set("fill", fill).set("shape-rendering", "crispEdges"));
    }

    /// A disc of any colour, with text that shows on hovering.
    pub fn disc(&mut self, (x, y): Position, radius: f64, fill: &str, hint: &str) {
        let disc = Circle::new().set("cx", round(x)).set("cy", round(y)).set("r", round(radius));
        let disc = disc.set("fill", fill).set("stroke", MUTED).set("stroke-width", 0.6);
        self.content.append(disc.add(Title::new(printable(hint))));
    }

    /// A white box with a coloured edge, to hold a label.
    pub fn tag(&mut self, (x, y): Position, (width, height): Position, edge: &str) {
        let corner =
            Rectangle::new().set("x", round(x - width / 2.0)).set("y", round(y - height / 2.0));
        let shape = corner.set("width", width).set("height", height).set("rx", 4);
        self.content.append(shape.set("fill", WHITE).set("stroke", edge).set("stroke-width", 1.6));
    }

    /// A symbol, with text that shows on hovering.
    pub fn mark(&mut self, (x, y): Position, radius: f64, mark: Mark, hint: Option<&str>) {
        let count = f64::from(mark.corners.abs());
        let corner = |at: i8| {
            let turns = (f64::from(at) + if mark.corners > 0 { 0.5 } else { 0.0 }) / count;
            // Fewer corners must reach further to look as large as a disc.
            let ((sin, cos), reach) = ((TAU * turns).sin_cos(), radius * (1.0 + 0.9 / count));
            (x + reach * sin, y + reach * cos)
        };
        let corners: Vec<Position> = (0..mark.corners.abs()).map(corner).collect();
        let mut shape: Element = match mark.corners {
            0 => {
                Circle::new().set("cx", round(x)).set("cy", round(y)).set("r", round(radius)).into()
            }
            _ => Path::new().set("d", outline(&corners) + "Z").into(),
        };
        shape.assign("fill", if mark.is_filled { mark.colour } else { WHITE });
        shape.assign("stroke", mark.colour);
        shape.assign("stroke-width", 1.4);
        if let Some(hint) = hint {
            shape.append(Title::new(printable(hint)));
        }
        self.content.append(shape);
    }

    /// Dots that show through each other. Only one is drawn on a pixel, which bounds the file.
    pub fn cloud(&mut self, places: &[Position], radius: f64, colour: &str) {
        const LAYERS: usize = 12;
        let mut taken = HashSet::new();
        let apart = places.iter().filter(|(x, y)| taken.insert((*x as i32, *y as i32)));
        let mut layers = vec![String::new(); LAYERS];
        for (at, (x, y)) in apart.enumerate() {
            let _ = write!(layers[at % LAYERS], "M{x:.1} {y:.1}h.01");
        }
        for data in layers.into_iter().filter(|data| !data.is_empty()) {
            let dots = Path::new().set("d", data).set("stroke", colour).set("stroke-opacity", 0.5);
            self.content.append(
                dots.set("stroke-width", round(2.0 * radius)).set("stroke-linecap", "round"),
            );
        }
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
            let sample = if matches!(key, Key::Mark(_)) { 12.0 } else { SAMPLE };
            let width = sample + 6.0 + font.width(&label);
            if x > MARGIN && x + width > right {
                (x, y) = (MARGIN, y + ROW);
            }
            match *key {
                Key::Line(stroke) => self.line(&[(x, y), (x + SAMPLE, y)], stroke),
                Key::Mark(mark) => self.mark((x + 6.0, y), 4.5, mark, None),
                Key::Area(fill) => self.boxes(&[(x, y - 6.0)], (SAMPLE, 12.0), fill),
            }
            self.text((x + sample + 6.0, y), &label, font);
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
        Figure { svg: document.to_string(), width, height, caption }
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
