//! Seeded mutation fuzzing. Whatever a file holds, it is refused as bad input, or all its rows are accounted
//! for and the engine accepts it. `JITNEY_FUZZ_ROUNDS` makes the run longer.

use jitney::{Router, Rules, Simulation};

use super::*;

const TABLES: [&str; 6] = [
    "id,time,origin,destination,passengers,deadline,cancel_time,wheelchairs,max_ride_time,no_show\n\
     a,100.5,1,2,1,900,,0,15m,no\n\"b,\"\"\",08:00:10,3,4,2,8:30 pm,08:01,1,0:10:00,1\n",
    "Trips\nid;pickup_datetime;pickup_lon;pickup_lat;dropoff_lon;dropoff_lat;earliest_pickup\n\
     1;2016-03-13T01:50:00-05:00;11,01;48;11,02;48,0;13/03/2016 3:10\n2;14 Mar 2016 7pm;11,03;48;11,04;48;20160314T200000Z\n",
    "date\ttime\tstart\tend\n2024-02-01\t23:00\t1\t2\n45324\t1:00\t2\t1\n",
    "id,node,capacity,shift_start,shift_end,depot,wheelchairs\nvan,1,4,22:00,06:00,2,1\nbus,2,9,0,2016-03-14 10:00,,\n",
    "from,to,start,end,travel_time_s\n1,2,0,500,closed\n2,3,08:00,2016-03-14 09:00,90\n",
    "time,vehicle,event,node,capacity\n10,new,join,2,4\n20,new,position,3\n08:00,new,leave\n",
];
const TOKENS: [&str; 24] = [
    "\"",
    ",",
    ";",
    "\n",
    "\r",
    "\0",
    "-",
    ":",
    ".",
    "/",
    "T",
    "Z",
    "+14:59",
    "é",
    "語",
    "\u{feff}",
    "e308",
    "NaN",
    "99999999999999999999",
    "1457575200",
    "65535:",
    "1900-01-01 ",
    "2199-12-31 ",
    "pm",
];

fn mutate(original: &[u8], keep_length: bool, random: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=bytes.len());
        let span = start..bytes.len().min(start + random.usize(..8));
        let new = match if keep_length { 0 } else { random.u8(..5) } {
            0 => span
                .clone()
                .map(|_| if random.bool() { random.u8(..) } else { random.u8(b'0'..=b'9') })
                .collect(),
            1 => Vec::new(),
            2 => bytes[span.clone()].repeat(2),
            3 => [TOKENS[random.usize(..TOKENS.len())].as_bytes(), &bytes[span.clone()]].concat(),
            _ => TOKENS[random.usize(..TOKENS.len())].into(),
        };
        bytes.splice(span, new);
    }
    bytes
}

fn fuzz(city: &City, original: &[u8], keep_length: bool, sources: impl Fn(Source) -> ScenarioSources) {
    let rounds = std::env::var("JITNEY_FUZZ_ROUNDS").map_or(200, |rounds| rounds.parse().unwrap());
    let router = Router::new(city.network());
    let mut accepted = 0;
    for seed in 0..rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let file = file(mutate(original, keep_length, &mut random));
        let options = options(|options| {
            options.table.skip_bad_rows = random.bool();
            options.time_zone = Some("America/New_York".into());
        });
        match sources(file.path().into()).read(city, &options) {
            Err(error) => assert!(error.is_bad_input(), "seed {seed}: {error}"),
            Ok(loaded) => {
                let tally = &loaded.tallies[0];
                assert_eq!(tally.rows, tally.skipped + loaded.scenario.trips.len() as u64, "seed {seed}");
                let simulation = Simulation::new(&router, Rules::default(), loaded.scenario);
                let outcome = simulation.unwrap_or_else(|error| panic!("seed {seed}: {error}")).finish();
                assert_eq!(outcome.trips.len(), loaded.request_ids.len(), "seed {seed}");
                accepted += 1;
            }
        }
    }
    assert!(0 < accepted && accepted < rounds, "{accepted} of {rounds} were accepted");
}

#[test]
fn requests() {
    for text in &TABLES[..3] {
        fuzz(&city(), text.as_bytes(), false, with_one_van);
    }
    let wide: Vec<u8> = TABLES[0].encode_utf16().flat_map(u16::to_le_bytes).collect();
    fuzz(&city(), &wide, false, with_one_van);
    fuzz(&city(), &gzip(TABLES[0].as_bytes()), true, with_one_van);
    fuzz(&city(), &zstd(TABLES[0].as_bytes()), true, with_one_van);
}

#[test]
fn other_tables() {
    let requests = || table("requests", "time,origin,destination,wheelchairs\n2016-03-14 08:00,1,4,1");
    fuzz(&city(), TABLES[3].as_bytes(), false, |fleet| ScenarioSources::new(requests(), Fleet::Table(fleet)));
    for (text, is_incidents) in [(TABLES[4], true), (TABLES[5], false)] {
        fuzz(&city(), text.as_bytes(), false, |source| {
            let mut sources = with_one_van(requests());
            *(if is_incidents { &mut sources.incidents } else { &mut sources.changes }) = Some(source);
            sources
        });
    }
}

#[test]
fn matsim_files() {
    let town = matsim::town();
    fuzz(&town, matsim::PLANS.as_bytes(), false, |plans| ScenarioSources::new(plans, Fleet::Placed(1)));
    let requests = || table("requests", "time,origin,destination\n30000,a,b");
    fuzz(&town, matsim::FLEET.as_bytes(), false, |fleet| {
        ScenarioSources::new(requests(), Fleet::Table(fleet))
    });
}

#[cfg(all(feature = "parquet", feature = "xlsx"))]
#[test]
fn parquet_and_workbooks() {
    for bytes in typed::PARQUET.into_iter().chain([parquet::ARROW, typed::WORKBOOK]) {
        fuzz(&city(), bytes, true, with_one_van);
    }
}
