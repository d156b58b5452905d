//! The options that shape the shelf label's gateware.

use anyhow::Result;
use glowcast_spec::Design;
use glowcast_spec::label::LabelParams;

#[derive(clap::ValueEnum, Clone, Copy, Default)]
enum Display {
    #[default]
    Segments,
    Ssd1306,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
#[group(id = "label_hardware")]
pub(crate) struct Hardware {
    /// The frequency of `clock`: a multiple of 9600
    #[arg(long, value_name = "HZ", default_value_t = LabelParams::default().clock_hz())]
    clock_hz: u32,
    /// The patent's two LCDs, or a 128 x 64 OLED on the EEPROM's bus
    #[arg(long, value_enum, default_value_t)]
    display: Display,
}

impl Hardware {
    pub(crate) fn design(&self) -> Result<LabelParams> {
        let label = LabelParams::new(self.clock_hz)?;
        Ok(match self.display {
            Display::Segments => label,
            Display::Ssd1306 => label.with_oled()?,
        })
    }
}
