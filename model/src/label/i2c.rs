//! Symbols on the I2C bus.

use glowcast_spec::label::pins::{SCL, SDA_IN, SDA_OUT};

use super::io::Io;

impl Io {
    /// Eight bits and a ninth, which may depend on what was heard. Returns what the line held.
    pub async fn exchange(&self, byte: u8, ninth: impl FnOnce(u8) -> bool) -> (u8, bool) {
        let mut heard = 0;
        for bit in (0..8).rev() {
            heard = heard << 1 | u8::from(self.symbol(byte >> bit & 1 == 1, false).await);
        }
        (heard, self.symbol(ninth(heard), false).await)
    }

    pub async fn condition(&self, is_start: bool) {
        self.symbol(is_start, true).await;
    }

    async fn symbol(&self, level: bool, flips: bool) -> bool {
        self.steps(1).await;
        self.set(SDA_OUT, level);
        self.steps(1).await;
        self.set(SCL, true);
        self.steps(1).await;
        let heard = SDA_IN.is_high(self.lock().inputs);
        self.set(SDA_OUT, level != flips);
        self.steps(1).await;
        self.set(SCL, flips && !level);
        heard
    }
}
