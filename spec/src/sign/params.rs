//! The parameters of the `sign` design.

use std::fmt;
use std::str::FromStr;

use super::{Connector, HubParams, Layout, MatrixParams, Palette, Picture, fine, pins};
use crate::pins::Pinout;
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError};

/// Where the carrier comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modulator {
    /// An NCO on the oscillator, playing audio from the serial link.
    #[default]
    Basic,
    /// The `carrier` pin, for an analog VCO as in the patent.
    External,
    /// An NCO that places its edges to 8.3 ns, for cleaner sound. The sign's clock is then 120 MHz.
    Fine,
}

impl Modulator {
    /// In the order of their codes in a [`Status`](super::link::Status).
    pub(super) const ALL: [Self; 3] = [Self::Basic, Self::External, Self::Fine];

    fn name(self) -> &'static str {
        ["basic", "external", "fine"][self as usize]
    }
}

impl fmt::Display for Modulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Modulator {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        (Self::ALL.into_iter().find(|modulator| modulator.name() == text))
            .ok_or_else(|| format!("the modulators are {}", Self::ALL.map(Self::name).join(", ")))
    }
}

/// The dimmest that a sign can be built: with every row lit, a flash is then four clocks.
const DIMMEST_PERCENT: u32 = 10;

/// What a sign drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Panel {
    /// The patent's latches.
    Matrix(MatrixParams),
    /// Shift registers.
    Hub(HubParams),
}

/// The same expression for either kind of panel.
macro_rules! either {
    ($panel:expr, $it:ident => $body:expr) => {
        match $panel {
            Panel::Matrix($it) => $body,
            Panel::Hub($it) => $body,
        }
    };
}

impl Default for Panel {
    fn default() -> Self {
        Self::Matrix(MatrixParams::default())
    }
}

/// The parameters of the `sign` design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SignParams {
    panel: Panel,
    /// How far it is below full brightness, in percent.
    dimming: u32,
    modulator: Modulator,
    flash: bool,
}

impl SignParams {
    /// A sign on the patent's matrix panel.
    ///
    /// # Errors
    /// If a panel of that size cannot be scanned in time.
    pub fn matrix(columns: u32, rows: u32) -> Result<Self, ParamError> {
        let panel = Panel::Matrix(MatrixParams::new(columns, rows, OSCILLATOR_HZ)?);
        Ok(Self { panel, ..Self::default() })
    }

    /// A sign on a HUB08 or HUB75 panel.
    pub fn hub(panel: HubParams) -> Self {
        Self { panel: Panel::Hub(panel), ..Self::default() }
    }

    /// The same sign with shorter flashes, which still carry the sound.
    ///
    /// # Errors
    /// If `percent` is not 10 to 100, or the sign's carrier is external, which sets its own duty.
    pub fn with_brightness(self, percent: u32) -> Result<Self, ParamError> {
        if !(DIMMEST_PERCENT..=100).contains(&percent) {
            let reason =
                format!("the brightness is {DIMMEST_PERCENT} to 100 percent, not {percent}");
            return Err(ParamError::new(reason, percent.clamp(DIMMEST_PERCENT, 100)));
        }
        if percent < 100 && !self.plays_audio() {
            return Err(ParamError::new(
                "an external carrier sets the brightness by its own duty",
                100,
            ));
        }
        Ok(Self { dimming: 100 - percent, ..self })
    }

    /// Its brightness at power-up, in percent.
    #[doc(hidden)]
    pub fn brightness(&self) -> u8 {
        (100 - self.dimming) as u8
    }

    /// The same sign with another source for its carrier. An external one cannot be dimmed.
    #[must_use]
    pub fn with_modulator(self, modulator: Modulator) -> Self {
        let dimming = if modulator == Modulator::External { 0 } else { self.dimming };
        Self { modulator, dimming, ..self }
    }

    /// What it drives.
    #[doc(hidden)]
    pub fn panel(&self) -> &Panel {
        &self.panel
    }

    /// The shape of its SRAM.
    #[doc(hidden)]
    pub fn layout(&self) -> Layout {
        either!(self.panel, panel => panel.layout())
    }

    /// The same sign, with or without the player of [content in flash](super::flash).
    #[must_use]
    pub fn with_flash(self, flash: bool) -> Self {
        Self { flash, ..self }
    }

    /// Whether it plays content from flash. The sound times that content, so a sign that
    /// [plays no audio](Self::plays_audio) never does.
    pub fn has_flash(&self) -> bool {
        self.flash && self.plays_audio()
    }

    /// Where its carrier comes from.
    pub fn modulator(&self) -> Modulator {
        self.modulator
    }

    /// Whether it plays audio from the serial link.
    pub fn plays_audio(&self) -> bool {
        self.modulator != Modulator::External
    }

    /// The panel's width in pixels.
    pub fn columns(&self) -> u32 {
        either!(self.panel, panel => panel.columns())
    }

    /// The panel's height in pixels.
    pub fn rows(&self) -> u32 {
        either!(self.panel, panel => panel.rows())
    }

