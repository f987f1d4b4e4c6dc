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

    /// The place that [`name`](Self::name) calls so, which lets a grid pass through a plain table.
    pub fn named(name: &str) -> Option<Self> {
        let degrees = |part: &str, [positive, negative]: [char; 2]| {
            let signed = part.strip_suffix(positive).map(|digits| (digits, 1.0));
            let (digits, sign) = signed.or(part.strip_suffix(negative).map(|it| (it, -1.0)))?;
            let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
            digits.parse::<f64>().ok().filter(|_| is_plain).map(|size| sign * size)
        };
        let (north, east) = name.split_once('_')?;
        Self::new(degrees(east, ['E', 'W'])?, degrees(north, ['N', 'S'])?)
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
    /// From each column's `known` place or else its name, if all have one and not all the same.
    pub(crate) fn of_all(
        names: &[String],
        known: impl Fn(usize) -> Option<Place>,
    ) -> Option<Vec<Self>> {
        let place = |(at, name): (usize, &String)| known(at).or_else(|| Place::named(name));
        let places: Vec<Place> = names.iter().enumerate().map(place).collect::<Option<_>>()?;
        let stations = names.iter().zip(&places).map(|(name, &place)| Self::at(name, place));
        places.iter().any(|place| *place != places[0]).then(|| stations.collect())
    }

    pub(crate) fn at(name: &str, place: Place) -> Self {
        Self { name: name.into(), longitude: place.longitude, latitude: place.latitude }
    }
}
