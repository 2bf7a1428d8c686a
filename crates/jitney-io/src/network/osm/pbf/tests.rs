use std::io::Write;

use super::messages::Strings;
use super::*;
use crate::network::tests::fuzz::{fuzz, mutate};
use crate::network::tests::{Files, assert_says};

const STRINGS: [&str; 12] = [
    "",
    "highway",
    "residential",
    "barrier",
    "bollard",
    "type",
    "restriction",
    "no_left_turn",
    "from",
    "via",
    "to",
    "é",
];

const XML: &str = "<osm>
    <node id='1' lon='7.4' lat='43.7'/><node id='2' lon='7.401' lat='43.7'/><node id='3' lon='7.402' lat='43.7'/>
    <node id='4' lon='7.403' lat='43.7'><tag k='barrier' v='bollard'/></node><node id='5' lon='7.404' lat='43.7'/>
    <node id='6' lon='7.401' lat='43.701'/>
    <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='residential'/></way>
    <way id='2'><nd ref='2'/><nd ref='3'/><nd ref='4'/><nd ref='5'/><tag k='highway' v='residential'/></way>
    <way id='3'><nd ref='6'/><nd ref='2'/><tag k='highway' v='residential'/></way>
    <relation id='1'><tag k='type' v='restriction'/><tag k='restriction' v='no_left_turn'/>
    <member type='way' ref='1' role='from'/><member type='node' ref='2' role='via'/><member type='way' ref='3' role='to'/>
    </relation></osm>";

fn bytes(message: &impl Message) -> Bytes {
    message.encode_to_vec().into()
}

/// The same map as `XML`, in steps of a thousandth of a degree from 7 east and 43 north.
fn block() -> Vec<u8> {
    let dense = DenseNodes {
        ids: vec![1; 5],
        lats: vec![700, 0, 0, 0, 0],
        lons: vec![400, 1, 1, 1, 1],
        tags: vec![0, 0, 0, 3, 4, 0, 0],
    };
    let way = |(id, nodes)| bytes(&Way { id, keys: vec![1], values: vec![2], nodes, ..Way::default() });
    let relation = Relation {
        id: 1,
        keys: vec![5, 6],
        values: vec![6, 7],
        roles: vec![8, 9, 10],
        members: vec![1, 1, 1],
        kinds: vec![1, 0, 1],
    };
    let groups = [
        Group { dense: bytes(&dense), ..Group::default() },
        Group {
            nodes: vec![bytes(&Node { id: 6, lat: 701, lon: 401, ..Node::default() })],
            ..Group::default()
        },
        Group {
            ways: [(1, vec![1, 1]), (2, vec![2, 1, 1, 1]), (3, vec![6, -4])].map(way).into(),
            ..Group::default()
        },
        Group { relations: vec![bytes(&relation)], ..Group::default() },
    ];
    let block = Block {
        strings: Some(Strings { list: STRINGS.map(Bytes::from).into() }),
        groups: groups.iter().map(bytes).collect(),
        granularity: Some(1_000_000),
        lat_offset: 43_000_000_000,
        lon_offset: 7_000_000_000,
    };
    block.encode_to_vec()
}

fn file(feature: &str, block: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(block).unwrap();
    let header = HeaderBlock { required_features: vec![feature.into()], ..HeaderBlock::default() };
    let blobs = [
        ("OSMHeader", Blob { raw: Some(bytes(&header)), zlib: None }),
        ("OSMData", Blob { raw: None, zlib: Some(packer.finish().unwrap().into()) }),
    ];
    let framed = |(kind, blob): (&str, Blob)| {
        let header = bytes(&BlobHeader { kind: kind.into(), size: blob.encoded_len() as i32 });
        [&(header.len() as u32).to_be_bytes()[..], &header, &bytes(&blob)].concat()
    };
    blobs.map(framed).concat()
}

#[test]
fn pbf_gives_the_same_network_as_xml() {
    let files = Files::new(&[("xml", XML)]);
    files.put("pbf", file("DenseNodes", &block()));
    let [pbf, xml] = ["pbf", "xml"].map(|name| files.load(name, &[]).unwrap());
    assert_eq!((pbf.fingerprint(), pbf.notes()), (xml.fingerprint(), xml.notes()));
    assert_eq!(files.load_as("pbf", "", "legacy").network().nodes().len(), 8);
    assert_eq!(pbf.lon_lat(pbf.network().node("6").unwrap()), Some([7.401, 43.701]));
}

#[test]
fn ways_may_carry_their_own_positions() {
    let nodes = vec![1, 1];
    let lats = vec![0, 0];
    let lons = vec![0, 10_000];
    let way = Way { id: 1, keys: vec![1], values: vec![2], nodes, lats, lons };
    let groups = vec![bytes(&Group { ways: vec![bytes(&way)], ..Group::default() })];
    let block = Block {
        strings: Some(Strings { list: STRINGS.map(Bytes::from).into() }),
        groups,
        ..Block::default()
    };
    let files = Files::new(&[]);
    files.put("map", file(LOCATIONS_ON_WAYS, &bytes(&block)));
    // A thousandth of a degree of the equator.
    assert_eq!(files.load("map", &[]).unwrap().network().edges()[0].length_m, 111.195);
}

#[test]
fn every_truncation_is_refused() {
    let files = Files::new(&[]);
    let whole = file("DenseNodes", &block());
    for length in 0..whole.len() {
        files.put("map.pbf", &whole[..length]);
        assert_says(files.refusal("map.pbf", &[]), &["map.pbf"]);
    }
}

#[test]
fn history_and_oversized_blocks_are_refused() {
    let files = Files::new(&[]);
    files.put("history", file("HistoricalInformation", &block()));
    assert_says(files.refusal("history", &[]), &["HistoricalInformation"]);
    files.put("huge", [file("DenseNodes", &block()), vec![0x7f; 100]].concat());
    assert_says(files.refusal("huge", &[]), &["longer than"]);
}

#[test]
fn mutated_blocks_and_frames_never_panic() {
    let files = Files::new(&[]);
    let block = block();
    let flip = |rng: &mut fastrand::Rng| {
        let mut block = block.clone();
        let at = rng.usize(..block.len());
        block[at] ^= 1 << rng.u8(..8);
        block
    };
    fuzz(&files, "map.pbf", ("map.pbf", &[]), |rng| match rng.u8(..4) {
        0 => mutate(rng, &file("DenseNodes", &block)),
        1 => file("DenseNodes", &mutate(rng, &block)),
        _ => file("DenseNodes", &flip(rng)),
    });
}
