//! Diagnostics as sentences.

use std::fmt;

use pickands::maxima::OwnSchedule;
use pickands::record::DiagnosticRecord;
use pickands_tables::{Dialect, Plain, list};

use super::kinds::{Coverage, Diagnostic, NoFit};
use crate::phrase::say;
use crate::text::percent;

impl Diagnostic {
    /// Its code, message and columns, as JSON has them.
    pub fn record(&self, dialect: &dyn Dialect) -> DiagnosticRecord {
        DiagnosticRecord::new(self.code(), self.message(dialect), self.columns())
    }

    /// What it means and what to try, with options as `dialect` names them.
    pub fn message(&self, dialect: &dyn Dialect) -> String {
        match self {
            Self::Table(note) => note.message(dialect),
            Self::Library(diagnostic) => match remedy(diagnostic) {
                Some(remedy) => format!("{diagnostic}. {}", say(dialect, remedy)),
                None => diagnostic.to_string(),
            },
            Self::Saved(DiagnosticRecord { message, .. }) | Self::SavedWarning { message } => {
                message.clone()
            }
            Self::GevByMoments { column } => format!(
                "the GEV likelihood of column {column} has no maximum, so every column's GEV was \
                 fitted by L-moments, as with {}",
                dialect.setting("margins", "gev-moments")
            ),
            Self::TestCannotFail { needed } => {
                format!("the test cannot fail with {} below {needed}", dialect.option("replicates"))
            }
            Self::NearestMixture { largest, typical } => format!(
                "the Bernstein fit was replaced by the nearest spectral mixture, which moved A by at \
                 most {largest:.1e} (typically {typical:.1e})"
            ),
            Self::ModelSkipped { model, error } => format!("the {model} fit was left out: {error}"),
            Self::NotConverged { family } => {
                format!("the {family} fit was still improving when its search ended")
            }
            Self::PoorFit { family, p_value } => format!(
                "the best family, {family}, fails the test of fit (p = {p_value:.3}), so its \
                 chances may be off by more than its intervals show"
            ),
            Self::FitNotTested { family, error } => {
                format!("the test of the {family} fit was skipped: {error}")
            }
            Self::RoughValues { relative_error } => format!(
                "in this dimension the model is integrated numerically, so theta and the values of \
                 A may be off by up to {} of themselves",
                percent(*relative_error)
            ),
            Self::PairsUnfitted { count, pairs, first: [first, second], reason } => {
                format!(
                    "{count} of {pairs} pairs have no estimate; for {first} and {second}, {reason}"
                )
            }
            Self::InClusters { clusters, diagnostic } => format!(
                "cluster{} {}: {}",
                if clusters.len() > 1 { "s" } else { "" },
                list(clusters),
                diagnostic.message(dialect)
            ),
            Self::NoFit(why) => format!("no fit: {why}"),
            Self::NotMaxStable { focus: Some(focus) } => format!(
                "the data fail the test of max-stability, so dependence was measured at the level \
                 passed once in {focus:.0} rows. It may differ at other levels, or with longer blocks"
            ),
            Self::NotMaxStable { focus: None } => {
                "the data fail the test of max-stability, so results may be biased \
                by more than the intervals show. Try longer blocks, such as seasons or years in \
                place of weeks"
                    .into()
            }
            Self::OffSeason { months } => format!(
                "the series has few or no rows in months {} of any year, so a year's coverage is \
                 judged against the rest",
                some_of(months.iter())
            ),
            Self::OwnSchedules { columns } => format!(
                "coverage is judged by each column's own schedule: {}",
                some_of(columns.iter().map(|(name, own)| format!("{name} ({})", schedule(own))))
            ),
            Self::DatesUnread(error) => {
                format!("the dates were left out: {}", error.message(dialect))
            }
            Self::SplitSeason { better_start } => format!(
                "each year joins the end of one season to the start of the next; {} keeps \
                 seasons whole",
                dialect.setting("year_start", &better_start.to_string())
            ),
            Self::RepeatedTimes { rows } => format!(
                "{rows} of the rows repeat the date and time of another; all count towards the \
                 maxima, so give each station a column of its own"
            ),
            Self::BlocksDropped { dropped, kept, rule } => format!(
                "dropped {} of {} blocks, where {} in every column: {}",
                dropped.len(),
                dropped.len() + kept,
                rule.broken(dialect),
                some_of(
                    dropped
                        .iter()
                        .map(|(label, share)| format!("{label} ({:.0}%)", (100.0 * share).floor()))
                )
            ),
            Self::MaximaMissing { columns, blocks, rule } => format!(
                "maxima are NA where {}: {}",
                rule.broken(dialect),
                some_of(
                    columns
                        .iter()
                        .map(|(name, gaps)| format!("{name} ({gaps} of {blocks} blocks)"))
                )
            ),
            Self::CellsFailed { cells, first } => {
                format!("replicates failed in {cells} of the cells, the first because {first}")
            }
            Self::ResamplesFailed { failed } => {
                format!("{failed} resamples failed within bands, which rest on the others")
            }
        }
    }
}