    /// The colors that the panel can make.
    pub fn palette(&self) -> Palette {
        match self.panel {
            Panel::Matrix(_) => Palette::RedGreen,
            Panel::Hub(hub) => hub.palette(),
        }
    }

    /// What the panel shows at power-up.
    pub fn test_pattern(&self) -> Picture {
        either!(self.panel, panel => panel.test_pattern())
    }

    /// Both pages of its SRAM at power-up, by address: the test pattern, then darkness.
    #[doc(hidden)]
    pub fn power_up_sram(&self) -> Vec<u8> {
        either!(self.panel, panel => panel.power_up_sram())
    }

    /// The bits of a picture's byte that light an LED.
    #[doc(hidden)]
    pub fn led_bits(&self) -> u8 {
        match self.panel {
            Panel::Matrix(_) => u8::MAX,
            Panel::Hub(hub) => hub.color_pins(),
        }
    }

    /// `picture` as the link carries it: the even segments row by row, then the odd ones.
    ///
    /// # Panics
    /// If the picture is smaller than the panel.
    pub fn picture_bytes(&self, picture: &Picture) -> Vec<u8> {
        let byte =
            |(row, segment)| either!(self.panel, panel => panel.segment_of(picture, row, segment));
        self.layout().write_order().map(byte).collect()
    }
}

impl Design for SignParams {
    const NAME: &'static str = "sign";
    const SUMMARY: &'static str = "An LED sign that broadcasts audio in its own light";

    fn clock_hz(&self) -> u32 {
        if self.modulator == Modulator::Fine { fine::CLOCK_HZ } else { OSCILLATOR_HZ }
    }

    fn inner_clock_hz(&self) -> u32 {
        OSCILLATOR_HZ
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        let (layout, mut rest_high) = (self.layout(), OE_N.mask());
        let panel = match self.panel {
            Panel::Matrix(_) => {
                vec![
                    ROW.narrowed(layout.row_bits()),
                    SEGMENT.narrowed(layout.segment_bits()),
                    COLUMN_DATA,
                    LATCH,
                ]
            }
            Panel::Hub(hub) => {
                rest_high = OE_N.put(!hub.inverts_oe());
                hub.outputs()
            }
        };
        let mut pinout = Pinout {
            inputs: if self.plays_audio() { vec![RX] } else { vec![RX, CARRIER] },
            outputs: [vec![TX, OE_N], panel].concat(),
            idle: RX.mask(),
            rest_high,
        };
        if self.modulator == Modulator::Fine {
            pinout.inputs.push(LOCKED);
            pinout.idle |= LOCKED.mask();
        }
        if self.has_flash() {
            pinout.inputs.push(FLASH_IN);
            pinout.outputs.extend([FLASH_CS_N, FLASH_CLOCK, FLASH_OUT]);
            pinout.rest_high |= FLASH_CS_N.mask();
        }
        pinout
    }

    fn options(&self) -> String {
        let panel = match self.panel {
            Panel::Matrix(matrix) => format!("--size {}x{}", matrix.columns(), matrix.rows()),
            Panel::Hub(hub) => hub.options(),
        };
        let dimmed = (self.dimming > 0).then(|| format!(" --brightness {}", 100 - self.dimming));
        format!("{panel} --modulator {}{}", self.modulator, dimmed.unwrap_or_default())
            + if self.has_flash() { " --flash" } else { "" }
    }

    fn variants() -> Vec<Self> {
        let small = Self::matrix(40, 7).expect("40x7 is within the limits").with_flash(true);
        let tall = Self::matrix(8, 27).expect("8x27 is within the limits");
        let tall = tall.with_modulator(Modulator::Fine);
        let hubs = || -> Result<_, ParamError> {
            let order = "gbr".parse().expect("it is an order");
            let quirky = HubParams::new(Connector::Hub75, 48, 16)?.with_fm6126a(true);
            let quirky = Self::hub(quirky.with_color_order(order)?.with_dead_time(1500)?);
            let inverted = HubParams::new(Connector::Hub08, 32, 16)?.with_inversion(true, true);
            Ok([
                quirky.with_brightness(40)?,
                Self::hub(inverted).with_modulator(Modulator::External),
                Self::hub(inverted).with_modulator(Modulator::Fine).with_brightness(10)?,
            ])
        };
        let matrices = Modulator::ALL.map(|modulator| Self::default().with_modulator(modulator));
        [&matrices[..], &[small, tall], &hubs().expect("they are within the limits")].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sign::Color;

    #[test]
    fn a_matrix_picture_travels_as_a_red_plane_then_a_green_one() {
        let picture = Picture::from_fn(16, 2, |x, y| match (x, y) {
            (0, 0) => Color::Red,
            (15, 0) => Color::Amber,
            (1, 1) => Color::Green,
            _ => Color::Off,
        });
        let bytes = SignParams::matrix(16, 2).unwrap().picture_bytes(&picture);
        assert_eq!(bytes, [0x80, 0x01, 0x00, 0x00, 0x00, 0x01, 0x40, 0x00]);
    }
}
