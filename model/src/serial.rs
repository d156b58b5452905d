//! An 8N1 UART.

pub(crate) struct UartReceiver {
    clocks_per_bit: u32,
    /// The line at the last three edges, newest in bit 0. Bit 1 is what the logic sees.
    history: u8,
    /// Clocks until the next sample and the number of that bit, while a byte is arriving.
    next_sample: Option<(u32, u8)>,
    shifter: u8,
    /// For one cycle after a good stop bit.
    pub received: Option<u8>,
}

impl UartReceiver {
    pub fn new(clocks_per_bit: u32) -> Self {
        Self { clocks_per_bit, history: 0b111, next_sample: None, shifter: 0, received: None }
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
        let line = self.line();
        self.received = None;
        self.next_sample = match self.next_sample {
            None if self.history & 0b110 == 0b100 => Some(((self.clocks_per_bit - 1) / 2 - 1, 0)),
            None => None,
            Some((0, 0)) if line => None,
            Some((0, 9)) => {
                self.received = line.then_some(self.shifter);
                None
            }
            Some((0, bit)) => {
                self.shifter = self.shifter >> 1 | u8::from(line) << 7;
                Some((self.clocks_per_bit - 1, bit + 1))
            }
            Some((wait, bit)) => Some((wait - 1, bit)),
        };
        self.history = (self.history << 1 | u8::from(rx)) & 0b111;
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
