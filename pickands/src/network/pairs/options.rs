use crate::series::Treatment;
use crate::{BandOptions, Location, Margins, Method, Ties};

/// What [`pairs`](super::pairs) does. Start from the default and set fields.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct PairsOptions {
    /// Estimated afresh on the rows that each pair has in common.
    pub margins: Margins,
    /// How equal values are ranked.
    pub ties: Ties,
    /// The pilot, sieve and solver. An automatic sieve is chosen pair by pair, and an automatic
    /// pilot once for all.
    pub method: Method,
    /// The level of the intervals. Default: 0.95.
    pub level: f64,
    /// The place of each column, for distances.
    pub locations: Option<Vec<Location>>,
    /// Only the pairs that hold this column.
    pub with: Option<usize>,
    /// Only the pairs that are at most this far apart. It needs `locations`.
    pub within_km: Option<f64>,
    /// The columns' names, for warnings. Default: `x1`, `x2`, ...
    pub columns: Option<Vec<String>>,
    /// That of the [`Series`](crate::series::Series) whose columns these are.
    pub treatment: Treatment,
}

impl Default for PairsOptions {
    fn default() -> Self {
        Self {
            margins: Margins::default(),
            ties: Ties::default(),
            method: Method::default(),
            level: BandOptions::default().level,
            locations: None,
            with: None,
            within_km: None,
            columns: None,
            treatment: Treatment::default(),
        }
    }
}
