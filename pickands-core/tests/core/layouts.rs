use pickands_core::nalgebra::DMatrix;
use pickands_core::{Error, Margins, PilotEstimator, Sample, StandardPilot, Ties};

use crate::support::MaxLinear;

const RANKS: Margins = Margins::Ranks;
const AVERAGE: Ties = Ties::Average;

#[test]
fn every_layout_gives_the_same_sample() {
    let rows = MaxLinear::random(3, 1).draw(20, 1);
    let matrix = DMatrix::from_fn(25, 4, |row, column| rows[row % 20][column % 3]);
    let block = matrix.view((0, 0), (20, 3));
    let samples = [
        Sample::from_row_major(&rows.concat(), 3, RANKS, AVERAGE),
        Sample::from_column_major(block.into_owned().as_slice(), 3, RANKS, AVERAGE),
        Sample::from_matrix(&block, RANKS, AVERAGE),
        Sample::from_fn(20, 3, |row, column| rows[row][column], RANKS, AVERAGE),
        #[cfg(feature = "ndarray")]
        Sample::from_array(
            ndarray::Array2::from_shape_fn((3, 20), |(column, row)| rows[row][column]).t(),
            RANKS,
            AVERAGE,
        ),
    ];
    let expected = Sample::from_rows(&rows, RANKS, AVERAGE).unwrap();
    for sample in samples {
        assert!(sample.unwrap().observations().eq(expected.observations()));
    }
    let ragged = Sample::from_row_major(&[1.0; 10], 3, RANKS, AVERAGE);
    assert!(matches!(ragged, Err(Error::WrongLength { expected: 12, found: 10, .. })));
    assert!(Sample::<f64>::from_column_major(&[], 0, RANKS, AVERAGE).is_err());
}

#[test]
fn the_row_that_breaks_the_pattern_has_the_largest_influence() {
    let mut rows: Vec<[f64; 2]> = (0..40).map(|row| [f64::from(row * 7 % 40); 2]).collect();
    (rows[3], rows[17]) = ([f64::NAN, 1.0], [50.0, -1.0]);
    let sample = Sample::from_rows(&rows, RANKS, AVERAGE).unwrap();
    let influence =
        StandardPilot::Madogram.estimate(&sample).unwrap().influence(&[0.5, 0.5]).unwrap().unwrap();
    let largest = sample.source_rows().zip(influence).max_by(|a, b| a.1.total_cmp(&b.1));
    assert_eq!(largest.unwrap().0, 17);
}
