//! The parameters of the `sign` design.

use super::link::Dialect;
use super::plan::{self, Plan};
use super::{
    AudioIn, Connector, Frame, HubParams, Layout, MatrixParams, Modulator, Palette, Picture, fine,
    pins,
};
use crate::pins::Pinout;
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError};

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
    audio_in: AudioIn,
    flash: bool,
    /// Its depth is 8.
    plays_plans: bool,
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

    /// The same sign with another source for its carrier. An external one cannot be dimmed, and
    /// has a depth of 1. Only `fine` keeps an ADC.
    #[must_use]
    pub fn with_modulator(self, modulator: Modulator) -> Self {
        let audio_in = if modulator == Modulator::Fine { self.audio_in } else { AudioIn::Serial };
        let sign = Self { modulator, audio_in, ..self };
        match modulator {
            Modulator::External => Self { dimming: 0, plays_plans: false, ..sign },
            _ => sign,
        }
    }

    /// The same sign with another source for its sound.
    ///
    /// # Errors
    /// For an ADC, unless its modulator is `fine`.
    pub fn with_audio_in(self, audio_in: AudioIn) -> Result<Self, ParamError> {
        if audio_in == AudioIn::I2s && self.modulator != Modulator::Fine {
            let reason = "an I2S ADC needs a clock that only the fine modulator makes";
            return Err(ParamError::new(reason, "--modulator fine"));
        }
        Ok(Self { audio_in, ..self })
    }

    /// Whether its sound comes from an I2S ADC.
    pub fn has_adc(&self) -> bool {
        self.audio_in == AudioIn::I2s
    }

    /// The same sign with this many bits for each color: 1, or 8 for full color.
    ///
    /// # Errors
    /// For any other depth. For 8, unless it has its own modulator, and a HUB75 chain of at most
    /// 4096 pixels, with its shift register's length rounded up to a power of two.
    pub fn with_depth(self, depth: u32) -> Result<Self, ParamError> {
        let is_hub75 = matches!(self.panel, Panel::Hub(hub) if hub.connector() == Connector::Hub75);
        match depth {
            1 => Ok(Self { plays_plans: false, ..self }),
            8 if !is_hub75 => {
                Err(ParamError::new("depth 8 needs a full-color panel", "--panel hub75"))
            }
            8 if !self.plays_audio() => Err(ParamError::new(
                "depth 8 sets the length of each flash, which an external carrier does itself",
                "--modulator fine",
            )),
            8 => plan::check(&self).map(|()| Self { plays_plans: true, ..self }),
            _ => Err(ParamError::new(
                format!("the depth is 1 or 8 bits a color, not {depth}"),
                if depth > 1 { 8 } else { 1 },
            )),
        }
    }

    /// Its bits for each color: 1 or 8.
    pub fn depth(&self) -> u32 {
        if self.plays_plans { 8 } else { 1 }
    }

    /// Whether its pictures are [plans](super::plan).
    #[doc(hidden)]
    pub fn plays_plans(&self) -> bool {
        self.plays_plans
    }

    /// The rate of its serial link.
    pub fn baud(&self) -> u32 {
        self.dialect().baud
    }

    /// Its version of the link.
    #[doc(hidden)]
    pub fn dialect(&self) -> Dialect {
        if self.plays_plans { Dialect::SECOND } else { Dialect::FIRST }
    }

    /// Whether it shifts a column in every clock, and not in every second. That takes the pulses
    /// of `fine`, and is done only where it gives a plan more flashes.
    #[doc(hidden)]
    pub fn shifts_fast(&self) -> bool {
        let gains =
            matches!(self.panel, Panel::Hub(hub) if hub.hold_periods(1) < hub.hold_periods(2));
        gains && self.plays_plans && self.modulator == Modulator::Fine
    }

    /// The carrier periods for which it shows each row that it loads.
    #[doc(hidden)]
    pub fn hold_periods(&self) -> u32 {
        match self.panel {
            Panel::Matrix(_) => 1,
            Panel::Hub(hub) => hub.hold_periods(if self.shifts_fast() { 1 } else { 2 }),
        }
    }

    /// What it drives.
    #[doc(hidden)]
    pub fn panel(&self) -> &Panel {
        &self.panel
    }

    /// Its panel, if that is a HUB08 or HUB75 chain.
    pub fn hub_panel(&self) -> Option<HubParams> {
        match self.panel {
            Panel::Matrix(_) => None,
            Panel::Hub(hub) => Some(hub),
        }
    }

    /// The same sign with another panel, unchecked. Only for what the PC does with it.
    #[doc(hidden)]
    pub fn retold(self, panel: HubParams) -> Self {
        Self { panel: Panel::Hub(panel), ..self }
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

    /// The picture's width in pixels.
    pub fn columns(&self) -> u32 {
        either!(self.panel, panel => panel.columns())
    }

    /// The picture's height in pixels.
    pub fn rows(&self) -> u32 {
        either!(self.panel, panel => panel.rows())
    }

    /// The colors that the panel can make.
    pub fn palette(&self) -> Palette {
        match self.panel {
            _ if self.plays_plans => Palette::TrueColor,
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

    /// `frame` as the link carries it. At depth 1, an LED is on from half of 255.
    ///
    /// # Panics
    /// If the frame is smaller than the panel.
    pub fn frame_bytes(&self, frame: &Frame) -> Vec<u8> {
        if self.plays_plans {
            return Plan::new(self, frame).bytes();
        }
        let color = |x: usize, y| Palette::Rgb.nearest(frame.row(y)[x]);
        self.picture_bytes(&Picture::from_fn(frame.width(), frame.height(), color))
    }

    /// `picture` as the link carries it.
    ///
    /// # Panics
    /// If the picture is smaller than the panel.
    pub fn picture_bytes(&self, picture: &Picture) -> Vec<u8> {
        if self.plays_plans {
            return self.frame_bytes(&picture.into());
        }
        let order = self.layout().write_order();
        match self.panel {
            Panel::Matrix(it) => order.map(|(row, at)| it.segment_of(picture, row, at)).collect(),
            Panel::Hub(hub) => {
                let byte = hub.segments(picture);
                order.map(|(row, column)| byte(row, column)).collect()
            }
        }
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
            open_drain: None,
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
        if self.has_adc() {
            pinout.inputs.push(ADC_DATA);
            pinout.outputs.extend([ADC_SCKI, ADC_BCK, ADC_LRCK]);
            pinout.idle |= ADC_DATA.mask();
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
            + if self.plays_plans { " --depth 8" } else { "" }
            + if self.has_flash() { " --flash" } else { "" }
            + if self.has_adc() { " --audio-in i2s" } else { "" }
    }

    fn variants() -> Vec<Self> {
        super::variants::all().expect("they are within the limits")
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
