//! netCDF, classic and 4, by the CF conventions: a column for each station or cell of a variable.

mod file;
mod packing;
mod sites;
mod time;
mod values;
mod variable;

use super::guard::damaged;
use crate::assemble::axis::Axis;
use crate::dates::Dates;
use crate::error::{Cause, Result};
use crate::input::Contents;
use crate::left_out::{LeftOut, Reason};
use crate::limits::{MAX_ROWS, MAX_SITES};
use crate::names::{self, Role};
use crate::note::Note;
use crate::options::Options;
use crate::series::{Frame, Key};
use crate::source::Source;
use crate::spelling::codes::Codes;
use crate::table::{self, Table};
use file::File;
use packing::Packing;
use sites::Sites;
use values::Values;
use variable::{Dimension, Stored, Variable};

pub fn is_netcdf(head: &[u8]) -> bool {
    matches!(head, [b'C', b'D', b'F', 1 | 2 | 5, ..]) || head.starts_with(b"\x89HDF\r\n\x1A\n")
}

pub fn frame(contents: Contents, options: &Options) -> Result<Frame> {
    let file = File::open(contents)?;
    let chosen = choose(&file, options)?;
    let clock = time_of(&file, chosen[0]);
    let rows = clock.map_or(&chosen[0].dimensions[0], |clock| &clock.dimensions[0]);
    match rows.size {
        0 => return Err(Cause::Empty { after_skipping: false }.into()),
        1..=MAX_ROWS => {}
        _ => return Err(Cause::TooManyRows.into()),
    }
    let mut dates = clock.map(|clock| dates_of(&file, clock, options)).transpose()?;
    let ragged = ragged(&file, rows)?;
    let axis = dates.take_if(|_| ragged.is_some()).map(Axis::of);
    let table = match &axis {
        Some(axis) => Table::spread(axis.dates.clone()),
        None => Table { lines: (1..=rows.size).collect(), ..Table::default() }.dated(dates),
    };
    let mut frame = Frame { table, keys: Vec::new(), is_spread: false };
    let mut source = Source {
        format: "netCDF",
        date: clock.iter().map(|clock| clock.name.clone()).collect(),
        ..Source::default()
    };
    let given = Codes::new(&options.missing);
    for &variable in &chosen {
        let other_times = || Cause::SeveralQuantities {
            quantities: chosen.iter().map(|variable| variable.name.clone()).collect(),
        };
        let time_axis = variable
            .dimensions
            .iter()
            .position(|dimension| dimension == rows)
            .ok_or_else(other_times)?;
        let mut space = variable.dimensions.clone();
        space.remove(time_axis);
        let ragged = ragged.as_ref().zip(axis.as_ref());
        if let Some(((stations, _), _)) = ragged {
            if !space.is_empty() {
                return Err(Cause::UnreadLayout { name: variable.name.clone() }.into());
            }
            space.push(stations.clone());
        }
        match space.iter().fold(1usize, |count, dimension| count.saturating_mul(dimension.size)) {
            0 => return Err(Cause::Empty { after_skipping: false }.into()),
            1..=MAX_SITES => {}
            _ => return Err(Cause::VariableTooLarge { name: variable.name.clone() }.into()),
        }
        let sites = Sites::of(&file, &space)?;
        let is_wanted = names::wanted_among(&sites.names, &options.columns);
        let mut values = Values::new(&file, variable, &given);
        let columns = match ragged {
            Some(((_, site_of), axis)) => {
                values.of_ragged(site_of, &sites.names, &is_wanted, axis)?
            }
            None => values.of_sites(time_axis, &space, &is_wanted)?,
        };
        if sites.names.len() > 1 {
            frame.is_spread = true;
            source.id = space.iter().map(|dimension| dimension.name.clone()).collect();
            source.value.push(variable.name.clone());
        }
        add(&mut frame, variable, sites, &is_wanted, columns)?;
        let count = values.masked;
        frame.table.notes.extend(
            (count > 0).then(|| Note::FillValue { count, columns: vec![variable.name.clone()] }),
        );
    }
    frame.table.notes.extend(file.is_partial.then_some(Note::PartialMetadata));
    frame.table.sources = vec![source];
    Ok(frame)
}

fn add(
    frame: &mut Frame,
    variable: &Variable,
    sites: Sites,
    is_wanted: &[bool],
    columns: Vec<Vec<f64>>,
) -> Result<()> {
    let is_alone = sites.names.len() == 1;
    let all = sites.names.into_iter().zip(sites.places).zip(columns).zip(is_wanted);
    for (((site, place), column), _) in all.filter(|(_, is_wanted)| **is_wanted) {
        let name = if is_alone { variable.name.clone() } else { site.clone() };
        if column.is_empty() {
            frame.table.left_out.push(LeftOut { name, reason: Reason::Empty });
            continue;
        }
        frame.table.names.push(name);
        frame.table.columns.push(column);
        frame.keys.push(Key {
            quantity: variable.name.clone(),
            site: Some(site).filter(|site| !site.is_empty()),
            place,
        });
    }
    table::check_series(frame.table.rows(), frame.keys.len())
}

/// The variable that gives the time along one of this one's dimensions.
fn time_of<'a>(file: &'a File, variable: &Variable) -> Option<&'a Variable> {
    let clocks = file.variables.iter().filter(|clock| {
        time::likelihood(clock).is_some() && variable.dimensions.contains(&clock.dimensions[0])
    });
    let group =
        |variable: &Variable| variable.name.rsplit_once('/').map(|(group, _)| group.to_owned());
    clocks.rev().max_by_key(|clock| {
        (clock.size() > 1, time::likelihood(clock), group(clock) == group(variable))
    })
}

