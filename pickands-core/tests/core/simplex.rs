use approx::assert_abs_diff_eq;
use pickands_core::{DependenceFunction, Error, MultiIndices, Points, SpectralSieve};

use crate::support::MaxLinear;

#[test]
fn multi_indices_ascend_and_know_their_position() {
    for (dimension, sum, count) in [(2, 0, 1), (2, 5, 6), (3, 3, 10), (7, 7, 1716), (40, 2, 820)] {
        let indices = MultiIndices::new(dimension, sum).unwrap();
        let mut all: Vec<Vec<usize>> = Vec::new();
        indices.for_each(|index| all.push(index.to_vec()));
        assert_eq!((all.len(), indices.count()), (count, count));
        assert!(all.windows(2).all(|pair| pair[0] < pair[1]));
        assert!(
            all.iter()
                .enumerate()
                .all(|(position, index)| indices.position(index) == Some(position))
        );
    }
}

#[test]
fn quasi_random_points_have_the_uniform_laws_moments() {
    for dimension in [2, 3, 7, 300] {
        let (points, d) =
            (Points::<f64>::quasi_random(dimension, 4096, 0).unwrap(), dimension as f64);
        assert!(
            points
                .iter()
                .all(|w| (w.iter().sum::<f64>() - 1.0).abs() < 1e-13 && w.iter().all(|&w| w > 0.0))
        );
        for i in [0, dimension - 1] {
            let square = points.iter().map(|w| w[i] * w[i]).sum::<f64>() / 4096.0;
            approx::assert_relative_eq!(square, 2.0 / (d * (d + 1.0)), max_relative = 0.03);
        }
    }
}

#[test]
fn the_spectral_design_visits_faces_of_every_size() {
    let design = SpectralSieve::<f64>::design_for(7).unwrap();
    assert_eq!(design.len(), 1024 + 512 + 21 + 1);
    for size in 2..=7 {
        assert!(
            design.iter().filter(|w| w.iter().filter(|&&w| w > 0.0).count() == size).count() > 50
        );
    }
}

#[test]
fn huge_grids_are_refused_without_overflow() {
    for (dimension, resolution) in
        [(3, 100_000), (92, 95), (2, usize::MAX), (2000, 2), (usize::MAX, 1)]
    {
        assert!(matches!(
            Points::<f64>::lattice(dimension, resolution),
            Err(Error::TooLarge { .. })
        ));
    }
    assert!(matches!(Points::<f64>::quasi_random(3, usize::MAX, 0), Err(Error::TooLarge { .. })));
}

#[test]
fn points_off_the_simplex_are_refused() {
    let model = MaxLinear::random(2, 0);
    for w in [&[0.5, 0.6][..], &[-0.5, 1.5], &[f64::NAN, 1.0], &[1.0], &[0.0, 0.0]] {
        assert!(model.value(w).is_err(), "{w:?}");
    }
}

#[test]
fn the_copula_is_defined_on_the_boundary() {
    let model = MaxLinear::random(2, 0);
    assert_eq!(model.copula(&[0.0, 0.3]), Ok(0.0));
    assert_eq!(model.copula(&[1.0, 1.0]), Ok(1.0));
    assert_abs_diff_eq!(model.copula(&[1.0, 0.3]).unwrap(), 0.3, epsilon = 1e-15);
}
