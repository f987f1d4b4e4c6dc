//! Joins the columns of several files by date.

use std::collections::{HashMap, HashSet};

use super::axis::Axis;
use super::naming;
use crate::dates::{Dates, Resolution};
use crate::error::{Cause, Error, Result};
use crate::names;
use crate::note::Note;
use crate::options::Options;
use crate::series::{Frame, Key};
use crate::station::Station;
use crate::table::{self, Table};

/// One table from at least one frame. A plain table alone keeps its rows as they are.
pub fn join(mut frames: Vec<Frame>, options: &Options, is_one_of_several: bool) -> Result<Table> {
    let (table, keys) = if frames.len() == 1 && !frames[0].is_spread && !is_one_of_several {
        let Frame { table, keys, .. } = frames.remove(0);
        (table, keys)
    } else {
        by_date(frames, options)?
    };
    if table.columns.is_empty() {
        return Err(
            Error::new(Cause::NoMeasurements { left_out: table.left_out }).in_file(table.file)
        );
    }
    Ok(Table { stations: Station::of_all(&table.names, |at| keys.get(at)?.place), ..table })
}

fn by_date(mut frames: Vec<Frame>, options: &Options) -> Result<(Table, Vec<Key>)> {
    let file = match &frames[..] {
        [only] => only.table.file.clone(),
        [first, other] => {
            format!("{} and {}", first.table.file, names::file_name(&other.table.file))
        }
        _ => format!("{} and {} more files", frames[0].table.file, frames.len() - 1),
    };
    if let Some(Frame { table, .. }) =
        frames.iter().find(|frame| frame.table.dates.is_none() && frames.len() > 1)
    {
        return Err(table
            .undated
            .clone()
            .unwrap_or(Cause::NoDatesToJoin.into())
            .in_file(&table.file));
    }
    let mut notes = notes_of(&mut frames);
    notes.extend(naming::name_sites(&mut frames));
    let (series, homes) = series_of(&frames);
    let all_names = naming::names(&series);
    let chosen = choose(&all_names, &series, options).map_err(|error| error.in_file(&file))?;
    let mut table = if frames.len() == 1 && frames[0].table.dates.is_none() {
        let only = &mut frames[0].table;
        let columns = chosen.iter().map(|&at| std::mem::take(&mut only.columns[at])).collect();
        Table { lines: std::mem::take(&mut only.lines), columns, ..Table::default() }
    } else {
        let axis = Axis::of(all_dates(&mut frames, &mut notes)?);
        table::check_series(axis.count(), chosen.len()).map_err(|error| error.in_file(&file))?;
        let columns = fill(&mut frames, &homes, &chosen, &all_names, &axis)?;
        Table { columns, ..Table::spread(axis.dates) }
    };
    table.names = chosen.iter().map(|&at| all_names[at].clone()).collect();
    let mut seen = HashSet::new();
    if let Some(name) = table.names.iter().find(|&name| !seen.insert(name)) {
        return Err(Error::new(Cause::SameName { name: name.clone() }).in_file(file));
    }
    let year_start = frames[0].table.peak_year_start;
    table.peak_year_start =
        year_start.filter(|_| frames.iter().all(|frame| frame.table.peak_year_start == year_start));
    let mut seen = HashSet::new();
    for frame in frames {
        table.sources.extend(frame.table.sources);
        table.left_out.extend(
            frame.table.left_out.into_iter().filter(|column| seen.insert(column.name.clone())),
        );
    }
    Ok((Table { file, notes, ..table }, chosen.iter().map(|&at| series[at].0.clone()).collect()))
}

/// The distinct series, each with whether its file has several sites; and the series of each
/// column of each frame.
fn series_of(frames: &[Frame]) -> (Vec<(Key, bool)>, Vec<Vec<usize>>) {
    let (mut series, mut numbers) = (Vec::new(), HashMap::new());
    let mut homes = vec![Vec::new(); frames.len()];
    for (frame, homes) in frames.iter().zip(&mut homes) {
        for key in &frame.keys {
            homes.push(*numbers.entry((&key.site, &key.quantity)).or_insert_with(|| {
                series.push((key.clone(), frame.is_spread));
                series.len() - 1
            }));
        }
    }
    (series, homes)
}

