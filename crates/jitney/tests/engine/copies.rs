//! Clones of a dispatcher.

use jitney::*;

use crate::street::*;

#[test]
fn a_clone_and_its_original_do_not_affect_each_other() {
    let mut original = dispatcher(&street(), &[], &[van(0, 0), van(1, 9)]);
    original.dispatch(&ride(0, 1, 4)).unwrap();
    let before = original.plan(VehicleId(0));

    let mut copy = original.clone();
    copy.cancel(RequestId(0)).unwrap();
    copy.add_incidents(&[Incident::closure(node(9), node(8), at(0.0), at(500.0))]).unwrap();
    copy.advance(at(50.0)).unwrap();

    assert_eq!(original.now(), at(0.0));
    assert_eq!(original.plan(VehicleId(0)), before);
    assert_eq!(offer(original.dispatch(&ride(1, 8, 7))), (1, 100.0, 200.0));
    assert_eq!(offer(copy.dispatch(&ride(1, 8, 7))), (1, 600.0, 700.0));
}

#[test]
fn a_quote_holds_for_a_clone_until_they_part() {
    let mut original = dispatcher(&street(), &[], &[van(0, 0), van(1, 9)]);
    let first = original.quote(&ride(0, 1, 4)).unwrap();
    let second = original.quote(&ride(1, 8, 7)).unwrap();
    let mut copy = original.clone();
    copy.book(&first).unwrap();
    original.book(&second).unwrap();

    // Each has changed once, but not in the same way.
    let third = original.quote(&ride(2, 2, 3)).unwrap();
    assert_eq!(copy.book(&third), Err(Error::StaleQuote));
    original.book(&third).unwrap();
}
