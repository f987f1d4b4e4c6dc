//! The answers that are tables of data, which go to R as columns and not by way of JSON.

use pickands_analysis::commands::maxima::MaximaAnswer;
use pickands_analysis::commands::simulate::SimulateAnswer;
use pickands_analysis::commands::table::TableAnswer;
use pickands_analysis::tables::{self, Station, Table};

use super::failure::{Failure, Outcome};
use super::object::Object;
use super::work::Cancel;

pub fn table(TableAnswer { table, order, .. }: &TableAnswer) -> Object {
    let sorted = |column: &[f64]| Object::Numbers(order.iter().map(|&row| column[row]).collect());
    let dates = table.dates.as_ref().map(|dates| {
        let seconds: Vec<f64> = dates.seconds().into_iter().map(|time| time as f64).collect();
        Object::record([
            ("labels", Object::texts(order.iter().map(|&row| dates.label(row)))),
            ("seconds", sorted(&seconds)),
            ("resolution", Object::text(format!("{:?}", dates.resolution))),
            ("calendar", Object::text(dates.calendar.name())),
        ])
    });
    let values = table.names.iter().zip(table.columns.iter().map(|column| sorted(column)));
    Object::record([
        ("values", Object::record(values)),
        ("dates", dates.into()),
        ("left_out", left_out(table)),
    ])
}

pub fn maxima(MaximaAnswer { maxima, table, .. }: &MaximaAnswer) -> Object {
    let values = table.names.iter().zip(maxima.columns.iter().cloned().map(Object::Numbers));
    let dropped = [
        ("block", Object::texts(maxima.dropped.iter().map(|block| block.label.to_string()))),
        ("coverage", Object::Numbers(maxima.dropped.iter().map(|block| block.coverage).collect())),
    ];
    let step = maxima.step_seconds.map(|step| Object::Numbers(vec![step as f64]));
    Object::record([
        ("values", Object::record(values)),
        ("blocks", Object::texts(maxima.blocks.iter().map(ToString::to_string))),
        ("dropped", Object::frame(maxima.dropped.len(), dropped)),
        ("left_out", left_out(table)),
        ("step_seconds", step.into()),
    ])
}

pub fn sample(answer: &SimulateAnswer, cancel: &Cancel) -> Outcome {
    /// Eight gigabytes, and as many again while R copies them.
    const MAX_VALUES: usize = 1_000_000_000;
    let rows = answer.rows().size_hint().1.unwrap_or(usize::MAX);
    if rows.saturating_mul(answer.columns.len()) > MAX_VALUES {
        return Err(Failure::input("nsim", format!("a sample has at most {MAX_VALUES} values")));
    }
    let mut columns = vec![Vec::new(); answer.columns.len()];
    for column in &mut columns {
        column.try_reserve_exact(rows).map_err(|error| Failure::input("nsim", error))?;
    }
    for row in answer.rows() {
        cancel.check()?;
        columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
    }
    Ok(Object::frame(rows, answer.columns.iter().zip(columns.into_iter().map(Object::Numbers))))
}

pub fn read_stations(contents: Vec<u8>, columns: &[String], is_planar: bool) -> Outcome {
    let read = if is_planar { tables::read_planar_stations } else { tables::read_stations };
    let found = read(tables::Input::new("", contents), columns);
    let found = found.map_err(|error| Failure::input("stations", error))?;
    Ok(Object::record([("stations", stations(&found.stations, is_planar))]))
}

/// In degrees, or as `x` and `y` in kilometres.
pub fn stations(stations: &[Station], is_planar: bool) -> Object {
    let along = |axis: fn(&Station) -> f64| Object::Numbers(stations.iter().map(axis).collect());
    let [east, north] = if is_planar { ["x", "y"] } else { ["longitude", "latitude"] };
    let columns = [
        ("column", Object::texts(stations.iter().map(|station| &station.name))),
        (east, along(|station| station.longitude)),
        (north, along(|station| station.latitude)),
    ];
    Object::frame(stations.len(), columns)
}

fn left_out(Table { left_out, .. }: &Table) -> Object {
    let columns = [
        ("column", Object::texts(left_out.iter().map(|column| &column.name))),
        ("reason", Object::texts(left_out.iter().map(|column| column.reason.to_string()))),
    ];
    Object::frame(left_out.len(), columns)
}
