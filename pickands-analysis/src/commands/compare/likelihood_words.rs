//! What a ranking by likelihood adds to the words of one by distance.

use pickands::Margins;
use pickands::family::ParameterEstimate;
use pickands::record::FitRecord;
use pickands_tables::Dialect;

use super::ranking::{RankedModel, Ranking};
use crate::answer::{Fact, Section};
use crate::text::{Grid, percent, significant};

/// A family with more parameters than this has them listed only if it is the best.
const LISTED: usize = 4;
const LISTED_OF_BEST: usize = 30;

pub fn facts(record: &FitRecord) -> [Fact; 2] {
    let kind = if record.columns.len() == 2 { "full" } else { "summed over pairs" };
    let is_known = matches!(
        Margins::from_name(&record.margins),
        Some(Margins::Uniform | Margins::Frechet | Margins::Gumbel)
    );
    let scale = if is_known { "with known margins" } else { "on ranks" };
    let censoring = match record.focus.filter(|&focus| focus > 1.0) {
        Some(focus) => {
            format!(", censored below the level passed once in {} rows", significant(focus, 3))
        }
        None => String::new(),
    };
    [
        ("Likelihood", format!("{kind}, {scale}{censoring}")),
        ("Ranking", "by the composite information criterion".into()),
    ]
}

pub fn ranking(ranking: &Ranking) -> Section {
    let header = ["model", "parameters", "theta", "log likelihood", "criterion", "gap", "error"];
    let mut grid = Grid::new(header).words_in([0]);
    for (one, fit) in ranking.models.iter().filter_map(|one| Some((one, one.likelihood.as_ref()?)))
    {
        let gap = one.merit - ranking.models[0].merit;
        let figures = [fit.log_likelihood, fit.criterion, gap, one.gap_error];
        let cells =
            [one.family.to_string(), one.parameter_count.to_string(), format!("{:.2}", one.theta)];
        // Rounding error keeps no sign.
        let figures =
            figures.map(|figure| format!("{:.1}", if figure.abs() < 0.05 { 0.0 } else { figure }));
        grid.push(cells.into_iter().chain(figures));
    }
    let title = "The ranking. The criterion charges the likelihood for its parameters, and is best \
                 when lowest. The gap, with its standard error, is how far each is above the best";
    (title.into(), grid)
}

pub fn estimates(
    ranking: &Ranking,
    names: &[String],
    level: f64,
    dialect: &dyn Dialect,
) -> Section {
    let header = ["model", "parameter", "estimate", "error", "lower", "upper"];
    let mut grid = Grid::new(header).words_in([0, 1]);
    let mut title = format!("The estimates, with standard errors and {} intervals", percent(level));
    let is_listed = |(place, one): &(usize, &RankedModel)| {
        one.parameter_count <= if *place == 0 { LISTED_OF_BEST } else { LISTED }
    };
    let (listed, others): (Vec<_>, Vec<_>) = ranking.models.iter().enumerate().partition(is_listed);
    for fit in listed.iter().filter_map(|(_, one)| one.likelihood.as_ref()) {
        for (place, one) in fit.parameters.iter().enumerate() {
            let family = if place == 0 { fit.family.name() } else { "" };
            grid.push(
                [family.into(), label(one, names), significant(one.estimate, 3)]
                    .into_iter()
                    .chain(uncertainty(one)),
            );
        }
    }
    if !others.is_empty() {
        title += &format!(". For families with many parameters, see {}", dialect.option("json"));
    }
    (title, grid)
}

fn label(one: &ParameterEstimate, names: &[String]) -> String {
    let columns: Vec<&str> = one.columns.iter().map(|&column| names[column].as_str()).collect();
    if columns.is_empty() {
        one.name.into()
    } else {
        format!("{} ({})", one.name, columns.join(", "))
    }
}

fn uncertainty(one: &ParameterEstimate) -> [String; 3] {
    match one.standard_error.zip(one.limits) {
        Some((error, (lower, upper))) => {
            [significant(error, 2), significant(lower, 3), significant(upper, 3)]
        }
        None => [if one.is_at_edge { "at edge" } else { "unknown" }, "-", "-"].map(String::from),
    }
}
