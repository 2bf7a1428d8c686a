//! When each vehicle next has something to do.

use crate::Time;

/// Vehicles that share one summary. A moving one is due every few seconds, so a heap would cost more than a scan.
const RUN: usize = 64;

#[derive(Clone, Default)]
pub(super) struct EventQueue {
    /// For each run of vehicles: a time before which none is due, and when each is.
    soonest: Vec<Time>,
    runs: Vec<[Time; RUN]>,
}

impl EventQueue {
    /// Replaces the time at which a vehicle is due.
    pub(super) fn set(&mut self, number: usize, time: Time) {
        let run = number / RUN;
        if run >= self.runs.len() {
            self.soonest.resize(run + 1, Time::NEVER);
            self.runs.resize(run + 1, [Time::NEVER; RUN]);
        }
        self.runs[run][number % RUN] = time;
        self.soonest[run] = self.soonest[run].min(time);
    }

    /// The vehicles that are due by `now`, in order. Their times are cleared.
    pub(super) fn take_due(&mut self, now: Time) -> Vec<usize> {
        let mut due = Vec::new();
        for (run, soonest) in self.soonest.iter_mut().enumerate().filter(|run| *run.1 <= now) {
            let times = &mut self.runs[run];
            let mut bits = times.iter().rev().fold(0u64, |later, &time| later << 1 | u64::from(time <= now));
            while bits != 0 {
                let place = bits.trailing_zeros() as usize;
                times[place] = Time::NEVER;
                bits &= bits - 1;
                due.push(run * RUN + place);
            }
            *soonest = times.iter().copied().fold(Time::NEVER, Time::min);
        }
        due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_due_vehicles_are_those_of_a_plain_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut queue = EventQueue::default();
        let mut plain = [Time::NEVER; 300];
        for now in (0..500).map(f64::from) {
            for _ in 0..20 {
                let number = rng.usize(0..plain.len());
                let time = Time(now + f64::from(rng.u8(0..40)));
                plain[number] = if rng.u8(0..10) == 0 { Time::NEVER } else { time };
                queue.set(number, plain[number]);
            }
            let due: Vec<usize> = (0..plain.len()).filter(|&number| plain[number] <= Time(now)).collect();
            due.iter().for_each(|&number| plain[number] = Time::NEVER);
            assert_eq!(queue.take_due(Time(now)), due);
        }
    }
}
