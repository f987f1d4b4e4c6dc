//! Places as the cells of a grid.

use std::collections::{BTreeMap, HashSet};

use super::canvas::{Canvas, Position};

/// Fewer places than this are drawn as marks, even on a grid; and more than this as cells, even
/// if they are scattered.
const FEWEST: usize = 25;
const MOST_MARKS: usize = 2_000;
/// Coordinates nearer than this many pixels are those of one line of the grid.
const SAME_LINE: f64 = 0.01;
/// Land may be as little as one cell in this many.
const SPARSEST: usize = 8;

pub struct Cells {
    /// The edges between cells across, and down.
    edges: [Vec<f64>; 2],
    /// The row and column of each place.
    cells: Vec<[usize; 2]>,
}

impl Cells {
    /// The grid that these positions lie on, or an even one if they are very many.
    pub fn of(at: &[Position]) -> Option<Self> {
        let lines = [lines(at.iter().map(|at| at.0)), lines(at.iter().map(|at| at.1))];
        let (across, down) = (lines[0].len(), lines[1].len());
        if at.len() >= FEWEST && across.min(down) > 1 && across * down <= SPARSEST * at.len() {
            // Stations that merely have round coordinates do not fill their lines.
            if 3 * across.max(down) <= at.len() {
                return Some(Self::with_edges(at, lines.each_ref().map(|lines| midway(lines))));
            }
        }
        (at.len() > MOST_MARKS).then(|| {
            // Cells that hold two places on average leave few holes.
            let even =
                |side: f64| Self::with_edges(at, lines.each_ref().map(|lines| evenly(lines, side)));
            let is_full = |grid: &Self| 2 * HashSet::<_>::from_iter(&grid.cells).len() <= at.len();
            (2..12).map(|side| even(side.into())).find(is_full).unwrap_or_else(|| even(12.0))
        })
    }

    fn with_edges(at: &[Position], edges: [Vec<f64>; 2]) -> Self {
        let index = |edges: &[f64], x: f64| edges[1..edges.len() - 1].partition_point(|&e| e <= x);
        let cells = at.iter().map(|&(x, y)| [index(&edges[1], y), index(&edges[0], x)]).collect();
        Self { edges, cells }
    }

    /// Fills each place's cell by its class, if it has one. Like neighbours are one shape.
    pub fn fill(
        &self,
        canvas: &mut Canvas,
        classes: &[Option<usize>],
        colour: impl Fn(usize) -> String,
    ) {
        let held =
            self.cells.iter().zip(classes).filter_map(|(cell, class)| Some((*cell, (*class)?)));
        let held: Vec<_> = held.collect::<BTreeMap<_, _>>().into_iter().collect();
        let mut shapes: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for run in held.chunk_by(|a, b| a.1 == b.1 && [a.0[0], a.0[1] + 1] == b.0) {
            let ([row, first], class) = run[0];
            let (left, top) = (self.edges[0][first], self.edges[1][row]);
            let size = (self.edges[0][first + run.len()] - left, self.edges[1][row + 1] - top);
            shapes.entry(class).or_default().push(((left, top), size));
        }
        shapes.into_iter().for_each(|(class, boxes)| canvas.rectangles(boxes, &colour(class)));
    }
}

fn lines(coordinates: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut lines: Vec<f64> = coordinates.collect();
    lines.sort_unstable_by(f64::total_cmp);
    lines.dedup_by(|later, earlier| *later - *earlier < SAME_LINE);
    lines
}

/// The edges of cells around `lines`. A wide gap gets an empty cell, so that a sea stays one.
fn midway(lines: &[f64]) -> Vec<f64> {
    let mut gaps: Vec<f64> = lines.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    let half = gaps[gaps.len() / 2] / 2.0;
    let mut edges = vec![lines[0] - half];
    for pair in lines.windows(2) {
        match pair[1] - pair[0] > 3.0 * half {
            true => edges.extend([pair[0] + half, pair[1] - half]),
            false => edges.push(pair[0].midpoint(pair[1])),
        }
    }
    edges.push(lines[lines.len() - 1] + half);
    edges
}

fn evenly(lines: &[f64], side: f64) -> Vec<f64> {
    let count = ((lines[lines.len() - 1] - lines[0]) / side) as usize + 1;
    (0..=count).map(|at| lines[0] + side * at as f64).collect()
}
