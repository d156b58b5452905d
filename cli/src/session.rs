//! What every `sim` shares: its options, the loop that runs it, and the files that it always writes.

use std::fs::File;
use std::io::BufWriter;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use glowcast_sim::engine::{Engine, EngineKind, Simulated};
use glowcast_sim::trace::{Signals, TraceError, Tracer, View};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND, from_seconds, to_seconds};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::{Map, Value, json};

use crate::commands::out_folder;
use crate::console;
use crate::report::{Animator, Canvas, OutDir, Page};

/// A WAV file of the received sound would soon be full after this.
pub(crate) const LONGEST_RUN: Picos = 12 * 3600 * SECOND;
/// The design runs in steps of this many cycles, which bounds the pin changes held in memory.
const STEP_CYCLES: u64 = 24_000;
const GIF: &str = "display.gif";
const VCD: &str = "waves.vcd";
/// Written at the end of every run.
const REPORTS: [&str; 3] = ["display.png", "report.json", "index.html"];
/// Written by only some runs.
const EXTRAS: [&str; 4] = [VCD, "waves.gtkw", "received.wav", "sigma-delta.wav"];

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Simulation")]
pub(crate) struct SimOptions {
    /// What runs the design: model, rtl or verilator
    #[arg(long, global = true, default_value_t)]
    pub engine: EngineKind,
    /// How long to run [default: as long as the content]
    #[arg(long, global = true, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    pub seconds: Option<Picos>,
    /// Write waves.vcd and waves.gtkw, of `pins`, `all`, or signals and blocks by NAME,NAME
    #[arg(long, global = true, value_name = "WHAT")]
    pub trace: Option<Signals>,
    /// How much of the run to trace, from its start [default: 60,000 cycles; 5 ms at 12 MHz]
    #[arg(long, global = true, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    pub trace_seconds: Option<Picos>,
    /// The folder to write to [default: out/DESIGN]
    #[arg(long, global = true, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

pub(crate) fn seconds(text: &str) -> Result<Picos, String> {
    let length =
        text.parse().ok().map(from_seconds).filter(|length| (1..=LONGEST_RUN).contains(length));
    length.ok_or_else(|| format!("give seconds, more than 0 and at most {}", LONGEST_RUN / SECOND))
}

/// What a design's devices saw, beyond its animation.
#[derive(Default)]
pub(crate) struct Findings {
    /// Keys for `report.json`.
    pub report: Map<String, Value>,
    /// For the page and the terminal.
    pub figures: Vec<(String, String)>,
    /// Files that the design wrote itself, each with what it holds.
    pub files: Vec<(&'static str, &'static str)>,
}

impl Findings {
    /// Adds the keys of a JSON object to the report.
    pub(crate) fn report(mut self, object: Value) -> Self {
        self.report.extend(object.as_object().cloned().unwrap_or_default());
        self
    }

    pub(crate) fn figure(mut self, name: &str, value: impl ToString) -> Self {
        self.figures.push((name.to_owned(), value.to_string()));
        self
    }
}

/// One run of a design, on its way into a folder.
pub(crate) struct Session {
    pub engine: Engine,
    pub out: OutDir,
    /// Tells a reader of the page what the animation shows.
    pub caption: &'static str,
    name: &'static str,
    summary: &'static str,
    options: String,
    step: Picos,
    /// The engine's time at which the animation and the report begin.
    origin: Picos,
    animation: Animator,
    last_frame: Option<Canvas>,
    trace: Option<(Tracer<BufWriter<File>>, View)>,
    warnings: Vec<String>,
    progress: ProgressBar,
}

impl Session {
    /// `length` is how long it is expected to run.
    pub(crate) fn start<D: Simulated>(
        design: &D,
        view: View,
        options: &SimOptions,
        length: Picos,
    ) -> Result<Self> {
        Self::start_as((D::NAME, D::SUMMARY), design, view, options, length)
    }

    /// Like [`Self::start`], for a simulation that has a name and a summary of its own.
    pub(crate) fn start_as<D: Simulated>(
        (name, summary): (&'static str, &'static str),
        design: &D,
        view: View,
        options: &SimOptions,
        length: Picos,
    ) -> Result<Self> {
        let mut engine = Engine::new(design, options.engine)?;
        let mut out = OutDir::create(&out_folder(options.out.as_deref(), name))?;
        REPORTS.iter().try_for_each(|name| out.claim(name).map(drop))?;
        let cycles = |count| count * SECOND / u64::from(design.inner_clock_hz());
        let animation = Animator::new(out.file(GIF)?);
        let mut trace = None;
        if options.trace.is_some() || options.trace_seconds.is_some() {
            let traced = options.trace_seconds.unwrap_or(cycles(60_000)).min(length);
            let signals = options.trace.as_ref().unwrap_or(&Signals::Pins);
            let tracer = Tracer::new(design, signals, traced, out.file(VCD)?);
            trace = Some((tracer.map_err(naming_the_file(&out))?, view));
            engine.record(traced);
        }
        let style = ProgressStyle::with_template("{bar:40} {pos} of {len} ms, {eta} to go")?;
        let progress = ProgressBar::new(length / MILLISECOND).with_style(style);
        Ok(Self {
            engine,
            out,
            caption: "The display, as read back from the pins.",
            name,
            summary,
            origin: 0,
            options: design.options(),
            step: cycles(STEP_CYCLES),
            animation,
            last_frame: None,
            trace,
            warnings: Vec::new(),
            progress: progress.with_finish(ProgressFinish::AndClear),
        })
    }

