//! From a table to the sample that a method is fitted to.

use std::sync::Arc;

use pickands::series::Series;
use pickands::{
    Dataset, DatasetOptions, Estimator, FitOptions, Margins, Method, SpectralSieve, Ties,
};
use pickands_tables::{Note, Table};

use super::record::RecordOptions;
use super::table::TableOptions;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::error_context::{Step, by_options};

/// What the options of the method come to.
#[derive(Debug, Clone)]
pub struct Estimation {
    pub data: DatasetOptions,
    pub method: Method,
    pub record: RecordOptions,
    pub rows_per_year: Option<f64>,
}

/// A table whose columns are all fitted together.
pub struct Prepared {
    pub table: Arc<Table>,
    pub data: Dataset,
    /// Those of the table and the margins.
    pub diagnostics: Vec<Diagnostic>,
}

impl Estimation {
    /// Reads a table and takes its sample. The method's sizes are checked first, since reading and
    /// ranking a large table take a while.
    pub fn read(&self, input: &TableOptions) -> Result<Prepared> {
        let table = self.read_table(input)?;
        let series = self.record.apply(&table, self.rows_per_year, false)?;
        self.prepare(table, &series)
    }

    pub fn read_table(&self, input: &TableOptions) -> Result<Arc<Table>> {
        let table = input.read_maxima(&|columns| self.check_width(columns))?;
        self.check_width(table.names.len())?;
        Ok(table)
    }

    pub fn prepare(&self, table: Arc<Table>, series: &Series) -> Result<Prepared> {
        let data = Dataset::new(series, &self.data)
            .map_err(|error| self.step(&table).sized_by(&["columns"]).explain(error))?;
        let diagnostics = self.diagnostics(&table, series, data.diagnostics());
        Ok(Prepared { table, data, diagnostics })
    }

    /// The margins of analyses that cut their own samples from a table.
    pub fn margins(&self) -> Margins {
        self.data.margins.unwrap_or_default()
    }

    pub fn ties(&self) -> Ties {
        self.data.ties
    }

    /// A table's record made ready to fit in pairs or clusters, with what there is to say of both.
    pub fn series(&self, table: &Table) -> Result<(Series, Vec<Diagnostic>)> {
        let series = self.record.apply(table, self.rows_per_year, true)?;
        let diagnostics = self.diagnostics(table, &series, &series.diagnostics);
        Ok((series, diagnostics))
    }

    /// Those of the table, and then those that the library `found`.
    fn diagnostics(
        &self,
        table: &Table,
        series: &Series,
        found: &[pickands::Diagnostic],
    ) -> Vec<Diagnostic> {
        let (mut diagnostics, pilot) = (Diagnostic::of_table(&table.notes), &self.method.pilot);
        // Days serve if the pilot can pick out their extremes, and there are years of them to pick from.
        let can_focus = pilot.focus().is_some() || pilot.at_focus(None).is_some();
        let year = series.treatment.rows_per_year.unwrap_or(0.0) * self.record.window as f64;
        if table.is_daily && !(can_focus && table.rows() as f64 >= year) {
            diagnostics.push(Diagnostic::Table(Note::RawSeries));
        }
        diagnostics.extend(Diagnostic::of_library(found));
        diagnostics
    }

    /// A step that fits this method to `table`, once its width has been checked.
    pub fn step<'a>(&self, table: &'a Table) -> Step<'a> {
        let fits_margins = match self.data.margins {
            Some(margins) => matches!(margins, Margins::Gev | Margins::GevMoments),
            None => self.data.in_units,
        };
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
    pub fn without_band(&self, check: bool, seed: u64) -> FitOptions {
        let mut options = FitOptions::default();
        options.method = self.method.clone();
        options.band = None;
        options.check = check;
        options.seed = seed;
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
