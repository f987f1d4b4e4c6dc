//! Storms, return levels and the test of change.

use pickands::risk::{self, Levels, RiskOptions, StormGap, Structure};
use pickands::series::{Series, SeriesOptions, Times};
use pickands::{Dataset, DatasetOptions, Error, Gev, Parts, TestOptions, test_change};

use crate::laws::Law;
use crate::measure::{covers, means, percent};
use crate::records::{columns, with_memory};

const YEAR: f64 = 365.2425;

/// From 1970 on, with a row every so many days.
fn dataset(columns: Vec<Vec<f64>>, days: f64, in_units: bool) -> Result<Dataset, Error> {
    let days = Vec::from_iter((0..columns[0].len()).map(|row| (row as f64 * days).ceil()));
    let years = days.iter().map(|day| 1970 + (day / YEAR + 1e-9) as i32).collect();
    let times = Times::new(days.iter().map(|&day| day as i64 * 86_400).collect(), years, YEAR)?;
    let mut options = DatasetOptions::default();
    options.in_units = in_units;
    Dataset::new(&Series::new(columns, Some(&times), &SeriesOptions::default())?, &options)
}

pub fn storms(samples: u64) -> Result<(), Error> {
    println!(
        "| Memory | Period | Gap | Mean gap | Extremal index | Estimate / truth | Any held | All held |"
    );
    for memory in [0.0, 0.6, 0.8] {
        for (period, gap) in [200.0, 10_000.0]
            .into_iter()
            .flat_map(|period| [StormGap::Auto, StormGap::Rows(5)].map(|gap| (period, gap)))
        {
            let [used, index, ratio, any, all] = means(samples, |seed| {
                let rows = with_memory(Law::Logistic(0.5).rows(2, 7350, seed), memory);
                let data = dataset(columns(&rows, &mut |_, z| z), 1.0, false)?;
                let mut options = RiskOptions::default();
                (options.storms, options.back_test) = (Some(gap), false);
                let levels = Levels::ReturnPeriods(vec![period]);
                let risk =
                    risk::of_joint_model(&data, &Structure::new(&data)?, &levels, &options, &())?;
                let (used, index) =
                    risk.storms.as_ref().map_or((0, 0.0), |all| (all.gap, all.extremal_index));
                // A storm starts with one large innovation, so storms depend on each other as those do.
                let [any, all] = [2f64.sqrt(), 2.0 - 2f64.sqrt()].map(|share| share / period);
                let ratio = risk.all().probability / all;
                Ok([used as f64, index, ratio, covers(risk.any(), any), covers(risk.all(), all)])
            })?;
            println!(
                "| {memory} | {period} | {gap:?} | {used:.1} | {index:.2} | {ratio:.2} | {any:.1}% | {all:.1}% |"
            );
        }
    }
    Ok(())
}

pub fn return_levels(samples: u64) -> Result<(), Error> {
    println!("| Rows | Shape | 10-year level held | 100-year level held |");
    for (rows, days) in [(40, YEAR), (14_610, 1.0)] {
        for shape in [-0.2, 0.0, 0.25] {
            let (law, chances) =
                (Gev::new(30.0, 10.0, shape)?, [10.0, 100.0].map(|years| days / YEAR / years));
            let [ten, hundred] = means(samples, |seed| {
                let rows = Law::Logistic(1.0).rows(2, rows, seed);
                let data = dataset(
                    columns(&rows, &mut |_, z| law.level(-(-1.0 / z).exp_m1())),
                    days,
                    true,
                )?;
                let limits = risk::level_limits(
                    &data,
                    &[chances.into(), chances.into()],
                    &RiskOptions::default(),
                    &(),
                )?;
                let holds = |column: usize, at: usize| {
                    percent(limits[column][at].is_some_and(|(lower, upper)| {
                        (lower..=upper).contains(&law.level(chances[at]))
                    }))
                };
                Ok([0, 1].map(|at| f64::midpoint(holds(0, at), holds(1, at))))
            })?;
            println!("| {rows} | {shape} | {ten:.1}% | {hundred:.1}% |");
        }
    }
    Ok(())
}

pub fn change(samples: u64) -> Result<(), Error> {
    println!("| Rows | Alpha | Memory | Shift | Known year | Unknown year | Seasons |");
    let cases = [
        (0.55, 0.55, 0.0, 0.0),
        (0.55, 0.55, 0.0, 1.0),
        (0.9, 0.9, 0.0, 3.0),
        (0.55, 0.55, 0.6, 0.0),
        (0.55, 0.55, 0.8, 1.0),
        (0.4, 0.7, 0.0, 0.0),
    ];
    for (rows, days) in [(200, YEAR), (7305, 1.0)] {
        for (early, late, memory, shift) in cases {
            let found = means(samples, |seed| {
                let mut all = Law::Logistic(early).rows(2, 50 + rows / 2, 2 * seed);
                all.extend(Law::Logistic(late).rows(2, rows - rows / 2, 2 * seed + 1));
                // The margins shift halfway, and those of days with the season too.
                let shifted = &mut |row: usize, z: f64| {
                    let is_summer =
                        (151.0..243.0).contains(&(row as f64 * days % YEAR)) && days < YEAR;
                    z.ln() + shift * (f64::from(row >= rows / 2) + f64::from(is_summer))
                };
                let data = dataset(columns(&with_memory(all, memory), shifted), days, false)?;
                let rejects = |parts| {
                    Ok::<_, Error>(percent(
                        test_change(&data, parts, &TestOptions::default(), &())?.test.is_rejected(),
                    ))
                };
                let halfway = 1970 + (rows as f64 * days / YEAR / 2.0).round() as i32;
                let seasons = if days < YEAR { rejects(Parts::Seasons)? } else { f64::NAN };
                Ok([rejects(Parts::Split(halfway))?, rejects(Parts::UnknownYear)?, seasons])
            })?;
            println!(
                "| {rows} | {early} to {late} | {memory} | {shift} | {} |",
                found.map(|share| format!("{share:.1}%")).join(" | ")
            );
        }
    }
    Ok(())
}
