//! Progress on standard error. A bar shows only on a terminal, and leaves no trace.

use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use jitney::{Network, PlannerProgress};
use jitney_io::internal::Prepared;

use crate::failure::Result;
use crate::interrupt::Interrupt;
use crate::terminal;

/// Where there is no terminal, a search writes a line at its start and then after this many seconds.
const LOG_EVERY_S: u64 = 5;

fn styled(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ");
    ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Prepares a network under a spinner.
pub(crate) fn prepare(network: &Network, how: fn(&Network) -> Prepared) -> Prepared {
    let spinner = styled("{spinner} Preparing the network");
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(std::time::Duration::from_millis(100));
    }
    how(network)
}

/// A listener that draws a bar of these things, such as `requests`.
pub(crate) fn bar(things: &'static str) -> impl FnMut(usize, usize) -> ControlFlow<()> {
    let bar = styled("[{bar:30}] {human_pos} of {human_len} {msg}, {eta} left").with_message(things);
    move |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
        ControlFlow::Continue(())
    }
}

/// A listener that shows a search's best plan so far, and ends the search at Ctrl-C.
pub(crate) fn best_plan() -> Result<impl FnMut(&PlannerProgress) -> ControlFlow<()>> {
    let interrupt = Interrupt::listen()?;
    let line = styled("{spinner} {wide_msg}");
    let mut next_log = 0;
    Ok(move |best: &PlannerProgress| {
        let seconds = best.elapsed.as_secs();
        let served = format!("{seconds} s: {} of {} served", best.served, best.served + best.unserved);
        let text = match best.vehicles {
            0 => format!("{served} so far by the first plan"),
            vehicles => format!("{served} by a fleet of {vehicles}, at a cost of {:.1}", best.cost),
        };
        if !line.is_hidden() {
            line.set_message(format!("{text}. Ctrl-C keeps this plan"));
        } else if seconds >= next_log && (best.vehicles > 0 || seconds > 0) {
            next_log = seconds + LOG_EVERY_S;
            terminal::note(text);
        }
        if interrupt.was_pressed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
}
