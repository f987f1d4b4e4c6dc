//! Joint risks beside what happened in real data.

use std::process::Command;

use serde_json::Value;

use crate::real_data::CORES;
use crate::support::{Scratch, assert_near, commas, items, number, real_data};

/// The first row of the back-test: predicted, then observed.
fn counts(scratch: &Scratch, arguments: &str) -> [Vec<f64>; 2] {
    let risk = scratch.run(&format!("risk {arguments} --json")).json();
    ["predicted", "observed"]
        .map(|key| items(&risk["back_test"][0][key]).iter().map(number).collect())
}

#[track_caller]
fn assert_agree(predicted: &[f64], observed: &[f64]) {
    println!("{predicted:.1?} for {observed:.1?}");
    let is_near = |(p, o): (&f64, &f64)| (p - o).abs() <= 0.1 * o + 2.0 * (1.0 + p.max(*o)).sqrt();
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

/// The figures of the README and of docs/accuracy.md.
#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_dutch_counts_are_those_in_the_manual() {
    let scratch = real_data();
    for (periods, expected, counted) in
        [("30", 208.0, 208.0), ("100", 29.0, 23.0), ("365", 5.5, 6.0), ("365,365,2", 8.5, 9.0)]
    {
        let [predicted, observed] =
            counts(&scratch, &format!("dutch-daily.csv --return-period {periods}"));
        assert!((predicted[2] / expected - 1.0).abs() < 0.03, "{periods}: {predicted:?}");
        assert!((observed[2] - counted).abs() < 0.51, "{periods}: {observed:?}");
    }
    let [lower, higher] = ["500,700", "600,700"].map(|thresholds| {
        let question = format!(
            "risk dutch-daily.csv --columns esbeek,vilsteren --threshold {thresholds} --json"
        );
        number(&scratch.run(&question).json()["all"]["probability"])
    });
    assert!(higher < lower, "{higher} {lower}");
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn every_point_of_a_curve_gives_its_period_back() {
    let scratch = real_data();
    for data in [
        "miami-s22.csv --columns rain_in,sea_ft",
        "dutch-daily.csv --columns esbeek,vilsteren",
        "danube-daily.csv --columns g02,g03",
        "stocks-returns-pct.csv --columns JPM,BAC --lower all",
    ] {
        for period in [20.0, 1000.0, 100_000.0] {
            let ask = |question: String| {
                scratch.run(&format!("risk {data} {question} --replicates 0 --json")).json()
            };
            for point in
                items(&ask(format!("--return-period {period} --curve"))["curve"]).iter().step_by(4)
            {
                let again = ask(format!("--threshold={}", commas(&point["thresholds"])));
                assert!(
                    (number(&again["all"]["return_period"]) / period - 1.0).abs() < 0.05,
                    "{data}: {point}: {}",
                    again["all"]
                );
            }
        }
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn conditional_probabilities_have_useful_limits() {
    let scratch = real_data();
    for (question, other, lower, upper) in [
        ("leeds-winter.csv --return-period 20 --given NO", 1, 0.3..0.45, 0.7..0.85),
        (
            "stocks-returns-pct.csv --lower all --return-period 1y --given JPM",
            4,
            0.1..0.3,
            0.55..0.85,
        ),
    ] {
        let found =
            &scratch.run(&format!("risk {question} --json")).json()["given"]["others"][other];
        assert!(
            lower.contains(&number(&found["lower"])) && upper.contains(&number(&found["upper"])),
            "{found}"
        );
        assert_near(&found["probability"], number(&found["observed"]), 0.08);
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_ten_stocks_loss_is_that_of_the_record() {
    let run = real_data()
        .run("risk stocks-returns-pct.csv --lower all --sum equal --return-period 200 --json");
    let sum = &run.json()["sum"];
    let limits = [number(&sum["threshold_lower"]), -4.56, number(&sum["threshold_upper"])];
    assert!(limits.is_sorted() && limits[0] > -9.0 && limits[2] < -3.0, "{sum}");
    assert_near(&sum["threshold"], -4.56, 0.456);
}

/// The truths are those that a participant's thesis quotes.
#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_fifty_columns_of_the_eva_challenge_are_split_and_within_a_thousand_times() {
    let scratch = real_data();
    for (others, truth) in [("300", 5.4e-25), ("25", 8.4e-23)] {
        let periods = [["300"; 25], [others; 25]].concat().join(",");
        let found =
            scratch.run(&format!("risk eva2023-fifty.csv --return-period {periods} --json")).json();
        assert_eq!(items(&found["groups"]).len(), 5);
        assert!(
            (number(&found["all"]["probability"]) / truth).log10().abs() < 3.0,
            "{}",
            found["all"]
        );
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
