//! Labels for windows of the day, which are far tighter than those for all of it.
//!
//! Windows come in several lengths, and stand for the same hours of every day, or of every week if the traffic is
//! weekly. Each gets its labels only once it has been asked for often enough to repay them.
//! So a busy hour has short windows, and a quiet month has long ones.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::sync::Arc;

use super::labels::Labels;
use super::metric::Metric;
use crate::routing::roads::Roads;
use crate::routing::traffic::Traffic;
use crate::routing::window::Window;
use crate::units::{DAY, Time};

/// The fewest and the most windows of one length that start in a day. Each length is twice the one before.
const FEWEST_WINDOWS: usize = 6;
const MOST_WINDOWS: usize = 768;
/// A window lasts until this many more have started.
const OVERLAP: f64 = 3.0;
/// One use saves about as much time as it takes to build this many bytes of labels.
const BYTES_FOR_A_USE: f64 = 8000.0;
/// It saves this many times less if a longer window has labels already.
const LESSER_GAIN: f64 = 3.0;
/// Labels that allow for incidents take this many times as long to build, and seldom last.
const LIVE_PRICE: f64 = 3.0;
/// Labels may go if they were not used while this many times the uses that repay them went to others.
const STALE_AFTER: f64 = 20.0;

/// Labels whose time has passed may go at once if they have repaid themselves this many times in one day.
const WELL_REPAID: f64 = 1.5;

/// Labels, with the times for which they hold.
#[derive(Clone, Copy)]
pub(crate) struct WindowLabels<'a> {
    pub(crate) labels: &'a Labels,
    pub(crate) window: Window,
}

impl Deref for WindowLabels<'_> {
    type Target = Labels;

    #[inline]
    fn deref(&self) -> &Labels {
        self.labels
    }
}

#[derive(Clone, Default)]
struct Slot {
    /// Clones share them.
    labels: Option<Arc<Labels>>,
    /// The start of the one window for which the labels allow for incidents, if they do.
    live_from: Option<f64>,
    /// Its uses so far, as a share of those that repay labels. Once it has labels, they count for each day.
    demand: Cell<f64>,
    /// When it was last used, by the count of all uses.
    last_use: Cell<u64>,
    /// The time from which the windows after it take its place, on the day of that use.
    passes_at: Cell<f64>,
}

/// The windows of one length.
#[derive(Clone)]
struct Row {
    step: f64,
    slots: Vec<Slot>,
}

impl Row {
    #[inline]
    fn window(&self, start: Start) -> Window {
        let from = start.number as f64 * self.step;
        Window { from, to: from + OVERLAP * self.step, any_day: false }
    }

    #[inline]
    fn before(&self, start: Start) -> Option<Start> {
        let slot = start.slot.checked_sub(1).unwrap_or(self.slots.len() - 1);
        (start.number > 0).then_some(Start { number: start.number - 1, slot })
    }
}

/// A window in its row: how many started before it, and its slot.
#[derive(Clone, Copy)]
struct Start {
    number: i64,
    slot: usize,
}

#[derive(Clone)]
pub(crate) struct Windows {
    /// From the shortest to the longest.
    rows: Vec<Row>,
    /// The row and the start of each window that is to get its labels.
    wanted: RefCell<Vec<(usize, Start)>>,
    uses: Cell<u64>,
    /// How many uses repay one window's labels.
    price: f64,
    /// How many more windows can have labels.
    room: usize,
    /// Until then, an incident may make an edge faster than usual.
    live_until: f64,
    /// Working memory, which a clone shares until it builds labels.
    metric: Arc<Metric>,
}

impl Windows {
    /// Its labels take at most `bytes`, or those of one window. With no bytes it has no windows.
    pub(crate) fn new(roads: &Roads, bytes: usize) -> Self {
        let counts = std::iter::successors(Some(MOST_WINDOWS), |count| Some(count / 2));
        let has_windows = roads.weights.has_traffic() && bytes > 0;
        let counts = counts.take_while(|&count| count >= FEWEST_WINDOWS && has_windows);
        let days = usize::from(roads.network.days());
        let row = |count| Row {
            step: DAY / count as f64,
            slots: (0..count * days).map(|_| Slot::default()).collect(),
        };
        // Windows that few drives fit in would only crowd the others out of the cache.
        Self {
            rows: counts
                .map(row)
                .filter(|row| 2.0 * row.step > roads.slice.max(roads.usual_drive().0))
                .collect(),
            wanted: RefCell::default(),
            uses: Cell::new(0),
            price: (roads.layout.bytes() as f64 / BYTES_FOR_A_USE).max(1.0),
            room: (bytes / roads.layout.bytes().max(1)).max(1),
            live_until: f64::NEG_INFINITY,
            metric: Arc::default(),
        }
    }

