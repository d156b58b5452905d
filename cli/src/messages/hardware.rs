//! The options that shape the message display's gateware.

use std::path::{self, PathBuf};

use anyhow::Result;
use glowcast_host::messages::compile_as;
use glowcast_host::text::Encoding;
use glowcast_spec::messages::lcd::LcdParams;
use glowcast_spec::messages::{MessagesParams, Rom, Timing};

use crate::console;

#[derive(clap::Args)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Hardware {
    /// The messages, as CSV rows of `number,text` [default: those of an example machine]
    #[arg(help_heading = None)]
    file: Option<PathBuf>,
    /// The file's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME", help_heading = None)]
    encoding: Option<Encoding>,
    /// How fast a long message steps through its units: 20 to 60
    #[arg(long, value_name = "UNITS_PER_MIN", default_value_t = Timing::default().units_per_minute())]
    rate: u32,
    /// The characters scanned in a second: 16 times the refresh rate
    #[arg(long, value_name = "HZ", default_value_t = Timing::default().character_hz())]
    character_hz: u32,
    /// The frequency of `clock`
    #[arg(long, value_name = "HZ", default_value_t = Timing::default().clock_hz())]
    clock_hz: u32,
}

impl Hardware {
    /// The design, with its file named as it was typed. Prints the file's warnings.
    pub(crate) fn design(&self) -> Result<MessagesParams> {
        let (design, warnings) = self.compile()?;
        warnings.iter().for_each(console::warn);
        Ok(design)
    }

    /// The design, and its file's warnings.
    pub(crate) fn compile(&self) -> Result<(MessagesParams, Vec<String>)> {
        let timing = Timing::new(self.clock_hz, self.character_hz, self.rate)?;
        let Some(file) = &self.file else {
            return Ok((MessagesParams::new(Rom::example(), timing), Vec::new()));
        };
        let compiled = compile_as(file, self.encoding)?;
        Ok((self.naming(MessagesParams::new(compiled.rom, timing), file), compiled.warnings))
    }

    fn naming(&self, design: MessagesParams, file: &path::Path) -> MessagesParams {
        let read_as = |design: MessagesParams, it: &Encoding| design.read_as(&it.to_string());
        self.encoding.iter().fold(design.compiled_from(file), read_as)
    }

    /// `design` with its file named in full, for a command that is run in another folder.
    pub(super) fn anchor(&self, design: MessagesParams) -> Result<MessagesParams> {
        Ok(match &self.file {
            Some(file) => self.naming(design, &path::absolute(file)?),
            None => design,
        })
    }

    pub(crate) fn is_example(&self) -> bool {
        self.file.is_none()
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Default)]
enum Display {
    #[default]
    Segments,
    Hd44780,
}

/// The messages, and what shows them.
#[derive(clap::Args)]
pub(crate) struct Board {
    #[command(flatten)]
    pub messages: Hardware,
    /// The patent's 16 segments and BCD bus, or a 16 x 2 LCD and a serial port
    #[arg(long, value_enum, default_value_t)]
    display: Display,
}

pub(crate) enum Built {
    Segments(MessagesParams),
    Lcd(LcdParams),
}

impl Board {
    pub(crate) fn design(&self) -> Result<Built> {
        self.showing(self.messages.design()?)
    }

    pub(super) fn showing(&self, messages: MessagesParams) -> Result<Built> {
        Ok(match self.display {
            Display::Segments => Built::Segments(messages),
            Display::Hd44780 => Built::Lcd(LcdParams::new(messages)?),
        })
    }
}
