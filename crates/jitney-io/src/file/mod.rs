//! Files as bytes, whatever they hold: unpacking within limits, XML, and folders that change all at once.

mod folder;
mod swap;
pub(crate) mod unpack;
pub(crate) mod xml;

pub use folder::OutputFolder;
