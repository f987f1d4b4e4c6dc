use approx::assert_abs_diff_eq;
use pickands::cluster::{ClusterOptions, Clustering, cluster};
use pickands::models::Model;
use pickands::{DependenceFunction, Error};

use crate::pairs::simulated_columns;

/// Each column takes 80% of its weight from its group's factor, and the rest from its own.
fn grouped(groups: &[usize], rows: usize) -> Vec<Vec<f64>> {
    let loadings = |(column, &group): (usize, &usize)| {
        let mut row = vec![0.0; 2 * groups.len()];
        (row[group], row[groups.len() + column]) = (0.8, 0.2);
        row
    };
    let loadings: Vec<Vec<f64>> = groups.iter().enumerate().map(loadings).collect();
    simulated_columns(&Model::max_linear(&loadings).unwrap(), rows)
}

fn run(columns: &[Vec<f64>], clusters: Option<usize>, size: usize) -> Result<Clustering, Error> {
    let mut options = ClusterOptions::default();
    (options.clusters, options.size, options.fit.check, options.fit.band) =
        (clusters, size, false, None);
    cluster(columns, &options, &())
}

fn members(found: &Clustering) -> Vec<&[usize]> {
    found.clusters.iter().map(|cluster| &cluster.members[..]).collect()
}

#[test]
fn groups_their_number_and_their_theta_are_recovered() {
    let found = run(&grouped(&[0, 1, 2, 0, 1, 0, 2, 0, 3], 500), None, 3).unwrap();
    assert_eq!(members(&found), [&[0, 3, 5, 7][..], &[1, 4], &[2, 6], &[8]]);
    assert_eq!((found.tried.len(), found.tried[2]), (7, (4, found.silhouette)));
    for cluster in &found.clusters[..3] {
        assert!(cluster.fitted.is_sorted() && cluster.fitted.contains(&cluster.medoid));
        assert_eq!(cluster.fitted.len(), cluster.members.len().min(3));
        let expected = 0.8 + 0.2 * cluster.fitted.len() as f64;
        assert_abs_diff_eq!(
            cluster.fit.as_ref().unwrap().extremal_coefficient(),
            expected,
            epsilon = 0.1
        );
    }
    assert!(found.clusters[3].fit.is_err() && found.silhouettes[8] == 0.0);
}

#[test]
fn the_distance_is_the_f_madogram_of_the_common_rows() {
    // Ranks over 5 differ by 1, 1, 1 and 3, so the F-madogram is 6 / 5 / 4 / 2.
    let columns = [vec![1.0, 2.0, 3.0, 4.0, 9.0], vec![2.0, 3.0, 4.0, 1.0, f64::NAN]];
    let found = run(&columns, Some(1), 7).unwrap();
    assert_abs_diff_eq!(found.mean_distance, 0.15 / 2.0, epsilon = 1e-15);
    assert!(found.silhouette == 0.0 && found.warnings[0].contains("rough"));
}

#[test]
fn columns_that_never_overlap_are_reported() {
    let mut columns = grouped(&[0, 0, 0, 1, 1], 200);
    columns[0][..100].fill(f64::NAN);
    columns[1][100..].fill(f64::NAN);
    let found = run(&columns, Some(2), 7).unwrap();
    assert_eq!(members(&found), [&[0, 1, 2][..], &[3, 4]]);
    assert!(found.warnings[0].starts_with("1 of 10 pairs"));
    assert!(found.clusters[0].fit.is_err() && found.clusters[1].fit.is_ok());
}

#[test]
fn copies_of_one_column_still_fill_every_cluster() {
    let columns = vec![grouped(&[0, 1], 30).remove(0); 5];
    let found = run(&columns, Some(3), 2).unwrap();
    assert_eq!((found.clusters.len(), found.mean_distance, found.silhouette), (3, 0.0, 0.0));
    assert!(found.clusters.iter().all(|cluster| cluster.fitted.contains(&cluster.medoid)));
}

#[test]
fn bad_counts_and_columns_are_refused() {
    let mut columns = grouped(&[0, 0, 1], 30);
    let refusal = |columns: &[Vec<f64>], clusters, size| {
        run(columns, clusters, size).unwrap_err().to_string()
    };
    assert!(refusal(&columns, Some(0), 7).contains("from 1 to 3"));
    assert!(refusal(&columns, Some(4), 7).contains("from 1 to 3"));
    assert!(refusal(&columns, Some(2), 1).contains("at least 2"));
    assert!(refusal(&columns[..2], None, 7).contains("at least 3"));
    columns[2].fill(4.0);
    assert!(refusal(&columns, Some(2), 7).starts_with("column 3 is constant"));
    columns[1].fill(f64::NAN);
    assert!(refusal(&columns, Some(2), 7).starts_with("column 2 has too few"));
}

#[test]
fn a_sample_of_columns_finds_the_regions_of_a_grid() {
    let region = |cell: usize| [0, 1, 1, 2, 2, 2, 3][cell / 300];
    let (shared, own) = (Model::independence(4).unwrap(), Model::independence(2).unwrap());
    let (shared, own) = (simulated_columns(&shared, 60), simulated_columns(&own, 60 * 2200));
    let cell = |cell: usize| -> Vec<f64> {
        let value = |row: usize| match (row + cell) % 97 {
            0 => f64::NAN,
            _ => shared[region(cell)][row].max(0.3 * own[0][6000 + 60 * cell + row]),
        };
        (0..60).map(value).collect()
    };
    let columns: Vec<Vec<f64>> = (0..2100).map(cell).collect();
    let found = run(&columns, None, 3).unwrap();
    assert_eq!((found.sampled, found.clusters.len()), (Some(2000), 4));
    for (number, cluster) in found.clusters.iter().enumerate() {
        assert!(cluster.members.iter().copied().eq((0..2100).filter(|&it| region(it) == number)));
        assert!(cluster.fitted.contains(&cluster.medoid) && cluster.fit.is_ok());
    }
    let thinned: Vec<_> = columns.into_iter().step_by(14).collect();
    let exact = run(&thinned, None, 3).unwrap();
    assert_eq!(exact.sampled, None);
    assert_abs_diff_eq!(found.silhouette, exact.silhouette, epsilon = 0.02);
}
