//! The fleet's state as a table.

use jitney::VehicleStatus;
use jitney_io::internal::Column;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::records::Records;
use crate::table::{Columns, export};

pub(super) fn columns<'py>(records: &Records<'_, 'py>, fleet: &[VehicleStatus]) -> PyResult<Columns<'py>> {
    let Records { py, names, network, .. } = *records;
    let each = || fleet.iter();
    let numbers = |get: fn(&VehicleStatus) -> f64| Column::Number(each().map(get).collect());
    let counts =
        |get: &dyn Fn(&VehicleStatus) -> u32| Column::Count(each().map(get).map(u64::from).collect());

    let mut columns = vec![
        ("vehicle".into(), Column::Text(each().map(|own| Some(names.vehicle(own.id).into())).collect())),
        ("node".into(), network.names(each().map(|own| own.node))),
    ];
    columns.extend(network.positions(&Vec::from_iter(each().map(|own| own.node))));
    let headings = each().map(|own| own.heading.map(|node| network.name(node).into()));
    let fixed = [
        ("ready", numbers(|own| own.ready.seconds())),
        ("passengers", counts(&|own| own.load.get(0))),
        ("capacity", counts(&|own| own.capacity.get(0))),
        ("stops", counts(&|own| own.stops as u32)),
        ("heading", Column::Text(headings.collect())),
        ("free_node", network.names(each().map(|own| own.free_node))),
        ("free_time", numbers(|own| own.free_time.seconds())),
        ("distance_m", numbers(|own| own.odometer.total_m)),
        ("empty_m", numbers(|own| own.odometer.empty_m)),
        ("repositioning_m", numbers(|own| own.odometer.repositioning_m)),
    ];
    columns.extend(fixed.map(|(name, column)| (name.into(), column)));
    for (kind, name) in names.kinds() {
        columns.push((format!("load_{name}"), counts(&|own| own.load.get(kind))));
        columns.push((format!("capacity_{name}"), counts(&|own| own.capacity.get(kind))));
    }

    let flags = |name: &str, get: fn(&VehicleStatus) -> bool| {
        (name.into(), "bool", PyByteArray::new(py, &Vec::from_iter(each().map(get).map(u8::from))).into_any())
    };
    let mut columns = export(py, columns)?;
    columns.extend([flags("idle", |own| own.idle), flags("leaving", |own| own.leaving)]);
    Ok(columns)
}
