//! Routes and requests as GeoJSON, for QGIS and kepler.gl.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::data::day::Day;
use crate::data::track::Visit;

/// A track's times are rounded to half a second, and a stop's to a tenth.
const ROUNDING: f64 = 0.31;

pub(crate) fn write_routes(
    day: &Day,
    out: impl Write,
    project: impl Fn([f64; 2]) -> Option<[f64; 2]>,
) -> io::Result<()> {
    let positions = projected(day, project);
    let mut features = Features::start(out)?;
    for ((id, track), stops) in day.vehicle_ids.iter().zip(&day.tracks).zip(day.routes()) {
        let visits = track.visits(&day.roads).unwrap_or_default();
        let mut ahead = visits.as_slice();
        let mut load = 0;
        for stop in stops.iter().map(Some).chain([None]) {
            let request = stop.map(|stop| &day.requests[stop.request as usize]);
            let node = stop
                .zip(request)
                .and_then(|(stop, ends)| if stop.pickup { ends.origin } else { ends.destination });
            let leg = take_leg(&mut ahead, stop.map_or(f64::INFINITY, |stop| stop.start), node);
            let line: Vec<_> = leg.iter().filter_map(|visit| positions[visit.node as usize]).collect();
            if let ([first, .., last], 2..) = (leg, line.len()) {
                let properties = json!({
                    "vehicle": id,
                    "passengers": load,
                    "departure": first.departure,
                    "arrival": last.arrival,
                    "kind": stop.map(|stop| if stop.pickup { "pickup" } else { "dropoff" }),
                    "request": stop.map(|stop| &day.request_ids[stop.request as usize]),
                });
                features.add(&properties, Some(&line))?;
            }
            load = stop.map_or(0, |stop| stop.load);
        }
    }
    features.finish()
}

pub(crate) fn write_requests(
    day: &Day,
    out: impl Write,
    project: impl Fn([f64; 2]) -> Option<[f64; 2]>,
) -> io::Result<()> {
    let positions = projected(day, project);
    let mut features = Features::start(out)?;
    for (id, request) in day.request_ids.iter().zip(&day.requests) {
        let ends = [request.origin, request.destination].map(|node| node.map(|node| node as usize));
        let since_earliest = |seconds: f64| ((request.time + request.notice + seconds) * 10.0).round() / 10.0;
        let properties = json!({
            "id": id,
            "status": day.outcome(request).status,
            "reason": day.outcome(request).reason,
            "vehicle": request.vehicle.map(|vehicle| &day.vehicle_ids[vehicle as usize]),
            "time": request.time,
            "origin": ends[0].map(|node| &day.roads.names[node]),
            "destination": ends[1].map(|node| &day.roads.names[node]),
            "passengers": request.passengers,
            "pickup_time": request.wait.map(since_earliest),
            "dropoff_time": request.wait.zip(request.ride).map(|(wait, ride)| since_earliest(wait + ride)),
            "direct_s": request.direct,
            "wait_s": request.wait,
            "ride_s": request.ride,
            "detour_s": request.detour,
            "late_s": request.ride.map(|_| request.late),
            "pooled": request.ride.map(|_| request.pooled),
        });
        let line: Option<Vec<_>> = ends.into_iter().map(|node| positions[node?]).collect();
        features.add(&properties, line.as_deref())?;
    }
    features.finish()
}

fn projected(day: &Day, project: impl Fn([f64; 2]) -> Option<[f64; 2]>) -> Vec<Option<[f64; 2]>> {
    let rounded = |position: [f64; 2]| position.map(|value| (value * 1e6).round() / 1e6);
    let finite = |position: &[f64; 2]| position.iter().all(|value| value.is_finite());
    day.roads.positions.iter().map(|&position| project(position?).filter(finite).map(rounded)).collect()
}

/// Takes the visits up to the stop at `node` that starts at `time`. The last of them also stays, as the first
/// of the next leg.
fn take_leg<'a>(ahead: &mut &'a [Visit], time: f64, node: Option<u32>) -> &'a [Visit] {
    let reached = ahead.partition_point(|visit| visit.arrival <= time + ROUNDING);
    let last = ahead[..reached].iter().rposition(|visit| Some(visit.node) == node);
    let Some(last) = last.or(reached.checked_sub(1)) else { return &[] };
    let leg = &ahead[..=last];
    *ahead = &ahead[last..];
    leg
}

/// A collection that is written one feature at a time, one to a line.
struct Features<W: Write> {
    out: io::BufWriter<W>,
    separator: &'static str,
}

impl<W: Write> Features<W> {
    fn start(out: W) -> io::Result<Self> {
        let mut out = io::BufWriter::new(out);
        out.write_all(br#"{"type":"FeatureCollection","features":["#)?;
        Ok(Self { out, separator: "\n" })
    }

    fn add(&mut self, properties: &Value, line: Option<&[[f64; 2]]>) -> io::Result<()> {
        let separator = std::mem::replace(&mut self.separator, ",\n");
        write!(self.out, r#"{separator}{{"type":"Feature","properties":{properties},"geometry":"#)?;
        let Some(line) = line else { return self.out.write_all(b"null}") };
        self.out.write_all(br#"{"type":"LineString","coordinates":"#)?;
        serde_json::to_writer(&mut self.out, line)?;
        self.out.write_all(b"}}")
    }

    fn finish(mut self) -> io::Result<()> {
        self.out.write_all(b"\n]}\n")?;
        self.out.flush()
    }
}
