//! Places on the Earth, or on a plane.

use crate::{CoreError, Error};

/// The Earth's mean radius.
const RADIUS_KM: f64 = 6371.0088;

/// A place on the Earth, taken to be a sphere; or on a plane.
///
/// ```
/// use pickands::Location;
///
/// let (pole, equator) = (Location::new(0.0, 90.0)?, Location::new(30.0, 0.0)?);
/// assert!((pole.distance_km(equator) - 10_007.557).abs() < 1e-3);
/// # Ok::<(), pickands::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Location {
    longitude: f64,
    latitude: f64,
    is_planar: bool,
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    longitude: f64,
    latitude: f64,
    #[serde(default)]
    is_planar: bool,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Location {
    type Error = Error;

    fn try_from(given: Unchecked) -> Result<Self, Error> {
        let checked = if given.is_planar { Self::planar } else { Self::new };
        checked(given.longitude, given.latitude)
    }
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
        Ok(Self { longitude, latitude, is_planar: false })
    }

    /// The place at these kilometres east and north on a plane.
    ///
    /// ```
    /// use pickands::Location;
    ///
    /// assert_eq!(Location::planar(0.0, 0.0)?.distance_km(Location::planar(30.0, 40.0)?), 50.0);
    /// # Ok::<(), pickands::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless both are finite.
    pub fn planar(x: f64, y: f64) -> Result<Self, Error> {
        match [x, y].into_iter().find(|value| !value.is_finite()) {
            Some(value) => {
                Err(CoreError::OutOfRange { name: "a coordinate", value, allowed: "finite" }.into())
            }
            None => Ok(Self { longitude: x, latitude: y, is_planar: true }),
        }
    }

    /// Whether the coordinates are kilometres on a plane.
    pub fn is_planar(self) -> bool {
        self.is_planar
    }

    /// Degrees east, or x on a plane.
    pub fn longitude(self) -> f64 {
        self.longitude
    }

    /// Degrees north, or y on a plane.
    pub fn latitude(self) -> f64 {
        self.latitude
    }

    /// The great-circle or straight distance in kilometres; NaN from the Earth to a plane.
    pub fn distance_km(self, other: Self) -> f64 {
        match (self.is_planar, other.is_planar) {
            (false, false) => self.great_circle_km(other),
            (true, true) => {
                (self.longitude - other.longitude).hypot(self.latitude - other.latitude)
            }
            _ => f64::NAN,
        }
    }

    /// Kilometres from the Earth's centre along three axes, or from the plane's origin.
    pub(crate) fn in_space(self) -> [f64; 3] {
        if self.is_planar {
            return [self.longitude, self.latitude, 0.0];
        }
        let (sin_north, cos_north) = self.latitude.to_radians().sin_cos();
        let (sin_east, cos_east) = self.longitude.to_radians().sin_cos();
        [cos_north * cos_east, cos_north * sin_east, sin_north].map(|part| RADIUS_KM * part)
    }

    /// The straight line to a place that is `km` away.
    pub(crate) fn chord_km(self, km: f64) -> f64 {
        let half_angle = (km / RADIUS_KM).min(std::f64::consts::PI) / 2.0;
        if self.is_planar { km } else { 2.0 * RADIUS_KM * half_angle.sin() }
    }

    fn great_circle_km(self, other: Self) -> f64 {
        let (sin_from, cos_from) = self.latitude.to_radians().sin_cos();
        let (sin_to, cos_to) = other.latitude.to_radians().sin_cos();
        let (sin_east, cos_east) = (other.longitude - self.longitude).to_radians().sin_cos();
        // The arctangent keeps its accuracy for both neighbours and antipodes.
        let sine = (cos_to * sin_east).hypot(cos_from * sin_to - sin_from * cos_to * cos_east);
        RADIUS_KM * sine.atan2(sin_from * sin_to + cos_from * cos_to * cos_east)
    }
}
