//! The VCD file itself.

use std::io::{self, Write};

use glowcast_backend::simulation::{Wire, declare_wires};
use glowcast_spec::time::{Picos, to_seconds};
use vcd::{IdCode, Value, Writer};

use super::{MAX_BYTES, TraceError};

/// This much of a file shows its rate well enough to tell whether all of it will fit.
const SAMPLE_BYTES: u64 = 32 << 20;

/// A traced wire, and what it has done so far.
pub(super) struct Traced {
    pub wire: Wire,
    pub first_change: Option<Picos>,
    id: IdCode,
    value: Option<u64>,
}

pub(super) struct VcdFile<W: Write> {
    out: Counter<W>,
    pub top: String,
    pub traced: Vec<Traced>,
    stamped: Option<Picos>,
    /// How long the trace is meant to be.
    length: Picos,
}

impl<W: Write> VcdFile<W> {
    pub fn new(top: &str, wires: Vec<Wire>, length: Picos, out: W) -> io::Result<Self> {
        let mut out = Counter { inner: out, bytes: 0 };
        let mut vcd = Writer::new(&mut out);
        vcd.version(concat!("glowcast ", env!("CARGO_PKG_VERSION")))?;
        let ids = declare_wires(&mut vcd, top, &wires)?;
        let trace = |(wire, id)| Traced { wire, first_change: None, id, value: None };
        let traced = wires.into_iter().zip(ids).map(trace).collect();
        Ok(Self { out, top: top.to_owned(), traced, stamped: None, length })
    }

    /// Gives the wire at `index` a value. Times must not decrease.
    #[inline]
    pub fn set(&mut self, at: Picos, index: usize, value: u64) -> Result<(), TraceError> {
        let traced = &mut self.traced[index];
        match traced.value.replace(value) {
            Some(before) if before == value => return Ok(()),
            Some(_) => _ = traced.first_change.get_or_insert(at),
            None => {}
        }
        let (id, width) = (traced.id, traced.wire.width);
        self.stamp(at)?;
        let mut vcd = Writer::new(&mut self.out);
        if width == 1 {
            return Ok(vcd.change_scalar(id, value != 0)?);
        }
        let bits: Vec<Value> = (0..width).rev().map(|bit| (value >> bit & 1 != 0).into()).collect();
        Ok(vcd.change_vector(id, &bits)?)
    }

    pub fn finish(mut self, end: Picos) -> Result<(), TraceError> {
        self.stamp(end)?;
        Ok(self.out.flush()?)
    }

    fn stamp(&mut self, at: Picos) -> Result<(), TraceError> {
        if self.out.bytes > SAMPLE_BYTES {
            let fits = to_seconds(at) * MAX_BYTES as f64 / self.out.bytes as f64;
            if fits < to_seconds(self.length.max(at)) {
                return Err(TraceError::TooBig(fits));
            }
        }
        if self.stamped.replace(at) != Some(at) {
            Writer::new(&mut self.out).timestamp(at)?;
        }
        Ok(())
    }
}

struct Counter<W> {
    inner: W,
    bytes: u64,
}

impl<W: Write> Write for Counter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).inspect(|&written| self.bytes += written as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

#[cfg(test)]
mod tests {
    use glowcast_spec::time::SECOND;

    use super::*;

    #[test]
    fn a_trace_that_will_not_fit_is_refused_early_with_the_time_that_does() {
        let after_a_second_of_64_mib = |length| {
            let mut file = VcdFile::new("top", Vec::new(), length, io::sink()).unwrap();
            file.out.bytes = 64 << 20;
            file.stamp(SECOND)
        };
        assert!(after_a_second_of_64_mib(32 * SECOND).is_ok());
        assert!(matches!(after_a_second_of_64_mib(33 * SECOND), Err(TraceError::TooBig(32.0))));
    }
}
