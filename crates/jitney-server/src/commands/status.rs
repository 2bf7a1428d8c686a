//! The service as a whole.

use crate::api::ServiceStatus;
use crate::state::ServiceState;
use crate::storage::records::CalendarRecord;

pub(crate) fn status(state: &ServiceState) -> ServiceStatus {
    let calendar = state.clock.calendar().map(CalendarRecord::of);
    let (first_day, time_zone) = calendar.map(|record| (record.first_day, record.time_zone)).unzip();
    let counters = &state.recorder.counters;
    ServiceStatus {
        version: env!("CARGO_PKG_VERSION"),
        clock: state.area.clock,
        time: state.dispatcher.now().seconds(),
        first_day,
        time_zone,
        last_event: counters.events,
        vehicles: state.fleet.len(),
        open_bookings: state.requests.open_bookings(),
        accepted: counters.accepted,
        rejected: counters.rejected,
        rules: state.area.named_rules(),
        confirm_stops: state.area.confirm_stops,
    }
}
