use std::fmt;

use super::kinds::{Diagnostic, Resampled, SieveLimit, SkippedCheck};
use crate::Margins;
use crate::limits::SHORT_RECORD;
use crate::problems::months::month_names;

/// The `warnings` that stand beside `diagnostics`.
pub(crate) fn messages<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<String> {
    diagnostics.into_iter().map(ToString::to_string).collect()
}

fn some_of(names: &[String]) -> String {
    const LISTED: usize = 5;
    let listed = names[..names.len().min(LISTED)].join(", ");
    match names.len().saturating_sub(LISTED) {
        0 => listed,
        more => format!("{listed} and {more} more"),
    }
}

fn law(margins: Margins) -> &'static str {
    match margins {
        Margins::Uniform => "the standard uniform law",
        Margins::Frechet => "the unit Frechet law",
        Margins::Gumbel => "the standard Gumbel law",
        Margins::Gpd => "the law fitted above the threshold",
        _ => "the fitted law",
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::ShortRecord { rows } => format!(
                "only {rows} rows were used: the estimate is rough, and intervals may hold the truth \
                 less often than they say"
            ),
            Self::FewRows { rows, dimension } => format!(
                "{rows} rows are fewer than two for each of the {dimension} columns, so the record \
                 says little of how all of them act together; pairs or clusters are surer"
            ),
            Self::ManyDropped { dropped, rows } => format!(
                "{dropped} of {rows} rows were dropped for a missing value; leaving out the columns \
                 with most gaps would keep more"
            ),
            Self::HeavyTies { columns } => format!(
                "many values are tied in {}, which biases the estimate; see whether random ties \
                 change it, or use longer blocks",
                some_of(columns)
            ),
            Self::MarginsMismatch { columns, margins, distance } => format!(
                "the values of {} do not follow {}: the share below some level is off by {:.0} \
                 points in 100, so results that rest on that law may be far out",
                some_of(columns),
                law(*margins),
                100.0 * distance
            ),
            Self::MarginsAtom { column, value, count, rows } => format!(
                "{column} is {} in {count} of {rows} rows, which one continuous law cannot follow, \
                 so results that rest on that law may be far out",
                if *value == 0.0 { "zero".into() } else { value.to_string() }
            ),
            Self::GevByMoments { column } => format!(
                "the GEV likelihood of column {column} has no maximum, so every column's GEV was \
                 fitted by L-moments"
            ),
            Self::NegativeDependence { columns: [first, second], correlation, pairs } => format!(
                "{first} tends to be high when {second} is low (rank correlation {correlation:.2}){}. \
                 The method can go no lower than independence, so it overstates the chance that \
                 both are high, and its intervals need not hold the truth",
                match pairs {
                    1 => String::new(),
                    _ => format!(", and {pairs} pairs in all are like this"),
                }
            ),
            Self::InadequateSieve { limit } => {
                let (what, remedy) = match limit {
                    SieveLimit::Degree(degree) => (format!("degree {degree}"), "a higher degree"),
                    SieveLimit::Smoothing(value) => (format!("smoothing {value}"), "less smoothing"),
                    SieveLimit::Basis => ("this sieve".into(), "a richer one"),
                };
                format!(
                    "{what} cannot express the data: the fit stays further from the pilot than noise \
                     explains, and may understate the dependence. Use the automatic sieve, or {remedy}"
                )
            }
            Self::ReducedAccuracy { solver, residual } => {
                format!("the {solver} solver reached only reduced accuracy (residual {residual:.1e})")
            }
            Self::FailedReplicates { purpose, failed, replicates } => {
                let rests = match purpose {
                    Resampled::Band => "band rests",
                    Resampled::Test => "test of max-stability rests",
                    Resampled::Intervals => "intervals rest",
                    Resampled::OtherTest => "test rests",
                };
                format!("{failed} of {replicates} replicates failed; the {rests} on the others")
            }
            Self::FewReplicates { purpose: Resampled::OtherTest, replicates, needed, .. } => format!(
                "a test on {replicates} replicates cannot reject at the 5% level; that takes at \
                 least {needed}"
            ),
            Self::FewReplicates { replicates, needed, level, .. } => format!(
                "{replicates} replicates cannot give limits at level {level}, so those shown are too \
                 narrow; that takes at least {needed}, and steady limits take ten times as many"
            ),
            Self::NotMaxStable { p_value, focus: Some(focus) } => format!(
                "the data do not behave like maxima of long blocks (test of max-stability, p = \
                 {p_value:.3}), so dependence was measured at the level passed once in {focus:.0} rows. \
                 It may differ at other levels: ask for a risk at the level that matters, or try \
                 longer blocks"
            ),
            Self::SolverLimitsSieve { solver } => format!(
                "the {solver} solver does not take every sieve, so the automatic choice passed over \
                 some, and another solver may give another fit"
            ),
            Self::NotMaxStable { p_value, focus: None } => format!(
                "the data do not behave like maxima of long blocks (test of max-stability, p = \
                 {p_value:.3}): their small and large values depend on each other differently, so \
                 results may be biased by more than the intervals show. Try longer blocks, such as \
                 seasons or years in place of weeks"
            ),
            Self::CheckSkipped { check, reason } => {
                let check = match check {
                    SkippedCheck::Sieve => "check of the sieve",
                    SkippedCheck::MaxStability => "test of max-stability",
                };
                format!("the {check} was skipped: {reason}")
            }
            Self::RoughPairs { count, pairs } => format!(
                "{count} of {pairs} pairs have fewer than {SHORT_RECORD} rows in common, so their \
                 estimates are rough"
            ),
            Self::RoughDistances { count, pairs } => format!(
                "{count} of {pairs} pairs have fewer than {SHORT_RECORD} rows in common, so their \
                 distances are rough"
            ),
            Self::UnmeasuredPairs { count, pairs } => format!(
                "{count} of {pairs} pairs have too few usable rows in common to be measured, and were \
                 taken to be independent"
            ),
            Self::RoughSimulation { draws, count } => format!(
                "few or none of the {draws} simulated blocks had {count} or more columns pass, so \
                 those chances are rough; more draws would sharpen them"
            ),
            Self::RoughIntegration => "in this dimension the model is integrated numerically, so a \
                 joint chance below about a thousandth of the chance of any is rough"
                .into(),
            Self::LostDigits { count, probability, error } => format!(
                "the chance that {count} or more columns pass is given as {probability:.1e}, but the \
                 error of integrating the model may be as large as {error:.1e}; the chances of more \
                 columns may be as rough"
            ),
            Self::BeyondData { period, top, rows_per_year } => format!(
                "the levels asked are passed {}, but this record shows how columns act together only up \
                 to levels passed {}; the chances assume that dependence stays as it is there, and \
                 overstate joint events if it goes on fading",
                how_often(*period, *rows_per_year),
                how_often(*top, *rows_per_year)
            ),
            Self::Extrapolated { period, top, rows_per_year } => format!(
                "a threshold is exceeded {}, but the data show how columns act together only up to \
                 thresholds exceeded {}, so the answer is an extrapolation. Its interval allows for \
                 dependence that stays and for dependence that weakens",
                how_often(*period, *rows_per_year),
                how_often(*top, *rows_per_year)
            ),
            Self::BackTestFails { count, predicted, observed } => format!(
                "the back-test fails: {predicted:.1} rows were predicted {}, and {observed:.0} were \
                 observed. Chance does not explain that, so do not rely on this answer",
                match count {
                    Some(count) => format!("in which at least {count} of the columns exceed"),
                    None => "in the event".into(),
                }
            ),
            Self::FocusBelowLevel { focus, wanted } => format!(
                "this fit measured dependence {}, far below the levels asked, and in real records \
                 that often overstates the chance that all pass many times over; a risk from the table \
                 itself measures it at once in {wanted:.0} rows",
                if *focus > 1.0 {
                    format!("at the level passed once in {focus:.0} rows")
                } else {
                    "near the median".into()
                }
            ),
            Self::LevelPastEnd { column, level, end, is_never: true } => format!(
                "the law fitted to {column} ends at {end:.4}, short of the level {level}. The record \
                 cannot rule that level out, so read the upper limit of the chance, and not its \
                 estimate of 0"
            ),
            Self::LevelPastEnd { column, level, .. } => format!(
                "under its fitted law {column} always passes the level {level}, so that level sets no \
                 condition; check its units"
            ),
            Self::Trend { columns, is_growing } => format!(
                "the extremes of {} have a trend over the years. A trend that columns share makes them \
                 look more dependent than they are, and {}; take the trend out, or use recent years",
                some_of(columns),
                match is_growing {
                    true => "levels from the whole record are passed more often today than it says",
                    false => "levels from the whole record are passed less often today than it says",
                }
            ),
            Self::StepChange { columns, year } => format!(
                "the extremes of {} change their level in one step, about {year} for {}, as after a new \
                 gauge or dam. A step that columns share makes them look more dependent than they are, \
                 and levels mix the two periods; use the years after it, or correct those before",
                some_of(columns),
                some_of(&columns[..columns.len().min(1)])
            ),
            Self::SerialDependence { columns, correlation, window } => format!(
                "rows of {} depend on the rows before them (rank correlation up to {correlation:.2}). \
                 Intervals allow for that, but one event can fill several {}",
                some_of(columns),
                match window {
                    1 => "rows, so events are rarer than the return periods of rows say, and peaks a \
                          row or two apart count as separate",
                    _ => "windows, so events are rarer than the return periods of windows say",
                }
            ),
            Self::UncertainRate { used, other } if used < other => format!(
                "the rows were read as a list of events, with {used:.1} in a year. If the times that \
                 have no row are gaps in the series, and not times without an event, a year has {other:.1}"
            ),
            Self::UncertainRate { used, other } => format!(
                "the times that have no row were read as gaps in a series of {used:.1} rows a year. If \
                 the rows are a list of all the events that there were, a year has {other:.2}"
            ),
            Self::RateChanges { used, least, most } => format!(
                "the time step changes, from {least:.0} rows a year in one part of the series to \
                 {most:.0} in another. Years are counted at the mean, {used:.0}, and the finer part has \
                 more weight than its years; for a design, bring the series to one step"
            ),
            Self::UnevenMonths { months } => format!(
                "the series covers {} far less than the other months, so the answer mostly describes \
                 those others. If extremes have a season, it can be far out for a whole year",
                month_names(months)
            ),
            Self::OutsideWindows { outside, rows, window } => format!(
                "{outside} of {rows} rows lie in no window, since holes in the dates leave fewer than \
                 {window} rows together there"
            ),
            Self::LittleOverlap { columns: [first, second], shared, rows } => format!(
                "{first} and {second} both have a value in only {shared} of {rows} rows. Their \
                 dependence is learnt from those alone, and imputing the others adds little to it"
            ),
            Self::RepeatedLabels { columns, count, year } => format!(
                "{count} of the rows of {} repeat the year or date of another, first in {year}. That \
                 is right for a list of separate events. Otherwise, rows that stand twice make intervals too narrow, and several stations in one column make \
                 any pair look more dependent; remove the copies, or give each station its own column",
                some_of(columns)
            ),
            Self::ParameterAtEdge { family, parameters, is_undetermined: true } => format!(
                "the {family} likelihood has no clear peak, so no standard error is given for {}",
                parameters.join(" or ")
            ),
            Self::ParameterAtEdge { family, parameters, .. } => format!(
                "the {family} fit lies at the edge of the range of {}, where a standard error would \
                 mislead, so none is given",
                parameters.join(" and ")
            ),
            Self::MovedToMixture { largest_change } => format!(
                "chances need a true distribution, so they come from the spectral mixture nearest to \
                 the fit; that moved A by at most {largest_change:.1e}"
            ),
        })
    }
}

fn how_often(rows: f64, rows_per_year: Option<f64>) -> String {
    match rows_per_year.map(|year| rows / year) {
        Some(years) if years >= 9.95 => format!("in one row in {years:.0} years"),
        Some(years) if years >= 0.1 => format!("in one row in {years:.1} years"),
        _ => format!("once in {rows:.0} rows"),
    }
}
