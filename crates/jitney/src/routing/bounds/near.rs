//! Labels for the coming minutes, which are far tighter than any for the day. They follow the clock.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use super::Window;
use super::labels::Labels;
use super::metric::Metric;
use crate::routing::roads::Roads;
use crate::routing::traffic::Traffic;

/// A size of window, in slices: one starts every `step` and lasts `length`, and `ahead` of them are kept.
struct Size {
    step: f64,
    length: f64,
    ahead: usize,
}

const SIZES: [Size; 3] = [
    Size { step: 1.0, length: 3.0, ahead: 4 },
    Size { step: 2.0, length: 6.0, ahead: 3 },
    Size { step: 4.0, length: 12.0, ahead: 2 },
];

/// The shorter windows are left out where they could take more memory than this.
const MOST_BYTES: usize = 800 << 20;

/// A window whose labels are built on first use. They are for the traffic as it was known when the window was
/// laid out, so that no result depends on when that use comes.
struct Slot {
    window: Window,
    traffic: Arc<Traffic>,
    labels: OnceCell<Labels>,
}

pub(crate) struct NearBounds {
    /// For each size, the windows that start with the one that holds the clock.
    rows: [Vec<Slot>; SIZES.len()],
    /// The memory of windows that have passed, and of the last metric.
    spare: RefCell<(Vec<Labels>, Metric)>,
    slice: f64,
    left_out: usize,
    /// When the first window changes.
    valid_until: f64,
}

impl NearBounds {
    pub(crate) fn new(roads: &Roads) -> Self {
        let too_many = |size: &usize| {
            SIZES[*size..].iter().map(|size| size.ahead).sum::<usize>() * roads.layout.bytes() > MOST_BYTES
        };
        let left_out = (0..SIZES.len() - 1).filter(too_many).count();
        let (rows, spare) = Default::default();
        let mut made = Self { rows, spare, slice: roads.slice, left_out, valid_until: 0.0 };
        made.follow(0.0, &Traffic::new(&roads.network));
        made
    }

    /// Moves the windows on to the clock.
    pub(crate) fn follow(&mut self, now: f64, traffic: &Traffic) {
        if now < self.valid_until {
            return;
        }
        self.valid_until = ((now / self.slice).floor() + 1.0) * self.slice;
        let traffic = Arc::new(traffic.clone());
        for (row, size) in self.rows.iter_mut().zip(&SIZES).skip(self.left_out) {
            let step = size.step * self.slice;
            let first = (now / step).floor() * step;
            let passed = row.partition_point(|slot| slot.window.from < first);
            self.spare.get_mut().0.extend(row.drain(..passed).filter_map(|slot| slot.labels.into_inner()));
            for index in row.len()..size.ahead {
                let from = first + index as f64 * step;
                let window = Window { from, to: from + size.length * self.slice, any_day: false };
                row.push(Slot { window, traffic: traffic.clone(), labels: OnceCell::new() });
            }
        }
    }

    /// Drops all labels, because an edge may have become faster than they say.
    pub(crate) fn invalidate(&mut self, traffic: &Traffic) {
        let traffic = Arc::new(traffic.clone());
        for slot in self.rows.iter_mut().flatten() {
            slot.traffic = traffic.clone();
            self.spare.get_mut().0.extend(slot.labels.take());
        }
    }

    /// The labels of the windows that hold `from` and end after `to`, from the shortest to the longest.
    #[inline]
    pub(crate) fn covering<'a>(
        &'a self,
        roads: &'a Roads,
        from: f64,
        to: f64,
    ) -> impl Iterator<Item = &'a Labels> {
        let latest =
            self.rows.iter().filter_map(move |row| row.iter().rfind(|slot| slot.window.from <= from));
        latest.filter(move |slot| to < slot.window.to).map(move |Slot { window, traffic, labels }| {
            labels.get_or_init(|| {
                let (spare, metric) = &mut *self.spare.borrow_mut();
                let mut labels = spare.pop().unwrap_or_else(Labels::empty);
                labels.refresh(roads, traffic, *window, metric);
                labels
            })
        })
    }
}
