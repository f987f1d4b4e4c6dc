//! Where the table's columns were measured.

use std::collections::BTreeMap;

use pickands::Location;
use pickands_tables::{Station, Table, read_planar_stations, read_stations};

use super::load::load_table;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, InputFault, Result};
use crate::input::Given;
use crate::options::options;
use crate::options::rules::{given, switch};

/// Places, by the names of their columns.
pub type Stations = BTreeMap<String, Location>;

options! {
    /// Where the table's columns were measured.
    pub struct StationOptions {
        /// A table with a row for each column: its name, longitude and latitude [default: the
        /// coordinates in the data]
        stations: Option<Given<Stations>> => given::<Stations>("a table of stations"),
        /// The stations' x and y are kilometres on a plane
        planar: bool => switch(),
    }
}

impl StationOptions {
    /// The place of each column, if stations were given or the table has them.
    pub(crate) fn read(
        &self,
        table: &Table,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Option<Vec<Location>>> {
        let columns = &table.names;
        let locate = if self.planar { Location::planar } else { Location::new };
        let located = |stations: &[Station]| {
            stations
                .iter()
                .map(|at| Ok(locate(at.longitude, at.latitude)?))
                .collect::<Result<Vec<_>>>()
        };
        let places = match &self.stations {
            None | Some(Given::Ready(_)) if self.planar => {
                return Err(Error::conflict("planar", "`planar` needs a file of `stations`"));
            }
            None => return table.stations.as_deref().map(located).transpose(),
            Some(Given::File(input)) => {
                let read = if self.planar { read_planar_stations } else { read_stations };
                let found = load_table(Some("stations"), input, |input| read(input, columns))?;
                diagnostics.extend(Diagnostic::of_table(&found.notes));
                located(&found.stations)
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
