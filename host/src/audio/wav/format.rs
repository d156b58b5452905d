//! A WAV's format chunk.

use super::encoding::Encoding;
use crate::audio::decode::Layout;

const PCM: u16 = 1;
pub(super) const MS_ADPCM: u16 = 2;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
pub(super) const IMA_ADPCM: u16 = 0x11;
pub(super) const MP3: u16 = 0x55;
pub(super) const EXTENSIBLE: u16 = 0xfffe;

pub(super) struct Format {
    pub tag: u16,
    pub layout: Layout,
    pub rate_hz: u32,
    pub sample_bytes: usize,
    /// The bits of a sample that count, which may be fewer than it takes up.
    pub bits: u16,
}

impl Format {
    pub fn parse(chunk: &[u8]) -> Option<Self> {
        let word = |at: usize| Some(u16::from_le_bytes(*chunk.get(at..)?.first_chunk()?));
        let long = |at: usize| Some(u32::from_le_bytes(*chunk.get(at..)?.first_chunk()?));
        // The oldest form of the chunk ends before this.
        let stored_bits = word(14).unwrap_or(0);
        let (tag, bits, mask) = match word(0)? {
            EXTENSIBLE => {
                (word(24)?, word(18).filter(|&bits| bits > 0).unwrap_or(stored_bits), long(20)?)
            }
            tag => (tag, stored_bits, 0),
        };
        let channels = usize::from(word(2).filter(|&channels| channels > 0)?);
        // Writers give the size of a frame in bits, or for one channel, or not at all. Players
        // go by the bits of a sample, unless those are missing or are 24 in four bytes.
        let frame_bytes = usize::from(word(12)?);
        let sample_bytes = match usize::from(stored_bits.div_ceil(8)) {
            _ if matches!(tag, A_LAW | MU_LAW) => 1,
            0 => frame_bytes / channels,
            3 if frame_bytes == 4 * channels => 4,
            bytes => bytes,
        };
        let layout = Layout { channels, mask: mask.into() };
        Some(Self { tag, layout, rate_hz: long(4)?, sample_bytes, bits })
    }

    pub fn frame_bytes(&self) -> usize {
        self.sample_bytes * self.layout.channels
    }

    /// `None` if the samples are not each coded on their own.
    pub fn encoding(&self) -> Option<Encoding> {
        match (self.tag, self.sample_bytes) {
            (PCM, 1) => Some(Encoding::Unsigned),
            (PCM, 4) if self.bits == 24 => Some(Encoding::Padded24),
            (PCM, 2..=8) => Some(Encoding::Signed),
            (FLOAT, 4 | 8) => Some(Encoding::Float),
            (A_LAW, _) => Some(Encoding::ALaw),
            (MU_LAW, _) => Some(Encoding::MuLaw),
            _ => None,
        }
    }
}
