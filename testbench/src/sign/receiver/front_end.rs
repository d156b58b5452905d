//! The analog stages: light in, and the times of its edges out.

use glowcast_spec::time::{Picos, to_seconds};

use super::{Limiter, Optics, OpticsError, Photodiode, TICK_HZ};
use crate::dsp::StepSampler;

/// Each stage takes this many ticks in one go, which is three times as fast as one at a time.
const BLOCK_TICKS: usize = 2048;

/// A lens, a photodiode and a limiter.
#[derive(Clone, Debug)]
pub(super) struct FrontEnd {
    leds: u32,
    light: StepSampler,
    /// The ticks that the stages have yet to take.
    block: Vec<f64>,
    photodiode: Photodiode,
    limiter: Limiter,
}

impl FrontEnd {
    pub fn new(optics: &Optics) -> Result<Self, OpticsError> {
        optics.check()?;
        let photodiode = Photodiode::new(optics);
        let limiter = Limiter::new(photodiode.idle_noise_amps());
        Ok(Self { leds: 0, light: StepSampler::default(), block: Vec::new(), photodiode, limiter })
    }

    /// From time `at` on, `leds` LEDs are lit. Calls `tick` as [`flush`](Self::flush) does, for
    /// some of the ticks before that.
    #[inline]
    pub fn light(&mut self, at: Picos, leds: u32, mut tick: impl FnMut(Option<f64>)) {
        let (level, until) = (std::mem::replace(&mut self.leds, leds), to_seconds(at) * TICK_HZ);
        let Self { light, block, photodiode, limiter, .. } = self;
        light.extend(level.into(), until, |leds| {
            block.push(leds);
            if block.len() == BLOCK_TICKS {
                run(block, photodiode, limiter, &mut tick);
            }
        });
    }

    /// Runs up to time `until` with the light as it is, and flushes.
    pub fn advance(&mut self, until: Picos, mut tick: impl FnMut(Option<f64>)) {
        self.light(until, self.leds, &mut tick);
        self.flush(tick);
    }

    /// Calls `tick` for each tick that is owed. If the limiter flips in it, that has how many ticks
    /// ago the edge was.
    pub fn flush(&mut self, tick: impl FnMut(Option<f64>)) {
        run(&mut self.block, &mut self.photodiode, &mut self.limiter, tick);
    }
}

#[inline(never)]
fn run(
    block: &mut Vec<f64>,
    photodiode: &mut Photodiode,
    limiter: &mut Limiter,
    tick: impl FnMut(Option<f64>),
) {
    // A copy on the stack can be kept in registers.
    let mut copy = photodiode.clone();
    block.iter_mut().for_each(|leds| *leds = copy.tick(*leds));
    *photodiode = copy;
    limiter.run(block, tick);
    block.clear();
}
