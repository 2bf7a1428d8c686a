//! Turns the selected requests into trips: times onto the run's axis, and places onto nodes.

use jitney::{Duration, Load, Request, RequestId, Time, Trip};

use super::LoadedScenario;
use super::place::Place;
use super::reader::Reader;
use super::request_ends::RequestEnds;
use super::requests::Draft;
use super::timeline::Timeline;
use crate::table::Source;
use crate::time::{DAY, Stamp};
use crate::words::count;
use crate::{Error, Result};

/// The remedy for points that miss the network, in a file that has no columns to rename.
const MISSED: &str = "If the plans are in another system than the network, name theirs in an attribute \
                      coordinateReferenceSystem of <population>. Otherwise raise --max-snap, or give \
                      --allow-off-network to reject them and go on";

impl Reader<'_> {
    pub(super) fn trips(
        &mut self,
        source: &Source,
        drafts: Vec<Draft>,
        loaded: &mut LoadedScenario,
    ) -> Result<()> {
        self.set_first_day(source, &drafts)?;
        self.warn_of_clocks(source, &drafts);
        let mut ends = RequestEnds::new(self.has_plans);
        for (index, draft) in drafts.into_iter().enumerate() {
            let [origin, destination] = ends.locate(&draft.id, &draft.ends, &self.places)?;
            let id = RequestId(index as u64);
            loaded.request_ids.insert(id, draft.id.as_str().into());
            loaded.scenario.trips.push(self.trip(&draft, Request::new(id, origin, destination)));
            for (end, place) in draft.ends.into_iter().enumerate() {
                if let Place::Unknown(id) = place {
                    loaded.unknown_ids.insert((index, end), id);
                }
            }
        }
        if !self.options.allow_off_network {
            let advise = |error: Error| if self.has_plans { error.with_remedy(MISSED) } else { error };
            ends.misses(&self.places).map(advise).or_else(|| ends.mismatch()).map_or(Ok(()), Err)?;
        }
        ends.warnings().for_each(|warning| self.warn(source, warning));
        self.warn_of_terms(source, loaded);
        Ok(())
    }

    fn warn_of_terms(&mut self, source: &Source, loaded: &LoadedScenario) {
        let mut warn = |applies: fn(&Trip) -> bool, what: &str, remedy: &str| {
            let mut trips = loaded.scenario.trips.iter().filter(|trip| applies(trip));
            if let Some(first) = trips.next() {
                let requests = count(1 + trips.count() as u64, "request");
                let first = loaded.request_ids.text(first.request.id);
                self.warn(source, format_args!("{requests} {what}; the first is {first:?}{remedy}"));
            }
        };
        warn(
            |trip| trip.request.load == Load::default(),
            "invalid, with no passengers or a negative, fractional or huge amount",
            "",
        );
        warn(
            is_made_too_late,
            "made over an hour after the pickup or arrival that was asked for",
            ". If rides are booked on an earlier day, write both times with their dates",
        );
        warn(
            |trip| trip.request.max_ride_time.is_some_and(|limit| (1.0..=90.0).contains(&limit.seconds())),
            "with a max_ride_time of 90 seconds or less",
            ". If it is in minutes, write it as in 45m",
        );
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
        let asked = (draft.time, time);
        let day_of_ride = terms.date.map(|date| (date, self.times.time(date))).filter(|(_, day)| *day > time);
        let day_of_ride = day_of_ride.unwrap_or(asked);
        request.load = draft.load;
        request.max_ride_time = terms.max_ride_time;
        request.boarding_time = terms.boarding_time.unwrap_or(Duration::ZERO);
        request.earliest_pickup = terms.earliest_pickup.map(|stamp| after(stamp, day_of_ride.1));
        let booked =
            terms.earliest_pickup.zip(request.earliest_pickup).filter(|&(_, earliest)| earliest > time);
        // A limit keeps its true distance from the moment that it counts from, even if the clocks change between.
        let limit = |stamp, (anchor, anchor_time)| {
            let offsets = self.times.moment(anchor).offset.zip(self.times.moment(stamp).offset);
            after(stamp, anchor_time)
                + Duration::from_seconds(offsets.map_or(0, |(then, now)| then - now).into())
        };
        let start = booked.unwrap_or(day_of_ride);
        request.latest_pickup = terms.latest_pickup.map(|stamp| limit(stamp, start));
        request.deadline = terms.deadline.map(|stamp| limit(stamp, start));
        // An appointment is a reading of the clock, however long before it was booked.
        request.arrive_by = terms.arrive_by.map(|stamp| after(stamp, start.1));
        let mut trip = Trip::new(Timeline::clamp(time), request);
        trip.cancel_time = terms.cancel_time.map(|stamp| Timeline::clamp(limit(stamp, asked)));
        trip.no_show = terms.no_show;
        trip
    }
}

fn is_made_too_late(trip: &Trip) -> bool {
    // Some tools write 0 for no earliest pickup.
    let mut wanted = trip.request.earliest_pickup.into_iter().chain(trip.request.arrive_by);
    wanted.any(|wanted| wanted != Time::ZERO && (trip.time - wanted).seconds() > 3600.0)
}
