//! Where a column was measured.

/// Degrees east and north.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub longitude: f64,
    pub latitude: f64,
}

impl Place {
    pub fn new(east: f64, latitude: f64) -> Option<Self> {
        let longitude = if east > 180.0 { east - 360.0 } else { east };
        ((-180.0..=360.0).contains(&east) && (-90.0..=90.0).contains(&latitude))
            .then_some(Self { longitude, latitude })
    }

    /// Such as `52.25N_4.5W`.
    pub fn name(self) -> String {
        let part = |degrees: f64, signs: [char; 2]| {
            format!("{}{}", degrees.abs() as f32, signs[usize::from(degrees < 0.0)])
        };
        format!("{}_{}", part(self.latitude, ['N', 'S']), part(self.longitude, ['E', 'W']))
    }
}

/// A place, in decimal degrees, or in kilometres if it was read as planar.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// The name of its column.
    pub name: String,
    /// From -180 to 180, east of Greenwich; or x.
    pub longitude: f64,
    /// From -90 to 90; or y.
    pub latitude: f64,
}

impl Station {
    pub(crate) fn at(name: &str, place: Place) -> Self {
        Self { name: name.into(), longitude: place.longitude, latitude: place.latitude }
    }
}