fn choose(names: &[String], series: &[(Key, bool)], options: &Options) -> Result<Vec<usize>> {
    if let Some(value) = &options.value
        && !series.iter().any(|(key, _)| names::fold(value).ends_with(&names::fold(&key.quantity)))
        && series.iter().all(|(_, is_spread)| !is_spread)
    {
        return Err(Cause::NoSuchColumn {
            option: "value",
            wanted: value.clone(),
            columns: names.into(),
        }
        .into());
    }
    if !options.columns.is_empty() {
        return naming::chosen(names, series, &options.columns);
    }
    if options.value.is_none() {
        naming::check_one_quantity(series.iter().map(|(key, _)| key))?;
    }
    Ok((0..names.len()).collect())
}

/// The notes of every file; one that several files have is given once.
fn notes_of(frames: &mut [Frame]) -> Vec<Note> {
    if let [only] = frames {
        return std::mem::take(&mut only.table.notes);
    }
    let mut merged: Vec<(Note, Vec<String>)> = Vec::new();
    for frame in frames {
        for note in frame.table.notes.drain(..) {
            match merged.iter_mut().position(|(earlier, _)| earlier.absorb(&note)) {
                Some(at) => merged[at].1.push(frame.table.file.clone()),
                None => merged.push((note, vec![frame.table.file.clone()])),
            }
        }
    }
    merged.into_iter().map(|(note, files)| Note::InFiles { files, note: Box::new(note) }).collect()
}

/// The dates of one frame after another.
fn all_dates(frames: &mut [Frame], notes: &mut Vec<Note>) -> Result<Dates> {
    let mut parts: Vec<Dates> = Vec::new();
    for Frame { table, .. } in frames {
        let dates = table.dates.take().ok_or(Cause::NoDatesToJoin)?;
        if let Some(first) = parts.first().filter(|first| first.calendar != dates.calendar) {
            let cause = Cause::TwoCalendars { calendars: [first.calendar, dates.calendar] };
            return Err(Error::new(cause).in_file(&table.file));
        }
        parts.push(dates);
    }
    // Daily series read at different hours would otherwise share no row.
    let hour = |dates: &Dates| {
        let first = dates.moments.first()?.second_of_day();
        (dates.moments.len() > 1
            && dates.moments.iter().all(|moment| moment.second_of_day() == first))
        .then_some(first)
    };
    let hours: Option<HashSet<u32>> = parts.iter().map(hour).collect();
    let mut all = parts.remove(0);
    for part in parts {
        all.resolution = all.resolution.max(part.resolution);
        all.moments.extend(part.moments);
    }
    if hours.is_some_and(|hours| hours.len() > 1) {
        all.moments.iter_mut().for_each(|moment| *moment = moment.midnight());
        all.resolution = Resolution::Day;
        notes.push(Note::JoinedByDay);
    }
    Ok(all)
}

fn fill(
    frames: &mut [Frame],
    homes: &[Vec<usize>],
    chosen: &[usize],
    names: &[String],
    axis: &Axis,
) -> Result<Vec<Vec<f64>>> {
    let positions: HashMap<usize, usize> = chosen.iter().copied().zip(0..).collect();
    let mut columns = vec![Vec::new(); chosen.len()];
    let mut first = 0;
    for (Frame { table, .. }, homes) in frames.iter_mut().zip(homes) {
        for (values, home) in std::mem::take(&mut table.columns).into_iter().zip(homes) {
            let Some(&position) = positions.get(home) else { continue };
            columns[position].resize(axis.count(), f64::NAN);
            for (row, value) in values.into_iter().enumerate() {
                axis.put(&mut columns[position], first + row, value, &names[*home]).map_err(
                    |cause| {
                        let line = table.has_lines.then(|| table.lines[row]);
                        Error { line, ..Error::new(cause) }.in_file(&table.file)
                    },
                )?;
            }
        }
        first += table.rows();
    }
    Ok(columns)
}