/// What to try, where that takes an option, which the library's own sentence cannot name.
fn remedy(diagnostic: &pickands::Diagnostic) -> Option<&'static str> {
    use pickands::Diagnostic::*;
    Some(match diagnostic {
        // Ranks refuse a threshold, and would send the user back here.
        MarginsMismatch { margins: pickands::Margins::Gpd, .. } => "Try a smaller `tail_fraction`",
        MarginsMismatch { .. } | MarginsAtom { .. } => {
            "`margins = ranks` assumes no law; a risk then takes its levels from `return_period`"
        }
        FewReplicates { purpose: pickands::diagnostic::Resampled::OtherTest, .. } => {
            "Raise `replicates`"
        }
        FewReplicates { .. } => "Raise `replicates`, or lower `level`",
        FewRows { .. } => "Choose fewer with `columns`, or use `pairs()` or `cluster()`",
        NegativeDependence { .. } => {
            "If a column's low values are its extreme ones, name it in `lower`"
        }
        ManyDropped { .. } => "`gaps = impute` uses the incomplete rows too",
        Trend { .. } => "`detrend` takes a straight line out",
        SerialDependence { window: 1, .. } => {
            "`risk()` counts each event once with `storms = auto`, and `window` joins peaks that are a few rows apart"
        }
        SerialDependence { .. } => "`risk()` counts each event once with `storms = auto`",
        UncertainRate { .. } | RateChanges { .. } => "`rows_per_year` sets the number",
        UnevenMonths { .. } => "Ask of each season apart, with `months`",
        OutsideWindows { .. } => "A shorter `window` keeps more",
        LittleOverlap { .. } => "Compare the answer with that of `gaps = drop`",
        BackTestFails { .. } => "Check the `margins`, and try another `method`",
        FocusBelowLevel { .. } => "Give `risk()` the table, with the default `pilot` and `focus`",
        _ => return None,
    })
}

impl Coverage {
    /// What is so of a block that does not meet it.
    fn broken(self, dialect: &dyn Dialect) -> String {
        if self.least == 0.0 {
            return "there is no value".into();
        }
        let step = self.step_seconds.map(|step| format!(" at one value every {}", duration(step)));
        let least = dialect.setting("min_coverage", &self.least.to_string());
        format!("coverage{} is below {least}", step.unwrap_or_default())
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(&Plain))
    }
}

impl fmt::Display for NoFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OneMember => f.write_str("it has one member"),
            Self::Failed(reason) => reason.fmt(f),
        }
    }
}

/// The first few of `items`, and how many more there are.
fn some_of<T: ToString>(items: impl ExactSizeIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

fn schedule(own: &OwnSchedule) -> String {
    let mut words = match own.step_seconds.map(duration) {
        [only, same] if only == same => format!("every {only}"),
        [shortest, longest] => format!("every {shortest} at times, every {longest} at others"),
    };
    if own.days_a_week < 7 {
        words += &format!(", {} days a week", own.days_a_week);
    }
    if !own.off_season.is_empty() {
        words += &format!(", not in months {}", list(&own.off_season));
    }
    words
}

fn duration(seconds: u64) -> String {
    let units = [(86_400, "day"), (3_600, "hour"), (60, "minute")];
    let (length, unit) = units
        .into_iter()
        .find(|&(length, _)| seconds.is_multiple_of(length))
        .unwrap_or((1, "second"));
    if seconds == length { unit.to_owned() } else { format!("{} {unit}s", seconds / length) }
}
