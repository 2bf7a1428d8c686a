//! The crate as its callers use it. What the pages then do in a browser is tested in `web/tests`.

mod geojson;
mod pages;
mod storage;
mod street;
