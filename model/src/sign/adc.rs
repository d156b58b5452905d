//! Takes sound from an ADC that is an I2S slave.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::pins::{ADC_BCK, ADC_LRCK};

#[derive(Default)]
pub(super) struct AdcReader {
    pub data: bool,
    /// The newest, until it is taken.
    pub sample: Option<i16>,
    count: u8,
    channels: [i16; 2],
}

impl AdcReader {
    #[inline]
    pub fn tick(&mut self) {
        if self.count % 4 == 3 && (1..=16).contains(&(self.count / 4 % 32)) {
            let word = &mut self.channels[usize::from(self.count / 128)];
            *word = *word << 1 | i16::from(self.data);
        }
        self.count = self.count.wrapping_add(1);
        if self.count == 0 {
            self.sample = Some((self.channels[0] >> 1) + (self.channels[1] >> 1));
        }
    }

    #[inline]
    pub fn pins(&self) -> Levels {
        ADC_BCK.put(self.count & 2 != 0) | ADC_LRCK.put(self.count >= 128)
    }
}
