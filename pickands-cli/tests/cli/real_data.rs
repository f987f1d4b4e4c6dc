//! The French rainfall and Milan air data, in the folder that `PICKANDS_DATA` names.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

use crate::support::{assert_near, commas, items, number, real_data};

/// The seven stations nearest each medoid, and their theta by the paper's method as PIQP solves it.
pub const CORES: [(&str, f64); 7] = [
    ("s01,s21,s38,s42,s43,s68,s70", 3.4379),
    ("s28,s45,s74,s76,s90,s91,s92", 3.2994),
    ("s07,s12,s26,s30,s34,s82,s83", 3.6948),
    ("s24,s32,s40,s46,s47,s80,s81", 3.7312),
    ("s17,s23,s36,s41,s57,s86,s88", 3.7270),
    ("s16,s44,s49,s55,s60,s78,s84", 3.9287),
    ("s25,s39,s52,s67,s69,s87,s89", 3.3997),
];

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_papers_method_runs_on_french_columns() {
    let scratch = real_data();
    for (options, count) in [
        ("s01,s21", 8),
        ("s01,s21,s38", 36),
        ("s01,s21,s38,s42,s43", 330),
        ("s01,s21,s38 --degree 23", 300),
    ] {
        let fit = scratch
            .run(&format!("fit france-rainfall.csv --preset paper --json --columns {options}"))
            .json();
        assert_eq!(
            (items(&fit["sieve"]["coefficients"]).len(), &fit["rows"]["used"]),
            (count, &228.into())
        );
        assert_eq!(fit["solver"]["status"], "optimal");
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_default_fits_each_french_cluster_and_rejects_max_stability() {
    let scratch = real_data();
    for (columns, _) in CORES {
        let run = scratch.run(&format!("fit france-rainfall.csv --columns {columns} --json"));
        let fit = run.says("longer blocks").json();
        assert!(number(&fit["max_stability"]["p_value"]) <= 0.05, "{columns}");
        assert_near(
            &fit["extremal_coefficient"]["estimate"],
            7.0 * number(&fit["points"][0]["pilot"]),
            0.25,
        );
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_default_fits_all_french_stations_at_once() {
    let fit = real_data().run("fit france-rainfall.csv --json").json();
    assert_eq!((items(&fit["columns"]).len(), &fit["solver"]["status"]), (92, &"optimal".into()));
    assert!((7.0..92.0).contains(&number(&fit["extremal_coefficient"]["estimate"])));
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn french_clusters_are_those_of_rs_pam_with_the_papers_theta() {
    let scratch = real_data();
    let arguments =
        "cluster france-rainfall.csv --clusters 7 --size 7 --preset paper --no-check --json";
    let found = scratch.run(arguments).json();
    assert_near(&found["mean_distance"], 0.07643834, 1e-8);
    let by_r = scratch.read("france-clusters.csv");
    let members = |cluster: usize| {
        let rows = by_r.lines().filter(|line| line.contains(&format!(",{cluster},")));
        rows.map(|line| &line[..3]).collect::<Vec<_>>().join(",")
    };
    let clusters = items(&found["clusters"]);
    let ours: BTreeSet<String> =
        clusters.iter().map(|cluster| commas(&cluster["members"])).collect();
    assert_eq!(ours, (1..=7).map(members).collect());
    for (columns, theta) in CORES {
        let cluster = clusters.iter().find(|cluster| commas(&cluster["fitted"]) == columns);
        assert_near(&cluster.expect(columns)["extremal_coefficient"]["estimate"], theta, 1e-3);
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn projection_keeps_every_french_pair_within_its_bounds() {
    let scratch = real_data();
    for options in ["", "--preset paper"] {
        let arguments =
            format!("pairs france-rainfall.csv --stations france-stations.csv --json {options}");
        let found = scratch.run(&arguments).json();
        let pairs = items(&found["pairs"]);
        assert_eq!(pairs.len(), 4186);
        assert!(pairs.iter().all(|pair| (1.0..=2.0).contains(&number(&pair["estimate"]))));
        assert!(pairs.iter().any(|pair| number(&pair["pilot"]) > 2.0));
    }
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn milan_goes_from_days_to_a_risk() {
    let scratch = real_data();
    scratch.run("maxima milan-winter.csv --block month -o monthly.csv").ok();
    let fit =
        scratch.run("fit monthly.csv --pilot madogram --json -o fit.json --report fit.html").json();
    assert_eq!(items(&fit["columns"]).len(), 11);
    let any = 1.0 - 0.98_f64.powf(number(&fit["extremal_coefficient"]["estimate"]));
    for source in ["--fit fit.json", "monthly.csv --pilot madogram --replicates 50"] {
        let risk = scratch.run(&format!("risk {source} --return-period 50 --json")).json();
        assert_near(&risk["any"]["probability"], any, 1e-12);
    }
    let risk = scratch.run("risk monthly.csv --columns NO2,PM10 --threshold 200,180 --json").json();
    assert!(["lower", "probability", "upper"].map(|key| number(&risk["all"][key])).is_sorted());
}

/// Prints the log-likelihood of `fgev`'s fit and of ours, both by evd's density.
const EVD: &str = "library(evd); options(digits = 12)
a <- commandArgs(TRUE); t <- na.omit(read.csv(a[1])[strsplit(a[2], ',')[[1]]])
p <- matrix(as.numeric(a[-(1:2)]), 3)
for (j in seq_along(t)) cat(logLik(fgev(t[[j]], std.err = FALSE, control = list(reltol = 1e-14, maxit = 5000))),
  sum(dgev(t[[j]], p[1, j], p[2, j], p[3, j], log = TRUE)), '\n')";

#[test]
#[ignore = "needs PICKANDS_DATA, and Rscript with the evd package"]
fn gev_margins_reach_the_likelihood_of_evd() {
    let scratch = real_data();
    scratch.write("evd.R", EVD);
    scratch.run("maxima milan-winter.csv --block month -o milan.csv").ok();
    scratch.run("maxima france-rainfall.csv --block 4 -o france.csv").ok();
    let all: Vec<String> = (1..=92).map(|station| format!("s{station:02}")).collect();
    for (file, columns) in [
        ("france-rainfall.csv", CORES[0].0),
        ("france.csv", &all.join(",")),
        ("milan.csv", "NO2,NO,O3,SO2,PM10,MaxTemp,MeanTemp"),
    ] {
        let options = "--margins gev --sieve none --band none --no-check --json";
        let fit = scratch.run(&format!("fit {file} --columns {columns} {options}")).json();
        let parameters =
            |gev: &Value| ["location", "scale", "shape"].map(|key| gev[key].to_string());
        let mut evd = Command::new("Rscript");
        evd.args(["evd.R", file, columns]).args(items(&fit["gev"]).iter().flat_map(parameters));
        let output = evd.current_dir(scratch.path("")).output().expect("Rscript is not on PATH");
        let printed = String::from_utf8_lossy(&output.stdout);
        assert_eq!(printed.lines().count(), columns.split(',').count(), "{output:?}");
        for (line, column) in printed.lines().zip(columns.split(',')) {
            let both: Vec<f64> = line.split_whitespace().map(|x| x.parse().unwrap()).collect();
            assert!((both[0] - both[1]).abs() <= 1e-3, "{file}, {column}: {line}");
        }
    }
}
