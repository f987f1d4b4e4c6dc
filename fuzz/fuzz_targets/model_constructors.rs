//! Any parameters are refused, or give a model with values and draws.
#![no_main]

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use pickands::models::{Model, ModelError, Subset};

/// Mostly in the unit interval, where parameters are valid; otherwise any bits.
fn number(input: &mut Unstructured) -> Result<f64> {
    if input.ratio(1, 3)? {
        input.arbitrary()
    } else {
        Ok(f64::from(input.int_in_range(0..=64u8)?) / 64.0)
    }
}

fn list(input: &mut Unstructured, length: usize) -> Result<Vec<f64>> {
    (0..length).map(|_| number(input)).collect()
}

/// Numbers that sum to 1, if they are finite.
fn shares(input: &mut Unstructured, length: usize) -> Result<Vec<f64>> {
    let numbers = list(input, length)?;
    let sum: f64 = numbers.iter().sum();
    Ok(numbers.iter().map(|number| number / sum).collect())
}

fn symmetric(input: &mut Unstructured, size: usize, diagonal: f64) -> Result<Vec<Vec<f64>>> {
    let numbers = list(input, size * size)?;
    let entry =
        |i: usize, j: usize| if i == j { diagonal } else { numbers[i.min(j) * size + i.max(j)] };
    Ok((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect())
}

fn model(input: &mut Unstructured) -> Result<std::result::Result<Model, ModelError>> {
    let d = input.int_in_range(0..=3)?;
    Ok(match input.int_in_range(0..=8)? {
        0 => Model::logistic(d, number(input)?),
        1 => Model::negative_logistic(d, number(input)?),
        2 => Model::dirichlet(&list(input, d)?),
        3 => Model::husler_reiss(&symmetric(input, d, 0.0)?),
        4 => Model::extremal_t(&symmetric(input, d, 1.0)?, number(input)?),
        5 => Model::extremal_skew_t(&symmetric(input, d, 1.0)?, &list(input, d)?, number(input)?),
        6 => Model::tawn_trivariate(number(input)?, number(input)?, number(input)?, number(input)?),
        7 => Model::max_linear(&(0..d).map(|_| shares(input, 3)).collect::<Result<Vec<_>>>()?),
        _ => {
            let weights = list(input, d)?;
            let rest = weights.iter().map(|weight| 1.0 - weight).collect();
            let indices = (0..d).map(|_| input.int_in_range(0..=3)).collect::<Result<Vec<_>>>()?;
            Model::asymmetric_logistic(&[
                Subset { indices: indices.clone(), alpha: number(input)?, weights },
                Subset { indices, alpha: number(input)?, weights: rest },
            ])
        }
    })
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(Ok(model)) = model(&mut Unstructured::new(bytes)) {
        pickands_fuzz::check_model(&model);
        if let Ok(margin) = model.margin(&[1, 0]) {
            pickands_fuzz::check_model(&margin);
        }
    }
});
