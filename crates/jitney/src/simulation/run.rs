//! Plays a day's requests against a dispatcher, which decides them itself or lets a policy do that.

use std::time::Instant;

use super::outcome::Outcome;
use super::playback::{Playback, next_last};
use super::recorder::Recorder;
use super::scenario::{Scenario, Trip};
use crate::dispatch::Decision;
use crate::{
    Dispatcher, Duration, Error, Promise, Reason, Rejection, Request, Result, Router, Rules, Time, VehicleId,
};

/// A shorter interval would make a day take very long, and is more likely a mistake of units.
const SHORTEST_INTERVAL: Duration = Duration(0.1);

/// Why a [`Simulation`] has stopped for a policy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Turn {
    /// This request has just been made. Book it, reject it, or leave it [undecided](Dispatcher::undecided). One that
    /// is invalid, off the network or cancelled at once gets no turn.
    Request(Request),
    /// The time of [`Simulation::set_interval`] has come round.
    Interval,
}

/// A turn that is under way.
struct OpenTurn {
    began: Instant,
    /// The trip to be decided, and when the clock had reached it.
    asked: Option<(usize, Instant)>,
}

/// A day, decided one request at a time. Call [`Self::finish`] to run all of it, or [`Self::next_turn`] to decide
/// by a policy of your own.
///
/// At one instant, stops are made first, then come incidents, changes to the fleet, cancellations, requests and the
/// interval's turn.
pub struct Simulation {
    playback: Playback,
    trips: Vec<Trip>,
    /// The trips yet to be made, the next last.
    upcoming: Vec<u32>,
    interval: Option<Duration>,
    /// The multiple of the interval at which its next turn comes.
    next_multiple: f64,
    turn: Option<OpenTurn>,
    recorder: Recorder,
    /// How many entries of the journal the recorder has read. Until a policy takes a turn, they are dropped instead.
    recorded: Option<usize>,
}

impl Simulation {
    /// A simulation at time zero. Request ids must be distinct, and so must those of the first fleet.
    pub fn new(router: &Router, rules: Rules, scenario: Scenario) -> Result<Self> {
        let clock = Instant::now();
        let mut dispatcher = Dispatcher::recording(router, rules)?;
        dispatcher.record_tracks(&[]);
        let mut recorder = Recorder::new(&scenario.trips)?;
        let playback = Playback::new(dispatcher, router, &scenario)?;
        let trips = scenario.trips;
        let upcoming = next_last((0..trips.len() as u32).collect(), |&index| trips[index as usize].time);
        recorder.outcome.elapsed = clock.elapsed();
        Ok(Self {
            playback,
            trips,
            upcoming,
            interval: None,
            next_multiple: 0.0,
            turn: None,
            recorder,
            recorded: None,
        })
    }

    /// Records every node that these vehicles visit. Call it before the first step.
    pub fn record_tracks(&mut self, vehicles: &[VehicleId]) {
        self.playback.dispatcher.record_tracks(vehicles);
    }

    /// Gives a policy a [`Turn::Interval`] at each multiple of this time, from the next request until the last rider
    /// has been picked up.
    pub fn set_interval(&mut self, interval: Duration) -> Result<()> {
        if !(SHORTEST_INTERVAL.0..=Time::MAX.0).contains(&interval.0) {
            return Err(Error::invalid("interval", interval, "a finite time of at least 0.1 s"));
        }
        let start = self.next_request_time().unwrap_or(self.playback.dispatcher.now());
        self.interval = Some(interval);
        self.next_multiple = (start.0 / interval.0).ceil();
        Ok(())
    }

    /// Runs the clock to the next moment at which a policy may act, which it does through [`Self::dispatcher`].
    /// When there is none, call [`Self::finish`].
    ///
    /// A policy that only calls [`Dispatcher::dispatch`] for each request gives the results of [`Self::finish`] alone.
    pub fn next_turn(&mut self) -> Option<Turn> {
        self.recorded.get_or_insert(0);
        loop {
            self.end_turn();
            if let Some(time) = self.next_interval() {
                self.next_multiple += 1.0;
                self.begin_turn(time);
                return Some(Turn::Interval);
            }
            let index = self.upcoming.pop()?;
            if let Some(request) = self.begin_request(index as usize)
                && self.playback.dispatcher.is_well_formed(&request)
            {
                return Some(Turn::Request(request));
            }
        }
    }

    /// The dispatcher, for a policy to act on.
    ///
    /// The clock, the fleet, the traffic and the riders follow the scenario, so the calls that would change them give
    /// [`Error::Simulated`]. Only [undecided](Dispatcher::undecided) requests can be booked or rejected. A clone is
    /// free of both limits, and knows nothing of what is yet to come.
    pub fn dispatcher(&mut self) -> &mut Dispatcher {
        self.playback.dispatcher.is_simulated = true;
        &mut self.playback.dispatcher
    }

    /// How many requests have been made so far.
    #[doc(hidden)]
    pub fn requests_made(&self) -> usize {
        self.trips.len() - self.upcoming.len()
    }

