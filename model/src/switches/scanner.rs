//! The scanner, with a sweep worked out from the time since it began.

use glowcast_spec::pins::Levels;
use glowcast_spec::switches::{AGREEING_SWEEPS, ScannerParams, pins};

use crate::{Model, Modelled};

#[derive(Clone, Copy)]
pub(crate) struct ScannerInputs {
    pub segments: u64,
    pub returns: u8,
    pub request: bool,
}

#[derive(Clone, Copy)]
struct Line {
    /// The count at which this sweep first found the line high.
    found: Option<u8>,
    latest: u8,
    /// The sweeps in a row that have given `latest`, up to as many as must agree.
    run: u32,
    reading: u8,
}

pub(crate) struct Scanner {
    wires: u32,
    t1: u32,
    t2: u32,
    hold_off: u32,
    strobe: u32,
    count_period: u32,
    half_wave: u32,
    sampling: bool,
    /// Cycles into T1 or T2.
    elapsed: u32,
    pending: bool,
    /// Cycles of drive into the LCD's period.
    wave: u32,
    shown: u64,
    /// The return lines at the last two edges, newest first.
    returns: [u8; 2],
    lines: Vec<Line>,
    pub conductors: u64,
    pub backplane: bool,
}

impl Scanner {
    pub fn new(params: &ScannerParams) -> Self {
        let open = Line { found: None, latest: 0, run: AGREEING_SWEEPS, reading: 0 };
        Self {
            wires: params.conductors(),
            t1: params.t1_clocks(),
            t2: params.t2_clocks(),
            hold_off: params.hold_off_clocks(),
            strobe: params.strobe_clocks(),
            count_period: params.count_clocks(),
            half_wave: params.half_wave_clocks(),
            sampling: true,
            elapsed: 0,
            pending: false,
            wave: 0,
            shown: 0,
            returns: [0; 2],
            lines: vec![open; params.lines() as usize],
            conductors: 0,
            backplane: false,
        }
    }

    pub fn reading(&self, line: usize) -> u8 {
        self.lines.get(line).map_or(0, |line| line.reading)
    }

    pub fn is_settled(&self, line: usize) -> bool {
        self.lines.get(line).is_some_and(|line| line.run == AGREEING_SWEEPS)
    }

    pub fn swept(&self) -> bool {
        self.sampling && self.elapsed + 1 == self.t2
    }

    pub fn touched(&self) -> bool {
        self.returns[1] != 0
    }

    /// The LCD's pins, where `switches::pins` has them.
    pub fn lcd_pins(&self) -> Levels {
        pins::CONDUCTORS.put(self.conductors) | pins::BACKPLANE.put(self.backplane)
    }

    pub fn tick(&mut self, inputs: ScannerInputs) {
        (self.conductors, self.backplane) = self.next_pins();
        self.elapsed += 1;
        if self.sampling {
            self.sweep();
        } else {
            self.wave += 1;
            if self.wave == 2 * self.half_wave {
                (self.wave, self.shown) = (0, inputs.segments);
            }
            if self.elapsed >= self.drive_length() {
                (self.sampling, self.elapsed, self.pending) = (true, 0, false);
            } else {
                self.pending |= self.wants_sweep(inputs);
            }
        }
        self.returns = [inputs.returns, self.returns[0]];
    }

    /// How many edges can pass, with these inputs, before one that does more than count time.
    pub fn idle_for(&self, inputs: ScannerInputs) -> u64 {
        if self.returns != [inputs.returns; 2]
            || self.next_pins() != (self.conductors, self.backplane)
        {
            return 0;
        }
        let until_event = if self.sampling {
            // `swept` rises one edge before the sweep ends.
            (self.strobe - self.elapsed % self.strobe).min(self.t2 - 1 - self.elapsed)
        } else if !self.pending && self.wants_sweep(inputs) {
            0
        } else {
            let drive_left = self.drive_length().saturating_sub(self.elapsed);
            drive_left.min(self.half_wave - self.wave % self.half_wave)
        };
        until_event.saturating_sub(1).into()
    }

    /// Passes no more edges than [`idle_for`](Self::idle_for) allows.
    pub fn skip(&mut self, edges: u64) {
        self.elapsed += edges as u32;
        if !self.sampling {
            self.wave += edges as u32;
        }
    }

    fn wants_sweep(&self, inputs: ScannerInputs) -> bool {
        inputs.request || self.lines.iter().any(|line| line.run < AGREEING_SWEEPS)
    }

    fn drive_length(&self) -> u32 {
        if self.pending { self.hold_off } else { self.t1 }
    }

    fn next_pins(&self) -> (u64, bool) {
        if !self.sampling {
            let inverted = self.wave >= self.half_wave;
            return (
                self.shown ^ ((u64::from(inverted) << self.wires) - u64::from(inverted)),
                inverted,
            );
        }
        match self.elapsed / self.strobe {
            0 => (0, true),
            slot if slot <= self.wires => (1 << (slot - 1), false),
            _ => (0, false),
        }
    }

    fn sweep(&mut self) {
        if self.elapsed.is_multiple_of(self.strobe) && self.elapsed / self.strobe <= self.wires + 1
        {
            let count = (self.elapsed - self.strobe).div_ceil(self.count_period) as u8;
            for (index, line) in self.lines.iter_mut().enumerate() {
                if self.returns[1] >> index & 1 == 1 {
                    line.found.get_or_insert(count);
                }
            }
        }
        if self.elapsed < self.t2 {
            return;
        }
        (self.sampling, self.elapsed) = (false, 0);
        for line in &mut self.lines {
            let count = line.found.take().unwrap_or(0);
            line.run = if count == line.latest { AGREEING_SWEEPS.min(line.run + 1) } else { 1 };
            line.latest = count;
            if line.run == AGREEING_SWEEPS {
                line.reading = count;
            }
        }
    }
}

/// The `switch-scanner` core.
struct Core {
    scanner: Scanner,
    inputs: Levels,
}

impl Core {
    fn scanner_inputs(&self) -> ScannerInputs {
        ScannerInputs {
            segments: pins::SEGMENTS.get(self.inputs),
            returns: pins::RETURNS.get(self.inputs) as u8,
            request: pins::REQUEST.is_high(self.inputs),
        }
    }
}

impl Modelled for ScannerParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        Core { scanner: Scanner::new(self), inputs: 0 }
    }
}

impl Model for Core {
    fn drive(&mut self, inputs: Levels) {
        self.inputs = inputs;
    }

    fn tick(&mut self) {
        self.scanner.tick(self.scanner_inputs());
    }

    fn outputs(&self) -> Levels {
        let (scanner, line) = (&self.scanner, pins::LINE.get(self.inputs) as usize);
        scanner.lcd_pins()
            | pins::READING.put(scanner.reading(line))
            | pins::SETTLED.put(scanner.is_settled(line))
            | pins::SWEPT.put(scanner.swept())
            | pins::TOUCHED.put(scanner.touched())
    }

    fn skip(&mut self, limit: u64) -> u64 {
        let edges = limit.min(self.scanner.idle_for(self.scanner_inputs()));
        self.scanner.skip(edges);
        edges
    }
}
