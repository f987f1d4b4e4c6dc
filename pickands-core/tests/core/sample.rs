use pickands_core::{Error, Margins, Sample, Ties};

fn first_column(values: &[f64], margins: Margins, ties: Ties) -> Vec<f64> {
    let other: Vec<f64> = (1..=values.len()).map(|row| 0.1 * row as f64).collect();
    Sample::from_columns(&[values, &other], margins, ties)
        .unwrap()
        .columns()
        .next()
        .unwrap()
        .to_vec()
}

fn refusal(rows: &[&[f64]], margins: Margins) -> String {
    Sample::from_rows(rows, margins, Ties::Average).unwrap_err().to_string()
}

#[test]
fn ties_follow_their_rule_and_both_zeros_are_one_value() {
    let values = [0.0, -1.0, -0.0, 7.0];
    assert_eq!(first_column(&values, Margins::Ranks, Ties::Average), [0.2, 0.5, 0.5, 0.8]);
    assert_eq!(first_column(&values, Margins::Ecdf, Ties::Max), [0.25, 0.75, 0.75, 1.0]);
    let orders: Vec<_> =
        (0..20).map(|seed| first_column(&values, Margins::Ranks, Ties::Random { seed })).collect();
    assert!(
        orders.contains(&vec![0.2, 0.4, 0.6, 0.8]) && orders.contains(&vec![0.2, 0.6, 0.4, 0.8])
    );
}

#[test]
fn known_margins_use_their_distribution_function() {
    let uniform = [0.1_f64, 0.5, 0.9];
    let frechet = uniform.map(|u| -1.0 / u.ln());
    for (margins, values) in [
        (Margins::Uniform, uniform),
        (Margins::Frechet, frechet),
        (Margins::Gumbel, frechet.map(f64::ln)),
    ] {
        approx::assert_abs_diff_eq!(
            &first_column(&values, margins, Ties::Average)[..],
            &uniform[..],
            epsilon = 1e-15
        );
    }
}

#[test]
fn a_gap_is_dropped_and_not_ranked() {
    let sample = Sample::from_columns(
        &[[1.0, f64::NAN, 3.0, 2.0], [1.0, 2.0, 3.0, 4.0]],
        Margins::Ranks,
        Ties::Average,
    )
    .unwrap();
    assert_eq!((sample.rows(), sample.dropped()), (3, 1));
    assert_eq!(sample.columns().nth(1).unwrap(), [0.25, 0.75, 0.5]);
}

#[test]
fn bad_data_are_refused_with_their_place() {
    let cases: [(&[&[f64]], Margins, &str); 8] = [
        (&[], Margins::Ranks, "0 complete rows"),
        (&[&[1.0], &[2.0], &[3.0]], Margins::Ranks, "at least 2 variables"),
        (&[&[1.0, 2.0], &[2.0, 1.0]], Margins::Ranks, "2 complete rows"),
        (&[&[1.0, 2.0], &[2.0], &[3.0, 1.0]], Margins::Ranks, "row 2 has 1 values"),
        (&[&[1.0, 2.0], &[2.0, 2.0], &[3.0, 2.0]], Margins::Ranks, "column 2 is constant"),
        (&[&[1.0, 2.0], &[2.0, 1.0], &[f64::INFINITY, 3.0]], Margins::Ranks, "row 3, column 1"),
        (&[&[0.1, 0.2], &[0.2, 1.0], &[0.3, 0.3]], Margins::Uniform, "row 2, column 2"),
        (&[&[0.0, 0.2], &[0.2, 1.0], &[0.3, 0.3]], Margins::Frechet, "row 1, column 1"),
    ];
    for (rows, margins, expected) in cases {
        assert!(refusal(rows, margins).contains(expected), "{}", refusal(rows, margins));
    }
}

#[test]
fn too_many_cells_are_refused_before_they_are_read() {
    let column = vec![0.0; 100_000];
    let result = Sample::from_columns(&vec![&column[..]; 1000], Margins::Ranks, Ties::Average);
    assert!(matches!(result, Err(Error::TooLarge { what: "cells", .. })));
}
