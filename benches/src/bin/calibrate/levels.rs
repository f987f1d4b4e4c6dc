//! The focused pilot, and joint risks from it.

use pickands::risk::{Levels, Risk};
use pickands::{Error, Ladder, fit_with};

use crate::laws::Law;
use crate::measure::{covers, log_width, means, percent, plain_fit, ranked, risk_at};

const LAWS: [Law; 5] =
    [Law::Logistic(0.5), Law::Dry, Law::Student, Law::Gaussian(0.7), Law::Clayton];

fn risk_of(rows: &[Vec<f64>], period: f64) -> Result<Risk, Error> {
    risk_at(&ranked(rows)?, Levels::ReturnPeriods(vec![period]))
}

pub fn risk(dimension: usize, samples: u64) -> Result<(), Error> {
    const SIZES: [usize; 3] = [60, 228, 3000];
    println!(
        "| Law | n | Any held | All held | Any, upper / lower | All, upper / lower | All, mean / truth |"
    );
    for law in LAWS {
        for (rows, [any, all]) in
            SIZES.into_iter().zip(law.chances(dimension, SIZES.map(|n| n as f64 / 12.0)))
        {
            let [any_held, all_held, any_width, all_width, ratio] = means(samples, |seed| {
                let risk = risk_of(&law.rows(dimension, rows, seed), rows as f64 / 12.0)?;
                let (one, every) = (risk.any(), risk.all());
                Ok([
                    covers(one, any),
                    covers(every, all),
                    log_width(one),
                    log_width(every),
                    every.probability / all,
                ])
            })?;
            let (any_width, all_width) = (any_width.exp(), all_width.exp());
            println!(
                "| {law:?} | {rows} | {any_held:.1}% | {all_held:.1}% | {any_width:.2} | {all_width:.1} | {ratio:.2} |"
            );
        }
    }
    Ok(())
}

pub fn wide(samples: u64) -> Result<(), Error> {
    println!("| d | n | alpha | Mean theta / truth | Interval holds it |");
    for (dimension, rows) in [(7, 50), (12, 40), (30, 60), (92, 228)] {
        for alpha in [0.3, 0.5, 0.8, 1.0] {
            let truth = (dimension as f64).powf(alpha);
            let [ratio, held] = means(samples, |seed| {
                let sample = ranked(&Law::Logistic(alpha).rows(dimension, rows, seed))?;
                let theta = fit_with(&sample, &plain_fit(), &())?.record().extremal_coefficient;
                Ok([
                    theta.estimate / truth,
                    percent((theta.lower..=theta.upper + 1e-9).contains(&truth)),
                ])
            })?;
            println!("| {dimension} | {rows} | {alpha} | {ratio:.3} | {held:.0}% |");
        }
    }
    Ok(())
}

pub fn focus(samples: u64) -> Result<(), Error> {
    println!("| Law | d = 2 | d = 3 | d = 7 | d = 3, n = 3,000 |");
    let stable = [0.1, 0.3, 0.5, 0.8, 1.0].map(Law::Logistic);
    for law in stable.into_iter().chain([Law::Gaussian(0.7), Law::Clayton, Law::Dry]) {
        let shares = means(samples, |seed| {
            let moves = |dimension, rows| -> Result<f64, Error> {
                let ladder = Ladder::new(&ranked(&law.rows(dimension, rows, seed))?)?;
                Ok(percent(ladder.automatic_focus() > 1.0))
            };
            Ok([moves(2, 228)?, moves(3, 228)?, moves(7, 228)?, moves(3, 3000)?])
        })?;
        println!("| {law:?} | {} |", shares.map(|share| format!("{share:.1}%")).join(" | "));
    }
    Ok(())
}
