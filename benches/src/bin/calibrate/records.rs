//! Records that are not ideal: memory, fitted margins, gaps and trends.

use pickands::models::Model;
use pickands::risk::{self, Levels, Risk, RiskOptions};
use pickands::series::{Gaps, Series, SeriesOptions, Times};
use pickands::{Error, Gev, Margins, Sample, Ties, fit_with};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::laws::Law;
use crate::measure::{covers, log_width, means, percent, plain_fit, ranked, risk_at};

const LOGISTIC: Law = Law::Logistic(0.5);

fn truth(period: f64) -> Result<Risk, Error> {
    let levels = Levels::ReturnPeriods(vec![period]);
    risk::of_model(
        &Model::logistic(2, 0.5)?,
        Margins::Frechet,
        &levels,
        &RiskOptions::default(),
        &(),
    )
}

pub fn columns(rows: &[Vec<f64>], cell: &mut impl FnMut(usize, f64) -> f64) -> Vec<Vec<f64>> {
    (0..rows[0].len())
        .map(|at| rows.iter().enumerate().map(|(row, z)| cell(row, z[at])).collect())
        .collect()
}

/// X(t) = max(memory X(t - 1), (1 - memory) Z(t)), without the first 50 rows.
pub fn with_memory(mut rows: Vec<Vec<f64>>, memory: f64) -> Vec<Vec<f64>> {
    for row in 1..rows.len() {
        let both = rows[row - 1].iter().zip(&rows[row]);
        rows[row] = both.map(|(last, new)| (memory * last).max((1.0 - memory) * new)).collect();
    }
    rows.split_off(50)
}

pub fn serial(samples: u64) -> Result<(), Error> {
    println!(
        "| Memory | Any held | All held | Theta held | All held, without dates | Width over that without dates |"
    );
    let truth = truth(50.0)?;
    for memory in [0.0, 0.6, 0.8] {
        let [any, all, theta, undated, widening] = means(samples, |seed| {
            let sample = ranked(&with_memory(LOGISTIC.rows(2, 3700, seed), memory))?;
            let (dated, levels) =
                (sample.clone().in_time_order(1), Levels::ReturnPeriods(vec![50.0]));
            let (risk, undated) = (risk_at(&dated, levels.clone())?, risk_at(&sample, levels)?);
            let theta = fit_with(&dated, &plain_fit(), &())?.record().extremal_coefficient;
            Ok([
                covers(risk.any(), truth.any().probability),
                covers(risk.all(), truth.all().probability),
                percent((theta.lower..=theta.upper).contains(&2f64.sqrt())),
                covers(undated.all(), truth.all().probability),
                log_width(risk.all()) / log_width(undated.all()),
            ])
        })?;
        println!(
            "| {memory} | {any:.1}% | {all:.1}% | {theta:.1}% | {undated:.1}% | {widening:.2} |"
        );
    }
    Ok(())
}

pub fn threshold(samples: u64) -> Result<(), Error> {
    println!("| Margins | n | Shape | Any held | All held |");
    let truth = truth(100.0)?;
    for (margins, rows) in [(Margins::Gev, 40), (Margins::Gpd, 400)] {
        for shape in [-0.2, 0.0, 0.25] {
            let law = Gev::new(30.0, 10.0, shape)?;
            let [any, all] = means(samples, |seed| {
                let columns = columns(&LOGISTIC.rows(2, rows, seed), &mut |_, z| {
                    law.level(-(-1.0 / z).exp_m1())
                });
                let sample =
                    Sample::from_columns(&columns, margins, Ties::Average).or_else(|_| {
                        Sample::from_columns(&columns, Margins::GevMoments, Ties::Average)
                    })?;
                let risk = risk_at(&sample, Levels::Values(vec![law.level(0.01)]))?;
                Ok([
                    covers(risk.any(), truth.any().probability),
                    covers(risk.all(), truth.all().probability),
                ])
            })?;
            println!("| {} | {rows} | {shape} | {any:.1}% | {all:.1}% |", margins.name());
        }
    }
    Ok(())
}

