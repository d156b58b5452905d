//! The options that shape the sign's gateware.

use anyhow::{Result, anyhow, ensure};
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{
    Arrangement, AudioIn, Connector, Driver, HubParams, MatrixParams, Modulator, RowSelect,
    SignParams,
};
use glowcast_spec::time::OSCILLATOR_HZ;

use super::layout::Layout;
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
    /// Where the sound comes from: serial (the PC or the flash) or i2s (a PCM1808 ADC; needs fine)
    #[arg(long, value_name = "SOURCE", default_value_t)]
    audio_in: AudioIn,
    /// Put the `receiver` design in the same FPGA, to hear the sign with one board
    #[arg(long)]
    with_receiver: bool,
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
    #[command(flatten)]
    layout: Layout,
    /// How the row is chosen: 0 (binary), 2 (direct), 4 (sm5266), or 3 or 5 (shift), as rpi-rgb-led-matrix's --led-row-addr-type [default: 0]
    #[arg(long, value_name = "TYPE")]
    row_select: Option<RowSelect>,
    /// The column chips: plain, fm6126a (also the ICN2038S), fm6127 or dp3246 [default: plain]
    #[arg(long, value_name = "CHIP")]
    driver: Option<Driver>,
    /// A low color pin lights its LED
    #[arg(long)]
    invert_data: bool,
    /// A high OE pin lights the panel
    #[arg(long)]
    invert_oe: bool,
    /// The least darkness before and after a row changes, up to 1583 [default: 250]
    #[arg(long, value_name = "NS")]
    dead_time: Option<u32>,
    /// The same as --driver fm6126a
    #[arg(long, conflicts_with = "driver")]
    fm6126a: bool,
}

impl Quirks {
    fn panel(&self, connector: Connector, size: Option<Size>) -> Result<HubParams> {
        let panels = self.layout.over(Arrangement::new(64, 32), size);
        let panel = HubParams::arranged(connector, panels)?
            .with_color_order(self.layout.color_order.unwrap_or_default())?
            .with_row_select(self.row_select.unwrap_or_default())?
            .with_dead_time(self.dead_time.unwrap_or(HubParams::DEAD_TIME_NS))?;
        let driver = self.driver.or(self.fm6126a.then_some(Driver::Fm6126a)).unwrap_or_default();
        Ok(panel.with_inversion(self.invert_data, self.invert_oe).with_driver(driver))
    }
}

/// A HUB panel, written as its options.
#[derive(clap::Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct RealPanel {
    #[arg(long)]
    size: Option<Size>,
    #[command(flatten)]
    quirks: Quirks,
}

/// The panel that `options` describe. It has the connector of the one that the sign was `built`
/// for, and that one's size unless they give another.
pub(super) fn real_panel(built: &HubParams, options: &str) -> Result<HubParams> {
    let real = <RealPanel as clap::Parser>::try_parse_from(options.split_whitespace());
    let real = real.map_err(|error| {
        let text = error.to_string();
        anyhow!("{}", text.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })?;
    let (columns, rows) = built.arrangement().size;
    real.quirks.panel(built.connector(), real.size.or(Some(Size(columns, rows))))
}

impl Hardware {
    /// A HUB75 panel in full color.
    pub(crate) fn full_color() -> Self {
        let panel = PanelOptions { panel: Panel::Hub75, depth: Some(8), ..PanelOptions::default() };
        Self { panel, ..Self::default() }
    }

    pub(crate) fn design(&self) -> Result<SignParams> {
        // Full color needs the finer steps, and an ADC the faster clock.
        let needs_fine = self.panel.depth == Some(8) || self.audio_in == AudioIn::I2s;
        let usual = if needs_fine { Modulator::Fine } else { Modulator::default() };
        let sign =
            self.panel.sign(self.modulator.unwrap_or(usual))?.with_audio_in(self.audio_in)?;
        if self.flash { super::standalone::with_flash(sign) } else { Ok(sign) }
    }

    pub(crate) fn receiver(&self) -> Option<ReceiverParams> {
        self.with_receiver.then(ReceiverParams::default)
    }
}

impl PanelOptions {
    pub(crate) fn sign(&self, modulator: Modulator) -> Result<SignParams> {
        let sign = match self.panel {
            Panel::Hub08 => SignParams::hub(self.quirks.panel(Connector::Hub08, self.size)?),
            Panel::Hub75 => SignParams::hub(self.quirks.panel(Connector::Hub75, self.size)?),
            Panel::Matrix => {
                ensure!(
                    self.quirks == Quirks::default(),
                    "the options for HUB08 and HUB75 panels need --panel hub08 or hub75"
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
