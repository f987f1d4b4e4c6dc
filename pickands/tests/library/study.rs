use pickands::study::{Measure, Study};

use crate::support::cells;

#[test]
fn table_1_is_the_papers_outside_the_hall_tajvidi_rows() {
    let report = Study::paper(Measure::Mise).run(&()).unwrap();
    let cells: Vec<_> = report.cells.iter().filter(|cell| cell.labels.estimator != "HT").collect();
    assert_eq!((report.replicates, cells.len()), (1000, 75));
    for cell in cells {
        assert!((cell.value.unwrap() / cell.paper.unwrap() - 1.0).abs() <= 0.25, "{cell:?}");
    }
}

#[test]
fn tables_2_and_3_carry_every_printed_figure() {
    for (measure, printed) in [(Measure::Improvement, 120), (Measure::Coverage, 40)] {
        let mut study = Study::paper(measure);
        (study.replicates, study.resamples) = (1, Some(2));
        let cells = study.run(&()).unwrap().cells;
        assert_eq!(
            cells.iter().filter(|cell| cell.paper.is_some() && cell.value.is_some()).count(),
            printed
        );
    }
}

/// With known margins and independence, n / A is gamma distributed for Pickands' estimator, and
/// its mean squared error is (n + 2) / ((n - 1)(n - 2)) at every point.
#[test]
fn mise_matches_a_closed_form_within_its_standard_error() {
    let grid = "models = [{ model = 'independence', parameters = {} }]; dimensions = [3]; sizes = [40]; sieves = ['none']
                margins = ['frechet', 'uniform', 'gumbel']; pilots = ['pickands-uncorrected']; replicates = 2000";
    for cell in cells(Measure::Mise, grid) {
        let (exact, error) = (42.0 / (39.0 * 38.0) / 2.0, cell.standard_error.unwrap());
        assert!(
            (cell.value.unwrap() - exact).abs() < 3.0 * error && error < 0.05 * exact,
            "{cell:?}"
        );
    }
}

#[test]
fn a_solver_that_cannot_take_a_sieve_fails_its_own_cell_only() {
    let grid = "models = ['logistic:alpha=0.5']\ndimensions = [3]\nsizes = [30]\nsieves = ['bernstein:3']\nsolvers = ['nnls', 'auto']\nreplicates = 4";
    let cells = Study::from_toml(Measure::Mise, grid).unwrap().run(&()).unwrap().cells;
    assert_eq!((cells[0].failed, cells[0].value, cells[1].failed), (4, None, 0));
    assert!(cells[0].failure.as_ref().unwrap().contains("nnls"));
}

#[test]
fn a_bad_grid_names_its_fault() {
    let base = "models = ['logistic:alpha=0.5']\ndimensions = [2]\nsizes = [30]\n";
    for (text, expected) in [
        (format!("{base}pilot = ['cfg']"), "unknown field `pilot`"),
        (format!("{base}sieves = ['bernstein:x']"), "`sieves` cannot hold `bernstein:x`"),
        (format!("{base}replicates = 1000000"), "too many replicates"),
        (format!("{base}level = 95"), "the level is 95"),
        (base.replace("0.5", "2"), "alpha"),
        (base.replace("dimensions = [2]", ""), "`dimensions`"),
        (base.replace("[30]", "[]"), "no cases"),
        (base.replace("[30]", "[99999999999]"), "too many rows"),
    ] {
        let error =
            Study::from_toml(Measure::Mise, &text).and_then(|study| study.run(&())).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn a_band_holds_the_interior_at_least_as_often_as_the_whole() {
    let grid =
        "models = ['logistic:alpha=0.5']; dimensions = [3]; sizes = [60]; sieves = ['bernstein:4']
                bands = ['projected']; resamples = 40; replicates = 30";
    let cell = &cells(Measure::Coverage, grid)[0];
    let figures = [cell.value, cell.interior_value, cell.interior_points_held].map(Option::unwrap);
    assert!(figures.is_sorted() && figures[2] < 100.0, "{cell:?}");
}
