//! The options that shape the sign's gateware.

use anyhow::Result;
use glowcast_spec::sign::{MatrixParams, Modulator, SignParams};
use glowcast_spec::time::OSCILLATOR_HZ;

use crate::designs::Size;

#[derive(clap::ValueEnum, Clone, Copy, Default)]
enum Panel {
    /// The patent's red and green matrix
    #[default]
    Matrix,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Hardware {
    /// The kind of panel
    #[arg(long, value_enum, default_value_t)]
    panel: Panel,
    /// The panel's size in pixels [default: 64x16]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// What makes the carrier: basic (an NCO in the FPGA) or external (a VCO on a pin)
    #[arg(long, default_value_t)]
    modulator: Modulator,
}

impl Hardware {
    pub(crate) fn design(&self) -> Result<SignParams> {
        let sign = match (self.panel, self.size) {
            (Panel::Matrix, None) => SignParams::default(),
            (Panel::Matrix, Some(Size(columns, rows))) => SignParams::matrix(columns, rows)?,
        };
        Ok(sign.with_modulator(self.modulator))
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
