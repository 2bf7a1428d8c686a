//! Keeps a decoder's panic on a corrupt file from reaching the user.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::{Error, Result};

thread_local! {
    static DECODING: Cell<bool> = const { Cell::new(false) };
}

/// Runs a call into another crate's decoder, and reports its error or panic as a corrupt file. The decoder
/// must not be used again after that.
pub(super) fn contain<T, E: Display>(decode: impl FnOnce() -> Result<T, E>) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !DECODING.get() {
                earlier(info);
            }
        }));
    });
    DECODING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    DECODING.set(false);
    outcome.map_err(|_| Error::corrupt("its parts do not fit together"))?.map_err(Error::corrupt)
}
