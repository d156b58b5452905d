//! Transfers on the I2C bus.

use glowcast_spec::label::pins::{SCL, SDA_IN, SDA_OUT};
use glowcast_spec::label::records::{CALLS, DEVICE, LEN, PAGE, VERSION};

use super::io::Io;

pub(super) struct Eeprom {
    pub io: Io,
    pub pause_steps: u64,
}

impl Eeprom {
    /// Frees the bus from a read that a reset cut short.
    pub async fn recover(&self) {
        self.exchange(0xFF, |_| true).await;
        self.condition(false).await;
    }

    pub async fn write(&self, page: usize, record: &[u8; LEN]) {
        if self.select(page).await {
            for &byte in record {
                self.exchange(byte, |_| true).await;
            }
            self.condition(false).await;
        }
    }

    /// Gives `arrived` each byte and its place, eight bits into its transfer.
    pub async fn read(&self, page: usize, mut arrived: impl FnMut(usize, u8)) {
        if !self.select(page).await {
            return;
        }
        self.condition(true).await;
        self.exchange(DEVICE | 1, |_| true).await;
        for place in 0..LEN {
            let is_last = |byte| place == LEN - 1 || (place == 0 && byte != VERSION);
            let acknowledge = |byte| {
                arrived(place, byte);
                is_last(byte)
            };
            if is_last(self.exchange(0xFF, acknowledge).await.0) {
                break;
            }
        }
        self.condition(false).await;
    }

    /// Calls the part until it answers and sends it an address, or gives up with the bus idle.
    async fn select(&self, page: usize) -> bool {
        for call in 0..CALLS {
            if call > 0 {
                self.io.steps(self.pause_steps).await;
            }
            self.condition(true).await;
            if !self.exchange(DEVICE, |_| true).await.1 {
                for byte in ((page * PAGE) as u16).to_be_bytes() {
                    self.exchange(byte, |_| true).await;
                }
                return true;
            }
            self.condition(false).await;
        }
        false
    }

    /// Eight bits and a ninth, which may depend on what was heard. Returns what the line held.
    async fn exchange(&self, byte: u8, ninth: impl FnOnce(u8) -> bool) -> (u8, bool) {
        let mut heard = 0;
        for bit in (0..8).rev() {
            heard = heard << 1 | u8::from(self.symbol(byte >> bit & 1 == 1, false).await);
        }
        (heard, self.symbol(ninth(heard), false).await)
    }

    async fn condition(&self, is_start: bool) {
        self.symbol(is_start, true).await;
    }

    async fn symbol(&self, level: bool, flips: bool) -> bool {
        self.io.steps(1).await;
        self.io.set(SDA_OUT, level);
        self.io.steps(1).await;
        self.io.set(SCL, true);
        self.io.steps(1).await;
        let heard = SDA_IN.is_high(self.io.lock().inputs);
        self.io.set(SDA_OUT, level != flips);
        self.io.steps(1).await;
        self.io.set(SCL, flips && !level);
        heard
    }
}
