//! From a table to the sample that a method is fitted to.

use std::sync::Arc;

use pickands::series::{Series, Treatment};
use pickands::{CoreError, Estimator, FitOptions, Margins, Method, Sample, SpectralSieve, Ties};
use pickands_tables::{Note, Table};

use super::record::RecordOptions;
use super::table::TableOptions;
use crate::blame::{Step, by_options, varies};
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};

/// What the options of the method come to.
#[derive(Debug, Clone)]
pub struct Estimation {
    pub margins: Margins,
    pub ties: Ties,
    pub method: Method,
    pub tail_fraction: Option<f64>,
    pub record: RecordOptions,
    /// The margins in place of those above, if the rows are a day or less apart.
    pub daily_margins: Option<Margins>,
    pub rows_per_year: Option<f64>,
}

/// A table whose columns are all fitted together.
pub struct Prepared {
    pub table: Arc<Table>,
    pub sample: Sample,
    pub treatment: Treatment,
    /// Those of the table and the margins.
    pub diagnostics: Vec<Diagnostic>,
}

impl Estimation {
    /// Reads a table and takes its sample. The method's sizes are checked first, since reading and
    /// ranking a large table take a while.
    pub fn read(&self, input: &TableOptions) -> Result<Prepared> {
        let table = input.read_maxima(&|columns| self.check_width(columns))?;
        self.check_width(table.names.len())?;
        let (series, mut diagnostics) = self.series(&table)?;
        let step = self.step(&table).sized_by(&["columns"]);
        let margins = self.daily_margins.filter(|_| table.is_daily).unwrap_or(self.margins);
        let sample = match series.sample(margins, self.ties) {
            Err(pickands::Error::Core(CoreError::BadColumn { column, .. }))
                if margins == Margins::Gev && varies(&table, column) =>
            {
                diagnostics.push(Diagnostic::GevByMoments { column: table.names[column].clone() });
                series.sample(Margins::GevMoments, self.ties)
            }
            sample => sample,
        };
        let sample = sample.map_err(|error| step.explain(error))?;
        Ok(Prepared { table, sample, treatment: series.treatment, diagnostics })
    }

    /// A table's record made ready to fit, with what there is to say of both.
    pub fn series(&self, table: &Table) -> Result<(Series, Vec<Diagnostic>)> {
        let series = self.record.apply(table, self.rows_per_year)?;
        let mut diagnostics = Diagnostic::of_table(&table.notes);
        // Days serve if the pilot can pick out their extremes, and there are years of them to pick from.
        let can_focus = self
            .method
            .pilot
            .standard()
            .is_some_and(|pilot| pilot.is_automatic() || pilot.focus().is_some());
        let year = series.treatment.rows_per_year.unwrap_or(0.0) * self.record.window as f64;
        if table.is_daily && !(can_focus && table.rows() as f64 >= year) {
            diagnostics.push(Diagnostic::Table(Note::RawSeries));
        }
        diagnostics.extend(Diagnostic::of_library(&series.diagnostics));
        Ok((series, diagnostics))
    }

    /// Tells a fit of the table's columns their names, and what was done to them.
    pub fn describe(&self, options: &mut FitOptions, table: &Table, treatment: &Treatment) {
        options.columns = Some(table.names.clone());
        options.treatment = treatment.clone();
        options.tail_fraction = self.tail_fraction;
    }

    /// A step that fits this method to `table`, once its width has been checked.
    pub fn step<'a>(&self, table: &'a Table) -> Step<'a> {
        let fits_margins = matches!(self.margins, Margins::Gev | Margins::GevMoments);
        let sized_by: &[_] = if self.method.solver.is_some() { &["solver"] } else { &[] };
        Step::on(table).fitting_margins(fits_margins).sized_by(sized_by)
    }

    /// The same with a band, whose replicates times points can be past a limit too.
    pub fn step_with_band<'a>(&self, table: &'a Table, options: &FitOptions) -> Step<'a> {
        let step = self.step(table);
        let is_band_sized = options.replicates.is_some() || options.points.is_some();
        match (options.band.is_some() && is_band_sized, self.method.solver.is_some()) {
            (true, true) => step.sized_by(&["solver", "replicates"]),
            (true, false) => step.sized_by(&["replicates"]),
            (false, _) => step,
        }
    }

    /// For a fit of all the table's columns that only serves another analysis, and needs no band.
    pub fn without_band(
        &self,
        table: &Table,
        treatment: &Treatment,
        check: bool,
        seed: u64,
    ) -> FitOptions {
        let mut options = FitOptions::default();
        options.method = self.method.clone();
        options.band = None;
        options.check = check;
        options.seed = seed;
        self.describe(&mut options, table, treatment);
        options
    }

    /// Refuses a method that cannot fit this many columns. Fewer than two are the table's fault.
    pub fn check_width(&self, columns: usize) -> Result<()> {
        if columns < 2 {
            return Ok(());
        }
        // Bands and checks use the spectral sieve, whichever one the method has.
        SpectralSieve::<f64>::fixed_atoms(columns)
            .map_err(|error| Error::because_of(&["columns"], error))?;
        self.method.check().map_err(|refusal| Error::because_of(&["grid"], refusal))?;
        let Err(error) = Estimator::new(&self.method, columns) else { return Ok(()) };
        let mut on_its_own_grid = self.method.clone();
        on_its_own_grid.grid = None;
        let is_the_grid = Estimator::new(&on_its_own_grid, columns).is_ok();
        Err(by_options(error, if is_the_grid { &["grid"] } else { &["degree"] }))
    }
}
