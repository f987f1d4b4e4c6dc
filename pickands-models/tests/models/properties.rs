//! What every Pickands function obeys, for each family at random parameters.

use pickands_core::DependenceFunction;
use pickands_models::{Model, ModelError, ModelSpec, Sampler, Stations, Subset};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

struct Draws {
    rng: Xoshiro256PlusPlus,
    /// Positive numbers run from 10^-decades to 10^decades.
    decades: f64,
}

impl Draws {
    fn new(seed: u64, decades: f64) -> Self {
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed), decades }
    }

    fn positive(&mut self) -> f64 {
        10_f64.powf(self.rng.random_range(-self.decades..self.decades))
    }

    fn signed(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.positive().sqrt() * self.rng.random_range(-1.0..1.0)).collect()
    }

    fn point(&mut self, size: usize) -> Vec<f64> {
        let weights: Vec<f64> = (0..size).map(|_| self.positive()).collect();
        weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
    }

    /// A matrix made from the inner products (uu, uv, vv) of random vectors.
    fn matrix(&mut self, d: usize, entry: impl Fn(f64, f64, f64) -> f64) -> Vec<Vec<f64>> {
        let vectors: Vec<Vec<f64>> = (0..d).map(|_| self.signed(d)).collect();
        let dot = |u: &[f64], v: &[f64]| u.iter().zip(v).map(|(a, b)| a * b).sum::<f64>();
        let row =
            |u: &Vec<f64>| vectors.iter().map(|v| entry(dot(u, u), dot(u, v), dot(v, v))).collect();
        vectors.iter().map(row).collect()
    }

    fn model(&mut self, family: &str, d: usize) -> Result<Model, ModelError> {
        let corr = self.matrix(d, |uu, uv, vv| uv / (uu * vv).sqrt());
        let (size, alpha) = (self.positive(), 1.0 / (1.0 + self.positive()));
        let shares: Vec<Vec<f64>> = (0..d).map(|_| self.point(4)).collect();
        match family {
            "logistic" => Model::logistic(d, alpha),
            "asymmetric_logistic" => {
                let subset = |k: usize| Subset {
                    indices: (0..d).rev().collect(),
                    alpha: alpha.powf(k as f64 / 3.0),
                    weights: shares.iter().rev().map(|row| row[k]).collect(),
                };
                Model::asymmetric_logistic(&[0, 1, 2, 3].map(subset))
            }
            "tawn_trivariate" => {
                Model::tawn_trivariate(alpha, shares[0][0], shares[0][1], shares[0][2])
            }
            "negative_logistic" => Model::negative_logistic(d, size),
            "husler_reiss" => Model::husler_reiss(&self.matrix(d, |uu, uv, vv| uu + vv - 2.0 * uv)),
            "extremal_t" => Model::extremal_t(&corr, size),
            "extremal_skew_t" => Model::extremal_skew_t(&corr, &self.signed(d), size),
            "dirichlet" => Model::dirichlet(&(0..d).map(|_| self.positive()).collect::<Vec<_>>()),
            "max_linear" => Model::max_linear(&shares),
            "independence" => Model::independence(d),
            "complete_dependence" => Model::complete_dependence(d),
            "brown_resnick" => {
                let places: Vec<_> = (0..d).map(|_| [self.positive(), self.positive()]).collect();
                Model::brown_resnick(&Stations::planar(&places)?, size, 2.0 * alpha)
            }
            other => panic!("no random model of {other}"),
        }
    }
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn every_family_is_a_pickands_function(seed: u64, dimension in 2_usize..=4) {
        let mut draws = Draws::new(seed, 1.3);
        for family in ModelSpec::families() {
            let model = draws.model(family, dimension).unwrap();
            let (d, at) = (model.dimension(), |w: &[f64]| model.value(w).unwrap());
            let (u, v, t) = (draws.point(d), draws.point(d), draws.point(2));
            let between: Vec<f64> = u.iter().zip(&v).map(|(u, v)| t[0] * u + t[1] * v).collect();
            let (at_u, at_v) = (at(&u), at(&v));
            prop_assert!(u.iter().all(|&weight| weight <= at_u) && at_u <= 1.0);
            prop_assert!(at(&between) <= t[0] * at_u + t[1] * at_v + 1e-10, "{model:?}");
            for vertex in 0..d {
                prop_assert_eq!(at(&(0..d).map(|i| f64::from(i == vertex)).collect::<Vec<_>>()), 1.0);
            }
        }
    }

    #[test]
    fn a_margin_is_the_face_and_the_limit_from_inside(seed: u64, dimension in 3_usize..=4) {
        let mut draws = Draws::new(seed, 1.3);
        for family in ModelSpec::families() {
            let model = draws.model(family, dimension).unwrap();
            let mut kept: Vec<usize> = (0..model.dimension()).collect();
            kept.shuffle(&mut draws.rng);
            kept.truncate(draws.rng.random_range(2..=kept.len()));
            let point = draws.point(kept.len());
            let expected = model.margin(&kept).unwrap().value(&point).unwrap();
            for elsewhere in [0.0, 1e-12] {
                let mut w = vec![elsewhere; model.dimension()];
                kept.iter().zip(&point).for_each(|(&i, &weight)| w[i] = weight);
                let gap = model.value(&w).unwrap() - expected;
                prop_assert!(gap.abs() < 1e-10, "{model:?} at {w:?}: {gap:e}");
            }
        }
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn whatever_is_accepted_gives_values_and_draws(
        seed: u64,
        dimension in 2_usize..=3,
        decades in prop::sample::select(vec![3.0, 6.0, 16.0, 60.0, 300.0]),
    ) {
        let mut draws = Draws::new(seed, decades);
        for family in ModelSpec::families() {
            let Ok(model) = draws.model(family, dimension) else { continue };
            let w = draws.point(model.dimension());
            prop_assert!((0.3..=1.0).contains(&model.value(&w).unwrap()), "{model:?} at {w:?}");
            prop_assert!(model.extremal_coefficient() >= 1.0 - 1e-15);
            let rows = model.sample(&mut draws.rng, 20).unwrap();
            prop_assert!(rows.iter().all(|z| (1e-2..1e12).contains(z)), "{model:?}: {rows:?}");
            let read: ModelSpec = model.spec().to_string().parse().unwrap();
            prop_assert_eq!(read.build(Some(model.dimension())), Ok(model));
        }
    }

    #[test]
    fn any_text_is_refused_or_reads_back(
        text in "(logistic|husler-reiss|extremal_t|dirichlet|max-linear|paper-logistic)\
                 :((alpha|gamma|lambda|corr|nu|coefficients|dimension)=\
                 ((0|1|2|0\\.5|-1|1e400)[,/]){0,4}(1|3|0\\.5|),?){1,2}"
    ) {
        if let Ok(spec) = text.parse::<ModelSpec>() {
            prop_assert_eq!(&spec.to_string().parse::<ModelSpec>().unwrap(), &spec);
            prop_assert!(spec.build::<f32>(None).map_or(true, |model| model.dimension() >= 2));
        }
    }
}
