//! The names and places of the stations or cells of a variable.

use std::collections::HashSet;

use super::file::File;
use super::packing::Packing;
use super::variable::{Dimension, Stored, Variable};
use crate::error::Result;
use crate::names::{self, Role};
use crate::station::Place;

/// One for each combination of some dimensions, the last running fastest.
#[derive(Debug)]
pub struct Sites {
    pub names: Vec<String>,
    pub places: Vec<Option<Place>>,
}

/// Whether a variable holds longitudes, latitudes or heights of places.
pub fn coordinate(variable: &Variable) -> Option<Role> {
    let units =
        variable.text("units").unwrap_or_default().to_lowercase().replace("degrees", "degree");
    match (units.as_str(), variable.text("standard_name")) {
        _ if variable.stored == Stored::Text => None,
        ("degree_east" | "degree_e", _) | (_, Some("longitude")) => Some(Role::Longitude),
        ("degree_north" | "degree_n", _) | (_, Some("latitude")) => Some(Role::Latitude),
        _ => names::role(variable.short_name())
            .filter(|role| matches!(role, Role::Longitude | Role::Latitude)),
    }
}

/// The index on each dimension of the site with this number.
pub fn indices(dimensions: &[Dimension], mut site: usize) -> Vec<usize> {
    let mut indices = vec![0; dimensions.len()];
    for (index, dimension) in indices.iter_mut().zip(dimensions).rev() {
        (*index, site) = (site % dimension.size, site / dimension.size);
    }
    indices
}

impl Sites {
    pub fn of(file: &File, dimensions: &[Dimension]) -> Result<Self> {
        let count: usize = dimensions.iter().map(|dimension| dimension.size).product();
        let places: Vec<Option<Place>> = match (
            degrees(file, dimensions, Role::Longitude, count)?,
            degrees(file, dimensions, Role::Latitude, count)?,
        ) {
            (Some(east), Some(north)) => {
                east.into_iter().zip(north).map(|(east, north)| Place::new(east, north)).collect()
            }
            _ => vec![None; count],
        };
        let is_single = dimensions.iter().filter(|dimension| dimension.size > 1).count() <= 1;
        let labels = dimensions
            .iter()
            .map(|dimension| Labels::of(file, dimension, is_single))
            .collect::<Result<Vec<_>>>()?;
        let named = |uses_places: bool| -> Vec<String> {
            let name = |site: usize| {
                let place = places[site]
                    .filter(|_| uses_places && labels.iter().any(|labels| labels.is_place));
                let own = labels.iter().zip(indices(dimensions, site)).filter(|(labels, _)| {
                    !(place.is_some() && labels.is_place)
                        && (labels.texts.len() > 1 || labels.is_given)
                });
                own.map(|(labels, index)| labels.texts[index].clone())
                    .chain(place.map(Place::name))
                    .collect::<Vec<_>>()
                    .join("_")
            };
            (0..count).map(name).collect()
        };
        let names =
            Some(named(true)).filter(|names| are_distinct(names)).unwrap_or_else(|| named(false));
        Ok(Self { names, places })
    }
}

fn are_distinct(names: &[String]) -> bool {
    let mut seen = HashSet::new();
    names.iter().all(|name| !name.is_empty() && seen.insert(name))
}

/// A coordinate of each site, from a variable on some of the dimensions.
fn degrees(
    file: &File,
    dimensions: &[Dimension],
    role: Role,
    count: usize,
) -> Result<Option<Vec<f64>>> {
    let axes_of = |variable: &Variable| -> Option<Vec<usize>> {
        variable
            .dimensions
            .iter()
            .map(|own| dimensions.iter().position(|other| other == own))
            .collect()
    };
    let mut candidates =
        file.variables.iter().filter(|variable| coordinate(variable) == Some(role));
    let Some((variable, axes)) =
        candidates.find_map(|variable| Some((variable, axes_of(variable)?)))
    else {
        return Ok(None);
    };
    let (values, packing) = (file.numbers(variable)?, Packing::of(variable));
    let of_site = |site| {
        let indices = indices(dimensions, site);
        packing.value(
            values[axes.iter().fold(0, |at, &axis| at * dimensions[axis].size + indices[axis])],
        )
    };
    Ok(Some((0..count).map(of_site).collect()))
}

/// What to call each index of one dimension.
struct Labels {
    texts: Vec<String>,
    /// They are the file's names of stations.
    is_given: bool,
    /// The dimension runs over a grid, whose cells are better called by their places.
    is_place: bool,
}

impl Labels {
    fn of(file: &File, dimension: &Dimension, is_single: bool) -> Result<Self> {
        let along = || file.variables.iter().filter(|variable| variable.lies_only_on(dimension));
        let rank = |variable: &&Variable| match names::role(variable.short_name()) {
            _ if variable.text("cf_role").is_some() => Some(0),
            _ if variable.stored == Stored::Text => Some(if variable.is_axis() { 1 } else { 2 }),
            Some(Role::Site | Role::Label) => Some(3),
            _ => None,
        };
        let mut candidates: Vec<&Variable> =
            along().filter(|variable| rank(variable).is_some()).collect();
        candidates.sort_by_key(rank);
        for variable in candidates {
            let texts = texts(file, variable)?;
            if are_distinct(&texts) {
                return Ok(Self { texts, is_given: true, is_place: false });
            }
        }
        let axis = along().find(|variable| variable.is_axis());
        let values =
            axis.map(|axis| texts(file, axis)).transpose()?.filter(|texts| are_distinct(texts));
        let is_placed = |variable: &Variable| {
            coordinate(variable).is_some() && variable.dimensions.contains(dimension)
        };
        let texts = match values {
            Some(values) if is_single && !axis.is_some_and(is_placed) => values,
            values => {
                let values = values.unwrap_or_else(|| {
                    (1..=dimension.size).map(|number| number.to_string()).collect()
                });
                values.iter().map(|value| format!("{}{value}", dimension.name)).collect()
            }
        };
        Ok(Self { texts, is_given: false, is_place: file.variables.iter().any(is_placed) })
    }
}

fn texts(file: &File, variable: &Variable) -> Result<Vec<String>> {
    let number = |value: f64| {
        if variable.stored == Stored::Single {
            (value as f32).to_string()
        } else {
            value.to_string()
        }
    };
    Ok(match variable.stored {
        Stored::Text => file
            .strings(variable)?
            .iter()
            .map(|text| names::clean(text.trim_matches([' ', '\0']), false))
            .collect(),
        _ => file.numbers(variable)?.into_iter().map(number).collect(),
    })
}
