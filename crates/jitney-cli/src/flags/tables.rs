//! How to read tables.

use jitney_io::internal::{DateOrder, DecimalMark, InputOptions, TableOptions, TimeUnitFlag};

const HEADING: &str = "Reading tables";

/// What a file leaves unclear about its columns, text, numbers and dates.
#[derive(Debug, clap::Args)]
pub(crate) struct TableFlags {
    /// Read a field from the column of this name, such as time=Booked or vehicles.capacity=Seats; may be repeated
    #[arg(long, value_name = "FIELD=NAME", value_parser = field_and_name, help_heading = HEADING)]
    column: Vec<(String, String)>,

    /// Whether the day or the month comes first in a date such as 03/04/2025
    #[arg(long, value_name = "dmy|mdy", help_heading = HEADING)]
    date_order: Option<DateOrder>,

    /// The sheet to read in a workbook, such as Monday or vehicles.Night; may be repeated
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Vec<String>,

    #[command(flatten)]
    text: TextFlags,
}

impl TableFlags {
    pub(crate) fn options(&self) -> InputOptions {
        let mut options = InputOptions::default();
        options.table = self.text.options();
        options.table.columns.clone_from(&self.column);
        options.sheets.clone_from(&self.sheet);
        options.date_order = self.date_order;
        options
    }
}

/// Those that apply to a network's tables too.
#[derive(Debug, clap::Args)]
pub(crate) struct TextFlags {
    /// The decimal mark [default: found from the file]
    #[arg(long, value_name = "point|comma", help_heading = HEADING)]
    decimal: Option<DecimalMark>,

    /// The text encoding, such as windows-1252 [default: found from the file]
    #[arg(long, value_name = "LABEL", help_heading = HEADING)]
    encoding: Option<String>,

    /// What times count when they are plain numbers. For one table, write vehicles.hours or traffic.days; may be
    /// repeated
    #[arg(long, value_name = "seconds|minutes|hours|days|hhmm|hhmmss|hh.mm", help_heading = HEADING)]
    time_unit: Vec<TimeUnitFlag>,

    /// Go on past unreadable rows, and report how many there were and why
    #[arg(long, help_heading = HEADING)]
    skip_bad_rows: bool,
}

impl TextFlags {
    pub(crate) fn options(&self) -> TableOptions {
        let mut options = TableOptions::default();
        options.decimal = self.decimal;
        options.encoding.clone_from(&self.encoding);
        options.time_units.clone_from(&self.time_unit);
        options.skip_bad_rows = self.skip_bad_rows;
        options
    }
}

fn field_and_name(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').map(|(field, name)| (field.trim(), name.trim())) {
        Some((field, name)) if !field.is_empty() && !name.is_empty() => Ok((field.into(), name.into())),
        _ => Err("write the field, an equals sign and the column's name, such as time=Booked"),
    }
}
