//! Setting and showing a vehicle's shifts.

use jiff::civil::Date;
use jitney::{BreakWindow, Duration, Shift, Time};
use jitney_io::internal::{Calendar, Weekdays};

use crate::api::{
    Answer, Length, Moment, Problem, ShiftBody, ShiftList, ShiftState, ShiftTime, Shifts, ShiftsState,
};
use crate::calendar::DAY;
use crate::state::ServiceState;
use crate::state::clock::WriteTime;

const MOST_SHIFTS: usize = 1000;

pub(crate) fn put(state: &mut ServiceState, id: &str, given: &Shifts) -> Answer<ShiftsState> {
    let (time, bodies, list) = match given {
        Shifts::Timed(ShiftList { time, shifts }) => (*time, shifts, "shifts"),
        Shifts::Plain(shifts) => (None, shifts, ""),
    };
    let number = state.fleet.number(id)?;
    let write = state.write_time(time)?;
    if bodies.len() > MOST_SHIFTS {
        return Err(Problem::invalid(
            "shifts",
            format_args!("a vehicle may have up to {MOST_SHIFTS} shifts"),
        ));
    }
    let item = |(index, body)| read(body, &write).map_err(|problem| problem.in_item(index).within(list));
    let shifts: Vec<Shift> = bodies.iter().enumerate().map(item).collect::<Answer<_>>()?;
    state.move_to(write);
    state.dispatcher.set_shifts(number, &shifts)?;
    show(state, id)
}

pub(crate) fn show(state: &ServiceState, id: &str) -> Answer<ShiftsState> {
    let shifts = state.dispatcher.shifts(state.fleet.number(id)?).unwrap_or_default();
    let first_day = state.clock.calendar().and_then(Calendar::first_day);
    Ok(ShiftsState { shifts: shifts.iter().map(|shift| describe(shift, first_day)).collect() })
}

fn read(body: &ShiftBody, write: &WriteTime) -> Answer<Shift> {
    // A clock time is the first such time from the start of the shift on.
    let time = |field: &'static str, given: ShiftTime, start: Time| match (body.start, given) {
        (ShiftTime::Once(_), ShiftTime::Once(moment)) => write.resolve(field, moment),
        (ShiftTime::Clock(_), ShiftTime::Once(_)) => {
            Err(Problem::invalid(field, "start is a clock time, so give this as one too, such as 14:00"))
        }
        (_, ShiftTime::Clock(seconds)) => {
            Ok(start + Duration::from_seconds((f64::from(seconds) - start.seconds()).rem_euclid(DAY)))
        }
    };
    let start = time("start", body.start, Time::ZERO)?;
    let mut shift = Shift::once(start, body.end.map_or(Ok(Time::NEVER), |end| time("end", end, start))?);
    if shift.end == start && matches!(body.end, Some(ShiftTime::Clock(_))) {
        shift.end = start + Duration::from_seconds(DAY);
    }
    shift.days = match (body.start, &body.days) {
        (ShiftTime::Clock(_), None) => Some([true; 7]),
        (ShiftTime::Clock(_), Some(days)) => Some(days_from_first(days, write.calendar())?),
        (ShiftTime::Once(_), None) => None,
        (ShiftTime::Once(_), Some(_)) => {
            return Err(Problem::invalid("days", "only a shift in clock times, such as 06:00, repeats"));
        }
    };
    let earliest = body.break_earliest.map(|given| time("break_earliest", given, start)).transpose()?;
    let latest = body.break_latest.map(|given| time("break_latest", given, start)).transpose()?;
    shift.break_window = match (&body.break_duration, latest.or(earliest)) {
        (None, None) => None,
        (Some(length), Some(latest)) => {
            Some(BreakWindow::new(earliest.unwrap_or(start), latest, duration(length)?))
        }
        (None, Some(_)) => return Err(Problem::invalid("break_duration", "a break needs a duration")),
        (Some(_), None) => return Err(Problem::invalid("break_latest", "a break needs a time to start by")),
    };
    shift.check()?;
    Ok(shift)
}

fn duration(length: &Length) -> Answer<Duration> {
    match length {
        Length::Seconds(seconds) => Ok(Duration::from_seconds(*seconds)),
        Length::Text(text) => text
            .parse()
            .map_err(|_| Problem::invalid("break_duration", "expected seconds, or text such as 30m")),
    }
}

/// The days that `text` names, where entry 0 is the first day.
fn days_from_first(text: &str, calendar: Option<&Calendar>) -> Answer<[bool; 7]> {
    let days: Weekdays = text.parse().map_err(|error| Problem::invalid("days", error))?;
    let first_day = calendar.and_then(Calendar::first_day).ok_or_else(|| {
        Problem::invalid("days", "the first day has no date yet; give `time` in RFC 3339, or set --first-day")
    })?;
    Ok(days.from_day(first_day))
}

fn describe(shift: &Shift, first_day: Option<Date>) -> ShiftState {
    let time = |time: Time| match shift.days {
        Some(_) => ShiftTime::Clock((time.seconds() % DAY) as u32),
        None => ShiftTime::Once(Moment::Seconds(time.seconds())),
    };
    let names = |(days, first_day)| Weekdays::of_shift(days, first_day).to_string();
    ShiftState {
        start: time(shift.start),
        end: shift.end.is_finite().then(|| time(shift.end)),
        days: shift.days.filter(|days| *days != [true; 7]).zip(first_day).map(names),
        break_earliest: shift.break_window.map(|window| time(window.earliest)),
        break_latest: shift.break_window.map(|window| time(window.latest)),
        break_duration: shift.break_window.map(|window| window.duration.seconds()),
    }
}
