//! The station: a keypad and a slider, the message sequencer and the talking sign, in one FPGA.

#[doc(hidden)]
pub mod font;
pub mod pins;

use crate::messages::{self, MessagesParams, Rom};
use crate::pins::Pinout;
use crate::sign::{Modulator, SignParams};
use crate::switches::{self, HOLD_OFF, Key, ScannerParams, keypad};
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError};

/// The slider's return line, after the keypad's.
pub const SLIDER_LINE: usize = keypad::LINES;

/// The message that a key selects: 1 to 40, row by row.
pub fn message_of(key: Key) -> u8 {
    (key.row() - 1) * keypad::COLUMNS + key.column()
}

/// The parameters of the `station` design.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StationParams {
    messages: MessagesParams,
    sign: SignParams,
}

impl StationParams {
    /// A station with these messages, on a 64 x 16 matrix.
    ///
    /// # Errors
    /// If the messages are timed from another clock than the sign's, or the modulator is `fine`.
    pub fn new(messages: MessagesParams, modulator: Modulator) -> Result<Self, ParamError> {
        if messages.clock_hz() != OSCILLATOR_HZ {
            let reason = format!("a sign cannot run from a clock of {} Hz", messages.clock_hz());
            return Err(ParamError::new(reason, format!("{OSCILLATOR_HZ} Hz")));
        }
        if modulator == Modulator::Fine {
            let reason = "the station runs on 12 MHz alone, and the fine modulator needs 120";
            return Err(ParamError::new(reason, Modulator::Basic));
        }
        Ok(Self { messages, sign: SignParams::default().with_modulator(modulator) })
    }

    /// Its messages, and their timing.
    pub fn messages(&self) -> &MessagesParams {
        &self.messages
    }

    /// Its sign, which is also what it says that it is on the serial link.
    pub fn sign(&self) -> &SignParams {
        &self.sign
    }

    /// Its scanner, which sweeps as often as it may, so that the sign follows the slider.
    pub fn scanner(&self) -> ScannerParams {
        let timing = switches::Timing { t1_ms: HOLD_OFF.as_millis() as u32, ..Default::default() };
        let (conductors, lines) = (pins::CONDUCTORS.width(), pins::RETURNS.width());
        ScannerParams::new(conductors, lines, timing).expect("it is within the limits")
    }
}

impl Design for StationParams {
    const NAME: &'static str = "station";
    const SUMMARY: &'static str = "A keypad and a slider that put messages on the talking sign";

    fn clock_hz(&self) -> u32 {
        OSCILLATOR_HZ
    }

    fn pinout(&self) -> Pinout {
        let mut pinout = self.sign.pinout();
        pinout.inputs.push(pins::RETURNS);
        pinout.outputs.extend([pins::CONDUCTORS, pins::BACKPLANE]);
        pinout
    }

    fn options(&self) -> String {
        format!("{} --modulator {}", self.messages.options(), self.sign.modulator())
    }

    fn variants() -> Vec<Self> {
        let variant = |character_hz, rate, modulator| {
            let timing = messages::Timing::new(OSCILLATOR_HZ, character_hz, rate)?;
            Self::new(MessagesParams::new(Rom::example(), timing), modulator)
        };
        // The last scans its text faster than the sign can draw it.
        let others =
            [variant(16_000, 20, Modulator::External), variant(150_000, 60, Modulator::Basic)];
        let others = others.map(|variant| variant.expect("it is within the limits"));
        [Self::default()].into_iter().chain(others).collect()
    }
}
