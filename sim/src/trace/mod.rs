//! Waveforms: a VCD file, and a GTKWave save file that opens it.
//!
//! Pins come from whichever engine ran. Signals inside the design come from running its rust-hdl
//! blocks again on the same inputs, since a model has no such signals.

mod save_file;
mod shadow;
mod vcd_file;

use std::io::{self, Write};
use std::str::FromStr;

use glowcast_backend::simulation::Wire;
use glowcast_spec::pins::Pin;
use glowcast_spec::time::Picos;

use crate::engine::{EngineError, Simulated, Tape};
pub use save_file::View;
use shadow::{Shadow, wires_of};
use vcd_file::VcdFile;

/// The largest VCD file.
pub const MAX_BYTES: u64 = 2 << 30;

/// What to trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signals {
    /// Every port but the clock.
    Pins,
    /// Every signal of every block.
    All,
    /// Ports, signals or whole blocks, each by its dotted path or the end of that.
    Named(Vec<String>),
}

impl FromStr for Signals {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let names = text.split(',').map(str::trim).filter(|name| !name.is_empty());
        match names.collect::<Vec<_>>()[..] {
            [] => Err("say `pins`, `all`, or names with commas between".to_owned()),
            ["pins"] => Ok(Self::Pins),
            ["all"] => Ok(Self::All),
            ref names => Ok(Self::Named(names.iter().map(|&name| name.to_owned()).collect())),
        }
    }
}

/// Why a trace could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// No signal has this name.
    #[error("there is no signal `{name}` to trace; the top level has {known}")]
    Unknown {
        /// The name asked for.
        name: String,
        /// The ports and blocks of the top level.
        known: String,
    },
    /// The gateware cannot be run.
    #[error(transparent)]
    Engine(#[from] EngineError),
    /// See [`MAX_BYTES`].
    #[error("at this rate the trace would pass the limit of {gib} GiB at {0:.1} s: trace less time, or fewer signals", gib = MAX_BYTES >> 30)]
    TooBig(f64),
    /// The file could not be written.
    #[error("cannot write the trace: {0}")]
    Io(#[from] io::Error),
}

enum Source {
    /// Each traced port, and whether it is an input.
    Pins(Vec<(Pin, bool)>),
    Inside(Box<Shadow>),
}

/// Streams the tapes of one run into a VCD file.
pub struct Tracer<W: Write> {
    file: VcdFile<W>,
    source: Source,
    end: Picos,
}

impl<W: Write> Tracer<W> {
    /// Writes the header of a trace that will be `length` long at most.
    ///
    /// # Errors
    /// See [`TraceError`].
    pub fn new<D: Simulated>(
        design: &D,
        signals: &Signals,
        length: Picos,
        out: W,
    ) -> Result<Self, TraceError> {
        let pinout = design.pinout();
        let inputs = pinout.inputs.iter().map(|&pin| (pin, true));
        let pins: Vec<_> = inputs.chain(pinout.outputs.iter().map(|&pin| (pin, false))).collect();
        let pin_of = |wire: &Wire| pins.iter().find(|(pin, _)| wire.path == [pin.name()]).copied();

        let mut wires = wires_of(design)?;
        let chosen = match signals {
            Signals::Pins => wires.iter().map(|wire| pin_of(wire).is_some()).collect(),
            Signals::All => vec![true; wires.len()],
            Signals::Named(names) => choose(&wires, names)?,
        };
        let mut chosen = chosen.into_iter();
        wires.retain(|_| chosen.next() == Some(true));
        let source = match wires.iter().map(pin_of).collect() {
            Some(pins) => Source::Pins(pins),
            None => Source::Inside(Box::new(Shadow::new(design, &wires)?)),
        };
        Ok(Self {
            file: VcdFile::new(&D::NAME.replace('-', "_"), wires, length, out)?,
            source,
            end: 0,
        })
    }

    /// Appends the next stretch of the run.
    ///
    /// # Errors
    /// See [`TraceError`].
    pub fn write(&mut self, tape: &Tape) -> Result<(), TraceError> {
        self.end = tape.end;
        let pins = match &mut self.source {
            Source::Inside(shadow) => {
                return shadow.replay(tape, &mut |at, values| {
                    values
                        .iter()
                        .enumerate()
                        .try_for_each(|(i, &value)| self.file.set(at, i, value))
                });
            }
            Source::Pins(pins) => pins,
        };
        let inputs = tape.inputs.iter().map(|change| (change, true));
        let mut changes: Vec<_> = inputs.chain(tape.outputs.iter().map(|c| (c, false))).collect();
        changes.sort_by_key(|(change, _)| change.at);
        for (change, of_inputs) in changes {
            for (index, (pin, _)) in pins.iter().enumerate().filter(|(_, pin)| pin.1 == of_inputs) {
                self.file.set(change.at, index, pin.get(change.levels))?;
            }
        }
        Ok(())
    }

    /// A GTKWave save file that opens the trace so far, when that is beside it as `vcd_name`.
    pub fn save_file(&self, vcd_name: &str, view: &View) -> String {
        save_file::compose(&self.file, vcd_name, view)
    }

    /// Ends and flushes the file.
    ///
    /// # Errors
    /// See [`TraceError`].
    pub fn finish(self) -> Result<(), TraceError> {
        self.file.finish(self.end)
    }
}

/// For each wire, whether one of `names` asks for it. A whole path wins over the end of one, so
/// that `oe_n` is the pin alone.
fn choose(wires: &[Wire], names: &[String]) -> Result<Vec<bool>, TraceError> {
    let mut chosen = vec![false; wires.len()];
    for name in names {
        let parts: Vec<String> = name.split('.').map(str::to_owned).collect();
        let matching = |test: &dyn Fn(&[String]) -> bool| -> Vec<usize> {
            (0..wires.len()).filter(|&index| test(&wires[index].path)).collect()
        };
        let mut found = matching(&|path| path.starts_with(&parts));
        if found.is_empty() {
            found = matching(&|path| path.windows(parts.len()).any(|window| window == parts));
        }
        if found.is_empty() {
            let mut known: Vec<&str> = wires.iter().map(|wire| wire.path[0].as_str()).collect();
            known.dedup();
            return Err(TraceError::Unknown { name: name.clone(), known: known.join(", ") });
        }
        found.into_iter().for_each(|index| chosen[index] = true);
    }
    Ok(chosen)
}
