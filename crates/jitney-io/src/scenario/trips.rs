//! Turns the selected requests into trips: times onto the run's axis, and places onto nodes.

use jitney::{Duration, Load, NodeId, Request, RequestId, Time, Trip};

use super::LoadedScenario;
use super::place::Place;
use super::reader::{Reader, count};
use super::requests::Draft;
use super::stamp::Stamp;
use super::timeline::Timeline;
use crate::network::snap::Misses;
use crate::table::Source;
use crate::time::DAY;
use crate::{Error, Point, Result};

/// Why the engine will reject a request, in the order of [`FLAWS`].
#[derive(Clone, Copy)]
enum Flaw {
    UnknownId,
    UnknownZone,
    NullIsland,
    TooFar,
    NoLoad,
}

const FLAWS: [&str; 5] = [
    "off-network, with a node or link that the network lacks",
    "off-network, with a zone that has no centroid",
    "off-network, with an end at (0, 0)",
    "off-network, with an end beyond --max-snap of any node",
    "invalid, with no passengers or a negative, fractional or huge amount",
];

impl Reader<'_> {
    pub(super) fn trips(
        &mut self,
        source: &Source,
        drafts: Vec<Draft>,
        loaded: &mut LoadedScenario,
    ) -> Result<()> {
        self.set_first_day(source, &drafts)?;
        self.warn_of_clocks(source, &drafts);
        let mut misses = Misses::default();
        // For each flaw, how many requests have it before any other, and the first of them.
        let mut flawed = [(0, usize::MAX); FLAWS.len()];
        for (index, draft) in drafts.into_iter().enumerate() {
            let [origin, destination] = draft.ends.each_ref().map(|place| self.locate(place, &mut misses));
            let ends = [origin?, destination?];
            let no_load = (draft.load == Load::default()).then_some(Flaw::NoLoad);
            if let Some(flaw) = ends[0].err().or(ends[1].err()).or(no_load) {
                let (number, first) = flawed[flaw as usize];
                flawed[flaw as usize] = (number + 1, first.min(index));
            }
            let [origin, destination] = ends.map(|end| end.unwrap_or(NodeId::NOWHERE));
            let id = RequestId(index as u64);
            loaded.request_ids.insert(id, draft.id.as_str().into());
            loaded.scenario.trips.push(self.trip(&draft, Request::new(id, origin, destination)));
            for (end, place) in draft.ends.into_iter().enumerate() {
                if let Place::Unknown(id) = place {
                    loaded.unknown_ids.insert((index, end), id);
                }
            }
        }
        if flawed[Flaw::TooFar as usize].0 > 0 && !self.options.allow_off_network {
            let advise = |error| self.remedy_for_misses.into_iter().fold(error, Error::with_remedy);
            misses.diagnose(self.places.snapper()).map(advise).map_or(Ok(()), Err)?;
        }
        for ((number, first), flaw) in flawed.into_iter().zip(FLAWS).filter(|((number, _), _)| *number > 0) {
            let requests = count(number, "request");
            let first = loaded.request_ids.text(RequestId(first as u64));
            self.warn(source, format_args!("{requests} {flaw}; the first is {first:?}"));
        }
        Ok(())
    }

    fn locate(&self, place: &Place, misses: &mut Misses) -> Result<Result<NodeId, Flaw>> {
        Ok(match *place {
            Place::Node(node) => Ok(node),
            Place::Unknown(_) => Err(Flaw::UnknownId),
            Place::UnknownZone => Err(Flaw::UnknownZone),
            Place::Point(point @ (Point::LonLat(pair) | Point::Xy(pair))) => {
                let node = self.places.snapper().snap(point)?;
                misses.record(point, node.is_some());
                node.ok_or(if pair == [0.0; 2] { Flaw::NullIsland } else { Flaw::TooFar })
            }
        })
    }

    fn set_first_day(&mut self, source: &Source, drafts: &[Draft]) -> Result<()> {
        let moments = drafts.iter().map(|draft| self.times.moment(draft.time));
        let days = moments.filter_map(|moment| Some(moment.day? + moment.seconds.div_euclid(DAY) as i32));
        let ranges = days.map(|day| (day, day));
        let Some((first, last)) = ranges.reduce(|(first, last), (day, _)| (first.min(day), last.max(day)))
        else {
            return Ok(());
        };
        self.times.start_on(first);
        let span = last - first + 1;
        if f64::from(span) * DAY > Time::MAX.seconds() {
            return Err(Error::input("its dates span more than 31 years")
                .with_remedy("Choose days with --from and --until"));
        } else if span > 62 {
            self.warn(
                source,
                format_args!("its dates span {span} days; leave out strays with --from and --until"),
            );
        }
        Ok(())
    }

    fn warn_of_clocks(&mut self, source: &Source, drafts: &[Draft]) {
        let mut offsets = drafts.iter().filter_map(|draft| self.times.moment(draft.time).offset);
        if offsets.next().is_some_and(|first| offsets.any(|offset| offset != first)) {
            self.warn(source, "the clocks change during the run, so an hour is skipped or used twice");
        }
        // Rows in no order fall back all the time.
        let steps = drafts
            .windows(2)
            .filter_map(|pair| Some(pair[1].time.time_of_day()? - pair[0].time.time_of_day()?));
        if steps.filter(|&step| step < -0.75 * DAY).count() == 1 {
            let warning = "its times pass midnight and start again, but all count as one day; for the next day, \
                           write 24:10 or give dates";
            self.warn(source, warning);
        }
    }

    fn trip(&self, draft: &Draft, mut request: Request) -> Trip {
        let terms = draft.terms.as_deref().copied().unwrap_or_default();
        let time = self.times.time(draft.time);
        // A limit a little before the request is a mistake to reject. One far before it is on the next day.
        let after = |stamp: Stamp, anchor| self.times.time_after(stamp, anchor, DAY / 2.0);
        request.load = draft.load;
        request.max_ride_time = terms.max_ride_time;
        request.earliest_pickup = terms.earliest_pickup.map(|stamp| after(stamp, time));
        let booked =
            terms.earliest_pickup.zip(request.earliest_pickup).filter(|&(_, earliest)| earliest > time);
        // A limit keeps its true distance from the moment that it counts from, even if the clocks change between.
        let limit = |stamp, (anchor, anchor_time)| {
            let offsets = self.times.moment(anchor).offset.zip(self.times.moment(stamp).offset);
            after(stamp, anchor_time)
                + Duration::from_seconds(offsets.map_or(0, |(then, now)| then - now).into())
        };
        let start = booked.unwrap_or((draft.time, time));
        request.latest_pickup = terms.latest_pickup.map(|stamp| limit(stamp, start));
        request.deadline = terms.deadline.map(|stamp| limit(stamp, start));
        let mut trip = Trip::new(Timeline::clamp(time), request);
        trip.cancel_time = terms.cancel_time.map(|stamp| Timeline::clamp(limit(stamp, (draft.time, time))));
        trip.no_show = terms.no_show;
        trip
    }
}
