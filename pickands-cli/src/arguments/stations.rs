//! Where the table's columns were measured.

use std::path::{Path, PathBuf};

use clap::Args;
use pickands::Location;

use crate::table::stations;
use crate::{Error, Result};

#[derive(Debug, Clone, Args)]
pub struct StationArgs {
    /// A table with a row for each column: its name, longitude and latitude
    #[arg(long, value_name = "FILE")]
    stations: Option<PathBuf>,
}

impl StationArgs {
    /// The file that will be read, if any.
    pub fn input(&self) -> Option<&Path> {
        self.stations.as_deref()
    }

    /// The place of each of `columns`, if there is a file.
    pub fn read(&self, columns: &[String]) -> Result<Option<Vec<Location>>> {
        let Some(path) = self.input() else { return Ok(None) };
        let found = stations::read(path, columns)
            .map_err(|error| Error::input(format!("--stations {error}")))?;
        let places = found.iter().map(|at| Ok(Location::new(at.longitude, at.latitude)?));
        places.collect::<Result<_>>().map(Some)
    }
}
