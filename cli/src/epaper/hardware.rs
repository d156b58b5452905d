//! The options that shape the e-paper writer's gateware.

use anyhow::{Result, ensure};
use glowcast_spec::epaper::module::ModuleParams;
use glowcast_spec::epaper::{EpaperParams, Timing};

use crate::designs::Size;

#[derive(clap::ValueEnum, Clone, Copy, Default, PartialEq)]
enum Panel {
    #[default]
    Passive,
    Ssd1680,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Hardware {
    /// The patent's panel behind shift registers, or a common SPI module
    #[arg(long, value_enum, default_value_t)]
    panel: Panel,
    /// The panel's size in pixels [default: 240x243, or 128x296 for a module]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,
    /// The brightnesses of a pixel, dark included: 2 to 16, or for a module 2 or 4 [default: 2, or the most when simulating a picture]
    #[arg(long, value_name = "N")]
    levels: Option<u32>,
    /// The writing time that saturates a pixel of the passive panel [default: 10000]
    #[arg(long, value_name = "US")]
    saturation_us: Option<u32>,
    /// The writing time of a skim [default: a fifth of the saturation time]
    #[arg(long, value_name = "US")]
    base_us: Option<u32>,
    /// The longest wait for a module to stop being busy [default: 10000]
    #[arg(long, value_name = "MS")]
    busy_ms: Option<u32>,
}

pub(crate) enum Built {
    Passive(EpaperParams),
    Module(ModuleParams),
}

impl Hardware {
    pub(crate) fn design(&self) -> Result<Built> {
        self.with_default_levels(EpaperParams::default().levels())
    }

    /// The levels that were asked for. Every module has four, so for one this only chooses a method.
    pub(super) fn levels(&self) -> Option<u32> {
        self.levels
    }

    pub(super) fn with_default_levels(&self, levels: u32) -> Result<Built> {
        if self.panel == Panel::Ssd1680 {
            let is_timed = self.saturation_us.or(self.base_us).is_some();
            ensure!(
                !is_timed,
                "--saturation-us and --base-us are for the passive panel; a module's waveforms are fixed"
            );
            ensure!(matches!(self.levels, None | Some(2 | 4)), "a module has 2 or 4 levels");
            let usual = ModuleParams::default();
            let (columns, rows) =
                self.size.map_or(usual.size(), |Size(columns, rows)| (columns, rows));
            return Ok(Built::Module(ModuleParams::new(
                columns,
                rows,
                self.busy_ms.unwrap_or(usual.patience_ms()),
            )?));
        }
        ensure!(self.busy_ms.is_none(), "--busy-ms needs --panel ssd1680");
        let usual = EpaperParams::default();
        let Size(columns, rows) = self.size.unwrap_or(Size(usual.columns(), usual.rows()));
        let saturation_us = self.saturation_us.unwrap_or(usual.timing().saturation_us);
        let timing =
            Timing { saturation_us, base_us: self.base_us.unwrap_or(saturation_us.div_ceil(5)) };
        Ok(Built::Passive(EpaperParams::new(columns, rows, self.levels.unwrap_or(levels), timing)?))
    }
}
