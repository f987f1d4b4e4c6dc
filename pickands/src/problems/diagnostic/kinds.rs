use crate::{Error, Margins};

/// Something that the user should know before trusting a result. Its `Display` is a sentence that
/// names no option of any front end; the wording may change, and the [`code`](Self::code) will not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Diagnostic {
    /// There are fewer than 30 rows.
    #[non_exhaustive]
    ShortRecord {
        /// The rows used.
        rows: usize,
    },
    /// There are fewer than two rows a column.
    #[non_exhaustive]
    FewRows {
        /// The rows used.
        rows: usize,
        /// The columns.
        dimension: usize,
    },
    /// More than a fifth of the rows were dropped for a missing value.
    #[non_exhaustive]
    ManyDropped {
        /// The rows dropped.
        dropped: usize,
        /// All the rows.
        rows: usize,
    },
    /// Ties move the ranks a lot.
    #[non_exhaustive]
    HeavyTies {
        /// Where.
        columns: Vec<String>,
    },
    /// Columns plainly do not have the law that was named or fitted.
    #[non_exhaustive]
    MarginsMismatch {
        /// Which.
        columns: Vec<String>,
        /// The law.
        margins: Margins,
        /// The largest gap between its distribution function and the data's.
        distance: f64,
    },
    /// A continuous law was put through a value that a column repeats often.
    #[non_exhaustive]
    MarginsAtom {
        /// The column.
        column: String,
        /// The value.
        value: f64,
        /// The rows that hold it.
        count: usize,
        /// All the rows.
        rows: usize,
    },
    /// A column's GEV likelihood has no maximum, so all margins were fitted by L-moments.
    #[non_exhaustive]
    GevByMoments {
        /// The column.
        column: String,
    },
    /// Some pairs are negatively dependent, which no Pickands function can express.
    #[non_exhaustive]
    NegativeDependence {
        /// The most negative pair.
        columns: [String; 2],
        /// Its rank correlation.
        correlation: f64,
        /// How many pairs are significantly so.
        pairs: usize,
    },
    /// The sieve cannot express the data.
    #[non_exhaustive]
    InadequateSieve {
        /// What holds it back.
        limit: SieveLimit,
    },
    /// The automatic choice passed over sieves that the solver does not take.
    #[non_exhaustive]
    SolverLimitsSieve {
        /// The solver.
        solver: String,
    },
    /// The solver's residuals are larger than they should be.
    #[non_exhaustive]
    ReducedAccuracy {
        /// The solver.
        solver: String,
        /// The largest residual.
        residual: f64,
    },
    /// Some replicates failed.
    #[non_exhaustive]
    FailedReplicates {
        /// What they were for.
        purpose: Resampled,
        /// How many failed.
        failed: usize,
        /// How many were tried.
        replicates: usize,
    },
    /// There are too few replicates for the level.
    #[non_exhaustive]
    FewReplicates {
        /// What they were for.
        purpose: Resampled,
        /// How many there are.
        replicates: usize,
        /// The fewest that can give the level.
        needed: usize,
        /// The level.
        level: f64,
    },
    /// The data fail the test of max-stability.
    #[non_exhaustive]
    NotMaxStable {
        /// The test's p-value.
        p_value: f64,
        /// The pilot's focus, if it was raised above 1 to allow for that.
        focus: Option<f64>,
    },
    /// A check could not take the sample.
    #[non_exhaustive]
    CheckSkipped {
        /// Which.
        check: SkippedCheck,
        /// Why not.
        reason: Error,
    },
    /// Some pairs have fewer than 30 rows in common, so their thetas are rough.
    #[non_exhaustive]
    RoughPairs {
        /// How many.
        count: usize,
        /// All the pairs.
        pairs: usize,
    },
    /// Likewise for the distances behind clusters.
    #[non_exhaustive]
    RoughDistances {
        /// How many.
        count: usize,
        /// All the pairs.
        pairs: usize,
    },
    /// Some pairs have no distance, and were taken to be independent.
    #[non_exhaustive]
    UnmeasuredPairs {
        /// How many.
        count: usize,
        /// All the pairs.
        pairs: usize,
    },
    /// Few or none of the simulated blocks had some event.
    #[non_exhaustive]
    RoughSimulation {
        /// The blocks simulated.
        draws: usize,
        /// The least number of passing columns whose chance is rough.
        count: usize,
    },
    /// The model is integrated numerically, so small joint chances are rough.
    RoughIntegration,
    /// A joint chance is so small that the error of integrating the model shows in it.
    #[non_exhaustive]
    LostDigits {
        /// The least number of passing columns for which that is so.
        count: usize,
        /// The chance of at least so many.
        probability: f64,
        /// A bound on its error.
        error: f64,
    },
    /// The levels asked lie above the highest that the record can speak for.
    #[non_exhaustive]
    BeyondData {
        /// The shortest return period asked, in rows.
        period: f64,
        /// The [top of the ladder](crate::top_focus).
        top: f64,
        /// The rows in a year, if they are known.
        rows_per_year: Option<f64>,
    },
    /// The same, for a method whose limits allow for dependence that weakens.
    #[non_exhaustive]
    Extrapolated {
        /// The longest return period asked, in rows.
        period: f64,
        /// The [top of the ladder](crate::top_focus).
        top: f64,
        /// The rows in a year, if they are known.
        rows_per_year: Option<f64>,
    },
    /// A predicted count of rows is further from the observed one than chance allows.
    #[non_exhaustive]
    BackTestFails {
        /// The least number of columns that exceed in those rows; `None` for another event.
        count: Option<usize>,
        /// The rows predicted.
        predicted: f64,
        /// Those observed.
        observed: f64,
    },
    /// The fit measured dependence far below the levels asked.
    #[non_exhaustive]
    FocusBelowLevel {
        /// The fit's focus; 1 for a pilot that has none.
        focus: f64,
        /// The focus that the levels and the record call for.
        wanted: f64,
    },
    /// A level lies past an end of the law fitted to its column.
    #[non_exhaustive]
    LevelPastEnd {
        /// The column.
        column: String,
        /// The level.
        level: f64,
        /// The end.
        end: f64,
        /// Whether the law never passes the level, rather than always.
        is_never: bool,
    },
    /// Columns rise or fall over the years.
    #[non_exhaustive]
    Trend {
        /// Which.
        columns: Vec<String>,
        /// Whether the first becomes more extreme.
        is_growing: bool,
    },
    /// Columns change their level at some year.
    #[non_exhaustive]
    StepChange {
        /// Which.
        columns: Vec<String>,
        /// The first year of the first one's new level.
        year: i32,
    },
    /// Rows depend on the rows before them.
    #[non_exhaustive]
    SerialDependence {
        /// Where.
        columns: Vec<String>,
        /// The largest rank correlation of a row with the next.
        correlation: f64,
        /// The rows that a window has joined already; 1 if there is none.
        window: usize,
    },
    /// The dates may be a schedule with rows missing, or a list of events.
    #[non_exhaustive]
    UncertainRate {
        /// The rows in a year that were assumed.
        used: f64,
        /// Those of the other reading.
        other: f64,
    },
    /// The time step changes within the series.
    #[non_exhaustive]
    RateChanges {
        /// The mean of the rows in a year, which was used.
        used: f64,
        /// Those at the longest step.
        least: f64,
        /// Those at the shortest.
        most: f64,
    },
    /// Some months are covered far less than others.
    #[non_exhaustive]
    UnevenMonths {
        /// Those months, from 1.
        months: Vec<u8>,
    },
    /// Many rows lie between holes in the dates that are too close together for a window.
    #[non_exhaustive]
    OutsideWindows {
        /// Those rows.
        outside: usize,
        /// All rows.
        rows: usize,
        /// The rows of a window.
        window: usize,
    },
    /// Two columns share few rows to impute from.
    #[non_exhaustive]
    LittleOverlap {
        /// The pair that shares the fewest.
        columns: [String; 2],
        /// The rows in which both have a value.
        shared: usize,
        /// Those in which any column has one.
        rows: usize,
    },
    /// A year or date stands more than once.
    #[non_exhaustive]
    RepeatedLabels {
        /// All the columns.
        columns: Vec<String>,
        /// The rows that repeat an earlier one.
        count: usize,
        /// The year of the first.
        year: i32,
    },
    /// Some parameters of a likelihood fit have no standard error.
    #[non_exhaustive]
    ParameterAtEdge {
        /// The family's name.
        family: &'static str,
        /// The parameters' names.
        parameters: Vec<&'static str>,
        /// Whether the cause is a likelihood with no clear peak, and not an edge.
        is_undetermined: bool,
    },
    /// Chances come from the spectral mixture nearest to the fit.
    #[non_exhaustive]
    MovedToMixture {
        /// The largest change in A.
        largest_change: f64,
    },
}

