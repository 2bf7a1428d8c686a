//! The results of a day.

use std::path::PathBuf;
use std::sync::Arc;

use jitney_io::internal::{self, OutputFolder};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::background;
use crate::errors::Result;
use crate::network::Network;
use crate::table::{Columns, export};

#[pyclass(frozen, module = "jitney._native")]
pub(crate) struct Results {
    results: Arc<internal::Results>,
    network: Network,
}

impl Results {
    pub(crate) fn new(results: internal::Results, network: &Network) -> Self {
        Self { results: results.into(), network: network.clone() }
    }
}

#[pymethods]
impl Results {
    fn summary(&self) -> String {
        self.results.summary().to_json()
    }

    fn table<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Option<Columns<'py>>> {
        let columns = py.detach(|| {
            let table = match name {
                "requests" => self.results.requests(),
                "stops" => self.results.stops(),
                "vehicle_totals" => self.results.vehicle_totals(),
                "breaks" => self.results.breaks(),
                "service_by_hour" => self.results.service_by_hour(),
                "service_by_zone" => self.results.service_by_zone()?,
                "explanations" => self.results.verdicts(),
                "tracks" => self.results.tracks()?,
                _ => return None,
            };
            Some(table.columns())
        });
        columns.map(|columns| export(py, columns)).transpose()
    }

    fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        self.network.nodes(py)
    }

    fn crs(&self) -> Option<String> {
        self.network.crs()
    }

    fn run_sheets(&self, py: Python<'_>) -> String {
        py.detach(|| self.results.run_sheets())
    }

    fn page(&self, py: Python<'_>) -> Result<String> {
        let results = self.results.clone();
        background::run(py, None, None, move |_| Ok(results.report()?.html()))
    }

    /// `inputs` are absolute, since the working directory may have changed after the run.
    fn write(&self, py: Python<'_>, folder: PathBuf, inputs: Vec<PathBuf>) -> Result<()> {
        Ok(py.detach(|| self.results.write(&mut OutputFolder::replace(folder, &inputs)?))?)
    }
}

/// As `Results.write`, from each file's name and content, in the order in which they are to appear.
#[pyfunction]
pub(crate) fn write_files(
    py: Python<'_>,
    folder: PathBuf,
    inputs: Vec<PathBuf>,
    files: Vec<(String, PyBackedBytes)>,
) -> Result<()> {
    py.detach(|| {
        let mut folder = OutputFolder::replace(folder, &inputs)?;
        files.iter().try_for_each(|(name, content)| folder.write(name, |out| out.write_all(content)))?;
        Ok(folder.commit()?)
    })
}
