//! A seed gives the same draws in every release. A change here changes users' results.

use approx::assert_relative_eq;
use pickands_core::{Points, SpectralMixture};
use pickands_models::{Sampler, SpectralSampler};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::model;

/// The hundredth row depends on how many numbers every earlier one took.
fn assert_hundredth_row(sampler: &dyn Sampler, expected: [f64; 3]) {
    let draws = sampler.sample(&mut Xoshiro256PlusPlus::seed_from_u64(2017), 100).unwrap();
    assert_relative_eq!(draws[297..], expected[..], max_relative = 1e-11);
}

#[test]
fn each_family_has_a_pinned_stream() {
    for (short_form, expected) in [
        ("logistic:alpha=0.4,dimension=3", [1.86208961268e-1, 2.63282245194e-1, 4.29880288033e-1]),
        (
            "asymmetric-logistic:indices=0,1,alpha=0.4,weights=0.3,1,indices=0,2,alpha=0.7,weights=0.7,1",
            [8.27204425708e-1, 2.51756119557e0, 4.13360304243e-1],
        ),
        (
            "paper-asymmetric-logistic:alpha=0.5",
            [3.13297833057e0, 2.06238831652e0, 1.05681387990e0],
        ),
        (
            "negative-logistic:theta=1.5,dimension=3",
            [6.73807555330e0, 8.57632661639e0, 1.08294917028e1],
        ),
        ("paper-husler-reiss-weak", [2.10945534035e0, 9.61376768196e-1, 8.51479831303e-1]),
        (
            "extremal-t:corr=0.6,nu=2.5,dimension=3",
            [6.85102459541e0, 7.26649718166e0, 2.29897194703e0],
        ),
        ("paper-skew-t-strong", [7.99071945456e-1, 9.96417112273e-1, 9.04380393708e-1]),
        ("paper-skew-t-weak", [3.61721052605e-1, 2.80662245200e-1, 1.38143307624e0]),
        ("dirichlet:alpha=0.5,1,2", [8.80917224032e1, 3.80224711573e0, 2.47302150802e1]),
        (
            "max-linear:coefficients=0.5,0.5/1,0/0.2,0.8",
            [7.91614597896e0, 6.40755040779e0, 1.26658335663e1],
        ),
        ("independence:dimension=3", [7.82285373806e-1, 3.76267157396e1, 6.47589132749e-1]),
        ("complete-dependence:dimension=3", [7.76103351179e-1, 7.76103351179e-1, 7.76103351179e-1]),
    ] {
        assert_hundredth_row(&model(short_form), expected);
    }
}

#[test]
fn plain_and_smoothed_mixtures_have_pinned_streams() {
    for (smoothing, expected) in [
        (0.0, [1.93467302347e0, 1.93467302347e0, 1.93467302347e0]),
        (0.3, [7.29185074293e-1, 1.10391385143e1, 2.10858519333e0]),
    ] {
        let atoms = Points::lattice(3, 3).unwrap();
        let mixture = SpectralMixture::new(atoms, vec![0.3; 10], smoothing).unwrap();
        assert_hundredth_row(&SpectralSampler::new(&mixture), expected);
    }
}
