//! Where vehicles will be needed, going by where riders have lately waited long or found none.

use std::collections::VecDeque;

use crate::routing::{LowerBounds, NodeLabel};
use crate::{Duration, Load, NodeId, Time};

/// A request says something about the demand for this long, and less as it ages.
const MEMORY: Duration = Duration(1800.0);
const AGE_WEIGHT: f64 = 0.1;
/// A rejection counts as a wait this long.
const REJECTED_WAIT: Duration = Duration(750.0);
/// What a second of driving there takes off the wait that a vehicle might spare someone.
const DRIVE_WEIGHT: f64 = 0.3;
/// A drive must be worth this much.
const LEAST_VALUE: Duration = Duration(130.0);
/// The most pairs of a vehicle and a need that are weighed at a time.
const MOST_PAIRS: usize = 2000;

/// A request that one more vehicle nearby would have served better.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub(super) origin: NodeId,
    load: Load,
    time: Time,
    wait: Duration,
}

/// A vehicle that could go.
#[derive(Clone, Copy)]
pub(super) struct Parked {
    pub(super) number: usize,
    pub(super) node: NodeId,
    pub(super) capacity: Load,
}

/// The needs that no vehicle has been sent to, the newest last.
#[derive(Clone, Default)]
pub(super) struct Forecast(VecDeque<Need>);

impl Forecast {
    /// Takes in a request with its wait, or with `None` if no vehicle could serve it.
    pub(super) fn record(&mut self, origin: NodeId, load: Load, wait: Option<Duration>, now: Time) {
        while self.0.pop_front_if(|old| old.time + MEMORY < now).is_some() {}
        let wait = wait.unwrap_or(REJECTED_WAIT).min(REJECTED_WAIT);
        if wait > LEAST_VALUE {
            self.0.push_back(Need { origin, load, time: now, wait });
        }
    }

    /// Takes out the need that one of the vehicles serves best. Returns it with that vehicle's index, and a bound on
    /// its drive.
    pub(super) fn take_best(
        &mut self,
        parked: &[Parked],
        bounds: &LowerBounds,
        now: Time,
    ) -> Option<(Need, usize, Duration)> {
        let labels = bounds.labels(now, now + bounds.roads.usual_drive());
        let mut target = NodeLabel::default();
        let mut best = None;
        let mut most = LEAST_VALUE;
        for (place, need) in self.0.iter().enumerate().rev().take(MOST_PAIRS.div_ceil(parked.len().max(1))) {
            let value = need.wait - (now - need.time) * AGE_WEIGHT;
            if value <= most {
                continue;
            }
            labels.set_target(&bounds.roads, need.origin, &mut target);
            for (index, vehicle) in
                parked.iter().enumerate().filter(|(_, vehicle)| need.load.fits_in(&vehicle.capacity))
            {
                let drive = Duration(labels.node_to(&bounds.roads, vehicle.node, &target));
                if value - drive * DRIVE_WEIGHT > most {
                    most = value - drive * DRIVE_WEIGHT;
                    best = Some((place, index, drive));
                }
            }
        }
        let (place, index, drive) = best?;
        Some((self.0.remove(place)?, index, drive))
    }
}
