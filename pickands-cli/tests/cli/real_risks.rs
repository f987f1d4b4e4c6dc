//! Joint risks beside what happened, in Météo-France's weekly and KNMI's daily rain.

use std::process::Command;

use serde_json::Value;

use crate::real_data::CORES;
use crate::support::{Scratch, assert_near, items, number, real_data};

/// The first row of the back-test: predicted, then observed.
fn counts(scratch: &Scratch, arguments: &str) -> [Vec<f64>; 2] {
    let risk = scratch.run(&format!("risk {arguments} --json")).json();
    ["predicted", "observed"]
        .map(|key| items(&risk["back_test"][0][key]).iter().map(number).collect())
}

#[track_caller]
fn assert_agree(predicted: &[f64], observed: &[f64]) {
    println!("{predicted:.1?} for {observed:.1?}");
    let is_near = |(p, o): (&f64, &f64)| (p - o).abs() <= 0.1 * o + 2.5 * (1.0 + p.max(*o)).sqrt();
    assert!(predicted.iter().zip(observed).all(is_near), "{predicted:.1?} for {observed:.1?}");
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_french_clusters_pass_together_as_often_as_predicted() {
    let scratch = real_data();
    for (period, counted) in [
        (10, [527.0, 272.0, 161.0, 92.0, 47.0, 15.0, 3.0]),
        (20, [326.0, 132.0, 66.0, 24.0, 9.0, 2.0, 0.0]),
    ] {
        let mut sums = [[0.0; 7]; 2];
        for (columns, _) in CORES {
            let found = counts(
                &scratch,
                &format!("france-rainfall.csv --columns {columns} --return-period {period}"),
            );
            sums.iter_mut().flatten().zip(found.concat()).for_each(|(sum, count)| *sum += count);
        }
        assert!(
            sums[1].iter().zip(counted).all(|(ours, counted)| (ours - counted).abs() <= 0.51),
            "{sums:?}"
        );
        assert_agree(&sums[0], &sums[1]);
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_dutch_gauges_do_too_and_in_years_that_were_not_fitted() {
    let scratch = real_data();
    let table = scratch.read("dutch-daily.csv");
    let (header, rows) = table.split_once('\n').unwrap();
    for half in 0..2 {
        let kept =
            rows.lines().filter(|row| (row[..4].parse::<usize>().unwrap() - 1952) / 3 % 2 == half);
        scratch.write(
            &format!("{half}.csv"),
            [header].into_iter().chain(kept).collect::<Vec<_>>().join("\n"),
        );
    }
    for period in [30, 100, 365] {
        let of = |file: &str| counts(&scratch, &format!("{file} --return-period {period}"));
        let [predicted, observed] = of("dutch-daily.csv");
        assert_agree(&predicted, &observed);
        let halves = [of("0.csv"), of("1.csv")];
        for (fitted, other) in [(&halves[0], &halves[1]), (&halves[1], &halves[0])] {
            // The counts add up to the rows times a constant.
            let scale = other[1].iter().sum::<f64>() / fitted[1].iter().sum::<f64>();
            assert_agree(&Vec::from_iter(fitted[0].iter().map(|count| count * scale)), &other[1]);
        }
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn dutch_conditional_chances_and_millimetres_match_the_record() {
    let scratch = real_data();
    for gauge in ["esbeek", "vilsteren", "st_anthonis"] {
        let risk = scratch
            .run(&format!("risk dutch-daily.csv --return-period 1y --given {gauge} --json"))
            .json();
        for other in items(&risk["given"]["others"]) {
            assert!(
                ["lower", "observed", "upper"].map(|key| number(&other[key])).is_sorted(),
                "{other}"
            );
        }
    }
    let table = scratch.read("dutch-daily.csv");
    let passes =
        |row: &&str| row.split(',').skip(1).any(|cell| cell.parse().is_ok_and(|x: f64| x > 300.0));
    let years = table.lines().count() as f64 / 365.25 / table.lines().filter(passes).count() as f64;
    let risk = scratch.run("risk dutch-daily.csv --threshold 300 --json").json();
    println!("{} for {years}", risk["any"]["return_period_years"]);
    assert_near(&risk["any"]["return_period_years"], years, 0.15 * years);
    scratch
        .run("risk dutch-daily.csv --return-period 10y --window 3 --given esbeek --report r.html")
        .shows("within the same 3 days");
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn every_point_of_a_dutch_curve_is_passed_about_as_often_as_it_says() {
    let scratch = real_data();
    let table = scratch.read("dutch-daily.csv");
    let row = |line: &str| {
        line.split(',').skip(1).map(|cell| cell.parse().ok()).collect::<Option<Vec<f64>>>()
    };
    let rows: Vec<Vec<f64>> = table.lines().filter_map(row).collect();
    for years in [1.0, 5.0] {
        let arguments = format!(
            "risk dutch-daily.csv --columns esbeek,st_anthonis --return-period {years}y --curve --json"
        );
        let passing = |point: &Value| {
            let [first, second] = [0, 1].map(|at| number(&point["thresholds"][at]));
            rows.iter().filter(|row| row[0] >= first && row[2] >= second).count() as f64
        };
        let observed: Vec<f64> =
            items(&scratch.run(&arguments).json()["curve"]).iter().map(passing).collect();
        assert_agree(&[rows.len() as f64 / 365.25 / years; 41], &observed);
    }
}

/// Prints the log-likelihood of `fpot`'s fit and of ours, both by evd's density.
const EVD: &str = "library(evd); options(digits = 12)
t <- na.omit(read.csv('dutch-daily.csv'))[-1]; p <- matrix(as.numeric(commandArgs(TRUE)), 3)
for (j in seq_along(t)) { x <- t[[j]]; u <- p[1, j]
  cat(logLik(fpot(x, u, std.err = FALSE, control = list(reltol = 1e-14, maxit = 5000))),
    sum(dgpd(x[x > u], u, p[2, j], p[3, j], log = TRUE)), '\n') }";

#[test]
#[ignore = "needs PICKANDS_DATA, and Rscript with the evd package"]
fn pareto_tails_reach_the_likelihood_of_evd() {
    let scratch = real_data();
    scratch.write("evd.R", EVD);
    for fraction in [0.002, 0.02, 0.1] {
        let arguments = format!(
            "risk dutch-daily.csv --threshold 300 --tail-fraction {fraction} --replicates 0 --json"
        );
        let risk = scratch.run(&arguments).json();
        let parameters =
            |gpd: &Value| ["threshold", "scale", "shape"].map(|key| gpd[key].to_string());
        let mut evd = Command::new("Rscript");
        evd.arg("evd.R").args(items(&risk["gpd"]).iter().flat_map(parameters));
        let output = evd.current_dir(scratch.path("")).output().expect("Rscript is not on PATH");
        let printed = String::from_utf8_lossy(&output.stdout);
        assert_eq!(printed.lines().count(), 3, "{output:?}");
        for line in printed.lines() {
            let both: Vec<f64> = line.split_whitespace().map(|x| x.parse().unwrap()).collect();
            println!("{:e}", both[1] - both[0]);
            assert!((both[0] - both[1]).abs() <= 1e-3, "{fraction}: {line}");
        }
    }
}
