//! A command's answer, in each form that Python asks for.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use pickands_analysis::commands::fit::FitAnswer;
use pickands_analysis::commands::maxima::MaximaAnswer;
use pickands_analysis::commands::simulate::SimulateAnswer;
use pickands_analysis::commands::table::TableAnswer;
use pickands_analysis::tables::printable;
use pickands_analysis::{self as analysis, Content, Value};
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::errors::exception;
use crate::function::Function;
use crate::given::Given;
use crate::job::{self, Job, Manner};
use crate::keywords::Keywords;
use crate::table::{self, Arrays};

/// The answer of any command.
#[pyclass(frozen, module = "pickands._native")]
pub struct Answer {
    answer: Arc<dyn analysis::Answer>,
    /// For a table, its JSON without the rows.
    #[pyo3(get)]
    outline: Option<String>,
}

impl Answer {
    pub fn new(mut answer: Box<dyn analysis::Answer>) -> Self {
        Self { outline: table::outline(&mut *answer), answer: answer.into() }
    }
}

fn typed<A: analysis::Answer>(answer: &dyn analysis::Answer) -> PyResult<&A> {
    answer.downcast_ref().ok_or_else(|| PyTypeError::new_err("this is another command's answer"))
}

#[pymethods]
impl Answer {
    /// The code, message and columns of each diagnostic.
    fn diagnostics(&self) -> Vec<(String, String, Vec<String>)> {
        let records = self.answer.diagnostics().iter().map(|one| one.record(&Keywords));
        records.map(|record| (record.code, record.message, record.columns)).collect()
    }

    /// One of the forms that [`write_form`] knows.
    fn form<'py>(
        &self,
        py: Python<'py>,
        form: String,
        call: String,
        manner: Manner<'_>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let answer = Arc::clone(&self.answer);
        let bytes = job::run(py, &manner, move |job| {
            let mut out = Memory(Vec::new());
            write_form(&*answer, &form, &call, job, &mut out)?;
            Ok(out.0)
        })?;
        PyBytes::new_with(py, bytes.len(), |room| {
            room.copy_from_slice(&bytes);
            Ok(())
        })
    }

    /// Writes a form to a file that exists, without holding it in memory.
    fn write(
        &self,
        py: Python<'_>,
        form: String,
        call: String,
        path: PathBuf,
        manner: Manner<'_>,
    ) -> PyResult<()> {
        let answer = Arc::clone(&self.answer);
        job::run(py, &manner, move |job| {
            let mut file = File::options().write(true).open(path)?;
            write_form(&*answer, &form, &call, job, &mut file)
        })
    }

    /// The function of a fit, which unlike a saved one may be the pilot alone.
    fn function(&self) -> PyResult<Function> {
        Ok(Function(Arc::new(typed::<FitAnswer>(&*self.answer)?.fit.clone())))
    }

    /// A table that was read, for another command.
    fn table(&self) -> PyResult<Given> {
        Ok(Given(Value::Object(typed::<TableAnswer>(&*self.answer)?.table.clone())))
    }

    /// The same table's values and dates.
    fn arrays(&self, py: Python<'_>) -> PyResult<Arrays> {
        let answer = typed(&*self.answer)?;
        Ok(py.detach(|| table::arrays(answer)))
    }

    /// The name, longitude and latitude of each column of a table or of maxima, if files gave them.
    fn stations(&self) -> Option<Vec<(String, f64, f64)>> {
        let read = self.answer.downcast_ref::<TableAnswer>().map(|answer| &answer.table);
        let table = read.or_else(|| Some(&self.answer.downcast_ref::<MaximaAnswer>()?.table))?;
        let stations = table.stations.as_ref()?.iter();
        Some(stations.map(|at| (at.name.clone(), at.longitude, at.latitude)).collect())
    }

    /// The names of a simulated sample's columns.
    fn sample_columns(&self) -> PyResult<Vec<String>> {
        Ok(typed::<SimulateAnswer>(&*self.answer)?.columns.clone())
    }

    /// Draws that sample, row by row.
    fn sample<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        let answer = Arc::clone(&self.answer);
        let bytes = job::run(py, &Manner::ONE_THREAD, move |job| {
            let sample: &SimulateAnswer = typed(&*answer)?;
            let (rows, mut bytes) = (sample.rows(), Vec::new());
            let count = rows.size_hint().1.unwrap_or(0);
            bytes.try_reserve_exact(count.saturating_mul(8 * sample.columns.len())).map_err(
                |_| PyMemoryError::new_err(format!("`rows`: there is no room for {count} rows")),
            )?;
            for row in rows.take_while(|_| !job.is_cancelled()) {
                row.iter().for_each(|value| bytes.extend_from_slice(&value.to_ne_bytes()));
            }
            Ok(bytes)
        })?;
        PyByteArray::new_with(py, bytes.len(), |room| {
            room.copy_from_slice(&bytes);
            Ok(())
        })
    }
}

/// A form is `Headline`, `Words`, or the name of a [`Content`]. One that the answer lacks is empty.
fn write_form(
    answer: &dyn analysis::Answer,
    form: &str,
    call: &str,
    job: &Job,
    out: &mut dyn Write,
) -> PyResult<()> {
    let out = &mut BufWriter::with_capacity(1 << 16, Heeding { out, job });
    let problem = |format| answer.problem(format).map(Option::unwrap_or_default).map_err(exception);
    match form {
        "Json" => answer.write_json(out, &Keywords),
        "Csv" => answer.write_csv(out),
        "Own" => answer.write_own("output", out),
        "Headline" => write!(out, "{}", printable(&answer.words(&Keywords).headline)),
        "Words" => write!(out, "{}", printable(answer.words(&Keywords).to_string().trim_end())),
        "Figure" => {
            let figure = answer.figure(job).map_err(exception)?;
            figure.map_or(Ok(()), |figure| writeln!(out, "{}", figure.svg))
        }
        "Page" => {
            let figures = match answer.figures(job) {
                Err(analysis::Error::TooWideToDraw { .. }) => Vec::new(),
                figures => figures.map_err(exception)?,
            };
            out.write_all(answer.page(&figures, call, &Keywords).as_bytes())
        }
        "Qps" => out.write_all(problem(Content::Qps)?.as_bytes()),
        "ListedForm" => out.write_all(problem(Content::ListedForm)?.as_bytes()),
        _ => return Err(PyValueError::new_err(format!("there is no form {form:?}"))),
    }?;
    Ok(out.flush()?)
}

/// Fails once its job is cancelled, since writing a large answer takes long.
struct Heeding<'a> {
    out: &'a mut dyn Write,
    job: &'a Job,
}

impl Write for Heeding<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.job.is_cancelled() {
            return Err(io::Error::other("cancelled"));
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Fails where a plain vector would abort for want of memory.
struct Memory(Vec<u8>);

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
