//! `cluster`

use serde_json::json;

use crate::support::{assert_near, commas, csv_columns, examples, items, madogram, number};

#[test]
fn the_simulated_regions_are_found_and_their_cores_fitted() {
    let scratch = examples();
    let columns = csv_columns(&scratch.read("network.csv"));
    let distance = |i: usize, j: usize| madogram(&columns[i], &columns[j], 1);
    let names =
        |numbers: &[usize]| json!(numbers.iter().map(|at| format!("g{at:02}")).collect::<Vec<_>>());
    let found = scratch
        .run("cluster network.csv --clusters 3 --size 4 --at 1,2,3,4 --no-check --json")
        .json();
    assert_eq!(items(&found["clusters"]).len(), 3);
    let mut cost = 0.0;
    for (cluster, first) in items(&found["clusters"]).iter().zip([1, 9, 17]) {
        let mut members: Vec<usize> = (first..first + 8).collect();
        assert_eq!(cluster["members"], names(&members));
        let total = |i: usize| members.iter().map(|&j| distance(i, j)).sum::<f64>();
        let medoid = *members.iter().min_by(|&&i, &&j| total(i).total_cmp(&total(j))).unwrap();
        cost += total(medoid);
        members.sort_by(|&i, &j| distance(medoid, i).total_cmp(&distance(medoid, j)));
        members[..4].sort_unstable();
        assert_eq!(
            (&cluster["medoid"], &cluster["fitted"]),
            (&names(&[medoid])[0], &names(&members[..4]))
        );

        let alone = format!(
            "fit network.csv --columns {} --at 1,2,3,4 --no-check --json",
            commas(&cluster["fitted"])
        );
        let alone = scratch.run(&alone).json();
        assert_eq!(
            (&cluster["fit"], &cluster["extremal_coefficient"]),
            (&alone, &alone["extremal_coefficient"])
        );
    }
    assert_near(&found["mean_distance"], cost / 24.0, 1e-12);
}

#[test]
fn a_lone_column_is_a_cluster_without_a_fit() {
    let scratch = examples();
    let arguments =
        "cluster network.csv --columns g01,g02,g20 --clusters 2 --stations stations.csv";
    let run = scratch.run(&format!("{arguments} --json --plot map.svg"));
    let lone = &run.says("cluster 2: no fit: it has one member").json()["clusters"][1];
    assert!(lone["medoid"] == "g20" && lone["extremal_coefficient"].is_null());
    scratch.run(arguments).shows("g01*, g02* 2 1 0.00 g20");
}

#[test]
fn the_automatic_number_has_the_highest_silhouette() {
    let found = examples().run("cluster network.csv --size 2 --no-check --json").json();
    let silhouette = |tried: &&serde_json::Value| number(&tried["silhouette"]);
    let best = items(&found["tried"]).iter().max_by(|a, b| silhouette(a).total_cmp(&silhouette(b)));
    let chosen =
        json!({"clusters": items(&found["clusters"]).len(), "silhouette": found["silhouette"]});
    assert_eq!((best, items(&found["tried"]).len()), (Some(&chosen), 19));
}
