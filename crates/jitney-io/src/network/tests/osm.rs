use std::collections::HashMap;

use super::*;

/// An extract on a grid at the equator. Node `10 * row + column` lies 100 m from its neighbours.
#[derive(Clone, Default)]
pub(in crate::network) struct Extract {
    pub(in crate::network) barriers: Vec<(i64, &'static str)>,
    pub(in crate::network) ways: Vec<(Vec<i64>, &'static str)>,
    /// Members such as `from w1`, where ways count from 1, and tags.
    pub(in crate::network) relations: Vec<(String, &'static str)>,
}

/// A residential road at 10 m/s, so that a step takes 10 s.
pub(in crate::network) const STREET: &str = "highway=residential,maxspeed=36";

fn tags(list: &str) -> String {
    let tag = |(key, value)| format!("<tag k='{key}' v='{value}'/>");
    list.split(',').filter_map(|pair| pair.split_once('=')).map(tag).collect()
}

impl Extract {
    pub(in crate::network) fn xml(&self) -> String {
        let mut text = String::from("<?xml version='1.0'?>\n<osm version='0.6'>\n");
        let degrees = |steps: i64| steps as f64 * 100.0 / 111_195.08;
        for id in 0..60 {
            let own: String =
                self.barriers.iter().filter(|node| node.0 == id).map(|node| tags(node.1)).collect();
            text += &format!(
                "<node id='{id}' lon='{}' lat='{}'>{own}</node>\n",
                degrees(id % 10),
                degrees(id / 10)
            );
        }
        for ((nodes, own), id) in self.ways.iter().zip(1..) {
            let nodes: String = nodes.iter().map(|node| format!("<nd ref='{node}'/>")).collect();
            text += &format!("<way id='{id}'>{nodes}{}</way>\n", tags(own));
        }
        for ((members, own), id) in self.relations.iter().zip(1..) {
            text += &format!("<relation id='{id}'>");
            for (role, member) in members.split(',').filter_map(|member| member.split_once(' ')) {
                let kind = if member.starts_with('w') { "way" } else { "node" };
                text += &format!("<member type='{kind}' ref='{}' role='{role}'/>", &member[1..]);
            }
            text += &format!("{}{}</relation>\n", tags("type=restriction"), tags(own));
        }
        text + "</osm>\n"
    }

    pub(in crate::network) fn city(&self) -> City {
        Files::new(&[("map.osm", &self.xml())]).load("map.osm", &[]).unwrap()
    }

    pub(super) fn city_as(&self, profile: &str, osm: &str) -> City {
        Files::new(&[("map.osm", &self.xml())]).load_as("map.osm", profile, osm)
    }

    /// A crossing at 11, whose arms are the ways 1 (west), 2 (east), 3 (north) and 4 (south).
    pub(in crate::network) fn crossing(members: &str, tags: &'static str) -> Self {
        let ways = [vec![10, 11], vec![11, 12, 13], vec![21, 11], vec![11, 1]].map(|nodes| (nodes, STREET));
        Self { ways: ways.into(), relations: vec![(members.into(), tags)], ..Self::default() }
    }
}

/// The speeds along and against a way with these tags, in whole km/h, or 0 where it is shut.
fn speeds(tags: &'static str) -> [f64; 2] {
    let ways = vec![(vec![1, 2], tags), (vec![11, 1], STREET), (vec![3, 2], STREET)];
    let city = Extract { ways, ..Extract::default() }.city();
    [("1", "2"), ("2", "1")].map(|(from, to)| (360.0 / time(&city, from, to, 0.0)).round())
}

#[test]
fn tags_give_access_direction_and_speed() {
    let cases = [
        ("highway=residential", [30, 30]),
        ("highway=footway", [0, 0]),
        ("highway=construction", [0, 0]),
        ("highway=track", [0, 0]),
        ("highway=track,motor_vehicle=yes", [15, 15]),
        ("highway=service,area=yes", [0, 0]),
        ("highway=service,service=emergency_access", [0, 0]),
        ("highway=residential,access=private", [0, 0]),
        ("highway=residential,access=destination", [30, 30]),
        ("highway=residential,access=no,motorcar=yes", [30, 30]),
        ("highway=residential,access=yes,motor_vehicle=no", [0, 0]),
        ("highway=residential,vehicle=agricultural;destination", [30, 30]),
        ("highway=residential,motor_vehicle:backward=no", [30, 0]),
        ("highway=residential,oneway=yes", [30, 0]),
        ("highway=residential,oneway=-1", [0, 30]),
        ("highway=residential,oneway=yes,oneway:motor_vehicle=no", [30, 30]),
        ("highway=residential,oneway=reversible", [0, 0]),
        ("highway=residential,junction=roundabout", [30, 0]),
        ("highway=motorway", [100, 0]),
        ("highway=motorway,oneway=no", [100, 100]),
        ("highway=primary,maxspeed=70", [70, 70]),
        ("highway=primary,maxspeed=25 mph", [40, 40]),
        ("highway=primary,maxspeed=20knots", [37, 37]),
        ("highway=primary,maxspeed=60;40", [40, 40]),
        ("highway=primary,maxspeed=70,maxspeed:backward=20 km/h", [70, 20]),
        ("highway=primary,maxspeed=DE:zone:30", [30, 30]),
        ("highway=primary,maxspeed=GB:zone20", [32, 32]),
        ("highway=primary,maxspeed=AT:urban", [50, 50]),
        ("highway=primary,maxspeed=none", [130, 130]),
        ("highway=primary,maxspeed=signals", [55, 55]),
        ("highway=primary,maxspeed=0", [55, 55]),
        ("highway=primary,maxspeed=NaN", [55, 55]),
    ];
    for (tags, expected) in cases {
        assert_eq!(speeds(tags), expected.map(f64::from), "{tags}");
    }
}

#[test]
fn barriers_stop_cars_unless_they_open() {
    let cases = [
        ("barrier=bollard", false),
        ("barrier=bollard,motorcar=yes", true),
        ("barrier=gate", true),
        ("barrier=gate,access=private", false),
        ("barrier=gate,locked=yes", false),
        ("barrier=toll_booth", true),
        ("barrier=kerb,kerb=raised", false),
        ("highway=crossing", true),
    ];
    for (tags, passes) in cases {
        let city =
            Extract { barriers: vec![(2, tags)], ways: vec![(vec![1, 2, 3], STREET)], relations: vec![] }
                .city();
        let expected = if passes { 20.0 } else { f64::INFINITY };
        assert_eq!([time(&city, "1", "3", 0.0), time(&city, "3", "1", 0.0)], [expected; 2], "{tags}");
    }
}

#[test]
fn a_way_is_cut_where_the_extract_ends() {
    let city = Extract { ways: vec![(vec![99, 1, 2, 98, 3, 3, 4], STREET)], ..Extract::default() }.city();
    assert_eq!(city.network().edges().len(), 4);
    assert_eq!([time(&city, "1", "2", 0.0), time(&city, "2", "3", 0.0)], [10.0, f64::INFINITY]);
    assert_says(
        city.notes().join("\n"),
        &["cut at the extract's edge: 1", "connected part, which no point snaps to: 2"],
    );
    assert_says(imported(&city).credit().unwrap(), &["OpenStreetMap"]);
}

#[test]
fn restrictions_apply_to_cars_only() {
    let left = "from w1,via n11,to w3";
    // A banned left turn costs a step down another arm and back, and 30 s to turn round at its end.
    let cases = [
        (left, "restriction=no_left_turn", 70.0),
        (left, "restriction:motorcar=no_left_turn", 70.0),
        (left, "restriction=no_left_turn,except=bicycle;psv", 70.0),
        ("from w1,from w4,via n11,to w3", "restriction=no_entry", 90.0),
        ("from w1,via n11,to w2", "restriction=only_straight_on", 90.0),
        (left, "restriction=only_left_turn", 20.0),
        (left, "restriction:hgv=no_left_turn", 20.0),
        (left, "restriction=no_left_turn,except=motorcar", 20.0),
        (left, "restriction:conditional=no_left_turn @ (07:00-09:00)", 20.0),
        ("from w1,via n11,to w99", "restriction=only_straight_on", 20.0),
        ("from w1,via n12,to w3", "restriction=no_left_turn", 20.0),
        ("from w1,to w3", "restriction=no_left_turn", 20.0),
    ];
    for (members, tags, expected) in cases {
        let city = Extract::crossing(members, tags).city();
        assert_eq!(time(&city, "10", "21", 0.0), expected, "{members} {tags}");
        assert_eq!(time(&city, "21", "10", 0.0), 20.0);
    }
}

#[test]
fn a_split_junction_is_not_snapped_to_and_incidents_reach_its_copies() {
    let city = imported(&Extract::crossing("from w1,via n11,to w3", "restriction=no_left_turn").city());
    let [west, middle, east] = ["10", "11", "12"].map(|name| node(&city, name));
    assert_eq!([west, middle, node(&city, "11~1")].map(|node| city.can_snap(node)), [true, false, false]);
    assert_eq!(
        [(west, middle), (middle, east), (west, east)].map(|(from, to)| city.node_pairs(from, to).len()),
        [1, 2, 0]
    );
    // Its name still stands for the whole junction.
    for arm in ["10", "12", "21", "1"] {
        assert_eq!([time(&city, arm, "11", 0.0), time(&city, "11", arm, 0.0)], [10.0; 2], "{arm}");
    }
}

/// Streets of two steps between the nine junctions of a grid, with restrictions along random walks.
pub(super) fn random_extract(rng: &mut fastrand::Rng) -> (Extract, Vec<(bool, Vec<i64>)>) {
    let mut extract = Extract::default();
    let mut rules = Vec::new();
    for (start, step) in
        [0, 2, 4].into_iter().flat_map(|a| [0, 2].map(|b| [(a * 10 + b, 1), (b * 10 + a, 10)])).flatten()
    {
        let mut nodes = vec![start, start + step, start + 2 * step];
        if rng.bool() {
            nodes.reverse();
        }
        let oneway = "highway=residential,maxspeed=36,oneway=yes";
        extract.ways.push((nodes, if rng.u8(..4) == 0 { oneway } else { STREET }));
    }
    for _ in 0..rng.usize(1..6) {
        let mut walk = vec![rng.choice(&extract.ways).unwrap().0[0]];
        let mut ways = Vec::new();
        for _ in 0..rng.usize(2..5) {
            let at = walk[walk.len() - 1];
            let onward = extract.ways.iter().zip(1..).filter(|((nodes, tags), id)| {
                !ways.contains(id) && (nodes[0] == at || (nodes[2] == at && *tags == STREET))
            });
            let Some(((nodes, _), id)) = rng.choice(onward.collect::<Vec<_>>()) else { break };
            walk.extend([nodes[1], nodes[0] + nodes[2] - at]);
            ways.push(id);
        }
        let [from, ref via @ .., to] = ways[..] else { continue };
        let run = walk[1..walk.len() - 1].to_vec();
        let is_only = rng.u8(..3) == 0 && rules.iter().all(|(_, other): &(_, Vec<_>)| other[..2] != run[..2]);
        let mut via: Vec<String> = via.iter().map(|id| format!("via w{id}")).collect();
        rng.shuffle(&mut via);
        via.extend(via.is_empty().then(|| format!("via n{}", run[1])));
        let tags = if is_only { "restriction=only_straight_on" } else { "restriction=no_left_turn" };
        extract.relations.push((format!("to w{to},{},from w{from}", via.join(",")), tags));
        rules.push((is_only, run));
    }
    (extract, rules)
}

/// The fewest steps to each node, by trying every walk and remembering as much of it as any rule can see.
pub(super) fn brute_force(
    extract: &Extract,
    rules: &[(bool, Vec<i64>)],
    start: i64,
    may_turn_round: bool,
) -> HashMap<i64, usize> {
    let mut steps = Vec::new();
    for (nodes, tags) in &extract.ways {
        steps.extend(nodes.windows(2).map(|pair| (pair[0], pair[1])));
        steps.extend(nodes.windows(2).map(|pair| (pair[1], pair[0])).filter(|_| *tags == STREET));
    }
    let breaks = |walk: &[i64], next: i64, (is_only, run): &(bool, Vec<i64>)| match is_only {
        true => (2..run.len()).any(|done| walk.ends_with(&run[..done]) && next != run[done]),
        false => walk.ends_with(&run[..run.len() - 1]) && next == run[run.len() - 1],
    };
    let mut best = HashMap::new();
    let mut seen = std::collections::HashSet::new();
    let mut queue = std::collections::VecDeque::from([(vec![start], 0)]);
    while let Some((walk, length)) = queue.pop_front() {
        best.entry(walk[walk.len() - 1]).or_insert(length);
        for &(_, next) in steps.iter().filter(|step| step.0 == walk[walk.len() - 1]) {
            let longer = [&walk[walk.len().saturating_sub(5)..], &[next]].concat();
            let turns_round = walk.len() > 1 && walk[walk.len() - 2] == next;
            if (may_turn_round || !turns_round)
                && !rules.iter().any(|rule| breaks(&walk, next, rule))
                && seen.insert(longer.clone())
            {
                queue.push_back((longer, length + 1));
            }
        }
    }
    best
}

#[test]
fn routes_under_random_restrictions_match_brute_force() {
    let mut rng = fastrand::Rng::with_seed(11);
    let mut detours = 0;
    for _ in 0..60 {
        let (extract, rules) = random_extract(&mut rng);
        // This reading lets vehicles turn round anywhere, as the brute force does.
        let city = extract.city_as("", "legacy");
        let id = |node| city.network().name(node).parse::<i64>().unwrap();
        let stops: Vec<_> = city.network().nodes().filter(|&node| city.can_snap(node)).collect();
        // Where a restricted approach is the only one, a vehicle at the node is bound already.
        let is_free =
            |node: &&NodeId| rules.iter().all(|(_, run)| !run[1..run.len() - 1].contains(&id(**node)));
        for &from in stops.iter().filter(is_free).step_by(3) {
            let times = times_from(&city, from, 0.0);
            let [legal, free] = [&rules[..], &[]].map(|rules| brute_force(&extract, rules, id(from), true));
            for &to in &stops {
                let steps = Some(times[to.index()])
                    .filter(|time| time.is_finite())
                    .map(|time| (time / 10.0).round() as usize);
                assert_eq!(steps, legal.get(&id(to)).copied(), "{} to {} under {rules:?}", id(from), id(to));
                detours += usize::from(legal.get(&id(to)) != free.get(&id(to)));
            }
        }
    }
    assert!(detours > 30, "only {detours} routes were changed");
}

#[test]
fn order_packing_and_deleted_elements_change_nothing() {
    let extract = Extract::crossing("from w1,via n11,to w3", "restriction=no_left_turn");
    let text = extract.xml();
    let mut lines: Vec<&str> = text.lines().collect();
    let last = lines.len() - 1;
    lines[2..last].reverse();
    lines.insert(
        2,
        "<way id='9' action='delete'><nd ref='1'/><nd ref='2'/><tag k='highway' v='primary'/></way>",
    );
    let files = Files::new(&[]);
    files.put("map", gzip(lines.join("\n").as_bytes()));
    assert_eq!(files.load("map", &[]).unwrap().fingerprint(), extract.city().fingerprint());
}

#[test]
fn broken_extracts_are_refused() {
    let text = Extract::crossing("", "").xml();
    let remark = "<remark> runtime error: Query timed out </remark></osm>";
    let cases: [(&str, &[&str]); 6] = [
        (&text[..text.find("<way id='3'").unwrap()], &["truncated"]),
        (&text.replace("lat='0'", "lat='95'"), &["line 3", "\"lat\"", "\"95\""]),
        (&text.replace("ref='21'", "ref='x'"), &["line 65", "\"ref\""]),
        (&text.replace("residential", "footway"), &["no road for cars"]),
        (&text.replace("</osm>", remark), &["timed out"]),
        ("<html></html>", &["\"html\", not a network"]),
    ];
    for (text, parts) in cases {
        assert_says(
            Files::new(&[("map.osm", text)]).refusal("map.osm", &[]),
            &[parts, &["map.osm"]].concat(),
        );
    }
}