/// What keeps a sieve from following the pilot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SieveLimit {
    /// A Bernstein degree.
    Degree(usize),
    /// A spectral smoothing.
    Smoothing(f64),
    /// The basis of a user's sieve.
    Basis,
}

/// What replicates are drawn for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resampled {
    /// A band for A.
    Band,
    /// The test of max-stability.
    Test,
    /// The intervals of joint chances.
    Intervals,
    /// A test of exchangeability, independence or fit.
    OtherTest,
}

/// A check that a fit makes when it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SkippedCheck {
    /// Whether the sieve can express the data.
    Sieve,
    /// The test of max-stability.
    MaxStability,
}

impl Diagnostic {
    /// The stable name of its kind, such as `heavy-ties`.
    pub fn code(&self) -> &'static str {
        match self {
            Self::ShortRecord { .. } => "short-record",
            Self::FewRows { .. } => "few-rows",
            Self::ManyDropped { .. } | Self::OutsideWindows { .. } => "many-dropped",
            Self::UncertainRate { .. } | Self::RateChanges { .. } => "uncertain-rate",
            Self::UnevenMonths { .. } => "uneven-months",
            Self::LittleOverlap { .. } => "little-overlap",
            Self::HeavyTies { .. } => "heavy-ties",
            Self::MarginsMismatch { .. } | Self::MarginsAtom { .. } => "margins-mismatch",
            Self::GevByMoments { .. } => "gev-by-moments",
            Self::NegativeDependence { .. } => "negative-dependence",
            Self::InadequateSieve { .. } => "inadequate-sieve",
            Self::SolverLimitsSieve { .. } => "solver-limits-sieve",
            Self::ReducedAccuracy { .. } => "reduced-accuracy",
            Self::FailedReplicates { .. } => "failed-replicates",
            Self::FewReplicates { .. } => "few-replicates",
            Self::NotMaxStable { .. } => "not-max-stable",
            Self::CheckSkipped { .. } => "check-skipped",
            Self::RoughPairs { .. } | Self::RoughDistances { .. } => "rough-pairs",
            Self::UnmeasuredPairs { .. } => "unmeasured-pairs",
            Self::RoughSimulation { .. } => "rough-simulation",
            Self::RoughIntegration => "rough-integration",
            Self::LostDigits { .. } => "lost-digits",
            Self::BeyondData { .. } | Self::Extrapolated { .. } => "beyond-data",
            Self::BackTestFails { .. } => "back-test-fails",
            Self::FocusBelowLevel { .. } => "focus-below-level",
            Self::LevelPastEnd { .. } => "level-past-end",
            Self::Trend { .. } => "trend",
            Self::StepChange { .. } => "step-change",
            Self::SerialDependence { .. } => "serial-dependence",
            Self::RepeatedLabels { .. } => "repeated-labels",
            Self::ParameterAtEdge { .. } => "parameter-at-edge",
            Self::MovedToMixture { .. } => "moved-to-mixture",
        }
    }

    /// The columns that it is about; none if it is about the whole result.
    pub fn columns(&self) -> &[String] {
        match self {
            Self::HeavyTies { columns }
            | Self::MarginsMismatch { columns, .. }
            | Self::Trend { columns, .. }
            | Self::StepChange { columns, .. }
            | Self::SerialDependence { columns, .. }
            | Self::RepeatedLabels { columns, .. } => columns,
            Self::MarginsAtom { column, .. }
            | Self::GevByMoments { column }
            | Self::LevelPastEnd { column, .. } => std::slice::from_ref(column),
            Self::NegativeDependence { columns, .. } | Self::LittleOverlap { columns, .. } => {
                columns
            }
            _ => &[],
        }
    }

    /// Whether it holds of the data under any method, and is not about a Pickands function's fit.
    #[doc(hidden)]
    pub fn is_about_data(&self) -> bool {
        matches!(
            self,
            Self::ShortRecord { .. }
                | Self::FewRows { .. }
                | Self::ManyDropped { .. }
                | Self::HeavyTies { .. }
                | Self::MarginsMismatch { .. }
                | Self::MarginsAtom { .. }
        )
    }

    /// Those that these counts of replicates call for. Limits at `level` leave out `tails` tails,
    /// and each tail needs a replicate of its own.
    pub(crate) fn about_replicates(
        purpose: Resampled,
        (failed, replicates): (usize, usize),
        level: f64,
        tails: u8,
    ) -> impl Iterator<Item = Self> {
        let needed = (f64::from(tails) / (1.0 - level) - 1.0 - 1e-9).ceil() as usize;
        let kept = replicates - failed;
        let failures =
            (failed > 0).then_some(Self::FailedReplicates { purpose, failed, replicates });
        let few = Self::FewReplicates { purpose, replicates: kept, needed, level };
        failures.into_iter().chain((kept < needed).then_some(few))
    }
}
