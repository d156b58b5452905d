//! Transfers to and from the EEPROM.

use glowcast_spec::label::records::{CALLS, DEVICE, LEN, PAGE, VERSION};

use super::io::Io;

pub(super) struct Eeprom {
    pub io: Io,
    pub pause_steps: u64,
}

impl Eeprom {
    /// Frees the bus from a read that a reset cut short.
    pub async fn recover(&self) {
        self.io.exchange(0xFF, |_| true).await;
        self.io.condition(false).await;
    }

    pub async fn write(&self, page: usize, record: &[u8; LEN]) {
        if self.select(page).await {
            for &byte in record {
                self.io.exchange(byte, |_| true).await;
            }
            self.io.condition(false).await;
        }
    }

    /// Gives `arrived` each byte and its place, eight bits into its transfer.
    pub async fn read(&self, page: usize, mut arrived: impl FnMut(usize, u8)) {
        if !self.select(page).await {
            return;
        }
        self.io.condition(true).await;
        self.io.exchange(DEVICE | 1, |_| true).await;
        for place in 0..LEN {
            let is_last = |byte| place == LEN - 1 || (place == 0 && byte != VERSION);
            let acknowledge = |byte| {
                arrived(place, byte);
                is_last(byte)
            };
            if is_last(self.io.exchange(0xFF, acknowledge).await.0) {
                break;
            }
        }
        self.io.condition(false).await;
    }

    /// Calls the part until it answers and sends it an address, or gives up with the bus idle.
    async fn select(&self, page: usize) -> bool {
        for call in 0..CALLS {
            if call > 0 {
                self.io.steps(self.pause_steps).await;
            }
            self.io.condition(true).await;
            if !self.io.exchange(DEVICE, |_| true).await.1 {
                for byte in ((page * PAGE) as u16).to_be_bytes() {
                    self.io.exchange(byte, |_| true).await;
                }
                return true;
            }
            self.io.condition(false).await;
        }
        false
    }
}
