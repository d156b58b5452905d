//! The level that a little-endian sample stands for.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Unsigned,
    Signed,
    /// 24 bits in four bytes, before any sound has shown which end they are at.
    Padded24,
    /// 24 bits at the low end of four bytes, as ALSA writes them. The standard says the high end.
    Low24,
    Float,
    ALaw,
    MuLaw,
}

impl Encoding {
    /// Settles [`Self::Padded24`] if `block` is not silent.
    pub fn settled_by(self, block: &[u8]) -> Self {
        if self != Self::Padded24 || block.iter().all(|&byte| byte == 0) {
            return self;
        }
        let words = block.as_chunks::<4>().0;
        let low_byte_used = words.iter().any(|word| word[0] != 0);
        let high_byte_used = words.iter().any(|word| !matches!(word[3], 0x00 | 0xff));
        if low_byte_used && !high_byte_used { Self::Low24 } else { Self::Signed }
    }

    pub fn level(self, sample: &[u8]) -> f64 {
        // At the top of a word, integers of every width have the same full scale.
        let word = sample.iter().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56);
        let signed = |word: u64| word.cast_signed() as f64 / -(i64::MIN as f64);
        match self {
            Self::Unsigned => signed(word ^ 1 << 63),
            Self::Signed | Self::Padded24 => signed(word),
            Self::Low24 => signed(word << 8),
            Self::Float if sample.len() == 4 => f32::from_bits((word >> 32) as u32).into(),
            Self::Float => f64::from_bits(word),
            Self::ALaw => a_law(sample[0]),
            Self::MuLaw => mu_law(sample[0]),
        }
    }
}

/// G.711 has a sign, three bits of exponent and four of mantissa. A-law inverts every other bit.
fn a_law(byte: u8) -> f64 {
    let code = byte ^ 0x55;
    let middle = u32::from(code & 0xf) << 4 | 8;
    let magnitude = match code >> 4 & 7 {
        0 => middle,
        exponent => (middle + 0x100) << (exponent - 1),
    };
    f64::from(magnitude) / if code >= 0x80 { 32_768.0 } else { -32_768.0 }
}

/// µ-law inverts every bit, and biases the magnitude.
fn mu_law(byte: u8) -> f64 {
    const BIAS: u32 = 0x84;
    let code = !byte;
    let magnitude = (((u32::from(code & 0xf) << 3) + BIAS) << (code >> 4 & 7)) - BIAS;
    f64::from(magnitude) / if code >= 0x80 { -32_768.0 } else { 32_768.0 }
}
