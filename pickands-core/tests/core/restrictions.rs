use pickands_core::{BernsteinSieve, Restriction, Sieve};
use proptest::prelude::*;

use crate::support::seeded;

fn sorted_rows(restriction: Restriction) -> (Vec<Vec<i32>>, Vec<f64>) {
    let (matrix, bounds) =
        BernsteinSieve::dominance(3, 3).unwrap().restrictions::<f64>(&[restriction]).unwrap();
    assert!(matrix.iter().flatten().all(|entry| entry.fract() == 0.0));
    let mut rows: Vec<Vec<i32>> =
        matrix.iter().map(|row| row.iter().map(|&entry| entry as i32).collect()).collect();
    rows.sort();
    (rows, bounds)
}

#[test]
fn r1_is_the_papers_for_three_variables_and_degree_three() {
    let mut printed = [
        [0, 1, 0, 0, -1, -1, 0, 1, 0, 0],
        [2, -1, 0, 0, -3, 1, 0, 1, 0, 0],
        [0, -1, 1, 0, 1, -1, 0, 0, 0, 0],
        [2, -3, 1, 0, -1, 1, 0, 0, 0, 0],
        [0, 0, 1, 0, 0, -1, -1, 0, 1, 0],
        [0, 2, -1, 0, 0, -3, 1, 0, 1, 0],
        [0, 0, -1, 1, 0, 1, -1, 0, 0, 0],
        [0, 2, -3, 1, 0, -1, 1, 0, 0, 0],
        [0, 0, 0, 0, 0, 1, 0, -1, -1, 1],
        [0, 0, 0, 0, 2, -1, 0, -3, 1, 1],
        [0, 0, 0, 0, 0, -1, 1, 1, -1, 0],
        [0, 0, 0, 0, 2, -3, 1, -1, 1, 0],
    ];
    printed.sort();
    assert_eq!(
        sorted_rows(Restriction::Convexity),
        (printed.map(Vec::from).to_vec(), vec![0.0; 12])
    );
}

#[test]
fn r2_and_r3_are_the_papers() {
    let unit = |(position, sign): (usize, i32)| {
        (0..10).map(|j| if j == position { sign } else { 0 }).collect::<Vec<_>>()
    };
    let printed = [8, 7, 6, 4, 2, 1].map(|position| unit((position, 1)));
    assert_eq!(sorted_rows(Restriction::LowerBound), (printed.to_vec(), vec![1.0 - 1.0 / 3.0; 6]));
    assert_eq!(
        sorted_rows(Restriction::Vertices).0,
        [(0, -1), (3, -1), (9, -1), (9, 1), (3, 1), (0, 1)].map(unit)
    );
}

#[test]
fn r_is_refused_where_it_is_huge_or_does_not_exist() {
    for sieve in [
        BernsteinSieve::dominance(7, 7),
        BernsteinSieve::dominance(80, 2),
        BernsteinSieve::new(3, 3),
    ] {
        assert!(sieve.unwrap().restrictions::<f64>(&[Restriction::Convexity]).is_err());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_blocks_weakest_row_is_the_weakest_listed(x in prop::collection::vec(0.0..1.0, 35)) {
        let constraints = Sieve::<f64>::constraints(&BernsteinSieve::dominance(5, 3)?)?;
        for block in constraints.blocks() {
            let rows = block.linear_rows()?.unwrap();
            let (slack, dual) = block.weakest(&x);
            prop_assert_eq!(rows.len(), 4 * 8);
            prop_assert!(rows.contains(&block.row(&dual)));
            prop_assert!((rows.iter().map(|row| row.slack(&x)).fold(f64::MAX, f64::min) - slack).abs() < 1e-14);
        }
    }
}
