use alloc::{vec, vec::Vec};

use super::description::ModelSpec;
use super::kind::Kind;
use super::value::{Value, diagonal_of};
use crate::law::marginal_slant;
use crate::{ModelError, Subset};

impl ModelSpec {
    /// The margin of a description that has been built, on valid indices.
    pub(crate) fn margin(&self, kept: &[usize]) -> Result<Self, ModelError> {
        match self.kind {
            Kind::AsymmetricLogistic => return Ok(of_subsets(&self.subsets, kept)),
            Kind::TawnTrivariate => return Ok(of_subsets(&self.tawn_subsets()?, kept)),
            _ => {}
        }
        let select = |list: &[f64]| kept.iter().map(|&i| list[i]).collect::<Vec<_>>();
        let mut margin = Self::of(self.kind, []);
        for (name, value) in &self.values {
            let value = match (value, self.find("corr")) {
                (Value::Number(_), _) => value.clone(),
                (Value::List(slant), Some(Value::Rows(corr))) => {
                    Value::List(marginal_slant(corr, slant, kept)?)
                }
                (Value::List(list), _) => Value::List(select(list)),
                (Value::Rows(rows), _) if diagonal_of(name).is_some() => {
                    Value::Rows(kept.iter().map(|&i| select(&rows[i])).collect())
                }
                (Value::Rows(rows), _) => {
                    Value::Rows(kept.iter().map(|&i| rows[i].clone()).collect())
                }
            };
            margin.values.push((name, value));
        }
        Ok(margin)
    }
}

fn of_subsets(subsets: &[Subset], kept: &[usize]) -> ModelSpec {
    let mut places = vec![None; kept.iter().max().map_or(0, |last| last + 1)];
    kept.iter().enumerate().for_each(|(place, &i)| places[i] = Some(place));
    let restrict = |subset: &Subset| {
        let renumber = |(i, weight): (usize, f64)| Some(((*places.get(i)?)?, weight));
        let (indices, weights): (Vec<_>, _) = subset.members().filter_map(renumber).unzip();
        (!indices.is_empty()).then_some(Subset { indices, alpha: subset.alpha, weights })
    };
    ModelSpec::of_subsets(subsets.iter().filter_map(restrict).collect())
}
