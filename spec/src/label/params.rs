//! The parameters of the `label` design.

use super::wire::BAUD;
use super::{TICK_HZ, pins};
use crate::pins::{OpenDrain, Pinout};
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError};

/// A quarter of an I2C bit lasts a step, and 400 kHz parts need its clock low for 1.3 us.
const FASTEST_STEP_HZ: u32 = 1_500_000;
/// Sampling a bit in its middle takes this many clocks to the bit.
const FEWEST_BIT_CLOCKS: u32 = 8;
const FASTEST_CLOCK_HZ: u32 = 48_000_000;
/// A picture then takes 43 ms, and a message that needs three is still answered in time.
const SLOWEST_OLED_CLOCK_HZ: u32 = 1_843_200;

/// The parameters of the `label` design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelParams {
    clock_hz: u32,
    has_oled: bool,
}

impl LabelParams {
    /// A label that runs from this clock.
    ///
    /// # Errors
    /// If the clock is out of range, or is no multiple of the wire's rate.
    pub fn new(clock_hz: u32) -> Result<Self, ParamError> {
        let bit_clocks = (clock_hz.min(FASTEST_CLOCK_HZ) + BAUD / 2) / BAUD;
        let nearest = bit_clocks.max(FEWEST_BIT_CLOCKS) * BAUD;
        if nearest != clock_hz {
            let reason = format!(
                "the clock must be a multiple of {BAUD} Hz from 76800 to {FASTEST_CLOCK_HZ}"
            );
            return Err(ParamError::new(reason, format!("{nearest} Hz")));
        }
        Ok(Self { clock_hz, has_oled: false })
    }

    /// The same with an [OLED](super::oled) on the EEPROM's bus, in place of the LCDs.
    ///
    /// # Errors
    /// If the clock is too slow to draw on it.
    pub fn with_oled(self) -> Result<Self, ParamError> {
        let range = (SLOWEST_OLED_CLOCK_HZ, FASTEST_CLOCK_HZ);
        ParamError::unless_within("with an OLED the clock", self.clock_hz, range, " Hz")?;
        Ok(Self { has_oled: true, ..self })
    }

    /// See [`with_oled`](Self::with_oled).
    pub fn has_oled(&self) -> bool {
        self.has_oled
    }
}

#[doc(hidden)]
impl LabelParams {
    pub fn bit_clocks(&self) -> u32 {
        self.clock_hz / BAUD
    }

    /// Everything but the UART moves in steps. Two clocks give a RAM time to answer.
    #[doc(hidden)]
    pub fn step_clocks(&self) -> u32 {
        self.clock_hz.div_ceil(FASTEST_STEP_HZ).max(2)
    }

    pub fn tick_clocks(&self) -> u32 {
        self.clock_hz / TICK_HZ
    }

    /// The wait before an EEPROM that is busy is called again: a millisecond.
    #[doc(hidden)]
    pub fn pause_steps(&self) -> u32 {
        self.clock_hz.div_ceil(1000 * self.step_clocks())
    }

    /// The idle time that ends a message. It is counted from the middle of a stop bit, and is a
    /// bit short, for senders with fast clocks.
    #[doc(hidden)]
    pub fn gap_clocks(&self) -> u32 {
        (super::wire::GAP_BITS - 1) * self.bit_clocks()
    }
}

impl Default for LabelParams {
    fn default() -> Self {
        Self { clock_hz: OSCILLATOR_HZ, has_oled: false }
    }
}

impl Design for LabelParams {
    const NAME: &'static str = "label";
    const SUMMARY: &'static str = "An electronic shelf label with two LCDs, on a one-wire bus";

    fn clock_hz(&self) -> u32 {
        self.clock_hz
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        let lcds: &[_] =
            if self.has_oled { &[] } else { &[LCD_DATA, LCD_CLOCK, LCD_LOAD, BACKPLANE] };
        Pinout {
            inputs: vec![RX, SDA_IN, BUTTONS_N],
            outputs: [&[TX, SCL, SDA_OUT], lcds, &[LED]].concat(),
            idle: RX.mask() | SDA_IN.mask() | BUTTONS_N.mask(),
            rest_high: TX.mask() | SCL.mask() | SDA_OUT.mask(),
            open_drain: self.has_oled.then_some(OpenDrain {
                name: "sda",
                output: SDA_OUT,
                input: SDA_IN,
            }),
        }
    }

    fn options(&self) -> String {
        format!(
            "--clock-hz {}{}",
            self.clock_hz,
            if self.has_oled { " --display ssd1306" } else { "" }
        )
    }

    fn variants() -> Vec<Self> {
        let lcds =
            [OSCILLATOR_HZ, 76_800, 3_686_400].map(|clock_hz| Self { clock_hz, has_oled: false });
        let oleds = [OSCILLATOR_HZ, SLOWEST_OLED_CLOCK_HZ]
            .map(|clock_hz| Self { clock_hz, has_oled: true });
        [&lcds[..], &oleds].concat()
    }
}
