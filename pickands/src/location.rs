//! Places on the Earth.

use crate::{CoreError, Error};

/// The Earth's mean radius.
const RADIUS_KM: f64 = 6371.0088;

/// A place on the Earth, taken to be a sphere.
///
/// ```
/// use pickands::Location;
///
/// let (pole, equator) = (Location::new(0.0, 90.0)?, Location::new(30.0, 0.0)?);
/// assert!((pole.distance_km(equator) - 10_007.557).abs() < 1e-3);
/// # Ok::<(), pickands::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    longitude: f64,
    latitude: f64,
}

impl Location {
    /// The place at these degrees east and north.
    ///
    /// # Errors
    /// Unless the longitude is from -180 to 360, and the latitude from -90 to 90.
    pub fn new(longitude: f64, latitude: f64) -> Result<Self, Error> {
        let refuse =
            |name, value, allowed| Err(CoreError::OutOfRange { name, value, allowed }.into());
        if !(-180.0..=360.0).contains(&longitude) {
            return refuse("a longitude", longitude, "from -180 to 360 degrees");
        }
        if !(-90.0..=90.0).contains(&latitude) {
            return refuse("a latitude", latitude, "from -90 to 90 degrees");
        }
        Ok(Self { longitude, latitude })
    }

    /// Degrees east.
    pub fn longitude(self) -> f64 {
        self.longitude
    }

    /// Degrees north.
    pub fn latitude(self) -> f64 {
        self.latitude
    }

    /// The great-circle distance in kilometres.
    pub fn distance_km(self, other: Self) -> f64 {
        let (sin_from, cos_from) = self.latitude.to_radians().sin_cos();
        let (sin_to, cos_to) = other.latitude.to_radians().sin_cos();
        let (sin_east, cos_east) = (other.longitude - self.longitude).to_radians().sin_cos();
        // The arctangent keeps its accuracy for both neighbours and antipodes.
        let sine = (cos_to * sin_east).hypot(cos_from * sin_to - sin_from * cos_to * cos_east);
        RADIUS_KM * sine.atan2(sin_from * sin_to + cos_from * cos_to * cos_east)
    }
}
