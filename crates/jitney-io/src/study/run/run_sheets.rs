//! Each driver's day, as the lines of a sheet to print.

use jitney::{NodeId, StopKind, Time, Vehicle, VehicleOutcome};
use jitney_report::{RunSheet, SheetLine, run_sheets_html};

use super::Results;
use crate::words::count;

impl Results {
    /// One page for each vehicle that has a stop to make.
    pub fn run_sheets(&self) -> String {
        let used = self.outcome.vehicles.iter().filter(|day| !day.stops.is_empty());
        run_sheets_html(&self.inputs().title, &used.map(|day| self.run_sheet(day)).collect::<Vec<_>>())
    }

    fn run_sheet(&self, day: &VehicleOutcome) -> RunSheet {
        let inputs = self.inputs();
        let mut lines = self.stop_lines(day);
        for taken in &day.breaks {
            let task = format!("Break until {}", self.minute(taken.end));
            lines.push((taken.start, self.line(taken.start, task, taken.node)));
        }
        lines.sort_by(|a, b| a.0.seconds().total_cmp(&b.0.seconds()));
        let vehicle = inputs.day.scenario.vehicles.iter().find(|vehicle| vehicle.id == day.id);
        let rides = day.stops.iter().filter(|stop| stop.kind == StopKind::Dropoff).count();
        let mut notes =
            vec![format!("{}, {:.1} km.", count(rides as u64, "ride"), day.odometer.total_m / 1000.0)];
        notes.extend(vehicle.into_iter().flat_map(|vehicle| self.duty_notes(vehicle, day)));
        RunSheet {
            vehicle: inputs.vehicle_id(day.id).into(),
            notes,
            lines: lines.into_iter().map(|(_, line)| line).collect(),
        }
    }

    fn stop_lines(&self, day: &VehicleOutcome) -> Vec<(Time, SheetLine)> {
        let inputs = self.inputs();
        let mut on_board = 0;
        let mut lines = Vec::new();
        for stop in &day.stops {
            let request = &inputs.day.scenario.trips[stop.request.0 as usize].request;
            let passengers = request.load.get(0);
            let is_pickup = stop.kind == StopKind::Pickup;
            on_board = if is_pickup { on_board + passengers } else { on_board - passengers };
            let others =
                inputs.day.load_kinds.iter().zip(1..).filter(|&(_, kind)| request.load.get(kind) > 0);
            let others: String =
                others.map(|(name, kind)| format!(", {name}: {}", request.load.get(kind))).collect();
            let line = SheetLine {
                booking: inputs.request_id(stop.request).into(),
                riders: format!("{passengers}{others}"),
                on_board: Some(on_board),
                ..self.line(stop.start, if is_pickup { "Pick up" } else { "Drop off" }.into(), stop.node)
            };
            lines.push((stop.start, line));
        }
        lines
    }

    fn duty_notes(&self, vehicle: &Vehicle, day: &VehicleOutcome) -> Vec<String> {
        let own = [(vehicle.shift_start, vehicle.shift_end)];
        let shifts = self.duties.shifts.get(&day.id).map_or(own.as_slice(), Vec::as_slice);
        let shift = |&(start, end): &(Time, Time)| {
            format!("On duty from {} to {}.", self.minute(start), self.minute(end))
        };
        let mut notes: Vec<_> = shifts.iter().filter(|(_, end)| end.is_finite()).map(shift).collect();
        // The track's first visit ends when the vehicle sets off.
        let departure =
            day.track.first().map(|visit| visit.departure).filter(|&time| time < day.stops[0].start);
        let when = departure.map(|time| format!(" at {}", self.minute(time))).unwrap_or_default();
        notes.push(format!("Start from {}{when}.", self.place(vehicle.node)));
        notes.extend(vehicle.depot.map(|depot| format!("End at {}.", self.place(depot))));
        notes
    }

    fn line(&self, time: Time, task: String, node: NodeId) -> SheetLine {
        SheetLine { time: self.minute(time), task, place: self.place(node), ..SheetLine::default() }
    }

    /// Its street, with what a driver can enter into a satnav.
    fn place(&self, node: NodeId) -> String {
        let inputs = self.inputs();
        let name = inputs.address(node).unwrap_or_else(|| format!("node {}", inputs.network.name(node)));
        match inputs.city.lon_lat(node) {
            Some([lon, lat]) => format!("{name} ({lat:.5}, {lon:.5})"),
            None => name,
        }
    }

    /// The clock time, without its seconds.
    fn minute(&self, time: Time) -> String {
        let face = self.inputs().day.calendar.clone().unwrap_or_default().format(time);
        face.rsplit_once(':').map_or(face.as_str(), |(minute, _)| minute).into()
    }
}
