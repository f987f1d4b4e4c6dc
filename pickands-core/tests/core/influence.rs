use pickands_core::{DependenceFunction, Margins, PilotEstimator, Sample, Ties};

use crate::support::{MaxLinear, PILOTS};

/// The variance over simulated samples is an independent measure of what the formula estimates.
#[test]
fn influence_values_give_each_pilots_variance() {
    let (model, w, rows, replicates) = (MaxLinear::random(3, 3), [0.2, 0.5, 0.3], 400, 600);
    for margins in [Margins::Ranks, Margins::Gumbel, Margins::Gev] {
        let draw = |seed| {
            let gumbel: Vec<Vec<f64>> = model
                .draw(rows, seed)
                .iter()
                .map(|row| row.iter().map(|z| z.ln()).collect())
                .collect();
            Sample::from_rows(&gumbel, margins, Ties::Average).unwrap()
        };
        let samples: Vec<Sample> = (0..replicates).map(draw).collect();
        for pilot in PILOTS {
            let (mut values, mut predicted) = (Vec::new(), 0.0);
            for sample in &samples {
                let estimate = pilot.estimate(sample).unwrap();
                let influence = estimate.influence(&w).unwrap().unwrap();
                assert!(influence.iter().sum::<f64>().abs() < 1e-9);
                predicted +=
                    influence.iter().map(|phi| phi * phi).sum::<f64>() / (rows * rows) as f64;
                values.push(estimate.value(&w).unwrap());
            }
            let mean = values.iter().sum::<f64>() / replicates as f64;
            let ratio = predicted / values.iter().map(|value| (value - mean).powi(2)).sum::<f64>();
            // The ratio's own standard error is 6%.
            assert!((0.8..1.25).contains(&ratio), "{margins:?}, {pilot:?}: {ratio}");
        }
    }
}
