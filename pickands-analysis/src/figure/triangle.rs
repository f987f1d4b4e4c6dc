//! Three columns: labelled contours of A on the triangle of weights.

use super::Figure;
use super::canvas::{Canvas, Font, Key, MARGIN, Position, Stroke, TOP, WIDTH};
use super::chart::ticks;
use super::contour::{Corner, Surface, lines};
use super::palette::{INK, MUTED, shade};
use super::subject::{MAIN, OVERLAY, PILOT, Subject};
use crate::error::Result;

const SIDE: f64 = 540.0;
const HEIGHT: f64 = SIDE * 0.866_025;
const LEFT: f64 = (WIDTH - SIDE) / 2.0;
const BASE: f64 = TOP + 26.0 + HEIGHT;
/// Contours closer to 1 than this would trace noise.
const LEAST_DEPTH: f64 = 0.005;

type Levels = [(f64, String)];

pub fn draw(subject: &Subject) -> Result<Figure> {
    let surface = Surface::of(subject.main.function)?;
    let second = subject.overlay.zip(Some(OVERLAY)).or(subject.pilot.zip(Some(PILOT)));
    let second = match second {
        Some((layer, stroke)) => Some((layer.label, stroke, Surface::of(layer.function)?)),
        None => None,
    };
    let lowest = second.iter().map(|(.., other)| other.lowest()).fold(surface.lowest(), f64::min);
    let mut levels = ticks(lowest, 1.0, 10);
    levels.retain(|&(level, _)| level > lowest && level < 1.0 - LEAST_DEPTH);

    let mut canvas = Canvas::new(WIDTH, "Pickands dependence function", &subject.subtitle);
    let vertices = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (0.0, 0.0)].map(position);
    canvas.area(&[vertices], &shade(0.0));
    for (depth, (level, _)) in levels.iter().rev().enumerate() {
        let region: Vec<_> = surface.outlines(*level).iter().map(|one| trace(one)).collect();
        if !region.is_empty() {
            canvas.area(&region, &shade((depth + 1) as f64 / levels.len() as f64));
        }
    }
    let mut legend = vec![(Key::Line(MAIN), subject.main.label)];
    let mut layers = vec![(contours(&surface, &levels), MAIN, vertices[2])];
    if let Some((label, stroke, other)) = &second {
        legend.push((Key::Line(*stroke), label));
        layers.push((contours(other, &levels), *stroke, vertices[1]));
    }
    for (contours, stroke, _) in layers.iter().rev() {
        contours.iter().flat_map(|(_, lines)| lines).for_each(|line| canvas.line(line, *stroke));
    }
    canvas.line(&vertices, Stroke::new(INK, 1.2));
    let mut taken = Vec::new();
    for (contours, stroke, towards) in &layers {
        let font = Font::new(13.0).coloured(stroke.colour()).bold().centred().haloed();
        for (label, lines) in contours {
            if let Some(place) = label_place(lines, *towards, &taken) {
                canvas.text(place, label, font);
                taken.push(place);
            }
        }
    }
    if levels.is_empty() {
        let font = Font::new(14.0).coloured(MUTED).centred();
        canvas.text(position((1.0 / 3.0, 1.0 / 3.0)), "A is about 1 everywhere", font);
    }
    name_vertices(&mut canvas, subject.columns);

    let bottom = canvas.legend(BASE + 36.0, &legend);
    let caption = "Contours of A. Each corner puts all the weight on one column, and each side \
                   shows one pair. A is 1 everywhere if extremes are independent, and falls to 1/3 \
                   at the centre if they always come together. Theta is three times its value \
                   there.";
    Ok(canvas.finish(bottom, caption.into()))
}

fn position((second, third): (f64, f64)) -> Position {
    (LEFT + SIDE * (second + third / 2.0), BASE - HEIGHT * third)
}

fn trace(corners: &[Corner]) -> Vec<Position> {
    corners.iter().map(|corner| position(corner.weights)).collect()
}

fn contours<'a>(surface: &Surface, levels: &'a Levels) -> Vec<(&'a str, Vec<Vec<Position>>)> {
    let at_level = |level| -> Vec<Vec<Position>> {
        let outlines = surface.outlines(level);
        outlines.iter().flat_map(|outline| lines(outline)).map(|line| trace(&line)).collect()
    };
    levels.iter().map(|(level, label)| (label.as_str(), at_level(*level))).collect()
}

/// The point of `lines` that is clear of the sides and of other labels, and best in line with the
/// way from the centre `towards` a vertex.
fn label_place(lines: &[Vec<Position>], towards: Position, taken: &[Position]) -> Option<Position> {
    let is_clear = |&(x, y): &Position| {
        let half_width = (1.0 - (BASE - y) / HEIGHT) * SIDE / 2.0;
        let is_apart = |other: &Position| (other.0 - x).abs() > 34.0 || (other.1 - y).abs() > 15.0;
        y < BASE - 9.0 && (x - WIDTH / 2.0).abs() < half_width - 18.0 && taken.iter().all(is_apart)
    };
    let centre = position((1.0 / 3.0, 1.0 / 3.0));
    let bearing = |(x, y): Position| (y - centre.1).atan2(x - centre.0);
    let alignment = |place: &Position| (bearing(*place) - bearing(towards)).cos();
    let places = lines.iter().flatten().copied().filter(is_clear);
    places.max_by(|a, b| alignment(a).total_cmp(&alignment(b)))
}

fn name_vertices(canvas: &mut Canvas, columns: &[String]) {
    let font = Font::new(15.0).bold();
    let places = [
        ((MARGIN, BASE + 17.0), font),
        ((WIDTH - MARGIN, BASE + 17.0), font.flush_right()),
        ((WIDTH / 2.0, BASE - HEIGHT - 15.0), font.centred()),
    ];
    for (name, (place, font)) in columns.iter().zip(places) {
        canvas.text(place, &font.shorten(name, WIDTH / 2.0 - 2.0 * MARGIN), font);
    }
}
