//! The options that shape the sign's gateware.

use anyhow::{Result, ensure};
use glowcast_spec::sign::{ColorOrder, Connector, HubParams, MatrixParams, Modulator, SignParams};
use glowcast_spec::time::OSCILLATOR_HZ;

use crate::designs::Size;

#[derive(clap::ValueEnum, Clone, Copy, Default)]
enum Panel {
    #[default]
    Matrix,
    Hub08,
    Hub75,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Hardware {
    /// What makes the carrier: basic (an NCO at 12 MHz), fine (cleaner, with a PLL) or external (a
    /// VCO on a pin) [default: basic, or fine at depth 8; `build` takes fine where it fits and meets timing]
    #[arg(long)]
    pub modulator: Option<Modulator>,
    /// Play the content in the board's SPI flash until a PC connects
    #[arg(long)]
    flash: bool,
    #[command(flatten)]
    panel: PanelOptions,
}

// It is listed under the heading that comes before it.
#[derive(clap::Args, Default)]
pub(crate) struct PanelOptions {
    /// A red and green matrix, or a panel with shift registers: hub08 is red and green, hub75 RGB
    #[arg(long, value_enum, default_value_t)]
    panel: Panel,
    /// The panel's size in pixels [default: 64x16 for a matrix, else 64x32]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// The bits for each color: 1, or 8 for full color on hub75 [default: 1]
    #[arg(long, value_name = "BITS")]
    depth: Option<u32>,
    /// Shortens each flash, from 100 down to 10, and keeps the sound [default: 100]
    #[arg(long, value_name = "PERCENT")]
    brightness: Option<u32>,
    #[command(flatten)]
    quirks: Quirks,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "HUB08 and HUB75 panels")]
struct Quirks {
    /// The colors that the R, G and B pins really light [default: rgb]
    #[arg(long, value_name = "ORDER")]
    color_order: Option<ColorOrder>,
    /// A low color pin lights its LED
    #[arg(long)]
    invert_data: bool,
    /// A high OE pin lights the panel
    #[arg(long)]
    invert_oe: bool,
    /// The least darkness before and after a row changes, up to 1583 [default: 250]
    #[arg(long, value_name = "NS")]
    dead_time: Option<u32>,
    /// Set up FM6126A driver chips, which stay dark without it
    #[arg(long)]
    fm6126a: bool,
}

impl Quirks {
    fn sign(&self, connector: Connector, size: Option<Size>) -> Result<SignParams> {
        let Size(columns, rows) = size.unwrap_or(Size(64, 32));
        let panel = HubParams::new(connector, columns, rows)?
            .with_color_order(self.color_order.unwrap_or_default())?
            .with_dead_time(self.dead_time.unwrap_or(HubParams::DEAD_TIME_NS))?;
        Ok(SignParams::hub(
            panel.with_inversion(self.invert_data, self.invert_oe).with_fm6126a(self.fm6126a),
        ))
    }
}

impl Hardware {
    /// A HUB75 panel in full color.
    pub(crate) fn full_color() -> Self {
        let panel = PanelOptions { panel: Panel::Hub75, depth: Some(8), ..PanelOptions::default() };
        Self { panel, ..Self::default() }
    }

    pub(crate) fn design(&self) -> Result<SignParams> {
        let sign = self.panel.sign(self.modulator.unwrap_or(self.panel.usual_modulator()))?;
        if self.flash { super::standalone::with_flash(sign) } else { Ok(sign) }
    }
}

impl PanelOptions {
    /// Full color needs the finer steps.
    fn usual_modulator(&self) -> Modulator {
        if self.depth == Some(8) { Modulator::Fine } else { Modulator::default() }
    }

    pub(crate) fn sign(&self, modulator: Modulator) -> Result<SignParams> {
        let sign = match self.panel {
            Panel::Hub08 => self.quirks.sign(Connector::Hub08, self.size)?,
            Panel::Hub75 => self.quirks.sign(Connector::Hub75, self.size)?,
            Panel::Matrix => {
                ensure!(
                    self.quirks == Quirks::default(),
                    "the color order, inversions, dead time and FM6126A set-up need --panel hub08 or hub75"
                );
                self.size
                    .map_or(Ok(SignParams::default()), |Size(w, h)| SignParams::matrix(w, h))?
            }
        };
        let sign = sign.with_modulator(modulator).with_depth(self.depth.unwrap_or(1))?;
        Ok(sign.with_brightness(self.brightness.unwrap_or(100))?)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Interface {
    /// The panel's size in pixels
    #[arg(long, value_name = "WxH", default_value = "64x16")]
    size: Size,
    /// The frequency of `clock`. A faster one can scan a wider panel
    #[arg(long, value_name = "HZ", default_value_t = OSCILLATOR_HZ)]
    clock_hz: u32,
}

impl Interface {
    pub(crate) fn design(&self) -> Result<MatrixParams> {
        Ok(MatrixParams::new(self.size.0, self.size.1, self.clock_hz)?)
    }
}
