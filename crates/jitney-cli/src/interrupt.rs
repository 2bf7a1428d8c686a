//! Lets Ctrl-C end a search without ending the command.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::failure::{Failure, Result};

/// While it lives, the first Ctrl-C is only noted. A second one ends the process as usual.
pub(crate) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub(crate) fn listen() -> Result<Self> {
        let pressed = Arc::new(AtomicBool::new(false));
        // Handlers run in this order, so the first press finds the flag unset.
        flag::register_conditional_default(SIGINT, pressed.clone())
            .and_then(|_| flag::register(SIGINT, pressed.clone()))
            .map_err(|error| Failure::other(format_args!("cannot listen for Ctrl-C: {error}")))?;
        Ok(Self(pressed))
    }

    pub(crate) fn was_pressed(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl Drop for Interrupt {
    /// A handler that is removed leaves the signal ignored, so these stay, and act as the default does.
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}
