//! The search for the smallest fleet, whose runs Python makes.

use std::path::PathBuf;

use jitney_io::internal::{self, OutputFolder};
use pyo3::prelude::*;

use crate::errors::{Failure, Result};

#[pyclass(module = "jitney._native")]
pub(crate) struct Sizing(internal::Sizing);

#[pymethods]
impl Sizing {
    #[new]
    fn new(target: f64, seeds: Vec<u64>, largest: Option<usize>) -> Result<Self> {
        Ok(Self(internal::Sizing::new(target, seeds, largest)?))
    }

    fn wanted(&self) -> Result<Vec<(usize, u64)>> {
        Ok(self.0.wanted()?)
    }

    fn add(&mut self, fleet: usize, seed: u64, summary: &str) -> Result<()> {
        Ok(self.0.add(fleet, seed, summary)?)
    }

    /// The size, and its mean share served.
    fn found(&self) -> Result<(usize, f64)> {
        let fleet = self.0.fleet()?;
        Ok((fleet, self.0.served_share(fleet)))
    }

    /// `flags` are those that would give the same search, as a JSON object.
    fn write(&self, folder: PathBuf, title: &str, flags: &str) -> Result<()> {
        let flags = serde_json::from_str(flags).map_err(Failure::other)?;
        Ok(self.0.write(title, &flags, &mut OutputFolder::replace(folder, &[])?)?)
    }
}
