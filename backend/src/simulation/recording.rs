//! Writes a simulation to a VCD file.

use std::io::{self, BufWriter, ErrorKind, Write};

use vcd::{IdCode, ReferenceIndex, TimescaleUnit, Value, VarType, Writer};

use super::Wire;
use super::engine::State;

const PICOS_PER_SECOND: u128 = 1_000_000_000_000;

pub(super) struct Recording {
    out: BufWriter<Box<dyn Write + Send>>,
    traces: Vec<Trace>,
    clock_hz: u32,
    half_periods: u64,
    is_stamped: bool,
}

struct Trace {
    id: IdCode,
    width: u32,
    /// The words last written. None at first.
    value: Vec<u64>,
}

/// Ends the header of a VCD file in picoseconds, and returns the code of each wire.
#[doc(hidden)]
pub fn declare_wires(
    vcd: &mut Writer<impl Write>,
    top: &str,
    wires: &[Wire],
) -> io::Result<Vec<IdCode>> {
    vcd.timescale(1, TimescaleUnit::PS)?;
    vcd.add_module(top)?;
    let (mut open, mut ids) = (Vec::new(), Vec::new());
    for Wire { path, width } in wires {
        let (name, scopes) = path.split_last().expect("a wire has a name");
        while !scopes.starts_with(&open) {
            open.pop();
            vcd.upscope()?;
        }
        for scope in &scopes[open.len()..] {
            open.push(scope.clone());
            vcd.add_module(scope)?;
        }
        let range = (*width > 1).then(|| ReferenceIndex::Range(width - 1, 0));
        ids.push(vcd.add_var(VarType::Wire, *width, name, range)?);
    }
    (0..=open.len()).try_for_each(|_| vcd.upscope())?;
    vcd.enddefinitions()?;
    Ok(ids)
}

impl Recording {
    pub fn new(out: Box<dyn Write + Send>, wires: &[Wire], clock_hz: u32) -> io::Result<Self> {
        if clock_hz == 0 {
            return Err(io::Error::new(ErrorKind::InvalidInput, "a clock of 0 Hz has no period"));
        }
        let mut out = BufWriter::new(out);
        let ids = declare_wires(&mut Writer::new(&mut out), "top", wires)?;
        let trace = |(id, wire): (_, &Wire)| Trace { id, width: wire.width, value: Vec::new() };
        let traces = ids.into_iter().zip(wires).map(trace).collect();
        Ok(Self { out, traces, clock_hz, half_periods: 0, is_stamped: false })
    }

    pub fn pass_half_period(&mut self) {
        self.half_periods += 1;
        self.is_stamped = false;
    }

    /// Writes what has changed since the last call.
    pub fn sample(&mut self, state: &State) -> io::Result<()> {
        for (index, place) in state.places.iter().enumerate() {
            let words = place.iter().map(|&slot| &state.words[slot]);
            if words.clone().eq(&self.traces[index].value) {
                continue;
            }
            self.stamp()?;
            let Trace { id, width, value } = &mut self.traces[index];
            value.clear();
            value.extend(words);
            let bit = |bit: u32| Value::from(value[bit as usize / 64] >> (bit % 64) & 1 == 1);
            let mut vcd = Writer::new(&mut self.out);
            match *width {
                1 => vcd.change_scalar(*id, bit(0))?,
                _ => vcd.change_vector(*id, &Vec::from_iter((0..*width).rev().map(bit)))?,
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.stamp()?;
        self.out.flush()
    }

    fn stamp(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.is_stamped, true) {
            return Ok(());
        }
        let now = u128::from(self.half_periods) * PICOS_PER_SECOND / 2 / u128::from(self.clock_hz);
        Writer::new(&mut self.out).timestamp(now as u64)
    }
}
