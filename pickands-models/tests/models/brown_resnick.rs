//! The spatial model.

use approx::assert_abs_diff_eq;
use pickands_core::DependenceFunction;
use pickands_models::{Model, ModelSpec, Stations};

use crate::model;
use crate::samplers::check;

#[test]
fn it_is_husler_reiss_with_a_power_variogram() {
    // The sides are 50, 200 and 150 km.
    let spatial = model("brown-resnick:range_km=50,smoothness=0.5,x=0,30,120,y=0,40,160");
    let gamma = format!("husler-reiss:gamma=1,2,{}", 3_f64.sqrt());
    let w = [0.2, 0.5, 0.3];
    assert_abs_diff_eq!(
        spatial.value(&w).unwrap(),
        model(&gamma).value(&w).unwrap(),
        epsilon = 1e-13
    );
    let pair = spatial.margin(&[1, 0]).unwrap();
    assert_abs_diff_eq!(pair.extremal_coefficient(), 1.382924922548, epsilon = 1e-12);
    assert_eq!(pair.spec().to_string(), "brown_resnick:range_km=50,smoothness=0.5,x=30,0,y=40,0");
    let json = serde_json::to_string(&spatial.spec()).unwrap();
    assert_eq!(serde_json::from_str::<ModelSpec>(&json).unwrap().build(None), Ok(spatial));
}

#[test]
fn distances_on_the_earth_are_chords() {
    let stations = Stations::geographic(&[[0.0, 90.0], [30.0, 0.0], [-150.0, 0.0], [210.0, 0.0]]);
    let stations = stations.unwrap();
    assert_abs_diff_eq!(
        stations.distance_km(0, 1).unwrap(),
        6371.0088 * 2_f64.sqrt(),
        epsilon = 1e-9
    );
    assert_abs_diff_eq!(stations.distance_km(1, 2).unwrap(), 2.0 * 6371.0088, epsilon = 1e-9);
    assert_eq!((stations.coinciding(), stations.distance_km(0, 4)), (Some([2, 3]), None));
}

#[test]
fn rough_and_perfectly_smooth_fields_are_drawn_exactly() {
    let place = |i: u8| [f64::from(i % 5) * 0.3, 45.0 + f64::from(i / 5) * 0.2];
    let stations = Stations::geographic(&(0..20).map(place).collect::<Vec<_>>()).unwrap();
    for smoothness in [0.3, 1.0, 2.0] {
        let model = Model::brown_resnick(&stations, 40.0, smoothness).unwrap();
        check(&format!("smoothness {smoothness}"), &model, 10_000);
    }
    check("a line", &model("brown-resnick:range_km=9,smoothness=2,x=0,5,10,20,y=0"), 20_000);
    let crowd: Vec<[f64; 2]> = (0..200).map(|i| [f64::from(i), f64::from(i * i % 17)]).collect();
    assert!(Model::brown_resnick(&Stations::planar(&crowd).unwrap(), 5.0, 2.0).is_ok());
}

#[test]
fn bad_descriptions_are_refused() {
    for (parameters, expected) in [
        ("range_km=5,smoothness=1", "needs the parameter longitude"),
        ("range_km=5,smoothness=1,x=0,1", "needs the parameter y"),
        ("range_km=5,smoothness=1,x=0,1,y=0,latitude=3", "degrees are given too"),
        ("range_km=5,smoothness=2.1,x=0,1,y=0", "smoothness is 2.1, but must be in (0, 2]"),
        ("range_km=0,smoothness=1,x=0,1,y=0", "range_km is 0.0"),
        ("range_km=1e-200,smoothness=2,x=0,1,y=0", "must be from 1e-300 to 1e300"),
        ("range_km=5,smoothness=1,x=0,1,0,y=0", "stations 1 and 3 must be at different places"),
        ("range_km=5,smoothness=1,longitude=0,1,latitude=0,91", "entry 2 of latitude is 91.0"),
        ("range_km=5,smoothness=1,x=0,1,y=0,1,2", "y must be a list of 2"),
        ("range_km=5,smoothness=1,x=0,y=0,dimension=201", "the limit is 200"),
    ] {
        let spec = format!("brown-resnick:{parameters}").parse::<ModelSpec>();
        let message = spec.and_then(|spec| spec.build::<f64>(None)).unwrap_err().to_string();
        assert!(message.contains(expected), "{parameters}: {message}");
    }
}
