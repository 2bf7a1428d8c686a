//! The coordinate system of a SUMO network.

use crate::file::xml::Element;

/// The PROJ string of the network's own x and y, which netconvert has moved by `netOffset` after projecting them.
/// It is `None` where they were not projected by PROJ.
pub(super) fn crs(location: &Element) -> Option<String> {
    let definition = location.get("projParameter").filter(|definition| definition.starts_with('+'))?;
    let mut offset = location.get("netOffset")?.split(',').map(|number| number.trim().parse::<f64>().ok());
    let offset = [offset.next()??, offset.next()??];
    let parts: Vec<(&str, &str)> =
        definition.split_whitespace().map(|part| part.split_once('=').unwrap_or((part, ""))).collect();
    let value = |key: &str| parts.iter().find(|part| part.0 == key).map(|part| part.1);
    let number = |key: &str| value(key).and_then(|number| number.parse::<f64>().ok());
    // UTM has a fixed origin, so it is spelled out as the transverse Mercator that it is.
    let (projection, origin) = match value("+proj")? {
        "utm" => (
            format!("+proj=tmerc +lon_0={} +k=0.9996", number("+zone")? * 6.0 - 183.0),
            [500_000.0, value("+south").map_or(0.0, |_| 1e7)],
        ),
        name => (format!("+proj={name}"), ["+x_0", "+y_0"].map(|key| number(key).unwrap_or(0.0))),
    };
    let is_kept = |part: &&str| {
        let key = part.split('=').next().unwrap_or_default();
        !["+proj", "+zone", "+south", "+x_0", "+y_0"].contains(&key)
    };
    let rest = definition.split_whitespace().filter(is_kept).collect::<Vec<_>>().join(" ");
    Some(format!("{projection} +x_0={:.3} +y_0={:.3} {rest}", origin[0] + offset[0], origin[1] + offset[1]))
}
