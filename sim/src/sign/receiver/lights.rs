//! Light for the tests of both receivers, with flashes of any strength and length.

use glowcast_spec::time::{NANOSECOND, Picos};
use rand::{RngExt, SeedableRng};

use crate::Random;
use crate::sign::vco::test_tone;

/// 150 ms of a tone. `flash` gives the LEDs and the nanoseconds of the one that starts each period.
pub(crate) fn flashes(hz: f64, mut flash: impl FnMut(usize) -> (u32, u64)) -> Vec<(Picos, u32)> {
    let starts = test_tone(hz, 150).into_iter().filter(|&(_, is_lit)| is_lit).enumerate();
    let changes = starts.flat_map(|(nth, (at, _))| {
        let (leds, ns) = flash(nth);
        [(at, leds), (at + ns * NANOSECOND, 0)]
    });
    changes.collect()
}

/// 997 Hz under a picture in full color. Each flash has 1 to 300 LEDs. Half are of full length, and
/// the rest of any length down to 300 ns.
pub(crate) fn photograph() -> Vec<(Picos, u32)> {
    let mut random = Random::seed_from_u64(1);
    flashes(997.0, |_| (random.random_range(1..=300), random.random_range(300..6_700).min(3_500)))
}
