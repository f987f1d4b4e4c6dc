//! `pairs`

use serde_json::json;

use crate::support::{Scratch, assert_near, csv_columns, examples, items, madogram, number};

#[test]
fn every_pair_has_the_madograms_theta_and_a_fit_near_it() {
    let scratch = examples();
    let columns = &csv_columns(&scratch.read("network.csv"))[1..];
    let found = scratch.run("pairs network.csv --stations stations.csv --json -o pairs.csv").json();
    let expected = (0..24).flat_map(|i| (i + 1..24).map(move |j| (i, j)));
    assert_eq!(items(&found["pairs"]).len(), 276);
    for (pair, (i, j)) in items(&found["pairs"]).iter().zip(expected) {
        assert_eq!(pair["columns"], json!([format!("g{:02}", i + 1), format!("g{:02}", j + 1)]));
        // At equal weights the madogram is half the mean gap between the squared uniforms.
        let s = madogram(&columns[i], &columns[j], 2) + 1.0 / 3.0;
        assert_near(&pair["pilot"], 2.0 * s / (1.0 - s), 1e-12);
        assert_near(&pair["estimate"], number(&pair["pilot"]).min(2.0), 0.15);
        let [lower, estimate, upper] = ["lower", "estimate", "upper"].map(|key| number(&pair[key]));
        assert!([1.0, lower, estimate, upper, 2.0].is_sorted(), "{pair}");
    }
    let classes = items(&found["by_distance"]);
    assert_eq!(classes.iter().map(|class| number(&class["pairs"])).sum::<f64>(), 276.0);
    assert!(number(&classes[0]["median"]) + 0.4 < number(&classes[classes.len() - 1]["median"]));
    let first = &found["pairs"][0];
    let row = format!("g01,g02,80,{},{},", first["pilot"], first["estimate"]);
    assert!(scratch.read("pairs.csv").lines().nth(1).unwrap().starts_with(&row));
}

#[test]
fn gaps_drop_rows_pair_by_pair_and_distances_are_great_circles() {
    let scratch = Scratch::new();
    scratch.write("t.csv", "a,b,c\n4,5,NA\n2,1,NA\n3,3,NA\n9,8,2\n6,NA,7\n5,NA,1\n");
    scratch.write("s.csv", "name,lat,lon\nC,90,0\nB,0,-179\nA,0,179\n");
    let run = scratch.run("pairs t.csv --stations s.csv --json");
    let pairs = &run.says("1 of 3 pairs have no estimate; for b and c").json()["pairs"];
    assert_eq!([0, 1, 2].map(|at| number(&pairs[at]["rows"])), [4.0, 3.0, 1.0]);
    assert!(pairs[2]["estimate"].is_null() && pairs[2]["problem"].is_string());
    assert_near(&pairs[0]["distance_km"], 222.39, 0.01);
    assert_near(&pairs[1]["distance_km"], 10_007.56, 0.01);
    scratch.run("pairs t.csv --stations s.csv --report pairs.html").shows("Over 2 pairs");
}
