//! Which pairs are fitted: all, those of one column, or neighbours.

use std::collections::HashMap;

use super::options::PairsOptions;
use crate::{CoreError, Error, Location, Refusal};

pub(super) struct Chosen<'a> {
    columns: usize,
    with: Option<usize>,
    near: Option<Neighbours<'a>>,
}

impl<'a> Chosen<'a> {
    pub fn all(columns: usize) -> Self {
        Self { columns, with: None, near: None }
    }

    pub fn new(columns: usize, options: &'a PairsOptions) -> Result<Self, Error> {
        let refuse =
            |name, value, allowed| Err(CoreError::OutOfRange { name, value, allowed }.into());
        if let Some(with) = options.with.filter(|&with| with >= columns) {
            return refuse("the column to pair", with as f64, "below the number of columns");
        }
        let near = match (options.within_km, options.locations.as_deref()) {
            (None, _) => None,
            (Some(km), _) if !(km > 0.0 && km.is_finite()) => {
                return refuse("the distance between neighbours", km, "positive and finite");
            }
            (Some(_), None) => return Err(Error::Refused(Refusal::NeighboursWithoutPlaces)),
            (Some(km), Some(places)) => Some(Neighbours::new(places, km)),
        };
        Ok(Self { columns, with: options.with, near })
    }

    /// Their number, unless finding it is pointless because it is past `limit`.
    pub fn count(&self, limit: usize) -> Option<usize> {
        match (self.with, &self.near) {
            (Some(_), _) => Some(self.iter().count()),
            (None, None) => {
                self.columns.checked_mul(self.columns.saturating_sub(1)).map(|twice| twice / 2)
            }
            (None, Some(near)) => (0..self.columns).try_fold(0, |count, first| {
                Some(count + near.later(first).count()).filter(|&count| count <= limit)
            }),
        }
    }

    /// In the order (0, 1), (0, 2), ..., (1, 2), ...
    pub fn iter(&self) -> Box<dyn Iterator<Item = [usize; 2]> + '_> {
        let all = 0..self.columns;
        match (self.with, &self.near) {
            (Some(site), near) => {
                let is_near = move |&other: &usize| {
                    other != site && near.as_ref().is_none_or(|near| near.are_near(site, other))
                };
                Box::new(all.filter(is_near).map(move |other| [site.min(other), site.max(other)]))
            }
            (None, None) => Box::new(all.flat_map(move |first| {
                (first + 1..self.columns).map(move |second| [first, second])
            })),
            (None, Some(near)) => Box::new(all.flat_map(move |first| {
                let mut later: Vec<usize> = near.later(first).collect();
                later.sort_unstable();
                later.into_iter().map(move |second| [first, second])
            })),
        }
    }
}

/// Places in cubes as wide as the reach, so that a place's neighbours are in the 27 around it.
struct Neighbours<'a> {
    places: &'a [Location],
    points: Vec<[f64; 3]>,
    km: f64,
    /// The reach in a straight line.
    chord: f64,
    /// Each ascending.
    cubes: HashMap<[i64; 3], Vec<usize>>,
}

impl<'a> Neighbours<'a> {
    /// The share by which a straight line may be misjudged.
    const DOUBT: f64 = 1e-6;

    fn new(places: &'a [Location], km: f64) -> Self {
        let points = places.iter().map(|place| place.in_space()).collect();
        let mut near =
            Self { places, points, km, chord: places[0].chord_km(km), cubes: HashMap::new() };
        for column in 0..places.len() {
            near.cubes.entry(near.cube(column)).or_default().push(column);
        }
        near
    }

    fn cube(&self, column: usize) -> [i64; 3] {
        let side = (self.chord * (1.0 + Self::DOUBT)).max(1e-3);
        self.points[column].map(|x| (x / side).floor().clamp(-1e18, 1e18) as i64)
    }

    fn are_near(&self, first: usize, second: usize) -> bool {
        let gaps = self.points[first].iter().zip(&self.points[second]);
        let square: f64 = gaps.map(|(a, b)| (a - b) * (a - b)).sum();
        match square / (self.chord * self.chord) {
            share if (share - 1.0).abs() > Self::DOUBT => share < 1.0,
            _ => self.places[first].distance_km(self.places[second]) <= self.km,
        }
    }

    fn later(&self, first: usize) -> impl Iterator<Item = usize> {
        let [x, y, z] = self.cube(first);
        let around = (0..27).map(move |at| [x + at / 9 - 1, y + at / 3 % 3 - 1, z + at % 3 - 1]);
        around
            .filter_map(|cube| self.cubes.get(&cube))
            .flat_map(move |held| &held[held.partition_point(|&other| other <= first)..])
            .copied()
            .filter(move |&second| self.are_near(first, second))
    }
}