    /// Runs up to time `end`, a step at a time. `advance` runs the engine to the time it is given.
    pub(crate) fn run(
        &mut self,
        end: Picos,
        mut advance: impl FnMut(&mut Self, Picos) -> Result<()>,
    ) -> Result<()> {
        self.progress
            .update(|state| state.set_len(state.len().unwrap_or(0).max(end / MILLISECOND)));
        while self.engine.now() < end {
            advance(self, end.min(self.engine.now() + self.step))?;
            if let Some((tracer, _)) = &mut self.trace {
                tracer.write(&self.engine.take_tape()).map_err(naming_the_file(&self.out))?;
            }
            self.progress.set_position(self.engine.now() / MILLISECOND);
        }
        Ok(())
    }

    /// Takes back its engine, which has been run elsewhere. The last `length` of that is reported.
    pub(crate) fn adopt(&mut self, engine: Engine, length: Picos) -> Result<()> {
        (self.origin, self.engine) = (engine.now() - length, engine);
        if let Some((tracer, _)) = &mut self.trace {
            tracer.write(&self.engine.take_tape()).map_err(naming_the_file(&self.out))?;
        }
        Ok(())
    }

    /// The display looks like this from time `at` on.
    pub(crate) fn show(&mut self, at: Picos, canvas: Canvas) -> Result<()> {
        self.animation.frame(at, &canvas).with_context(|| self.out.cannot_write(GIF))?;
        self.last_frame = Some(canvas);
        Ok(())
    }

    /// Tells the user now, and again in the report.
    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        for warning in warnings {
            self.progress.suspend(|| console::warn(&warning));
            self.warnings.push(warning);
        }
    }

    /// Writes the reports. `sections` adds the design's own to the page, below the animation.
    pub(crate) fn finish(
        mut self,
        findings: Findings,
        sections: impl FnOnce(Page) -> Result<Page>,
    ) -> Result<()> {
        drop(self.progress);
        let (engine, out) = (&self.engine, &mut self.out);
        let length = engine.now() - self.origin;
        self.animation.finish(length).with_context(|| out.cannot_write(GIF))?;
        out.write("display.png", &self.last_frame.context("nothing was shown")?.png()?)?;
        let mut files = vec![(GIF, "The display"), ("display.png", "Its last frame")];
        files.extend(findings.files);
        if let Some((tracer, view)) = self.trace {
            out.write("waves.gtkw", tracer.save_file(VCD, &view).as_bytes())?;
            tracer.finish().map_err(naming_the_file(out))?;
            files.extend([("waves.gtkw", "The waves, for GTKWave"), (VCD, "Their data")]);
        }

        let (seconds, wall_time): (f64, Duration) = (to_seconds(length), engine.wall_time());
        let run = Findings::default().report(json!({
            "design": self.name,
            "options": self.options,
            "engine": engine.kind().to_string(),
            "seconds": seconds,
            "cycles": engine.cycles(),
            "engine_seconds": wall_time.as_secs_f64(),
            "warnings": self.warnings,
        }));
        let mut run = run
            .figure("Simulated", format!("{seconds} s"))
            .figure("Clock cycles", in_thousands(engine.cycles()))
            .figure("Engine", format!("{}, {:.3}\u{a0}s", engine.kind(), wall_time.as_secs_f64()))
            .report(findings.report.into());
        run.figures.extend(findings.figures);
        out.write_json("report.json", &run.report)?;
        files.push(("report.json", "The figures, for programs"));

        let page = Page::new(&format!("glowcast {}", self.name), &format!("{}.", self.summary));
        let design = format!("{} {}", self.name, self.options);
        let page = sections(page.image(GIF, self.caption))?.warnings(&self.warnings);
        let page = page.figures("Figures", &run.figures).design(&design).files(&files);
        out.write("index.html", page.render().as_bytes())?;
        let (leftovers, written) = (out.leftovers(&EXTRAS), self.out.finish()?);
        run.figures.insert(0, ("Design".to_owned(), design));
        console::table(&run.figures);
        console::wrote(&written);
        for file in leftovers {
            console::warn(format_args!("{} is not from this run, and was kept", file.display()));
        }
        Ok(())
    }
}

/// Like 12,000,000.
fn in_thousands(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", in_thousands(count / 1000), count % 1000),
    }
}

fn naming_the_file(out: &OutDir) -> impl FnOnce(TraceError) -> anyhow::Error {
    |error| match error {
        TraceError::Io(cause) => anyhow::Error::new(cause).context(out.cannot_write(VCD)),
        other => other.into(),
    }
}
