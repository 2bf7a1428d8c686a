//! Longitude and latitude, on an earth that is taken to be a sphere.

const EARTH_RADIUS_M: f64 = 6_371_008.8;

pub(crate) fn is_on_earth([lon, lat]: [f64; 2]) -> bool {
    lon.abs() <= 180.0 && lat.abs() <= 90.0
}

pub(crate) fn great_circle_m(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [from, to] = [from, to].map(|point| point.map(f64::to_radians));
    let haversine = |axis: usize| ((to[axis] - from[axis]) / 2.0).sin().powi(2);
    let central = haversine(1) + from[1].cos() * to[1].cos() * haversine(0);
    2.0 * EARTH_RADIUS_M * central.sqrt().min(1.0).asin()
}

/// Straight lines through the globe rank as ways over it do, also at the poles and the date line. Within
/// 100 km they are shorter by about a metre at most.
pub(crate) fn on_globe(lon_lat: [f64; 2]) -> [f64; 3] {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = lon_lat.map(|degrees| degrees.to_radians().sin_cos());
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(|part| part * EARTH_RADIUS_M)
}