    /// Runs the clock up to the next request, and returns it undecided.
    #[doc(hidden)]
    pub fn peek(&mut self) -> Option<Trip> {
        self.end_turn();
        let clock = Instant::now();
        let trip = self.trips[*self.upcoming.last()? as usize];
        self.playback.run_until(trip.time);
        self.recorder.outcome.elapsed += clock.elapsed();
        Some(trip)
    }

    /// Decides the next request. Returns false if none was left.
    pub fn step(&mut self) -> bool {
        self.end_turn();
        let Some(index) = self.upcoming.pop() else { return false };
        if let Some(request) = self.begin_request(index as usize) {
            _ = self.playback.dispatcher.dispatch(&request);
        }
        self.end_turn();
        true
    }

    /// Hands over the trips that need a decision, to be answered by `record_answer`.
    pub(crate) fn take_undecided(&mut self) -> Vec<Trip> {
        self.end_turn();
        let mut trips = Vec::new();
        for trip in self.upcoming.drain(..).rev().map(|index| self.trips[index as usize]) {
            match decision_in_advance(&trip) {
                Some(decision) => self.playback.dispatcher.record_answer(trip.time, &trip.request, decision),
                None => trips.push(trip),
            }
        }
        trips
    }

    pub(crate) fn record_answer(&mut self, trip: &Trip, answer: Result<Promise, Rejection>) {
        let decision = answer.map_or_else(Decision::Rejected, Decision::Booked);
        self.playback.dispatcher.record_answer(trip.time, &trip.request, decision);
        self.playback.absent.extend(trip.no_show.then_some(trip.request.id));
    }

    /// Runs the rest of the day, until the last vehicle stands still. Requests that a policy has left undecided are
    /// rejected.
    pub fn finish(self) -> Outcome {
        self.finish_with_trips().0
    }

    /// [`Self::finish`], which also hands back the scenario's trips.
    #[doc(hidden)]
    pub fn finish_with_trips(mut self) -> (Outcome, Vec<Trip>) {
        while self.step() {}
        let clock = Instant::now();
        self.playback.play_out();
        self.record();
        let outcome = self.recorder.close_after(self.playback);
        (Outcome { elapsed: outcome.elapsed + clock.elapsed(), ..outcome }, self.trips)
    }

    fn next_request_time(&self) -> Option<Time> {
        self.upcoming.last().map(|&index| self.trips[index as usize].time)
    }

    /// The time of the interval's next turn, if no request comes first and the day is not over.
    fn next_interval(&self) -> Option<Time> {
        let time = Time(self.next_multiple * self.interval?.0);
        let is_next = match self.next_request_time() {
            Some(request) => time < request,
            None => self.playback.dispatcher.has_waiting_riders() || self.follows_last_request(),
        };
        is_next.then_some(time)
    }

    /// Whether the interval has had no turn since the last request, which may have no limit to wait for.
    fn follows_last_request(&self) -> bool {
        let before = self.interval.map_or(0.0, |interval| (self.next_multiple - 1.0) * interval.0);
        self.trips.iter().any(|trip| before < trip.time.0)
    }

    fn begin_turn(&mut self, time: Time) -> &mut OpenTurn {
        let began = Instant::now();
        self.playback.run_until(time);
        self.turn.insert(OpenTurn { began, asked: None })
    }

    /// Returns the trip's request, if it needs a decision.
    fn begin_request(&mut self, index: usize) -> Option<Request> {
        let trip = self.trips[index];
        let turn = self.begin_turn(trip.time);
        turn.asked = Some((index, Instant::now()));
        if let Some(decision) = decision_in_advance(&trip) {
            self.playback.dispatcher.record_answer(trip.time, &trip.request, decision);
            return None;
        }
        self.playback.dispatcher.receive(trip.request);
        self.playback.absent.extend(trip.no_show.then_some(trip.request.id));
        Some(trip.request)
    }

    /// Takes the dispatcher back from the policy.
    fn end_turn(&mut self) {
        self.playback.dispatcher.is_simulated = false;
        let Some(OpenTurn { began, asked }) = self.turn.take() else { return };
        if let Some((index, asked)) = asked {
            self.playback.dispatcher.hold(&self.trips[index].request);
            self.recorder.outcome.trips[index].response = asked.elapsed();
        }
        self.playback.improve();
        self.record();
        self.recorder.outcome.elapsed += began.elapsed();
    }

    /// Lets the recorder read what is new in the journal.
    fn record(&mut self) {
        let journal = self.playback.dispatcher.journal().expect("a simulation's dispatcher keeps a journal");
        journal.after(self.recorded.unwrap_or(0)).for_each(|entry| self.recorder.record(entry));
        match &mut self.recorded {
            Some(count) => *count = journal.len(),
            None => journal.clear(),
        }
    }
}

/// What becomes of a trip that is cancelled before it can be decided.
fn decision_in_advance(trip: &Trip) -> Option<Decision> {
    match trip.cancel_time? {
        time if time == trip.time => Some(Decision::Withdrawn(time)),
        time if time < trip.time || time.check_limit("").is_err() => {
            Some(Decision::Rejected(Rejection { reason: Reason::Invalid, promise: None }))
        }
        _ => None,
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Simulation({} of {} requests left)", self.upcoming.len(), self.trips.len())
    }
}
