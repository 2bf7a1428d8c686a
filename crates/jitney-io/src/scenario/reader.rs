//! The state of reading the files of one run.

use std::fmt::Display;

use jitney::Coverage;

use super::loads::LoadKinds;
use super::options::InputOptions;
use super::place::Places;
use super::rota::Rota;
use super::timeline::Timeline;
use super::zone::Zone;
use crate::table::{Field, Hint, Role, Source, Table, Tally, Unused};
use crate::{City, Result};

/// What the files of one run share while they are read.
pub(super) struct Reader<'a> {
    pub(super) options: &'a InputOptions,
    pub(super) places: Places<'a>,
    pub(super) times: Timeline,
    pub(super) kinds: LoadKinds,
    pub(super) rota: Rota,
    pub(super) coverage: Coverage,
    /// Whether requests were read, which settles the kinds of load and the first day.
    pub(super) has_requests: bool,
    pub(super) unused_request_columns: Vec<String>,
    pub(super) zone_list: Vec<Zone>,
    pub(super) tallies: Vec<Tally>,
    pub(super) warnings: Vec<String>,
    pub(super) notes: Vec<String>,
    /// Whether the requests come from MATSim's plans.
    pub(super) has_plans: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(city: &'a City, options: &'a InputOptions) -> Result<Self> {
        options.check()?;
        Ok(Self {
            options,
            places: Places::new(city, options.max_snap),
            times: Timeline::new(city, options)?,
            kinds: LoadKinds::default(),
            rota: Rota::default(),
            coverage: options.coverage.clone(),
            has_requests: false,
            unused_request_columns: Vec::new(),
            zone_list: Vec::new(),
            tallies: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            has_plans: false,
        })
    }

    /// Opens the next table. Call [`Self::settle_times`] after its last row.
    pub(super) fn open(
        &mut self,
        source: &Source,
        role: Role,
        fields: impl IntoIterator<Item = Field>,
    ) -> Result<Table> {
        let options = self.options.table_of(role);
        self.times.start_table(role, &options);
        Table::open(source, &fields.into_iter().collect::<Vec<_>>(), &options)
    }

    /// Checks the times of a table as a whole.
    pub(super) fn settle_times(&mut self) -> Result<()> {
        self.warnings.extend(self.times.settle()?);
        Ok(())
    }

    pub(super) fn warn(&mut self, source: &Source, warning: impl Display) {
        self.warnings.push(format!("{}: {warning}", source.name().display()));
    }

    /// Lists the columns that are ignored, and warns of those that may hold one of these fields.
    pub(super) fn report_unused(&mut self, table: &Table, hints: impl IntoIterator<Item = Hint>) {
        let unused = Unused::of(table);
        self.notes.extend(unused.note());
        self.warnings.extend(unused.warnings(&Vec::from_iter(hints)));
    }

    pub(super) fn finish(&mut self, tally: Tally) {
        self.warnings.extend(tally.warnings());
        self.notes.extend(tally.notes.iter().cloned());
        self.tallies.push(tally);
    }

    pub(super) fn into_warnings(mut self) -> Vec<String> {
        self.warnings.extend(self.times.warning());
        self.warnings
    }
}
