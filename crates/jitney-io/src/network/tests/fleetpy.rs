use super::*;

pub(super) fn network() -> Files {
    let nodes = "node_index,is_stop_only,pos_x,pos_y\n0,False,500000,0\n1,True,500100,0\n2,False,500200,0\n";
    let edges = "from_node,to_node,distance,travel_time\n0,1,100,10\n1,2,100,10\n0,2.0,300,30\n";
    Files::new(&[("base/nodes.csv", nodes), ("base/edges.csv", edges), ("base/crs.info", "epsg:32632\n")])
}

#[test]
fn no_path_passes_a_stop_only_node() {
    let files = network();
    let city = imported(&files.load("", &[]).unwrap());
    assert_eq!(
        [("0", "1"), ("1", "2"), ("0", "2")].map(|(from, to)| time(&city, from, to, 0.0)),
        [10.0, 10.0, 30.0]
    );
    assert!((city.lon_lat(node(&city, "0")).unwrap()[0] - 9.0).abs() < 1e-9);
    assert_eq!(files.load("base", &[]).unwrap().fingerprint(), city.fingerprint());
}

#[test]
fn folders_are_steps_and_an_edge_keeps_its_last_time() {
    let files = network();
    files.put("7200/edges_td_att.csv", "from_node,to_node,edge_tt\n0,2,60\n0,1,20\n");
    files.put("10800/edges_td_att.csv", "from_node,to_node,edge_tt\n0,2,45\n2,0,1\n");
    let city = files.load("", &[]).unwrap();
    assert_says(city.notes().join("\n"), &["3 of 4 rows"]);
    let city = imported(&city);
    assert_eq!(
        [1.9, 2.0, 2.9, 3.0, 23.0].map(|hour| time(&city, "0", "2", hour)),
        [30.0, 60.0, 60.0, 45.0, 45.0]
    );
    assert_eq!(time(&city, "0", "1", 12.0), 20.0);

    files.put("late.csv", "simulation_time,travel_time_folder\n36000,7200\n");
    assert_says(files.load("", &[]).unwrap().warnings().join("\n"), &["late.csv is not used"]);
    let city = files.load("", &["late.csv"]).unwrap();
    assert_eq!([9.0, 10.0].map(|hour| time(&city, "0", "2", hour)), [30.0, 60.0]);
    files.put("late.csv", "simulation_time,travel_time_folder\n0,gone\n");
    assert_says(files.refusal("", &["late.csv"]), &["line 2", "\"gone\"", "no such folder"]);
}

#[test]
fn factors_do_not_compound() {
    let files = network();
    files.put("dynamics.csv", "simulation_time,travel_time_factor\n0,2\n3600,1.5\n90000,9\n");
    let city = files.load("", &[]).unwrap();
    assert_eq!([0.0, 1.0, 23.0].map(|hour| time(&city, "0", "2", hour)), [60.0, 45.0, 45.0]);
    assert_says(&city.warnings()[0], &["24:00"]);
}
