//! Each link's least travel time in each half hour of the day or the week. Every window is a run of these, so
//! the profiles are read once, and not once for each window.

use std::ops::Range;

use rayon::prelude::*;

use super::short::lesser;
use crate::TravelTime;
use crate::routing::roads::shrunk;
use crate::routing::window::Window;
use crate::units::DAY;

pub(super) const HALF_HOUR: f64 = 1800.0;
pub(super) const HALF_HOURS: usize = (DAY / HALF_HOUR) as usize;
/// Links that are stored side by side, so that a half hour of them is a few whole cache lines.
const BAND: usize = 256;

type Band = [[f32; BAND]; HALF_HOURS];

pub(super) struct HalfHours {
    /// Each band of links has one for each day in turn.
    bands: Vec<Band>,
    days: usize,
}

impl HalfHours {
    /// The table for some of the links, in their order, whose traffic repeats after this many days.
    pub(super) fn new(links: &[u32], travel_times: &[TravelTime], days: u8) -> Self {
        let bands = (0..band_count(links, days)).map(|index| band(links, travel_times, days, index));
        Self { bands: bands.collect(), days: days.into() }
    }

    /// `new`, on the current thread pool.
    pub(super) fn in_parallel(links: &[u32], travel_times: &[TravelTime], days: u8) -> Self {
        let indices = (0..band_count(links, days)).into_par_iter();
        Self {
            bands: indices.map(|index| band(links, travel_times, days, index)).collect(),
            days: days.into(),
        }
    }

    /// The least time of each link in the half hours that the window touches.
    pub(super) fn least(&self, window: Window) -> impl Iterator<Item = f32> {
        self.bands.chunks(self.days).map(<[Band]>::as_flattened).flat_map(move |rows| {
            touched(window, rows.len()).fold([f32::INFINITY; BAND], |least, half_hour| {
                let row = &rows[half_hour % rows.len()];
                std::array::from_fn(|place| lesser(least[place], row[place]))
            })
        })
    }
}

fn band_count(links: &[u32], days: u8) -> usize {
    links.len().div_ceil(BAND) * usize::from(days)
}

fn band(links: &[u32], travel_times: &[TravelTime], days: u8, index: usize) -> Band {
    let day = (index % usize::from(days)) as u8;
    let own = links[index / usize::from(days) * BAND..].iter().take(BAND);
    let mut band = [[f32::INFINITY; BAND]; HALF_HOURS];
    for (place, &link) in own.enumerate() {
        let least = travel_times[link as usize].least_in_parts::<HALF_HOURS>(day);
        band.iter_mut().zip(least).for_each(|(row, least)| row[place] = shrunk(least));
    }
    band
}

fn touched(window: Window, most: usize) -> Range<usize> {
    let first = (window.from / HALF_HOUR) as usize;
    first..((window.to / HALF_HOUR).ceil() as usize).clamp(first + 1, first + most)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Size, random_network, with_weekly_traffic};

    #[test]
    fn a_window_gets_the_least_of_each_profile() {
        let mut rng = fastrand::Rng::with_seed(1);
        let daily = random_network(&mut rng, Size::Town, false);
        for network in [with_weekly_traffic(&mut rng, &daily), daily] {
            let times: Vec<_> = network.edges().iter().map(|edge| edge.travel_time.clone()).collect();
            let table = HalfHours::new(&(0..times.len() as u32).collect::<Vec<_>>(), &times, network.days());
            for _ in 0..100 {
                let from = HALF_HOUR * f64::from(rng.u16(0..700));
                let window = Window { from, to: from + HALF_HOUR * f64::from(rng.u8(1..60)), any_day: true };
                for (time, least) in times.iter().zip(table.least(window)) {
                    let plain = time.least(window.from, window.to);
                    assert!(
                        (0.0..=plain * 2e-4 + 1e-6).contains(&(plain + 1e-9 - f64::from(least))),
                        "{window:?}"
                    );
                }
            }
        }
    }
}
