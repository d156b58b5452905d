//! `glowcast emulate messages`.

use anyhow::Result;
use glowcast_sim::engine::{Engine, EngineKind};
use glowcast_spec::messages::lcd::LcdParams;

use super::Hardware;
use super::screen::Lcd;
use crate::console;
use crate::emulator::Line;

#[derive(clap::Args)]
pub(crate) struct Emulation {
    #[command(flatten)]
    hardware: Hardware,
    /// The only display that has a serial port
    #[arg(long, value_parser = ["hd44780"], default_value = "hd44780")]
    display: String,
    #[command(flatten)]
    line: Line,
}

impl Emulation {
    /// Prints the LCD's lines whenever they change.
    pub(crate) fn run(&self) -> Result<()> {
        let design = LcdParams::new(self.hardware.design()?)?;
        let (mut engine, mut lcd) = (Engine::new(&design, EngineKind::Model)?, Lcd::default());
        self.line.run(|cable, until| {
            cable.exchange(&mut engine, (&mut lcd.bench.line, &mut lcd.bench.replies), until)?;
            if let Some((_, [first, second])) = lcd.watch(&mut engine, until)? {
                console::say(format_args!("|{first}|{second}|"));
            }
            Ok(())
        })
    }
}
