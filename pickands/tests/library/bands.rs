use std::ops::ControlFlow;

use pickands::study::Measure;
use pickands::{BandKind, BandOptions, DependenceFunction, Error, Points, SieveChoice};

use crate::support::{cells, estimate, logistic_rows, on_threads, ranked};

const KINDS: [BandKind; 4] =
    [BandKind::Simultaneous, BandKind::Pointwise, BandKind::Coefficient, BandKind::Projected];
const DEGREE_6: SieveChoice = SieveChoice::Bernstein { degree: Some(6) };

fn options(kind: BandKind, level: f64) -> BandOptions {
    let mut options = BandOptions::default();
    (options.kind, options.level, options.replicates) = (kind, level, Some(100));
    options
}

/// With 300 samples the standard error is 1.3 points.
#[test]
fn the_default_band_and_interval_hold_their_level() {
    let grid =
        "models = ['logistic:alpha=0.5']; dimensions = [2, 3]; sizes = [100]; replicates = 300";
    for cell in cells(Measure::Coverage, grid) {
        assert!((91.0..=99.0).contains(&cell.value.unwrap()), "{cell:?}");
    }
}

#[test]
fn every_band_is_about_as_wide_as_the_normal_interval_at_the_centre() {
    let (fit, centre) =
        (estimate(&ranked(&logistic_rows(2, 0.6, 400, 1)), DEGREE_6), Points::centre(2).unwrap());
    let theta = fit.extremal_interval(0.95).unwrap();
    for kind in KINDS {
        let [narrow, wide] =
            [0.5, 0.95].map(|level| fit.band(&centre, &options(kind, level), &()).unwrap());
        assert!(wide.lower[0] < narrow.lower[0] && narrow.upper[0] < wide.upper[0], "{kind:?}");
        assert!(
            (wide.lower[0]..wide.upper[0]).contains(&(fit.extremal_coefficient() / 2.0)),
            "{kind:?}"
        );
        let ratio = 2.0 * (wide.upper[0] - wide.lower[0]) / (theta.upper - theta.lower);
        assert!((0.7..2.0).contains(&ratio), "{kind:?}: {ratio}");
    }
}

#[test]
fn a_large_samples_interval_shrinks_as_the_root_of_n() {
    let width = |rows| {
        let theta = estimate(&ranked(&logistic_rows(2, 0.6, rows, 1)), SieveChoice::None)
            .extremal_interval(0.95)
            .unwrap();
        theta.upper - theta.lower
    };
    approx::assert_relative_eq!(width(4000) / width(64_000), 4.0, max_relative = 0.08);
}

#[test]
fn bands_depend_on_neither_threads_nor_other_points() {
    let sample = ranked(&logistic_rows(3, 0.6, 60, 1));
    let points = Points::lattice(3, 12).unwrap();
    let one_point = Points::from_weights(3, points.get(40)).unwrap();
    for kind in KINDS {
        let band = |points: &Points| {
            estimate(&sample, DEGREE_6).band(points, &options(kind, 0.9), &()).unwrap()
        };
        let whole = on_threads(1, || band(&points));
        assert_eq!(whole, on_threads(3, || band(&points)));
        assert_eq!(whole.lower[40], band(&one_point).lower[0]);
    }
}

#[test]
fn a_band_that_makes_no_sense_says_why() {
    let (sample, centre) = (ranked(&logistic_rows(2, 0.6, 50, 1)), Points::centre(2).unwrap());
    let band = |sieve, kind| estimate(&sample, sieve).band(&centre, &options(kind, 0.9), &());
    let spectral = || SieveChoice::Spectral { smoothing: Some(0.1) };
    assert!(band(spectral(), BandKind::Coefficient).unwrap_err().to_string().contains("Bernstein"));
    assert!(
        band(SieveChoice::None, BandKind::Projected)
            .unwrap_err()
            .to_string()
            .contains("needs a sieve")
    );
    assert!(
        band(spectral(), BandKind::Pointwise).is_ok()
            && band(SieveChoice::None, BandKind::Pointwise).is_ok()
    );
}

#[test]
fn failed_replicates_are_counted() {
    // A resample lacks the one odd row, and so has a constant column, with chance (29/30)^30.
    let rows: Vec<Vec<f64>> =
        (0..30).map(|row| vec![f64::from(row), f64::from(row == 29)]).collect();
    let band = estimate(&ranked(&rows), DEGREE_6)
        .band(&Points::centre(2).unwrap(), &options(BandKind::Pointwise, 0.9), &())
        .unwrap();
    assert_eq!(band.replicates, 100);
    assert!((22..=50).contains(&band.failed), "{band:?}");
}

#[test]
fn progress_can_cancel() {
    let stop = |_: &str, done: usize, _: usize| {
        if done < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let fit = estimate(&ranked(&logistic_rows(2, 0.6, 50, 1)), DEGREE_6);
    for kind in KINDS {
        assert_eq!(
            fit.band(&Points::centre(2).unwrap(), &options(kind, 0.9), &stop),
            Err(Error::Cancelled)
        );
    }
}
