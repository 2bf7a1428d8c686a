//! The service over real HTTP and SQLite, on a street short enough to work every time out by hand.
//! Tests that need processes or PostgreSQL are in `checks/`.

mod clock;
mod erasure;
mod events;
mod files;
mod guards;
mod listing;
mod requests;
mod restoring;
mod shifts;
mod street;
mod vehicles;
