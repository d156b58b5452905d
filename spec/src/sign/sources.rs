//! Where a sign's carrier and its sound come from.

use std::fmt;
use std::str::FromStr;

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

/// Where the sound comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AudioIn {
    /// The serial link, or the flash.
    #[default]
    Serial,
    /// An ADC that is an I2S slave, such as the PCM1808. Sound from the link is taken, and not heard.
    I2s,
}

impl AudioIn {
    /// The cycles of 12 MHz in a frame from the ADC, which so samples at 46.875 kHz.
    #[doc(hidden)]
    pub const FRAME_CLOCKS: u32 = 256;
}

impl fmt::Display for AudioIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["serial", "i2s"][*self as usize])
    }
}

impl FromStr for AudioIn {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let found = [Self::Serial, Self::I2s].into_iter().find(|it| it.to_string() == text);
        found.ok_or("the sources are serial and i2s")
    }
}
