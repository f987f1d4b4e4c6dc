use alloc::vec::Vec;

use libm::{cos, hypot, sin};

use crate::ModelError;

/// The Earth's mean radius.
const RADIUS_KM: f64 = 6371.0088;
const LARGEST_KM: f64 = 1e9;

/// Where each variable of a spatial model is measured.
///
/// On the Earth a distance is that of the straight chord, with which every smoothness gives a
/// valid model. It is 0.1% less than the great circle's at 1,000 km.
///
/// ```
/// use pickands_models::Stations;
///
/// let stations = Stations::planar(&[[0.0, 0.0], [30.0, 40.0]])?;
/// assert_eq!(stations.distance_km(0, 1), Some(50.0));
/// # Ok::<(), pickands_models::ModelError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Stations {
    coordinates: Vec<[f64; 2]>,
    is_planar: bool,
}

impl Stations {
    /// Stations at (longitude, latitude), in degrees east and north.
    ///
    /// # Errors
    /// Unless each longitude is from -180 to 360, and each latitude from -90 to 90.
    pub fn geographic(coordinates: &[[f64; 2]]) -> Result<Self, ModelError> {
        let ranges = [(-180.0..=360.0, "from -180 to 360"), (-90.0..=90.0, "from -90 to 90")];
        Self { coordinates: coordinates.to_vec(), is_planar: false }.within(ranges)
    }

    /// Stations at (x, y), in kilometres on a plane.
    ///
    /// # Errors
    /// If a coordinate is more than 1e9 in size.
    pub fn planar(coordinates: &[[f64; 2]]) -> Result<Self, ModelError> {
        let range = || (-LARGEST_KM..=LARGEST_KM, "from -1e9 to 1e9");
        Self { coordinates: coordinates.to_vec(), is_planar: true }.within([range(), range()])
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.coordinates.len()
    }

    /// The distance between two of them, or `None` if there is no such station.
    pub fn distance_km(&self, first: usize, second: usize) -> Option<f64> {
        let (from, to) = (self.coordinates.get(first)?, self.coordinates.get(second)?);
        let (east, north) = (to[0] - from[0], to[1] - from[1]);
        if self.is_planar {
            return Some(hypot(east, north));
        }
        let half_sine = |degrees: f64| sin((degrees % 360.0).to_radians() / 2.0);
        let narrowing = libm::sqrt(cos(from[1].to_radians()) * cos(to[1].to_radians()));
        Some(2.0 * RADIUS_KM * hypot(half_sine(north), narrowing * half_sine(east)))
    }

    /// The first two that are at one place, if any are. No spatial model can tell them apart.
    pub fn coinciding(&self) -> Option<[usize; 2]> {
        let mut pairs = (0..self.count()).flat_map(|k| (0..k).map(move |i| [i, k]));
        pairs.find(|&[i, k]| self.distance_km(i, k) == Some(0.0))
    }

    /// The name and the values of each coordinate.
    pub(crate) fn axes(&self) -> [(&'static str, Vec<f64>); 2] {
        let names = if self.is_planar { ["x", "y"] } else { ["longitude", "latitude"] };
        [0, 1].map(|axis| (names[axis], self.coordinates.iter().map(|at| at[axis]).collect()))
    }

    fn within(
        self,
        ranges: [(core::ops::RangeInclusive<f64>, &'static str); 2],
    ) -> Result<Self, ModelError> {
        for ((name, values), (range, allowed)) in self.axes().into_iter().zip(ranges) {
            for (place, value) in (1..).zip(values) {
                let parameter = format_args!("entry {place} of {name}");
                ModelError::check(parameter, value, range.contains(&value), allowed)?;
            }
        }
        Ok(self)
    }
}
