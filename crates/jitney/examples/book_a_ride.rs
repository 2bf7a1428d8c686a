//! Builds a network in memory, adds vehicles, asks for a quote, books it and advances the clock.

use jitney::{Coordinates, Dispatcher, Duration, EventKind, NetworkBuilder, Request, RequestId};
use jitney::{Router, Rules, Time, TravelTime, Vehicle, VehicleId};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let hour = |hour: f64| Time::from_seconds(hour * 3600.0);
    let minutes = Duration::from_minutes;

    let mut roads = NetworkBuilder::new(Coordinates::Metres);
    let garage = roads.add_node("garage", Some([0.0, 0.0]))?;
    let market = roads.add_node("market", Some([1000.0, 0.0]))?;
    let station = roads.add_node("station", Some([4000.0, 0.0]))?;
    roads.add_edge(garage, market, 1000.0, TravelTime::constant(minutes(2.0))?)?;
    // The bridge takes 5 minutes, and 15 at the height of the morning rush.
    let rush = [(hour(7.0), minutes(5.0)), (hour(8.0), minutes(15.0)), (hour(10.0), minutes(5.0))];
    roads.add_edge(market, station, 3000.0, TravelTime::daily(rush)?)?;
    roads.add_edge(station, garage, 4000.0, TravelTime::constant(minutes(8.0))?)?;
    let router = Router::new(&roads.build());

    let mut dispatcher = Dispatcher::new(&router, Rules::default())?;
    dispatcher.add_vehicle(Vehicle::new(VehicleId(1), station, 4))?;
    dispatcher.add_vehicle(Vehicle::new(VehicleId(2), garage, 4))?;

    dispatcher.advance(hour(7.5))?;
    let quote = dispatcher.quote(&Request::new(RequestId(1), market, station))?;
    println!("vehicle {} can be there in {}", quote.vehicle, quote.pickup_time - dispatcher.now());
    dispatcher.book(&quote)?;

    dispatcher.advance(hour(8.0))?;
    for event in dispatcher.take_events() {
        if let EventKind::Stopped(stop) = event.kind {
            println!(
                "{} at the {} at {} s",
                stop.kind.as_str(),
                router.network().name(stop.node),
                stop.start
            );
        }
    }
    Ok(())
}
