//! Many columns: a matrix of pairwise extremal coefficients.

use super::Figure;
use super::canvas::{Canvas, Font, MARGIN, TOP, WIDTH};
use super::palette::{GRID, INK, WHITE};
use super::theta_scale::{COLOURS, class, colour, colour_bar};

/// Up to this many columns, cells have room for their numbers.
const NUMBERED: usize = 12;
const NAME_ROOM: f64 = 150.0;
/// The least distance between two names, in pixels.
const NAME_PITCH: f64 = 10.0;
const LARGEST_SIDE: f64 = 1200.0;

/// Draws a symmetric matrix of theta, with NaN where it is unknown. Many columns are reordered so
/// that groups show as blocks.
pub fn draw(columns: &[String], theta: &[Vec<f64>], subtitle: &str) -> Figure {
    if columns.len() <= NUMBERED {
        return draw_in_order(columns, theta, subtitle);
    }
    let order = neighbours_together(theta);
    let names: Vec<String> = order.iter().map(|&at| columns[at].clone()).collect();
    let row = |&i: &usize| order.iter().map(|&j| theta[i][j]).collect();
    let mut figure = draw_in_order(&names, &order.iter().map(row).collect::<Vec<_>>(), subtitle);
    figure.caption += " Columns are ordered so that dependent ones stand together.";
    figure
}

/// Draws a matrix of theta as it is given.
pub fn draw_in_order(columns: &[String], theta: &[Vec<f64>], subtitle: &str) -> Figure {
    let count = columns.len() as f64;
    let cell = (420.0 / count).clamp(NAME_PITCH, 76.0).min(LARGEST_SIDE / count).floor().max(1.0);
    let font = Font::new((0.9 * cell).clamp(0.9 * NAME_PITCH, 14.0));
    let names: Vec<String> = columns.iter().map(|name| font.shorten(name, NAME_ROOM)).collect();
    let longest = names.iter().map(|name| font.width(name)).fold(0.0, f64::max).ceil();
    let (side, lies_flat) = (cell * count, longest < cell - 4.0);
    let width = (longest + 8.0 + side + 2.0 * MARGIN).max(WIDTH);
    let left = ((width - side + longest + 8.0) / 2.0).floor();
    let top = TOP + 8.0 + if lies_flat { 16.0 } else { longest };

    let mut canvas = Canvas::new(width, "Extremal coefficient of each pair", subtitle);
    let corner = |i: usize, j: usize| (left + cell * j as f64, top + cell * i as f64);
    let entries = || {
        let rows = theta.iter().enumerate();
        let all = rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &x)| (i, j, x)));
        all.filter(|&(i, j, value)| i != j && value.is_finite())
    };
    canvas.boxes(&[(left, top)], (side, side), GRID);
    let mut by_colour = vec![Vec::new(); COLOURS];
    entries().for_each(|(i, j, value)| by_colour[class(value)].push(corner(i, j)));
    for (class, corners) in by_colour.iter().enumerate().filter(|(_, cells)| !cells.is_empty()) {
        canvas.boxes(corners, (cell, cell), &colour(class));
    }
    for (i, j, value) in entries().take_while(|_| columns.len() <= NUMBERED) {
        let ink = if class(value) < COLOURS / 2 { WHITE } else { INK };
        let (font, (x, y)) = (Font::new((cell / 2.8).min(15.0)), corner(i, j));
        let middle = (x + cell / 2.0, y + cell / 2.0);
        canvas.text(middle, &format!("{value:.2}"), font.coloured(ink).centred());
    }
    for (at, name) in names.iter().enumerate().step_by((NAME_PITCH / cell).ceil() as usize) {
        let (x, y) = corner(at, at);
        canvas.text((left - 6.0, y + cell / 2.0), name, font.flush_right());
        let (lift, font) = if lies_flat { (13.0, font.centred()) } else { (6.0, font.upright()) };
        canvas.text((x + cell / 2.0, top - lift), name, font);
    }
    let bottom = colour_bar(&mut canvas, ((width - 400.0) / 2.0, top + side + 18.0), 400.0);
    let caption = "Theta of each pair of columns, from 1 (dark: their extremes always come \
                   together) to 2 (light: they are independent).";
    canvas.finish(bottom, caption.into())
}

/// An order in which each column is the nearest left to the last few, starting from the remotest.
fn neighbours_together(theta: &[Vec<f64>]) -> Vec<usize> {
    const MEMORY: f64 = 0.8;
    // `min` also takes an unknown pair as independent.
    let distance = |i: usize, j: usize| theta[i][j].min(2.0);
    let remoteness = |i: usize| (0..theta.len()).map(|j| distance(i, j)).sum::<f64>();
    let mut left: Vec<(usize, f64)> = (0..theta.len()).map(|i| (i, -remoteness(i))).collect();
    let mut order = Vec::new();
    while let Some(nearest) = (0..left.len()).min_by(|&a, &b| left[a].1.total_cmp(&left[b].1)) {
        let (chosen, memory) =
            (left.remove(nearest).0, if order.is_empty() { 0.0 } else { MEMORY });
        left.iter_mut().for_each(|(i, score)| *score = memory * *score + distance(chosen, *i));
        order.push(chosen);
    }
    order
}

#[cfg(test)]
mod tests {
    #[test]
    fn interleaved_groups_become_blocks() {
        let row = |i: usize| (0..9).map(|j| if i % 3 == j % 3 { 1.2 } else { 1.9 }).collect();
        let order = super::neighbours_together(&(0..9).map(row).collect::<Vec<_>>());
        assert_eq!(order, [0, 3, 6, 1, 4, 7, 2, 5, 8]);
    }
}
