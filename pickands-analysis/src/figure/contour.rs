//! Level sets of a function of three weights, by marching over a triangular lattice.

use std::collections::BTreeMap;

use pickands::{DependenceFunction, Points, values_in_parallel};

use crate::error::Result;

const RESOLUTION: i32 = 72;

/// Steps along the second and the third weight.
type Node = (i32, i32);

/// A function's values on the lattice.
pub struct Surface(BTreeMap<Node, f64>);

/// A corner of the outline of a level set.
#[derive(Debug, Clone, Copy)]
pub struct Corner {
    /// The second and third weights.
    pub weights: (f64, f64),
    /// Whether the outline only follows the side of the simplex here.
    pub is_on_side: bool,
}

impl Surface {
    pub fn of(function: &dyn DependenceFunction) -> Result<Self> {
        let nodes: Vec<Node> =
            (0..=RESOLUTION).flat_map(|i| (0..=RESOLUTION - i).map(move |j| (i, j))).collect();
        let weights = nodes.iter().map(|&(i, j)| [RESOLUTION - i - j, i, j].map(f64::from));
        let values = values_in_parallel(function, &Points::from_weights(3, weights)?)?;
        Ok(Self(nodes.into_iter().zip(values).collect()))
    }

    pub fn lowest(&self) -> f64 {
        self.0.values().copied().fold(f64::INFINITY, f64::min)
    }

    /// The closed outlines of the region below `level`. Outside the simplex counts as above it.
    pub fn outlines(&self, level: f64) -> Vec<Vec<Corner>> {
        let is_below = |node: Node| self.0.get(&node).is_some_and(|&value| value < level);
        // An edge is named by its node below the level, then its node above.
        let mut next_edge = BTreeMap::new();
        for (i, j) in (-1..=RESOLUTION).flat_map(|i| (-1..=RESOLUTION - i).map(move |j| (i, j))) {
            let (right, up) = ((i + 1, j), (i, j + 1));
            for [a, b, c] in [[(i, j), right, up], [right, (i + 1, j + 1), up]] {
                let rising = |&(from, to): &(Node, Node)| is_below(from) && !is_below(to);
                let entry = [(a, b), (b, c), (c, a)].into_iter().find(rising);
                let exit = [(b, a), (c, b), (a, c)].into_iter().find(rising);
                next_edge.extend(entry.zip(exit));
            }
        }
        let mut outlines = Vec::new();
        while let Some((first, mut edge)) = next_edge.pop_first() {
            let mut outline = vec![self.crossing(first, level)];
            while let Some(following) = next_edge.remove(&edge) {
                outline.push(self.crossing(edge, level));
                edge = following;
            }
            outlines.push(outline);
        }
        outlines
    }

    fn crossing(&self, (below, above): (Node, Node), level: f64) -> Corner {
        let (low, high) = (self.0[&below], self.0.get(&above));
        let share = high.map_or(0.0, |high| (level - low) / (high - low));
        let between = |from: i32, to: i32| {
            (f64::from(from) + share * f64::from(to - from)) / f64::from(RESOLUTION)
        };
        let weights = (between(below.0, above.0), between(below.1, above.1));
        Corner { weights, is_on_side: high.is_none() }
    }
}

/// The parts of a closed outline that are true contour lines.
pub fn lines(outline: &[Corner]) -> Vec<Vec<Corner>> {
    let start = outline.iter().position(|corner| corner.is_on_side).unwrap_or(0);
    let round: Vec<Corner> = outline[start..].iter().chain(&outline[..=start]).copied().collect();
    round.split(|corner| corner.is_on_side).filter(|line| line.len() > 1).map(Vec::from).collect()
}

#[cfg(test)]
mod tests {
    use pickands::models::Model;

    use super::{Surface, lines};

    #[test]
    fn contours_of_the_euclidean_norm_are_circles_cut_by_the_sides() {
        let surface = Surface::of(&Model::logistic(3, 0.5).unwrap()).unwrap();
        // The norm is 0.577 at the centre and 0.707 at the middle of a side.
        for (level, pieces) in [(0.5, 0), (0.65, 1), (0.8, 3)] {
            let found: Vec<_> = surface.outlines(level).iter().flat_map(|one| lines(one)).collect();
            assert_eq!(found.len(), pieces);
            for (b, c) in found.iter().flatten().map(|corner| corner.weights) {
                assert!(((1.0 - b - c).hypot(b).hypot(c) - level).abs() < 1e-3);
            }
        }
    }
}
