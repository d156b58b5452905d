//! An 8N1 UART.

use glowcast_spec::pins::{Change, Pin};

use crate::wave::Wave;

pub(crate) struct UartReceiver {
    clocks_per_bit: u32,
    /// The line at the last three edges, newest in bit 0. Bit 1 is what the logic sees.
    history: u8,
    /// Clocks until the next sample and the number of that bit, while a byte is arriving.
    next_sample: Option<(u32, u8)>,
    shifter: u8,
    /// For one cycle after a good stop bit.
    pub received: Option<u8>,
    wave: Wave,
}

impl UartReceiver {
    pub fn new(clocks_per_bit: u32) -> Self {
        let wave = Wave::default();
        Self { clocks_per_bit, history: 0b111, next_sample: None, shifter: 0, received: None, wave }
    }

    /// The line, as the logic sees it.
    #[inline]
    pub fn line(&self) -> bool {
        self.history & 0b010 != 0
    }

    /// How many edges can pass, with `rx` as it is, before one that does more than count time.
    pub fn idle_for(&self, rx: bool) -> u64 {
        let is_steady = self.history == 0b111 * u8::from(rx) && self.received.is_none();
        if is_steady { self.next_sample.map_or(u64::MAX, |(wait, _)| wait.into()) } else { 0 }
    }

    pub fn skip(&mut self, edges: u64) {
        if let Some((wait, _)) = &mut self.next_sample {
            *wait -= edges as u32;
        }
    }

    #[inline]
    pub fn tick(&mut self, rx: bool) {
        self.received = None;
        match self.next_sample {
            None if self.history & 0b110 == 0b100 => self.start(),
            None => {}
            Some((0, bit)) => self.sample(bit, self.line()),
            Some((wait, bit)) => self.next_sample = Some((wait - 1, bit)),
        }
        self.history = (self.history << 1 | u8::from(rx)) & 0b111;
    }

    /// Ticks up to `limit` times, or until it has `received` a byte. Returns how many.
    #[inline]
    pub fn run_to_byte(&mut self, rx: bool, limit: u64) -> u64 {
        let mut ran = 0;
        while ran < limit && self.received.is_none() {
            let idle = self.idle_for(rx).min(limit - ran);
            if idle > 0 {
                self.skip(idle)
            } else {
                self.tick(rx)
            }
            ran += idle.max(1);
        }
        ran
    }

    /// As many ticks as `edges`, while `inputs` change `rx` on `pin`. Adds each byte to `arrivals`,
    /// with the edge that finds it in `received`.
    pub fn play(
        &mut self,
        pin: Pin,
        rx: &mut bool,
        inputs: &[Change],
        edges: u64,
        arrivals: &mut Vec<(u64, u8)>,
    ) {
        // Edge `n` sees the wave at `n`.
        let before = [4, 2, 1].map(|bit| self.history & bit != 0);
        self.wave.draw(&before, pin, rx, inputs, edges);
        let mut ran = 0;
        while ran < edges {
            arrivals.extend(self.received.take().map(|byte| (ran + 1, byte)));
            match self.next_sample {
                None => {
                    let Some(fall) = self.wave.fall_after(ran).filter(|it| *it <= edges) else {
                        break;
                    };
                    ran = fall;
                    self.start();
                }
                Some((wait, _)) if ran + u64::from(wait) >= edges => {
                    self.skip(edges - ran);
                    break;
                }
                Some((wait, 1)) if ran + u64::from(wait + 7 * self.clocks_per_bit) < edges => {
                    let (first, pitch) =
                        (ran + u64::from(wait) + 1, u64::from(self.clocks_per_bit));
                    let bit = |bit: u64| u8::from(self.wave.at(first + bit * pitch)) << bit;
                    self.shifter = (0..8).map(bit).sum();
                    (ran, self.next_sample) =
                        (first + 7 * pitch, Some((self.clocks_per_bit - 1, 9)));
                }
                Some((wait, bit)) => {
                    ran += u64::from(wait) + 1;
                    self.sample(bit, self.wave.at(ran));
                }
            }
        }
        self.history = (0..3).map(|age| u8::from(self.wave.at(edges + 2 - age)) << age).sum();
    }

    fn start(&mut self) {
        self.next_sample = Some(((self.clocks_per_bit - 1) / 2 - 1, 0));
    }

    #[inline]
    fn sample(&mut self, bit: u8, line: bool) {
        self.next_sample = match bit {
            0 if line => None,
            9 => {
                self.received = line.then_some(self.shifter);
                None
            }
            _ => {
                self.shifter = self.shifter >> 1 | u8::from(line) << 7;
                Some((self.clocks_per_bit - 1, bit + 1))
            }
        };
    }
}

pub(crate) struct UartTransmitter {
    clocks_per_bit: u32,
    /// The bits still to go, the one on the line lowest. Zero when idle.
    bits: u16,
    clocks_left: u32,
}

impl UartTransmitter {
    pub fn new(clocks_per_bit: u32) -> Self {
        Self { clocks_per_bit, bits: 0, clocks_left: clocks_per_bit }
    }

    pub fn ready(&self) -> bool {
        self.bits == 0
    }

    /// How many edges can pass, with nothing new to send, before the line may change.
    pub fn idle_for(&self) -> u64 {
        if self.ready() { u64::MAX } else { u64::from(self.clocks_left - 1) }
    }

    pub fn skip(&mut self, edges: u64) {
        if !self.ready() {
            self.clocks_left -= edges as u32;
        }
    }

    pub fn line(&self) -> bool {
        self.ready() || self.bits & 1 != 0
    }

    #[inline]
    pub fn tick(&mut self, send: Option<u8>) {
        if self.ready() {
            self.bits = send.map_or(0, |byte| 1 << 9 | u16::from(byte) << 1);
        } else if self.clocks_left == 1 {
            self.bits >>= 1;
            self.clocks_left = self.clocks_per_bit;
        } else {
            self.clocks_left -= 1;
        }
    }
}
