//! The receiver: turns the output of a photodiode's comparator back into sound.

pub mod pins;
#[doc(hidden)]
pub mod tuning;

use crate::pins::Pinout;
use crate::{Design, ParamError};

/// The receiver's clock. It times the edges of the light, and so sets the noise floor.
pub const CLOCK_HZ: u32 = 30_000_000;
/// The I2S sample rate: 46,875 Hz, the nearest to 48 kHz that has an even bit clock.
pub const FRAME_HZ: u32 = CLOCK_HZ / tuning::CLOCKS_PER_BIT / tuning::BITS_PER_FRAME;

/// A flash must not be taken for a glitch, even behind a front end whose shortest pulse is 350 ns.
const LONGEST_GLITCH_NS: u32 = 300;

/// The parameters of the `receiver` design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReceiverParams {
    glitch_ns: u32,
    squelch: bool,
}

impl ReceiverParams {
    /// A receiver that ignores pulses of up to `glitch_ns`.
    ///
    /// # Errors
    /// If that would hide short flashes.
    pub fn new(glitch_ns: u32) -> Result<Self, ParamError> {
        ParamError::unless_within("the longest glitch", glitch_ns, (0, LONGEST_GLITCH_NS), " ns")?;
        Ok(Self { glitch_ns, squelch: true })
    }

    /// Without its squelch it plays whatever it gets, which helps in aiming it.
    #[must_use]
    pub fn with_squelch(self, squelch: bool) -> Self {
        Self { squelch, ..self }
    }

    /// The longest pulse that it is sure to ignore.
    pub fn glitch_ns(&self) -> u32 {
        self.glitch_ns
    }

    /// The most edges of the clock that such a pulse can span.
    #[doc(hidden)]
    pub fn glitch_clocks(&self) -> u32 {
        (self.glitch_ns * (CLOCK_HZ / 1_000_000)).div_ceil(1_000)
    }

    /// Whether it mutes when it has no carrier.
    pub fn has_squelch(&self) -> bool {
        self.squelch
    }
}

impl Default for ReceiverParams {
    fn default() -> Self {
        Self { glitch_ns: 100, squelch: true }
    }
}

impl Design for ReceiverParams {
    const NAME: &'static str = "receiver";
    const SUMMARY: &'static str = "Turns the sign's light back into sound, for I2S or headphones";

    fn clock_hz(&self) -> u32 {
        CLOCK_HZ
    }

    fn pinout(&self) -> Pinout {
        Pinout {
            inputs: vec![pins::LIGHT],
            outputs: vec![pins::BCLK, pins::LRCLK, pins::SDATA, pins::SIGMA_DELTA, pins::MUTED],
            idle: 0,
            rest_high: 0,
            open_drain: None,
        }
    }

    fn options(&self) -> String {
        format!("--glitch-ns {}{}", self.glitch_ns, if self.squelch { "" } else { " --no-squelch" })
    }

    fn variants() -> Vec<Self> {
        vec![
            Self::default(),
            Self { glitch_ns: LONGEST_GLITCH_NS, squelch: true },
            Self { glitch_ns: 0, squelch: false },
        ]
    }
}
