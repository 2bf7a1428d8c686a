//! Time ranges, samples and placed fleets.

use super::*;

const DAYS: &str = "id,time,origin,destination\n\
                    a,01/02/2024 07:59,1,2\nb,01/02/2024 08:00,1,2\nc,01/02/2024 23:00,1,2\n\
                    d,02/02/2024 01:00,1,2\ne,13/02/2024 08:30,1,2\nf,13/02/2024 09:00,1,2\n";

fn range(text: &str, from: &str, until: &str) -> Result<LoadedScenario, Error> {
    let bound = |text: &str| Some(text.to_owned()).filter(|text| !text.is_empty());
    read_with(text, |options| (options.from, options.until) = (bound(from), bound(until)))
}

#[test]
fn a_range_includes_its_start_only() {
    for (from, until, ids) in [
        ("08:00", "09:00", "be"),
        ("22:00", "02:00", "cd"),
        ("22:00", "26:00", "cd"),
        ("08:30", "", "cef"),
        ("", "28800", "ad"),
        ("2024-02-02", "", "def"),
        ("2024-02-01 22:00", "02:00", "cd"),
        ("2024-02-01 08:00", "2024-02-13 09:00", "bcde"),
    ] {
        let loaded = range(DAYS, from, until).unwrap();
        assert_eq!(
            (loaded.request_ids.to_vec().concat().as_str(), loaded.unselected),
            (ids, 6 - ids.len() as u64),
            "{from}"
        );
    }
    assert_eq!(trips(&range(DAYS, "2024-02-13", "").unwrap())[0], "e 30600 1>2 1");
    assert_refused(range(DAYS, "2025-01-01", ""), &["none of its 6 rows"]);
    assert_refused(range(DAYS, "noonish", ""), &["--from", "noonish"]);

    let seconds = "time,origin,destination\n3600,1,2\n82800,1,2\n90000,1,2\n";
    assert_eq!(range(seconds, "22:00", "02:00").unwrap().request_ids.to_vec(), ["2", "3"]);
    assert_refused(range(seconds, "2024-02-01", ""), &["has a date"]);
}

fn hundred(order: impl Iterator<Item = usize>) -> String {
    let rows: String = order.map(|row| format!("{row},{row},{},1\n", row % 4 + 1)).collect();
    format!("id,time,origin,destination\n{rows}")
}

#[test]
fn a_sample_depends_on_the_seed_and_not_on_the_order_of_rows() {
    let sample = |text: &str, size: &str, seed| {
        let loaded =
            read_with(text, |options| (options.sample, options.seed) = (size.parse().ok(), seed)).unwrap();
        assert_eq!(loaded.unselected as usize + loaded.request_ids.len(), 100);
        loaded.request_ids.to_vec().iter().map(|id| id.parse().unwrap()).collect::<Vec<u32>>()
    };
    let text = hundred(0..100);
    let tenth = sample(&text, "10", 1);
    assert!(tenth.len() == 10 && tenth.is_sorted());
    assert_eq!([sample(&text, "10%", 1), sample(&text, "0.1", 1)], [tenth.clone(), tenth.clone()]);
    assert!(sample(&hundred((0..100).rev()), "10", 1).iter().rev().eq(&tenth));
    assert!(tenth.iter().all(|id| sample(&text, "30", 1).contains(id)));
    assert_ne!(sample(&text, "10", 2), tenth);
    assert_eq!(sample(&text, "500", 1).len(), 100);
    for nonsense in ["0", "1.5", "101%", "-1", "NaN", "some"] {
        assert_refused(nonsense.parse::<jitney_io::internal::Sample>(), &["count"]);
    }
}

#[test]
fn a_fleet_is_placed_at_origins() {
    let place = |text: &str, count, seed| {
        let sources = ScenarioSources::new(table("requests", text), Fleet::Placed(count));
        let loaded = sources.read(&city(), &options(|options| options.seed = seed))?;
        assert_eq!(loaded.vehicle_ids.to_vec().last(), Some(&(count - 1).to_string()));
        assert!(loaded.scenario.vehicles.iter().all(|vehicle| vehicle.capacity.get(0) == 4));
        Ok(loaded.scenario.vehicles.iter().map(|vehicle| vehicle.node.index()).collect::<Vec<_>>())
    };
    assert_eq!(place(&hundred(0..100), 20, 1).unwrap(), place(&hundred((0..100).rev()), 20, 1).unwrap());
    assert_ne!(place(&hundred(0..100), 20, 1).unwrap(), place(&hundred(0..100), 20, 2).unwrap());
    assert_eq!(place("time,origin,destination\n0,99,1\n0,3,1", 3, 0).unwrap(), vec![2; 3]);
    assert_refused(place("time,origin,destination\n0,99,1", 3, 0), &["--fleet", "none is on the network"]);
    assert_refused(place(&hundred(0..100), usize::MAX, 0), &["--fleet"]);
}

#[test]
fn a_sample_is_drawn_from_the_range_and_has_no_id_twice() {
    let in_range = |options: &mut InputOptions| {
        options.from = Some("08:00".into());
        options.sample = "50%".parse().ok();
    };
    // Four rows are in the range, two of them before the date that settles day and month.
    let ids = read_with(DAYS, in_range).unwrap().request_ids.to_vec();
    assert!(ids.len() == 2 && ids.iter().all(|id| "bcef".contains(id.as_str())), "{ids:?}");
    let twice = hundred((0..100).chain(0..100));
    assert_refused(read_with(twice, |options| options.sample = "3".parse().ok()), &["used twice"]);
}
