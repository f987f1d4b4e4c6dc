use approx::assert_abs_diff_eq;
use pickands_core::Gev;

/// Location, scale, shape and log-likelihood of each column, by `fgev` of the R package evd.
const FGEV: [[f64; 4]; 4] = [
    [40.213247, 7.273578, -0.008118, -284.758919],
    [25.926083, 5.777204, -0.200030, -258.177288],
    [60.892437, 9.461962, 0.014200, -306.766544],
    [11.978150, 3.277198, -0.156791, -214.007054],
];

fn column(index: usize) -> Vec<f64> {
    let lines = include_str!("../data/sample.csv").lines().skip(1);
    lines.map(|line| line.split(',').nth(index).unwrap().parse().unwrap()).collect()
}

#[test]
fn fits_agree_with_evd() {
    for (index, [location, scale, shape, likelihood]) in FGEV.into_iter().enumerate() {
        let gev = Gev::fit(&column(index)).unwrap();
        assert_abs_diff_eq!(gev.log_likelihood(&column(index)), likelihood, epsilon = 1e-3);
        assert_abs_diff_eq!(
            &[gev.location(), gev.scale(), gev.shape()][..],
            &[location, scale, shape][..],
            epsilon = 0.01
        );
    }
}

#[test]
fn fits_recover_any_shape_in_any_units() {
    for (location, scale) in [(0.0, 1.0), (1e9, 1e3), (-3e-7, 1e-9)] {
        for shape in [-0.6, -0.2, 0.0, 0.3, 1.0, 2.0] {
            let truth = Gev::new(location, scale, shape).unwrap();
            let quantiles: Vec<f64> =
                (0..2000).map(|i| truth.level((f64::from(i) + 0.5) / 2000.0)).collect();
            let gev = Gev::fit(&quantiles).unwrap();
            let errors = [
                (gev.location() - location) / scale,
                gev.scale() / scale - 1.0,
                gev.shape() - shape,
            ];
            assert!(errors.iter().all(|error| error.abs() < 0.01), "{truth:?} gave {gev:?}");
        }
    }
}

#[test]
fn values_with_no_maximum_are_refused() {
    for values in [
        &[2.0; 9][..],
        &[1.0, 2.0, 3.0],
        &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
        &[1.0, 2.0, 3.0, 4.0, f64::NAN],
    ] {
        assert!(Gev::fit(values).is_err(), "{values:?}");
    }
}

#[test]
fn the_distribution_function_is_0_and_1_beyond_the_support() {
    assert_eq!(Gev::new(0.0, 1.0, 0.5).unwrap().cdf(-3.0), 0.0);
    assert_eq!(Gev::new(0.0, 1.0, -0.5).unwrap().cdf(3.0), 1.0);
}
