//! When a vehicle is on duty, and when its driver rests.

use crate::units::DAY;
use crate::{Duration, Error, NodeId, Result, Time};

/// A time on duty. It ends with no rider on board, and at the depot if the vehicle has one.
///
/// A vehicle's shifts that overlap count as one, with all their breaks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shift {
    /// When it starts. For one that repeats, this is a time of day.
    pub start: Time,
    /// When it ends. For one that repeats, this counts from the same midnight, and may pass 86,400.
    pub end: Time,
    /// The days on which it starts, or `None` if it holds once. Entry 0 is the first day, the one that holds
    /// time zero, and the seven entries repeat each week.
    pub days: Option<[bool; 7]>,
    /// The driver's break, with times that count as `start` and `end` do.
    pub break_window: Option<BreakWindow>,
}

/// When a break may start, and how long it takes. It starts as soon as the rides allow.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BreakWindow {
    /// It starts no sooner.
    pub earliest: Time,
    /// It starts no later.
    pub latest: Time,
    /// How long it takes.
    pub duration: Duration,
}

/// A break, planned or taken.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Break {
    /// Where the vehicle stands.
    pub node: NodeId,
    /// When it starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
}

impl BreakWindow {
    /// A break of `duration` that starts from `earliest` to `latest`.
    pub fn new(earliest: Time, latest: Time, duration: Duration) -> Self {
        Self { earliest, latest, duration }
    }
}

impl Shift {
    /// A shift that holds once.
    pub fn once(start: Time, end: Time) -> Self {
        Self { start, end, days: None, break_window: None }
    }

    /// A shift that holds on every day, between two times of day. An end that is not after the start is on the
    /// next day, so equal times mean the whole day.
    pub fn daily(start: Time, end: Time) -> Self {
        let end = if end <= start { end + Duration(DAY) } else { end };
        Self { start, end, days: Some([true; 7]), break_window: None }
    }

    /// Checks what a [`Dispatcher`](crate::Dispatcher) would check.
    pub fn check(&self) -> Result<()> {
        self.start.check("start")?;
        self.end.check_limit("end")?;
        if self.end < self.start {
            return Err(Error::invalid(
                "end",
                self.end,
                format!("at or after start, which is {}", self.start),
            ));
        } else if self.days.is_some() && self.start.0 >= DAY {
            return Err(Error::invalid("start", self.start, "a time of day, in a shift that repeats"));
        } else if self.days.is_some() && (self.end - self.start).0 > DAY {
            return Err(Error::invalid(
                "end",
                self.end,
                "within 24 hours of the start, in a shift that repeats",
            ));
        }
        let Some(BreakWindow { earliest, latest, duration }) = self.break_window else { return Ok(()) };
        earliest.check("break_earliest")?;
        latest.check("break_latest")?;
        Time(duration.0).check("break_duration")?;
        if latest < earliest.max(self.start) {
            return Err(Error::invalid(
                "break_latest",
                latest,
                "at or after break_earliest and the shift's start",
            ));
        } else if earliest.max(self.start) + duration > self.end {
            return Err(Error::invalid("break_duration", duration, "short enough to end within the shift"));
        }
        Ok(())
    }

    /// The times on duty under these shifts that end after `from`, in order, each as its start and end.
    pub fn periods(shifts: &[Self], from: Time) -> impl Iterator<Item = (Time, Time)> {
        let duties = std::iter::successors(Duty::next(shifts, from), |duty| Duty::next(shifts, duty.end));
        duties.map(|duty| (duty.start, duty.end))
    }

    /// Its first occurrence that ends after `time`.
    fn next(&self, time: Time) -> Option<Self> {
        let Some(days) = self.days else { return (time < self.end).then_some(*self) };
        let first_day = ((time - self.end).0 / DAY).floor() + 1.0;
        let holds = |day: &f64| days[day.rem_euclid(7.0) as usize];
        let day = (0..7).map(|offset| first_day + f64::from(offset)).find(holds)?;
        let offset = Duration(day * DAY);
        let shifted = |window: BreakWindow| {
            BreakWindow::new(window.earliest + offset, window.latest + offset, window.duration)
        };
        let next = Self {
            start: self.start + offset,
            end: self.end + offset,
            days: self.days,
            break_window: self.break_window.map(shifted),
        };
        // Rounding can leave the end at `time` itself.
        if next.end > time { Some(next) } else { self.next(time + Duration::ROUNDING) }
    }
}

/// One stretch of time on duty: an occurrence of a shift, joined with those that overlap it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Duty {
    pub(crate) start: Time,
    pub(crate) end: Time,
    pub(crate) breaks: Vec<BreakWindow>,
    /// Whether it comes from a shift that repeats and takes all 24 hours.
    pub(crate) is_whole_day: bool,
}

impl Duty {
    /// The first duty that ends after `time`, from `time` on.
    pub(crate) fn next(shifts: &[Shift], time: Time) -> Option<Self> {
        if time >= Time::MAX {
            return None;
        }
        let mut coming: Vec<Shift> = shifts.iter().filter_map(|shift| shift.next(time)).collect();
        coming.sort_by(|a, b| a.start.0.total_cmp(&b.start.0));
        let first = coming.first()?;
        let is_whole_day = first.days.is_some() && (first.end - first.start).0 >= DAY;
        let mut duty =
            Self { start: first.start.max(time), end: first.end, breaks: Vec::new(), is_whole_day };
        for (index, shift) in coming.iter().enumerate() {
            if index > 0 && shift.start >= duty.end {
                break;
            }
            duty.end = duty.end.max(shift.end);
            let is_ahead = |window: &BreakWindow| {
                duty.start <= window.latest && duty.start + window.duration <= shift.end
            };
            let window = shift.break_window.filter(is_ahead).filter(|window| !duty.breaks.contains(window));
            duty.breaks.extend(window);
        }
        duty.breaks.sort_by(|a, b| a.latest.0.total_cmp(&b.latest.0));
        Some(duty)
    }
}
