//! `glowcast build`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};
use glowcast_bsp::{Board, BuildError, Wiring};
use glowcast_host::sign::Stored;
use glowcast_host::text::{self, Encoding};
use glowcast_spec::Design;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{MatrixParams, Modulator};
use glowcast_spec::switches::ScannerParams;
use glowcast_testbench::lockstep::Exercised;
use indicatif::{ProgressBar, ProgressFinish};

use super::out_folder;
use crate::designs::{Action, AnyDesign, SignOptions};
use crate::report::OutDir;
use crate::sign::Standalone;
use crate::{console, interrupt};

const MAX_PIN_FILE_BYTES: u64 = 1 << 20;

/// Make a bitstream for a board, with yosys, nextpnr and icepack
#[derive(clap::Args)]
#[command(subcommand_value_name = "DESIGN", subcommand_help_heading = "Designs")]
#[command(disable_help_subcommand = true)]
#[command(mut_subcommand(MatrixParams::NAME, |core| core.hide(true)))]
#[command(mut_subcommand(ScannerParams::NAME, |core| core.hide(true)))]
pub(crate) struct Build {
    #[command(subcommand)]
    design: AnyDesign<Standalone>,
    /// icebreaker, icesugar, alchitry-cu (V1), alchitry-cu-v2, icestick or hx8k-breakout
    #[arg(long, global = true, default_value = "icebreaker")]
    board: Board,
    /// Your own pins: a .pcf file like the one that this writes
    #[arg(long, global = true, value_name = "FILE")]
    pins: Option<PathBuf>,
    /// A pin or message file's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME", global = true)]
    encoding: Option<Encoding>,
    /// The folder to write to [default: out/DESIGN-BOARD]
    #[arg(long, global = true, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Build {
    pub(crate) fn run(&self) -> Result<()> {
        let AnyDesign::Sign(options) = &self.design else {
            let job = Job { options: self, stored: None, reads_flash: false, receiver: None };
            return self.design.undergo(&job);
        };
        let reads_flash = options.design()?.has_flash();
        let (stored, receiver) = (options.stored(self.board)?, options.hardware.receiver());
        let job = Job { options: self, stored, reads_flash, receiver };
        if let Some(finer) = options.finer()? {
            let Err(error) = job.apply(&finer) else { return Ok(()) };
            let fault = match error.downcast_ref() {
                Some(BuildError::DoesNotFit { .. }) => "does not fit",
                Some(BuildError::MissedTiming { .. }) => "misses timing on",
                _ => return Err(error),
            };
            console::say(format_args!("The fine modulator {fault} {}: using basic.", self.board));
            return job.apply(&finer.with_modulator(Modulator::Basic));
        }
        self.design.undergo(&job)
    }
}

struct Job<'a> {
    options: &'a Build,
    /// What follows the bitstream in the flash.
    stored: Option<Stored>,
    reads_flash: bool,
    receiver: Option<ReceiverParams>,
}

impl Action for Job<'_> {
    fn apply<D: Exercised>(&self, design: &D) -> Result<()> {
        let (name, board) = (D::NAME, self.options.board);
        ensure!(
            !D::IS_CORE,
            "{name} is a core, with no pins of its own on a board: use `glowcast export {name}` \
             to take it into your design"
        );
        let path = self.options.pins.as_deref();
        let read = |path| text::read_as(path, MAX_PIN_FILE_BYTES, self.options.encoding);
        let pcf = path.map(read).transpose()?;
        let wiring = match (&self.receiver, pcf.as_deref().zip(path)) {
            (Some(receiver), pins) => Wiring::with_receiver(design, receiver, board, pins),
            (None, Some((pcf, path))) => Wiring::with_pins(design, board, pcf, path),
            (None, None) => Wiring::of(design, board),
        }?;
        let mut out =
            OutDir::create(&out_folder(self.options.out.as_deref(), &format!("{name}-{board}")))?;
        let spinner = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        spinner.enable_steady_tick(Duration::from_millis(100));
        let build =
            glowcast_bsp::build_wired(design, wiring, Some(interrupt::defer()), &mut |step| {
                spinner.set_message(step.to_owned())
            });
        drop(spinner);
        if interrupt::pressed() {
            interrupt::exit();
        }
        let build = build?;

        let image = self.stored.as_ref().map(|stored| stored.after(&build.bitstream));
        let image =
            image.or_else(|| self.reads_flash.then(|| Stored::nothing_after(&build.bitstream)));
        out.write(&format!("{name}.bin"), image.as_ref().unwrap_or(&build.bitstream))?;
        out.write(&format!("{name}.pcf"), build.wiring.pcf().as_bytes())?;
        let cable = build.wiring.cable().map(|cable| cable + "\n").unwrap_or_default();
        out.write("wiring.md", (cable + &build.wiring.table()).as_bytes())?;
        out.write("build.log", build.log.as_bytes())?;
        out.write_json("report.json", &build.report)?;
        let files = out.finish()?;

        let report = &build.report;
        let beside = if self.receiver.is_some() { " --with-receiver" } else { "" };
        let mut figures = vec![
            ("Built".to_owned(), format!("{name} {}{beside}", design.options())),
            ("Logic cells".to_owned(), report.logic_cells.to_string()),
            ("Block RAMs".to_owned(), report.block_rams.to_string()),
        ];
        figures.extend(report.clocks.iter().map(|clock| {
            let speeds = format!("{:.1} MHz, and needs {}", clock.achieved_mhz, clock.required_mhz);
            (format!("`{}`", clock.name), speeds)
        }));
        figures.extend(self.stored.iter().map(|stored| {
            let (length, check) =
                (stored.length().as_secs_f64(), stored.check_time().as_secs_f64());
            let plays = match length {
                ..0.01 => "a still picture".to_owned(),
                _ => format!("loops every {length:.2} s"),
            };
            ("Content".to_owned(), format!("{plays}, after a check of {check:.2} s"))
        }));
        console::table(&figures);
        console::wrote(&files);
        Ok(())
    }
}
