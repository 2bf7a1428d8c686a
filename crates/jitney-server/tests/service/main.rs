//! The service over real HTTP and SQLite, on a street short enough to work every time out by hand.
//! Tests that need processes or PostgreSQL are in `checks/`.

mod clock;
mod events;
mod guards;
mod requests;
mod restoring;
mod street;
mod vehicles;
