//! A receiver on the bench, with something listening to each output.

use glowcast_spec::receiver::pins::MUTED;
use glowcast_spec::time::{MILLISECOND, Picos};

use super::i2s_dac::I2sDac;
use super::rc_filter::RcFilter;
use crate::Violation;
use crate::engine::Engine;

/// What came out of a receiver. The sound is at 48 kHz, and 1.0 stands for full deviation.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Heard {
    /// From the DAC on the I2S pins.
    pub i2s: Vec<f32>,
    /// From the RC filter on the sigma-delta pin.
    pub sigma_delta: Vec<f32>,
    /// The level of `muted` at time 0, and each change of it.
    pub muted: Vec<(Picos, bool)>,
}

/// The devices on a receiver's outputs.
#[derive(Clone, Debug, Default)]
pub struct Rig {
    dac: I2sDac,
    filter: RcFilter,
    muted: Option<bool>,
    heard: Heard,
}

impl Rig {
    /// Runs the receiver up to time `until`, with the devices listening.
    ///
    /// # Errors
    /// If it breaks the rules of I2S.
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), Violation> {
        while engine.now() < until {
            // Its pins change six million times a second, which would soon fill the memory.
            engine.run(until.min(engine.now() + MILLISECOND));
            for change in engine.drain() {
                self.dac.see(change, &mut self.heard.i2s)?;
                self.filter.see(change, &mut self.heard.sigma_delta);
                let muted = MUTED.is_high(change.levels);
                if self.muted.replace(muted) != Some(muted) {
                    self.heard.muted.push((change.at, muted));
                }
            }
        }
        self.filter.wait(until, &mut self.heard.sigma_delta);
        Ok(())
    }

    /// Takes what has come out since the last call.
    pub fn take_heard(&mut self) -> Heard {
        std::mem::take(&mut self.heard)
    }
}
