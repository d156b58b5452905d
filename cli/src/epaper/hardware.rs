//! The options that shape the e-paper writer's gateware.

use anyhow::Result;
use glowcast_spec::epaper::{EpaperParams, Timing};

use crate::designs::Size;

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Hardware {
    /// The panel's size in pixels
    #[arg(long, value_name = "WxH", default_value = "240x243")]
    size: Size,
    /// The brightnesses of a pixel, dark included: 2 to 16 [default: 2, or 16 for a gray picture]
    #[arg(long, value_name = "N")]
    levels: Option<u32>,
    /// The writing time that saturates a pixel
    #[arg(long, value_name = "US", default_value_t = Timing::default().saturation_us)]
    saturation_us: u32,
    /// The writing time of a skim [default: a fifth of the saturation time]
    #[arg(long, value_name = "US")]
    base_us: Option<u32>,
}

impl Hardware {
    pub(crate) fn design(&self) -> Result<EpaperParams> {
        self.with_default_levels(EpaperParams::default().levels())
    }

    pub(super) fn with_default_levels(&self, levels: u32) -> Result<EpaperParams> {
        let Self { size: Size(columns, rows), saturation_us, .. } = *self;
        let timing =
            Timing { saturation_us, base_us: self.base_us.unwrap_or(saturation_us.div_ceil(5)) };
        Ok(EpaperParams::new(columns, rows, self.levels.unwrap_or(levels), timing)?)
    }
}