    /// The labels of the windows that hold `from` and end after `to`, from the shortest to the longest. They stay the
    /// same until the next `refresh`.
    #[inline]
    pub(crate) fn covering(&self, from: f64, to: f64) -> impl Iterator<Item = WindowLabels<'_>> {
        self.starts(from).filter_map(move |(row, last)| {
            self.labels(row, last, to).or_else(|| self.labels(row, row.before(last)?, to))
        })
    }

    /// Each row, with its last window that has started by `time`.
    #[inline]
    fn starts(&self, time: f64) -> impl Iterator<Item = (&Row, Start)> + Clone {
        let first = self.rows.first().map_or(Start { number: 0, slot: 0 }, |row| {
            let number = (time.min(Time::MAX.0) / row.step) as i64;
            let number = (number - i64::from(number as f64 * row.step > time)).max(0);
            Start { number, slot: (number as u32 % row.slots.len() as u32) as usize }
        });
        let in_row = move |halvings| Start { number: first.number >> halvings, slot: first.slot >> halvings };
        self.rows.iter().enumerate().map(move |(index, row)| (row, in_row(index)))
    }

    #[inline]
    fn labels<'a>(&self, row: &'a Row, start: Start, to: f64) -> Option<WindowLabels<'a>> {
        let slot = &row.slots[start.slot];
        let labels = slot.labels.as_deref()?;
        let window = row.window(start);
        (to < window.to && slot.live_from == self.live_from(window))
            .then_some(WindowLabels { labels, window })
    }

    #[inline]
    fn live_from(&self, window: Window) -> Option<f64> {
        (window.from <= self.live_until).then_some(window.from)
    }

    /// The labels of the shortest window that holds `time`, to be kept for a while.
    pub(crate) fn share(&self, time: f64) -> Option<(Arc<Labels>, Window)> {
        let shared = |(row, start): (&Row, Start)| {
            let window = self.labels(row, start, time)?.window;
            Some((row.slots[start.slot].labels.clone()?, window))
        };
        let last_two = |(row, last)| {
            [Some(last), Row::before(row, last)].into_iter().flatten().map(move |start| (row, start))
        };
        self.starts(time).flat_map(last_two).find_map(shared)
    }

    /// Counts uses of the shortest window that would hold these times.
    pub(crate) fn count(&self, from: f64, to: f64, uses: u32) {
        self.uses.set(self.uses.get() + u64::from(uses));
        let starts = self.starts(from).enumerate();
        let served = starts.clone().find(|&(_, (row, start))| self.labels(row, start, to).is_some());
        if let Some((_, (row, start))) = served {
            let used = &row.slots[start.slot];
            used.last_use.set(self.uses.get());
            let passes_at = row.window(start).from + row.step;
            let today = if used.passes_at.replace(passes_at) == passes_at { used.demand.get() } else { 0.0 };
            used.demand.set(today + f64::from(uses) / self.price);
        }

        let gain = if served.is_some() { 1.0 / LESSER_GAIN } else { 1.0 };
        let price = if from <= self.live_until { self.price * LIVE_PRICE } else { self.price };
        let share = f64::from(uses) * gain / price;
        let shorter = starts.take(served.map_or(self.rows.len(), |(index, _)| index));
        let would_serve = shorter.filter(|&(_, (row, start))| to < row.window(start).to);
        // Where the demand is dense, the shortest is the first to be paid for, and the others start again.
        let mut is_paid = false;
        for (rank, (index, (row, start))) in would_serve.enumerate() {
            let demand = &row.slots[start.slot].demand;
            demand.set(demand.get() + share / (1.0 + rank as f64));
            if !is_paid && demand.get() >= 1.0 {
                self.wanted.borrow_mut().push((index, start));
                is_paid = true;
            }
            if is_paid {
                demand.set(0.0);
            }
        }
    }

    /// Builds the labels that have been paid for.
    #[inline]
    pub(crate) fn refresh(&mut self, roads: &Roads, traffic: &Traffic, now: f64) {
        while let Some((row, start)) = self.wanted.get_mut().pop() {
            self.build(row, start, roads, traffic, now);
        }
    }

    fn build(&mut self, row: usize, start: Start, roads: &Roads, traffic: &Traffic, now: f64) {
        let window = self.rows[row].window(start);
        let index = start.slot;
        let live_from = self.live_from(window);
        if self.labels(&self.rows[row], start, window.from).is_some() {
            return;
        }
        let Some(old) = self.rows[row].slots[index].labels.take().or_else(|| self.spare(now)) else {
            return;
        };
        let mut labels = Arc::into_inner(old).unwrap_or_else(Labels::empty);
        let metric = Arc::make_mut(&mut self.metric);
        let incidents = live_from.map(|_| traffic.incident_bounds(window)).unwrap_or_default();
        labels.refresh(roads, &incidents, window, metric);
        let last_use = Cell::new(self.uses.get());
        let passes_at = Cell::new(window.to);
        self.rows[row].slots[index] =
            Slot { labels: Some(Arc::new(labels)), live_from, demand: Cell::new(0.0), last_use, passes_at };
    }

    /// The memory of labels that are no longer used, or else new memory. While there is room, those stay whose time is
    /// still ahead.
    fn spare(&mut self, now: f64) -> Option<Arc<Labels>> {
        let stale_before = self.uses.get() as f64 - STALE_AFTER * self.price;
        let is_full = self.room == 0;
        let is_unused = |slot: &&mut Slot| {
            let has_passed = slot.passes_at.get() <= now;
            let is_stale = (slot.last_use.get() as f64) < stale_before && (has_passed || is_full);
            let is_done = (has_passed || is_full) && slot.demand.get() >= WELL_REPAID;
            slot.live_from.is_some_and(f64::is_nan) || is_stale || is_done
        };
        let built = self.rows.iter_mut().flat_map(|row| &mut row.slots).filter(|slot| slot.labels.is_some());
        if let Some(unused) = built.filter(is_unused).min_by_key(|slot| slot.last_use.get()) {
            unused.demand.set(0.0);
            return unused.labels.take();
        }
        self.room = self.room.checked_sub(1)?;
        Some(Arc::new(Labels::empty()))
    }

    /// Sets aside the labels that an incident, which may make an edge faster until then, has spoilt.
    pub(crate) fn disturb(&mut self, until: f64) {
        self.live_until = self.live_until.max(until);
        for slot in self.rows.iter_mut().flat_map(|row| &mut row.slots) {
            // No window starts at NaN.
            slot.live_from = slot.live_from.map(|_| f64::NAN);
        }
    }
}
