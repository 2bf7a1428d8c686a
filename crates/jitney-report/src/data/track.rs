//! A vehicle's path through the day, in about two bytes a node. `web/src/data/track.js` reads it too.
//!
//! A visit names the road taken to it, counted from one among those that leave the last node. That is nearly
//! always 1 or 2, and so compresses to almost nothing. Zero is a jump, and is followed by the node.

use super::columns::{Columns, damaged};
use super::roads::Roads;
use super::varint;
use crate::Result;

const TICKS_PER_SECOND: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Visit {
    pub(crate) node: u32,
    pub(crate) arrival: f64,
    pub(crate) departure: f64,
}

/// Empty if it was not recorded.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Track {
    /// For each visit, twice the road taken, plus one if the vehicle stays a while.
    turns: Vec<u8>,
    /// For each visit, the time of the drive to it, and then that of the stay if there is one.
    ticks: Vec<u8>,
}

impl Track {
    pub(crate) fn new(roads: &Roads, visits: impl ExactSizeIterator<Item = Visit>) -> Self {
        let mut turns = Vec::with_capacity(visits.len());
        let mut ticks = Vec::with_capacity(visits.len());
        let mut last = None;
        let mut clock = 0;
        let mut advance = |time: f64| {
            let tick =
                if time.is_finite() { ((time * TICKS_PER_SECOND + 0.5) as u64).max(clock) } else { clock };
            tick - std::mem::replace(&mut clock, tick)
        };
        for Visit { node, arrival, departure } in visits {
            let drive = advance(arrival);
            let stay = advance(departure);
            let road = last.and_then(|last| roads.edges_from(last).iter().position(|edge| edge.to == node));
            varint::push(&mut turns, 2 * road.map_or(0, |road| road as u64 + 1) + u64::from(stay > 0));
            if road.is_none() {
                varint::push(&mut turns, node.into());
            }
            varint::push(&mut ticks, drive);
            if stay > 0 {
                varint::push(&mut ticks, stay);
            }
            last = Some(node);
        }
        Self { turns, ticks }
    }

    pub(crate) fn is_recorded(&self) -> bool {
        !self.turns.is_empty()
    }

    /// The visits, or `None` if the track does not fit these roads.
    pub(crate) fn visits(&self, roads: &Roads) -> Option<Vec<Visit>> {
        let mut turns = self.turns.as_slice();
        let mut ticks = self.ticks.as_slice();
        let mut visits = Vec::<Visit>::new();
        let mut clock = 0.0;
        while !turns.is_empty() {
            let turn = varint::take(&mut turns)?;
            let node = match usize::try_from(turn / 2).ok()?.checked_sub(1) {
                Some(road) => roads.edges_from(visits.last()?.node).get(road)?.to,
                None => varint::take(&mut turns).filter(|&node| node < roads.len() as u64)? as u32,
            };
            let mut elapsed = || varint::take(&mut ticks).map(|ticks| ticks as f64 / TICKS_PER_SECOND);
            let arrival = clock + elapsed()?;
            clock = if turn % 2 == 1 { arrival + elapsed()? } else { arrival };
            visits.push(Visit { node, arrival, departure: clock });
        }
        Some(visits)
    }

    pub(super) fn write(tracks: &[Self], columns: &mut Columns) {
        let mut turns = Vec::new();
        let mut ticks = Vec::new();
        for track in tracks {
            varint::push_slice(&mut turns, &track.turns);
            varint::push_slice(&mut ticks, &track.ticks);
        }
        columns.put_bytes("track.turns", turns);
        columns.put_bytes("track.ticks", ticks);
    }

    pub(super) fn read(columns: &Columns, roads: &Roads) -> Result<Vec<Self>> {
        let mut turns = columns.bytes("track.turns")?;
        let mut ticks = columns.bytes("track.ticks")?;
        let mut tracks = Vec::new();
        while !turns.is_empty() {
            let streams = varint::take_slice(&mut turns).zip(varint::take_slice(&mut ticks));
            let track = streams.map(|(turns, ticks)| Self { turns: turns.into(), ticks: ticks.into() });
            let sound = track.filter(|track| track.visits(roads).is_some());
            tracks.push(sound.ok_or_else(|| damaged("the tracks"))?);
        }
        Ok(tracks)
    }
}

#[cfg(test)]
mod tests {
    use jitney::{Duration, NetworkBuilder, TravelTime};

    use super::*;

    #[test]
    fn visits_come_back_to_within_half_a_tick() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut builder = NetworkBuilder::default();
        let nodes: Vec<_> = (0..200).map(|n| builder.add_node(&n.to_string(), None).unwrap()).collect();
        for _ in 0..15_000 {
            let time = TravelTime::constant(Duration::ZERO).unwrap();
            builder.add_edge(nodes[random.usize(..200)], nodes[random.usize(..200)], 1.0, time).unwrap();
        }
        let roads = Roads::new(&builder.build());
        // A third of these steps follow a road, some with a two-byte code, and the others are jumps.
        let mut visits = Vec::new();
        let mut clock = 30_000.0;
        for _ in 0..2000 {
            let arrival = clock + random.f64() * 100.0;
            clock = arrival + if random.bool() { random.f64() * 100.0 } else { 0.0 };
            visits.push(Visit { node: random.u32(..200), arrival, departure: clock });
        }
        let read = Track::new(&roads, visits.iter().copied()).visits(&roads).unwrap();
        assert_eq!(read.len(), visits.len());
        for (read, visit) in read.iter().zip(&visits) {
            assert_eq!(read.node, visit.node);
            assert!(
                (read.arrival - visit.arrival).abs() <= 0.25
                    && (read.departure - visit.departure).abs() <= 0.25
            );
        }
    }
}
