//! The scanner of the patent's figure 2.

mod driver;
mod line;
mod timing;

use documented::DocumentedFieldsOpt;
use glowcast_spec::switches::{ScannerParams, pins};
use rust_hdl::prelude::*;

use super::{Conductors, Reading};
use crate::Gateware;
use crate::parts::{Parameter, narrow, parameter};
use crate::top::top_level;
use driver::LcdDriver;
use line::{Debouncer, ReturnLine};
use timing::{IntervalTimer, StrobeGenerator};

/// [`SwitchScanner`] with all of its readings side by side, for the designs that are built on it.
#[derive(LogicBlock, Default)]
pub(crate) struct Scanner {
    pub clock: Signal<In, Clock>,
    pub segments: Signal<In, Conductors>,
    pub request: Signal<In, Bit>,
    pub returns: Signal<In, Bits<8>>,
    pub conductors: Signal<Out, Conductors>,
    pub backplane: Signal<Out, Bit>,
    pub readings: Vec<Signal<Out, Reading>>,
    pub settled: Vec<Signal<Out, Bit>>,
    pub swept: Signal<Out, Bit>,
    pub touched: Signal<Out, Bit>,
    timer: IntervalTimer,
    strobe: StrobeGenerator,
    driver: LcdDriver,
    lines: Vec<ReturnLine>,
    debouncers: Vec<Debouncer>,
}

impl Scanner {
    pub fn new(params: &ScannerParams) -> Self {
        let lines = || 0..params.lines();
        Self {
            segments: narrow(params.conductors()),
            returns: narrow(params.lines()),
            conductors: narrow(params.conductors()),
            readings: lines().map(|_| narrow(params.reading_bits())).collect(),
            settled: lines().map(|_| Signal::default()).collect(),
            timer: IntervalTimer::new(params),
            strobe: StrobeGenerator::new(params),
            driver: LcdDriver::new(params),
            lines: lines().map(|_| ReturnLine::new(params)).collect(),
            debouncers: lines().map(|_| Debouncer::new(params)).collect(),
            ..Self::default()
        }
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timer, strobe, driver);
        self.strobe.sampling.next = self.timer.sampling.val();
        self.driver.segments.next = self.segments.val();
        self.driver.sampling.next = self.timer.sampling.val();
        self.driver.balance.next = self.strobe.balance.val();
        self.driver.strobes.next = self.strobe.strobes.val();
        self.conductors.next = self.driver.conductors.val();
        self.backplane.next = self.driver.backplane.val();
        self.swept.next = self.timer.swept.val();

        self.timer.request.next = self.request.val();
        self.touched.next = false;
        for i in 0..self.lines.len() {
            self.lines[i].clock.next = self.clock.val();
            self.lines[i].raw.next = self.returns.val().get_bit(i);
            self.lines[i].sampling.next = self.timer.sampling.val();
            self.lines[i].pulse.next = self.strobe.pulse.val();
            self.lines[i].sample.next = self.strobe.sample.val();
            self.debouncers[i].clock.next = self.clock.val();
            self.debouncers[i].swept.next = self.timer.swept.val();
            self.debouncers[i].count.next = self.lines[i].count.val();
            self.readings[i].next = self.debouncers[i].reading.val();
            self.settled[i].next = self.debouncers[i].settled.val();
            if self.lines[i].level.val() {
                self.touched.next = true;
            }
            // A new count is confirmed at once, and not over several T1.
            if !self.debouncers[i].settled.val() {
                self.timer.request.next = true;
            }
        }
    }
}

/// Drives an LCD with AC, and now and then strobes the same conductors to find where a switch joins
/// each return line to one.
///
/// It sweeps at power-up, after each T1, on request, and until its readings have settled. It leaves
/// out the diodes that keep two closed switches from joining two conductors: the board needs those.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct SwitchScanner {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// The return lines, pulled low. Asynchronous to `clock`.
    pub returns: Signal<In, Bits<8>>,
    /// High for a dark segment. Taken once in each period of the drive.
    pub segments: Signal<In, Conductors>,
    /// High in any cycle of T1 to end it, once it has lasted 5 ms.
    pub request: Signal<In, Bit>,
    /// Selects a return line, from 0, in the same cycle. One that does not exist reads 0, unsettled.
    pub line: Signal<In, Bits<3>>,
    /// To the segments and the switches. Bit 0 is position 1.
    pub conductors: Signal<Out, Conductors>,
    /// To the LCD's common electrode.
    pub backplane: Signal<Out, Bit>,
    /// The debounced position on `line` times the count ratio, rounded up; 0 for no contact.
    pub reading: Signal<Out, Reading>,
    /// The latest sweeps agree on `reading`.
    pub settled: Signal<Out, Bit>,
    /// High in the last cycle of a sweep. Readings change only after it.
    pub swept: Signal<Out, Bit>,
    /// A return line is high. Wire it to `request` to have a key press start a sweep.
    pub touched: Signal<Out, Bit>,
    numbers: Vec<Parameter<3>>,
    scanner: Scanner,
}

impl SwitchScanner {
    /// The scanner at power-up, with a clear LCD and no contact on any line.
    pub fn new(params: &ScannerParams) -> Self {
        Self {
            clock: Signal::default(),
            returns: narrow(params.lines()),
            segments: narrow(params.conductors()),
            request: Signal::default(),
            line: narrow(params.line_bits()),
            conductors: narrow(params.conductors()),
            backplane: Signal::default(),
            reading: narrow(params.reading_bits()),
            settled: Signal::default(),
            swept: Signal::default(),
            touched: Signal::default(),
            numbers: (0..params.lines()).map(parameter).collect(),
            scanner: Scanner::new(params),
        }
    }
}

impl Logic for SwitchScanner {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, scanner);
        self.scanner.returns.next = self.returns.val();
        self.scanner.segments.next = self.segments.val();
        self.scanner.request.next = self.request.val();
        self.conductors.next = self.scanner.conductors.val();
        self.backplane.next = self.scanner.backplane.val();
        self.swept.next = self.scanner.swept.val();
        self.touched.next = self.scanner.touched.val();
        self.reading.next = 0.into();
        self.settled.next = false;
        for i in 0..self.numbers.len() {
            if self.line.val() == self.numbers[i].val() {
                self.reading.next = self.scanner.readings[i].val();
                self.settled.next = self.scanner.settled[i].val();
            }
        }
    }
}

top_level!(SwitchScanner {
    inputs: { returns: pins::RETURNS, segments: pins::SEGMENTS, request: pins::REQUEST, line: pins::LINE }
    outputs: {
        conductors: pins::CONDUCTORS,
        backplane: pins::BACKPLANE,
        reading: pins::READING,
        settled: pins::SETTLED,
        swept: pins::SWEPT,
        touched: pins::TOUCHED,
    }
});

impl Gateware for ScannerParams {
    type Top = SwitchScanner;

    fn block(&self) -> SwitchScanner {
        SwitchScanner::new(self)
    }
}
