//! Packed files. All readers open their files in one way, so a table stands for them all.

use super::*;

const HEAD: &[u8] = b"id,time,origin,destination\na,10,1,2\n";
const TAIL: &[u8] = b"b,20,3,4\n";
const TRIPS: [&str; 2] = ["a 10 1>2 1", "b 20 3>4 1"];
const PACKERS: [Packer; 3] = [gzip, zstd, bzip2];

type Packer = fn(&[u8]) -> Vec<u8>;

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn streams_that_were_packed_apart_are_read_to_the_end() {
    for pack in PACKERS {
        assert_eq!(trips(&read([pack(HEAD), pack(TAIL)].concat())), TRIPS);
    }
    // `pzstd` puts the length of each frame in a frame to be skipped.
    let skipped = [0x50, 0x2a, 0x4d, 0x18, 4, 0, 0, 0, 0, 0, 0, 0].into();
    assert_eq!(trips(&read([skipped, zstd(HEAD), zstd(TAIL)].concat())), TRIPS);
}

#[test]
fn a_cut_or_a_stray_ending_is_noticed() {
    for pack in PACKERS {
        let packed = pack(HEAD);
        for length in 8..packed.len() {
            assert_refused(read_with(&packed[..length], |_| {}), &["truncated"]);
        }
        assert_refused(read_with([&packed, TAIL, TAIL].concat(), |_| {}), &["corrupt"]);
    }
}

#[test]
fn other_packers_are_named() {
    assert_refused(read_with(b"\xfd7zXZ\0\0\x04", |_| {}), &["xz", "zstd or bzip2"]);
    assert_refused(read_with(b"\x04\x22\x4d\x18\x64\x40\xa7\0", |_| {}), &["LZ4", "Unpack"]);
    assert_eq!(trips(&read("BZh9,time,origin,destination\n,10,1,2")), ["1 10 1>2 1"]);
}