pub fn gaps(samples: u64) -> Result<(), Error> {
    println!("| d | alpha | Squared error over dropping's | Bias | Interval holds theta |");
    for (dimension, alpha) in
        [3, 7].into_iter().flat_map(|d| [0.3, 0.5, 0.8].map(|alpha| (d, alpha)))
    {
        let truth = (dimension as f64).powf(alpha);
        let [imputed, dropped, ratio, held] = means(samples, |seed| {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(!seed);
            let mut holed = |_, z| if rng.random_bool(0.2) { f64::NAN } else { z };
            let columns = columns(&Law::Logistic(alpha).rows(dimension, 80, seed), &mut holed);
            let theta = |gaps| -> Result<_, Error> {
                let mut options = SeriesOptions::default();
                options.gaps = gaps;
                let sample = Series::new(columns.clone(), None, &options)?
                    .sample(Margins::Ranks, Ties::Average)?;
                Ok(fit_with(&sample, &plain_fit(), &())?.record().extremal_coefficient)
            };
            let (imputed, dropped) = (theta(Gaps::Impute)?, theta(Gaps::Drop)?);
            let held = percent((imputed.lower..=imputed.upper).contains(&truth));
            Ok([
                (imputed.estimate - truth).powi(2),
                (dropped.estimate - truth).powi(2),
                imputed.estimate / truth,
                held,
            ])
        })?;
        println!(
            "| {dimension} | {alpha} | {:.2} | {:.1}% | {held:.1}% |",
            imputed / dropped,
            100.0 * (ratio - 1.0)
        );
    }
    Ok(())
}

pub fn overlap(samples: u64) -> Result<(), Error> {
    println!("| Complete rows | The others lack | Bias | Interval holds theta | Width |");
    let truth = 2f64.powf(0.4);
    for (complete, turns) in [(40, 2), (200, 2), (40, 1), (200, 1)] {
        let [ratio, held, width] = means(samples, |seed| {
            let mut columns = columns(&Law::Logistic(0.4).rows(2, 2000, seed), &mut |_, z| z);
            (complete..2000).for_each(|row| columns[row % turns][row] = f64::NAN);
            let mut options = SeriesOptions::default();
            options.gaps = Gaps::Impute;
            let sample =
                Series::new(columns, None, &options)?.sample(Margins::Ranks, Ties::Average)?;
            let theta = fit_with(&sample, &plain_fit(), &())?.record().extremal_coefficient;
            let held = percent((theta.lower..=theta.upper).contains(&truth));
            Ok([theta.estimate / truth, held, theta.upper - theta.lower])
        })?;
        let lacking = if turns == 2 { "either column" } else { "one column" };
        println!(
            "| {complete} | {lacking} | {:.1}% | {held:.1}% | {width:.2} |",
            100.0 * (ratio - 1.0)
        );
    }
    Ok(())
}

pub fn drift(samples: u64) -> Result<(), Error> {
    println!(
        "| Change | d | trend | step-change | Any diagnostic | Mean theta of two | After detrending |"
    );
    let times = Times::new(
        (0..70).map(|year| year * 31_556_952).collect(),
        (1970..2040).collect(),
        365.2425,
    )?;
    type Change = (&'static str, fn(usize) -> f64, usize);
    let changes: [Change; 4] = [
        ("none", |_| 0.0, 2),
        ("none", |_| 0.0, 20),
        ("0.5 a year", |year| 0.5 * year as f64, 2),
        ("a step of 25", |year| if year < 35 { 0.0 } else { 25.0 }, 2),
    ];
    for (name, change, dimension) in changes {
        let [trend, step, any, theta, detrended] = means(samples, |seed| {
            let rows = Law::Logistic(1.0).rows(dimension, 70, seed);
            let columns = columns(&rows, &mut |year, z| 10.0 * z.ln() + change(year));
            let series = |detrend| {
                let mut options = SeriesOptions::default();
                options.detrend = detrend;
                Series::new(columns.clone(), Some(&times), &options)
            };
            let theta = |series: &Series| -> Result<f64, Error> {
                let sample =
                    series.treatment.sample(&series.columns[..2], Margins::Ranks, Ties::Average)?;
                Ok(fit_with(&sample, &plain_fit(), &())?.record().extremal_coefficient.estimate)
            };
            let raw = series(false)?;
            let has = |code| percent(raw.diagnostics.iter().any(|found| found.code() == code));
            Ok([
                has("trend"),
                has("step-change"),
                percent(!raw.diagnostics.is_empty()),
                theta(&raw)?,
                theta(&series(true)?)?,
            ])
        })?;
        println!(
            "| {name} | {dimension} | {trend:.1}% | {step:.1}% | {any:.1}% | {theta:.2} | {detrended:.2} |"
        );
    }
    Ok(())
}
