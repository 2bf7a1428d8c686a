//! The other ways in which MATSim's files name a coordinate system.

/// The names in MATSim's `TransformationFactory`, but for the UTM zones, with the systems that they stand for.
pub(super) const NAMES: [(&str, &str); 19] = [
    ("WGS84", "EPSG:4326"),
    ("GK4", "EPSG:31468"),
    ("DHDN_GK4", "EPSG:31468"),
    ("DHDN_SoldnerBerlin", "EPSG:3068"),
    ("CH1903_LV03", "EPSG:21781"),
    ("CH1903_LV03_GT", "EPSG:21781"),
    ("CH1903_LV03_Plus", "EPSG:2056"),
    ("CH1903_LV03_Plus_GT", "EPSG:2056"),
    ("EPSG5514_KROVAK", "EPSG:5514"),
    ("NAD83_UTM17N", "EPSG:26917"),
    ("WGS84_SVY21", "EPSG:3414"),
    ("WGS84_TM", "EPSG:3414"),
    ("WGS84_Albers", "+proj=aea +lat_0=0 +lon_0=25 +lat_1=20 +lat_2=-23 +datum=WGS84"),
    ("WGS84_SA_Albers", "+proj=aea +lat_0=0 +lon_0=24 +lat_1=-18 +lat_2=-32 +datum=WGS84"),
    // Unlike EPSG's systems of these names, they count east and north.
    ("SA_Lo19", "+proj=tmerc +lon_0=19 +k=1 +datum=WGS84"),
    ("SA_Lo25", "+proj=tmerc +lon_0=25 +k=1 +datum=WGS84"),
    ("SA_Lo29", "+proj=tmerc +lon_0=29 +k=1 +datum=WGS84"),
    ("SA_Lo31", "+proj=tmerc +lon_0=31 +k=1 +datum=WGS84"),
    (
        "PCS_ITRF2000_TM_UOS",
        "+proj=tmerc +lat_0=38 +lon_0=128 +k=0.9999 +x_0=400000 +y_0=600000 +ellps=bessel",
    ),
];

/// The EPSG code or PROJ string for a name, or for well-known text that gives its code.
pub(super) fn resolve(text: &str) -> Option<String> {
    let named = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    let code = || utm_code(text).or_else(|| code_in_well_known_text(text));
    named.map(|&(_, system)| system.into()).or_else(|| Some(format!("EPSG:{}", code()?)))
}

/// Reads `WGS84_UTM33N`.
fn utm_code(name: &str) -> Option<u32> {
    let name = name.to_ascii_uppercase();
    let zone = name.strip_prefix("WGS84_UTM")?;
    let first_code = if zone.ends_with('N') { 32_600 } else { 32_700 };
    let number = zone.strip_suffix(['N', 'S'])?.parse().ok().filter(|number| (1..=60).contains(number));
    number.map(|number: u32| first_code + number)
}

/// The code of the whole system is the last thing in its brackets: `PROJCS[..., AUTHORITY["EPSG","25832"]]`.
fn code_in_well_known_text(text: &str) -> Option<u32> {
    let text: String = text.chars().filter(|&letter| letter != '"' && !letter.is_whitespace()).collect();
    let (before, code) = text.strip_suffix("]]")?.rsplit_once("[EPSG,")?;
    code.parse().ok().filter(|_| before.ends_with(",AUTHORITY") || before.ends_with(",ID"))
}
