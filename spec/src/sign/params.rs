//! The parameters of the `sign` design.

use std::fmt;
use std::str::FromStr;

use super::{MatrixParams, Palette, Picture, pins};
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
}

impl Modulator {
    /// In the order of their codes in a [`Status`](super::link::Status).
    pub(super) const ALL: [Self; 2] = [Self::Basic, Self::External];

    fn name(self) -> &'static str {
        ["basic", "external"][self as usize]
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

/// The parameters of the `sign` design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SignParams {
    matrix: MatrixParams,
    modulator: Modulator,
    flash: bool,
}

impl SignParams {
    /// A sign on the patent's matrix panel.
    ///
    /// # Errors
    /// If a panel of that size cannot be scanned in time.
    pub fn matrix(columns: u32, rows: u32) -> Result<Self, ParamError> {
        Ok(Self { matrix: MatrixParams::new(columns, rows, OSCILLATOR_HZ)?, ..Self::default() })
    }

    /// The same sign with another source for its carrier.
    #[must_use]
    pub fn with_modulator(self, modulator: Modulator) -> Self {
        Self { modulator, ..self }
    }

    /// The parameters of its LED interface.
    #[doc(hidden)]
    pub fn interface(&self) -> &MatrixParams {
        &self.matrix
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
        self.matrix.columns()
    }

    /// The panel's height in pixels.
    pub fn rows(&self) -> u32 {
        self.matrix.rows()
    }

    /// The colors that the panel can make.
    pub fn palette(&self) -> Palette {
        Palette::RedGreen
    }

    /// What the panel shows at power-up.
    pub fn test_pattern(&self) -> Picture {
        self.matrix.test_pattern()
    }

    /// `picture` as the link carries it: the even segments row by row, then the odd ones.
    ///
    /// # Panics
    /// If the picture is smaller than the panel.
    pub fn picture_bytes(&self, picture: &Picture) -> Vec<u8> {
        let order = self.matrix.write_order();
        order.map(|(row, segment)| self.matrix.segment_of(picture, row, segment)).collect()
    }
}

impl Design for SignParams {
    const NAME: &'static str = "sign";
    const SUMMARY: &'static str = "An LED sign that broadcasts audio in its own light";

    fn clock_hz(&self) -> u32 {
        OSCILLATOR_HZ
    }

    fn pinout(&self) -> Pinout {
        use pins::*;
        let row = ROW.narrowed(self.matrix.row_bits());
        let segment = SEGMENT.narrowed(self.matrix.segment_bits());
        let mut pinout = Pinout {
            inputs: if self.plays_audio() { vec![RX] } else { vec![RX, CARRIER] },
            outputs: vec![TX, OE_N, row, segment, COLUMN_DATA, LATCH],
            idle: RX.mask(),
            rest_high: OE_N.mask(),
        };
        if self.has_flash() {
            pinout.inputs.push(FLASH_IN);
            pinout.outputs.extend([FLASH_CS_N, FLASH_CLOCK, FLASH_OUT]);
        }
        pinout
    }

    fn options(&self) -> String {
        format!("--size {}x{} --modulator {}", self.columns(), self.rows(), self.modulator)
            + if self.has_flash() { " --flash" } else { "" }
    }

    fn variants() -> Vec<Self> {
        let small = Self::matrix(40, 7).expect("40x7 is within the limits");
        vec![Self::default(), Self::default().with_modulator(Modulator::External), small]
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
