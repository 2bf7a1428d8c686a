//! The cells that tables of nodes and edges have in common.

use jitney::{Coordinates, Network, NodeId};

use super::draft::{Draft, FARTHEST};
use crate::Result;
use crate::table::{Column, Row};
use crate::time::undated_seconds;

/// The two nodes that a row names.
pub(super) fn ends(
    row: &Row<'_>,
    columns: [Column; 2],
    find: impl Fn(&str) -> Option<NodeId>,
) -> Result<[NodeId; 2]> {
    let [from, to] = columns.map(|column| {
        row.lookup(column, &find)?.ok_or_else(|| {
            row.error(column, "there is no such node").with_remedy("Add it to the nodes, or correct the id")
        })
    });
    Ok([from?, to?])
}

pub(super) fn seconds(row: &Row<'_>, column: Column) -> Result<f64> {
    row.travel_seconds(column)
}

pub(super) fn metres(row: &Row<'_>, column: Column) -> Result<f64> {
    row.number_in(column, 0.0, FARTHEST)
}

/// A node's position, which is unknown if both cells are empty.
pub(super) fn position(row: &Row<'_>, columns: [Column; 2], kind: Coordinates) -> Result<Option<[f64; 2]>> {
    if columns.iter().all(|&column| row.filled(Some(column)).is_none()) {
        return Ok(None);
    }
    let [x, y] = if kind == Coordinates::LonLat { [180.0, 90.0] } else { [FARTHEST; 2] };
    Ok(Some([row.number_in(columns[0], -x, x)?, row.number_in(columns[1], -y, y)?]))
}

/// Adds a node whose id came from `column`.
pub(super) fn add_node(
    draft: &mut Draft,
    (row, column): (&Row<'_>, Column),
    name: &str,
    position: Option<[f64; 2]>,
    stop_only: bool,
) -> Result<NodeId> {
    if draft.builder.node(name).is_some() {
        return Err(row.error(column, "this id is used twice").with_remedy("Give each node its own id"));
    }
    let node = draft.builder.add_node(name, position)?;
    if stop_only {
        draft.builder.set_stop_only(node)?;
    }
    Ok(node)
}

/// The two nodes that a row names, if the network has both.
pub(super) fn known_ends(
    row: &Row<'_>,
    columns: [Column; 2],
    network: &Network,
) -> Result<Option<[NodeId; 2]>> {
    let [from, to] = columns.map(|column| row.lookup(column, |name| network.node(name)));
    Ok(from?.zip(to?).map(Into::into))
}

/// What a travel time or a speed is multiplied by.
pub(super) fn factor(row: &Row<'_>, column: Column) -> Result<f64> {
    below_a_thousand(row, column, 0.001)
}

/// A speed in km/h or mph.
pub(super) fn speed(row: &Row<'_>, column: Column) -> Result<f64> {
    below_a_thousand(row, column, 0.0)
}

/// In a number this small, the mark of `27.125` or `27,125` cannot group thousands.
fn below_a_thousand(row: &Row<'_>, column: Column, least: f64) -> Result<f64> {
    const MOST: f64 = 999.0;
    match row.text(column).replace(',', ".").parse() {
        Ok(number) if (least..=MOST).contains(&number) => Ok(number),
        _ => row.number_in(column, least, MOST),
    }
}

/// An hour of the day, from 0 to 23.
pub(super) fn hour(row: &Row<'_>, column: Column) -> Result<usize> {
    let text = row.text(column);
    let hour = if text.contains(':') || text.ends_with(['m', 'M']) {
        undated_seconds(text).map(|time| time / 3600.0)
    } else {
        row.number(column).ok()
    };
    hour.filter(|hour| (0.0..24.0).contains(hour) && hour.fract() == 0.0)
        .map(|hour| hour as usize)
        .ok_or_else(|| {
            row.error(column, "this is not an hour of the day")
                .with_remedy("Write a whole number from 0 to 23")
        })
}
