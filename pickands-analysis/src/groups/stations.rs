//! Where the table's columns were measured.

use std::collections::BTreeMap;

use pickands::Location;
use pickands_tables::read_stations;

use super::load::load_table;
use crate::error::{Error, InputFault, Result};
use crate::input::Given;
use crate::options::options;
use crate::options::rules::given;

/// Places, by the names of their columns.
pub type Stations = BTreeMap<String, Location>;

options! {
    /// Where the table's columns were measured.
    pub struct StationOptions {
        /// A table with a row for each column: its name, longitude and latitude
        stations: Option<Given<Stations>> => given::<Stations>("a table of stations"),
    }
}

impl StationOptions {
    /// The place of each of `columns`, if stations were given.
    pub(crate) fn read(&self, columns: &[String]) -> Result<Option<Vec<Location>>> {
        let places: Result<Vec<Location>> = match &self.stations {
            None => return Ok(None),
            Some(Given::File(input)) => {
                let found =
                    load_table(Some("stations"), input, |input| read_stations(input, columns))?;
                found.iter().map(|at| Ok(Location::new(at.longitude, at.latitude)?)).collect()
            }
            Some(Given::Ready(known)) => {
                let lacking = |name: &String| {
                    Error::input("stations", None, InputFault::NoStation { name: name.clone() })
                };
                columns
                    .iter()
                    .map(|name| known.get(name).copied().ok_or_else(|| lacking(name)))
                    .collect()
            }
        };
        places.map(Some)
    }
}
