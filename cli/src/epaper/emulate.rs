//! `glowcast emulate epaper`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use glowcast_sim::engine::{Engine, EngineKind};
use glowcast_sim::epaper::{ModuleBench, Panel};
use glowcast_sim::uart::{Listener, Transmitter};
use glowcast_spec::epaper::{module, pins};
use glowcast_spec::sign::link::BAUD;
use glowcast_spec::sign::pins::{RX, TX};

use super::paint::paint;
use super::{Built, Hardware};
use crate::commands::out_folder;
use crate::console;
use crate::emulator::Line;
use crate::report::OutDir;

#[derive(clap::Args)]
pub(crate) struct Emulation {
    /// The folder for display.png, which is written after each update [default: out/epaper]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    line: Line,
}

impl Emulation {
    pub(crate) fn run(&self) -> Result<()> {
        // Counts what the panel has been through, so that an update is saved once.
        let mut saved = 0;
        match self.hardware.design()? {
            Built::Passive(design) => {
                let (mut engine, mut panel) =
                    (Engine::new(&design, EngineKind::Model)?, Panel::new(&design));
                let (mut line, mut replies) = (Transmitter::new(RX, BAUD), Listener::new(TX, BAUD));
                self.line.run(|cable, until| {
                    cable.exchange(&mut engine, (&mut line, &mut replies), until)?;
                    engine.run(until);
                    engine
                        .drain()
                        .inspect(|&it| replies.see(it))
                        .try_for_each(|it| panel.see(it))?;
                    let count = panel.strikes() as usize;
                    let is_new = !pins::BUSY.is_high(engine.outputs())
                        && std::mem::replace(&mut saved, count) != count;
                    if is_new { self.save(&panel.gray()) } else { Ok(()) }
                })
            }
            Built::Module(design) => {
                let (mut engine, mut bench) =
                    (Engine::new(&design, EngineKind::Model)?, ModuleBench::new(&design));
                self.line.run(|cable, until| {
                    cable.exchange(&mut engine, (&mut bench.line, &mut bench.replies), until)?;
                    bench.run(&mut engine, until)?;
                    let panel = bench.module.as_ref().context("the bench has no module")?;
                    let count = panel.updates().len();
                    let is_new = !module::BUSY.is_high(engine.outputs())
                        && std::mem::replace(&mut saved, count) != count;
                    if is_new { self.save(&panel.gray(until)) } else { Ok(()) }
                })
            }
        }
    }

    fn save(&self, gray: &[Vec<f64>]) -> Result<()> {
        let mut out = OutDir::create(&out_folder(self.out.as_deref(), "epaper"))?;
        out.write("display.png", &paint(gray).png()?)?;
        console::wrote(&out.finish()?);
        Ok(())
    }
}
