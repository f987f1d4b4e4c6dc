//! The fast path for many pairs, against each pair fitted alone.

use std::ops::ControlFlow;
use std::sync::Arc;

use pickands::models::Model;
use pickands::pairs::{Density, Pair, PairsOptions, by_distance, pairs, stream};
use pickands::{Error, Location, Margins, Refusal, SieveChoice, StandardPilot, Ties};

use crate::pairs::simulated_columns;

/// 24 columns, from nearly equal to independent and opposed; some with ties or gaps, one constant.
fn awkward(rows: usize) -> Vec<Vec<f64>> {
    let mut columns = Vec::new();
    for alpha in [0.08, 0.3, 0.6, 0.9] {
        let block = simulated_columns(&Model::logistic(6, alpha).unwrap(), rows + columns.len());
        columns.extend(block.iter().map(|it| it[it.len() - rows..].to_vec()).collect::<Vec<_>>());
    }
    for at in [1, 8, 14] {
        columns[at].iter_mut().for_each(|value| *value = (3.0 * value.ln()).round());
    }
    for (at, step) in [(2, 7), (8, 7), (13, 5), (20, 11)] {
        columns[at].iter_mut().step_by(step).for_each(|value| *value = f64::NAN);
    }
    columns[22] = columns[12].iter().map(|value| -value).collect();
    columns[23].fill(1.0);
    columns[21][2..].fill(f64::NAN);
    columns
}

fn agree_with_each_alone(columns: &[Vec<f64>], options: &PairsOptions) {
    let found = pairs(columns, options, &()).unwrap();
    assert!(found.diagnostics.iter().any(|one| one.code() == "negative-dependence"));
    for pair in found.pairs {
        let alone = pairs(&pair.columns.map(|at| &columns[at]), options, &());
        let (Ok(theta), Ok(alone)) = (&pair.theta, &alone) else {
            assert!(pair.theta.is_err() && alone.is_err(), "{pair:?}");
            continue;
        };
        let other = alone.pairs[0].theta.as_ref().unwrap();
        let [ours, theirs] =
            [theta, other].map(|it| [it.pilot, it.fit.estimate, it.fit.lower, it.fit.upper]);
        let is_close = ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() < 1e-7);
        assert!(is_close && pair.rows == alone.pairs[0].rows, "{pair:?} {other:?} {options:?}");
    }
}

#[test]
fn every_method_gives_what_it_gives_one_pair() {
    let (madogram, focused) =
        (StandardPilot::Madogram, StandardPilot::Focused { focus: Some(4.0) });
    for (pilot, sieve, margins, ties, rows) in [
        (madogram, SieveChoice::Auto, Margins::Ranks, Ties::Average, 90),
        (focused, SieveChoice::Auto, Margins::Ranks, Ties::Max, 150),
        (madogram, SieveChoice::None, Margins::Ecdf, Ties::Max, 50),
        (focused, SieveChoice::None, Margins::Ecdf, Ties::Average, 61),
        (madogram, SieveChoice::Bernstein { degree: None }, Margins::Ecdf, Ties::Average, 70),
        (madogram, SieveChoice::Bernstein { degree: Some(5) }, Margins::Ranks, Ties::Average, 40),
    ] {
        let mut options = PairsOptions::default();
        (options.method.pilot, options.method.sieve) = (Arc::new(pilot), sieve);
        (options.margins, options.ties) = (margins, ties);
        agree_with_each_alone(&awkward(rows), &options);
    }
}

#[test]
fn rows_with_memory_go_by_the_same_runs() {
    let sliding = |column: Vec<f64>| column.windows(3).map(|it| it.iter().sum()).collect();
    let columns: Vec<Vec<f64>> = awkward(200).into_iter().map(sliding).collect();
    for window in [1, 3] {
        let mut options = PairsOptions::default();
        options.method.pilot = Arc::new(StandardPilot::Madogram);
        options.treatment.window = Some(window);
        agree_with_each_alone(&columns, &options);
    }
}

/// Places around the date line and near the pole, with no sieve.
fn network() -> (Vec<Vec<f64>>, PairsOptions) {
    let place = |at: u32| {
        let east = (170.0 + f64::from(at * 37 % 23) + 180.0) % 360.0 - 180.0;
        Location::new(east, 70.0 + f64::from(at * 11 % 41) / 2.0).unwrap()
    };
    let mut options = PairsOptions::default();
    options.locations = Some((0..120).map(place).collect());
    options.method.sieve = SieveChoice::None;
    (simulated_columns(&Model::logistic(120, 0.6).unwrap(), 40), options)
}

#[test]
fn one_site_and_neighbours_are_parts_of_all_pairs() {
    let (columns, mut options) = network();
    let all = pairs(&columns, &options, &()).unwrap().pairs;
    let on_the_edge = all[7].distance_km;
    for (with, within_km) in
        [(Some(17), None), (None, Some(150.0)), (None, on_the_edge), (Some(3), Some(400.0))]
    {
        (options.with, options.within_km) = (with, within_km);
        let is_asked = |pair: &&Pair| {
            with.is_none_or(|site| pair.columns.contains(&site))
                && within_km.is_none_or(|km| pair.distance_km.unwrap() <= km)
        };
        let expected: Vec<_> = all.iter().filter(is_asked).collect();
        let found = pairs(&columns, &options, &()).unwrap().pairs;
        assert!(found.iter().map(|it| it.columns).eq(expected.iter().map(|it| it.columns)));
        let theta = |pair: &Pair| pair.theta.as_ref().unwrap().pilot;
        assert!(found.iter().zip(expected).all(|(a, b)| (theta(a) - theta(b)).abs() < 1e-12));
    }
    options.within_km = Some(1e-3);
    let refusal = pairs(&columns, &options, &());
    assert!(matches!(refusal, Err(Error::Refused(Refusal::NoNeighbours { .. }))));
    options.locations = None;
    assert_eq!(
        pairs(&columns, &options, &()),
        Err(Error::Refused(Refusal::NeighboursWithoutPlaces))
    );
    (options.with, options.within_km) = (Some(120), None);
    assert!(pairs(&columns, &options, &()).is_err());
}

#[test]
fn a_stream_and_its_counts_hold_what_the_list_holds() {
    let (columns, options) = network();
    let (all, mut taken) = (pairs(&columns, &options, &()).unwrap().pairs, Vec::new());
    let take = |part: Vec<Pair>| {
        taken.extend(part);
        ControlFlow::Continue(())
    };
    assert!(stream(&columns, &options, &(), take).unwrap().pairs.is_empty());
    assert_eq!(taken, all);
    assert_eq!(stream(&columns, &options, &(), |_| ControlFlow::Break(())), Err(Error::Cancelled));

    let mut density = Density::new(100, 1000);
    all.iter().for_each(|it| density.add(it.distance_km, it.theta.as_ref().unwrap().fit.estimate));
    let (counted, exact) = (density.by_distance(), by_distance(&all));
    assert_eq!(counted.len(), exact.len());
    for (a, b) in counted.iter().zip(exact) {
        assert_eq!((a.from_km, a.to_km, a.pairs), (b.from_km, b.to_km, b.pairs));
        let gaps = [a.least - b.least, a.median - b.median, a.greatest - b.greatest];
        assert!(gaps.iter().all(|gap| gap.abs() <= 5.01e-4), "{a:?} {b:?}");
    }
}
