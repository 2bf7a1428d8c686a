//! The service over real HTTP and SQLite, on a street short enough to work every time out by hand.
//! Tests that need processes or PostgreSQL are in `checks/`.

mod breakdown;
mod changes;
mod clock;
mod drivers;
mod erasure;
mod events;
mod export;
mod files;
mod guards;
mod improving;
mod incidents;
mod listing;
mod requests;
mod restoring;
mod roles;
mod shifts;
mod stops;
mod stored;
mod street;
mod vehicles;
