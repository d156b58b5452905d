//! The message display on a 16 x 2 HD44780 module, with a serial port for its controller.
//!
//! A request is decimal digits and then a letter, such as `7M` or `245V`. The reply is that letter,
//! or [`REFUSED`]. Any other byte only discards the digits before it.

use super::{MessagesParams, Rom, Timing};
use crate::pins::{Pin, Pinout};
use crate::{Design, ParamError};

/// The serial port's rate, 8N1.
pub const BAUD: u32 = 9600;
/// Selects a message, as soon as no sequence is running.
pub const SELECT: u8 = b'M';
/// Sets the live digits: up to six, or none for blanks.
pub const VALUE: u8 = b'V';
/// Sets the units a minute.
pub const RATE: u8 = b'R';
/// The reply to a number that is out of range.
pub const REFUSED: u8 = b'?';

/// Input: requests.
pub const RX: Pin = Pin::first("rx", 1);
/// Output: replies.
pub const TX: Pin = Pin::first("tx", 1);
/// Output: the LCD's register select.
pub const LCD_RS: Pin = TX.then("lcd_rs", 1);
/// Output: its enable.
pub const LCD_E: Pin = LCD_RS.then("lcd_e", 1);
/// Output: its DB4 to DB7.
pub const LCD_DATA: Pin = LCD_E.then("lcd_data", 4);

/// A character time has four nibbles of three steps.
const CHARACTER_STEPS: u32 = 12;
/// So a nibble lasts 60 us. An LCD with the slowest oscillator takes 58 to carry out a write.
const FASTEST_STEP_HZ: u32 = 50_000;

/// The start-up of the data sheet's figure 24: in which character time each instruction goes, and
/// how many of its nibbles. Those times last 240 us or more.
#[doc(hidden)]
pub const START_UP: [(u8, u8, u8); 9] = [
    (80, 0x30, 1),
    (100, 0x30, 1),
    (101, 0x30, 1),
    (102, 0x20, 1),
    (103, 0x28, 2),
    (104, 0x08, 2),
    (105, 0x01, 2),
    (116, 0x06, 2),
    (117, 0x0C, 2),
];
/// From this character time on, each writes an address and a character.
#[doc(hidden)]
pub const RUNNING: u8 = 127;
/// The LCD's arrow to the right.
#[doc(hidden)]
pub const ARROW: u8 = 0x7E;

/// The parameters of `messages --display hd44780`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LcdParams(MessagesParams);

impl LcdParams {
    /// These messages on an LCD. Their rate is the one at power-up.
    ///
    /// # Errors
    /// If the clock does not suit the serial port, or the characters come too fast for the LCD.
    pub fn new(messages: MessagesParams) -> Result<Self, ParamError> {
        let (design, clock_hz) = (Self(messages.clone()), messages.clock_hz());
        let nearest = (clock_hz / BAUD).clamp(8, 10_000) * BAUD;
        if nearest != clock_hz {
            let reason =
                format!("with an LCD the clock must be a multiple of {BAUD} Hz, from 76800");
            return Err(ParamError::new(reason, format!("{nearest} Hz")));
        }
        let least = clock_hz.div_ceil(FASTEST_STEP_HZ);
        if design.step_clocks() < least {
            let reason = format!(
                "the LCD cannot take {} characters a second",
                messages.timing().character_hz()
            );
            return Err(ParamError::new(
                reason,
                format!("{} Hz", clock_hz / (CHARACTER_STEPS * least)),
            ));
        }
        Ok(design)
    }

    /// Its messages and its clocks.
    pub fn messages(&self) -> &MessagesParams {
        &self.0
    }

    #[doc(hidden)]
    pub fn step_clocks(&self) -> u32 {
        self.0.timing().character_clocks() / CHARACTER_STEPS
    }
}

impl Design for LcdParams {
    const NAME: &'static str = MessagesParams::NAME;
    const PART: Option<(&'static str, &'static str)> = Some(("--display", "hd44780"));
    const SUMMARY: &'static str =
        "A message display on a 16 x 2 LCD, controlled over a serial port";

    fn clock_hz(&self) -> u32 {
        self.0.clock_hz()
    }

    fn pinout(&self) -> Pinout {
        Pinout::new(vec![RX], vec![TX, LCD_RS, LCD_E, LCD_DATA], RX.mask(), 0)
    }

    fn options(&self) -> String {
        format!("{} --display hd44780", self.0.options())
    }

    fn variants() -> Vec<Self> {
        let variant = |clock_hz, character_hz, rate| {
            let messages = Timing::new(clock_hz, character_hz, rate)
                .map(|it| MessagesParams::new(Rom::example(), it));
            messages.and_then(Self::new).expect("it is within the limits")
        };
        vec![Self::default(), variant(76_800, 800, 60), variant(96_000, 4_000, 45)]
    }
}