fn dates_of(file: &File, clock: &Variable, options: &Options) -> Result<Dates> {
    let packing = Packing::of(clock);
    let values: Vec<f64> =
        file.numbers(clock)?.into_iter().map(|stored| packing.value(stored)).collect();
    time::dates(clock, &values, options.calendar)
}

/// The variables that measure something: not axes, bounds, coordinates or flags.
fn measurements(file: &File) -> Vec<&Variable> {
    const POINTERS: [&str; 5] =
        ["bounds", "climatology", "coordinates", "ancillary_variables", "grid_mapping"];
    let pointers =
        file.variables.iter().flat_map(|variable| POINTERS.map(|pointer| variable.text(pointer)));
    let described: Vec<&str> = pointers.flatten().flat_map(str::split_whitespace).collect();
    let is_measured = |variable: &&Variable| {
        let marks = [
            "flag_values",
            "flag_masks",
            "flag_meanings",
            "cf_role",
            "sample_dimension",
            "instance_dimension",
        ];
        variable.stored != Stored::Text
            && !variable.dimensions.is_empty()
            && !variable.is_axis()
            && !described.contains(&variable.short_name())
            && !["_bnds", "_bounds"].iter().any(|end| variable.name.ends_with(end))
            && !marks.iter().any(|mark| variable.attribute(mark).is_some())
            && !variable.text("units").is_some_and(|units| units.contains(" since "))
            && sites::coordinate(variable).is_none()
            && !matches!(
                names::role(variable.short_name()),
                Some(Role::Date | Role::Time | Role::Site | Role::Label)
            )
    };
    let mut found: Vec<&Variable> = file.variables.iter().filter(is_measured).collect();
    if found.iter().any(|variable| time_of(file, variable).is_some()) {
        found.retain(|variable| time_of(file, variable).is_some());
    }
    found
}

/// At least one variable, each with at least one dimension.
fn choose<'a>(file: &'a File, options: &Options) -> Result<Vec<&'a Variable>> {
    let names_of = |variables: &[&Variable]| -> Vec<String> {
        variables.iter().map(|variable| variable.name.clone()).collect()
    };
    let numeric: Vec<&Variable> = file
        .variables
        .iter()
        .filter(|variable| variable.stored != Stored::Text && !variable.dimensions.is_empty())
        .collect();
    let measured = measurements(file);
    let chosen = match &options.value {
        Some(value) => match names::find(&names_of(&numeric), value, "value") {
            Ok(at) => vec![numeric[at]],
            Err(_) => vec![measured[names::find(&names_of(&measured), value, "value")?]],
        },
        None => names::find_some(&names_of(&numeric), &options.columns)
            .into_iter()
            .map(|at| numeric[at])
            .collect(),
    };
    let is_one_series = |variable: &&Variable| {
        variable.dimensions.iter().filter(|dimension| dimension.size > 1).count() <= 1
    };
    let chosen = match &measured[..] {
        _ if !chosen.is_empty() => chosen,
        [] => return Err(Cause::NoVariables.into()),
        [_, _, ..] if !measured.iter().all(is_one_series) => {
            return Err(Cause::SeveralQuantities { quantities: names_of(&measured) }.into());
        }
        _ => measured,
    };
    // Without one axis of time, rows would pair values of different moments.
    let has_own_times = |other: &Variable| {
        other.dimensions == chosen[0].dimensions
            && other.text("units").is_some_and(|units| units.contains(" since "))
    };
    if time_of(file, chosen[0]).is_none()
        && (chosen[0].dimensions.len() > 2 || file.variables.iter().any(has_own_times))
    {
        return Err(Cause::UnreadLayout { name: chosen[0].name.clone() }.into());
    }
    Ok(chosen)
}

/// If the rows are the observations of a ragged array: the stations, and the station of each row.
fn ragged(file: &File, rows: &Dimension) -> Result<Option<(Dimension, Vec<usize>)>> {
    let broken = || damaged("netCDF file", "its ragged array does not add up");
    for variable in file.variables.iter().filter(|variable| variable.dimensions.len() == 1) {
        let (stations, site_of) = if variable.text("sample_dimension") == Some(&rows.name) {
            let counts = file.numbers(variable)?.into_iter().enumerate();
            let site_of =
                counts.flat_map(|(site, count)| std::iter::repeat_n(site, count as usize));
            (&variable.dimensions[0], site_of.take(rows.size + 1).collect::<Vec<_>>())
        } else if let Some(name) =
            variable.text("instance_dimension").filter(|_| variable.lies_only_on(rows))
        {
            let stations = file
                .variables
                .iter()
                .flat_map(|other| &other.dimensions)
                .find(|dimension| dimension.name == name);
            let site = |index: f64| if index >= 0.0 { index as usize } else { usize::MAX };
            (stations.ok_or_else(broken)?, file.numbers(variable)?.into_iter().map(site).collect())
        } else {
            continue;
        };
        let adds_up =
            site_of.len() == rows.size && site_of.iter().all(|&site| site < stations.size);
        return if adds_up { Ok(Some((stations.clone(), site_of))) } else { Err(broken()) };
    }
    Ok(None)
}
