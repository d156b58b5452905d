//! Mixes any layout of channels down to one, without letting them cancel.

use std::f64::consts::FRAC_1_SQRT_2;

use super::decode::{Block, Layout};

// Loudspeakers, by their bits in a channel mask.
const FRONT_PAIRS: u64 = 0b1100_0011;
const CENTER: u64 = 1 << 2;
const LFE: u64 = 1 << 3 | 1 << 18;
/// What 1 to 8 channels mean where the file does not say: mono, stereo, 3.0, quad, 5.0, 5.1, 6.1
/// and 7.1, as in FLAC.
const USUAL_MASKS: [u64; 8] = [0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];

/// Powers are averaged over about this long.
const AVERAGE_S: f64 = 0.1;
/// Channels cancel when their mix has less than this share of the power that the loudest brings
/// to it, and until the mix has more than the second. Unrelated channels give at least 1.
const CANCELLED_SHARE: f64 = 0.1;
const RESTORED_SHARE: f64 = 0.25;
/// -80 dBFS, which is above the dither of 16 bits.
const FAINTEST_POWER: f64 = 1e-8;
/// A change of gains is spread over this long, so that it does not click.
const FADE_S: f64 = 0.005;

#[derive(Default)]
pub(super) struct Mixer {
    layout: Layout,
    /// Each channel's share of the mix. They add up to 1, so the mix never clips.
    weights: Vec<f64>,
    /// The recent power of each channel, and of the mix.
    powers: Vec<f64>,
    mix_power: f64,
    /// The channel that plays alone while the mix cancels.
    solo: Option<usize>,
    /// The gains in use. It is empty until this layout has had a block.
    gains: Vec<f64>,
    has_cancelled: bool,
    has_left_out_sound: bool,
    has_mixed_sound: bool,
}

impl Mixer {
    pub fn mix(&mut self, block: &Block) -> Vec<f64> {
        let channels = block.layout.channels;
        if block.layout != self.layout {
            (self.layout, self.weights) = (block.layout, weights(block.layout));
            (self.powers, self.mix_power, self.solo) = (vec![0.0; channels], 0.0, None);
            self.gains.clear();
        }
        self.listen(block);
        self.choose_solo();
        let wanted = self.wanted_gains();
        if self.gains.is_empty() {
            self.gains.clone_from(&wanted);
        }
        let step = (FADE_S * f64::from(block.rate_hz)).recip();
        let mix = |frame: &[f64]| {
            for (gain, wanted) in self.gains.iter_mut().zip(&wanted) {
                *gain = wanted.clamp(*gain - step, *gain + step);
            }
            weighted_sum(frame, &self.gains)
        };
        block.levels.chunks_exact(channels).map(mix).collect()
    }

    pub fn warning(&self) -> Option<String> {
        if self.has_cancelled {
            Some("its channels are in opposite phase; where they would cancel, one plays alone")
        } else if self.has_left_out_sound && !self.has_mixed_sound {
            Some("only its LFE (subwoofer) channel has sound, and the mix leaves that out")
        } else {
            None
        }
        .map(String::from)
    }

    fn listen(&mut self, block: &Block) {
        let share = (AVERAGE_S * f64::from(block.rate_hz)).recip();
        let average = |power: &mut f64, level: f64| *power += share * (level * level - *power);
        for frame in block.levels.chunks_exact(self.layout.channels) {
            average(&mut self.mix_power, weighted_sum(frame, &self.weights));
            self.powers.iter_mut().zip(frame).for_each(|(power, &level)| average(power, level));
        }
        // In a long silence they would fade to subnormal numbers, which are slow.
        for power in self.powers.iter_mut().chain([&mut self.mix_power]) {
            *power = power.max(FAINTEST_POWER.powi(2));
        }
        for (&power, &weight) in self.powers.iter().zip(&self.weights) {
            let is_heard = power > FAINTEST_POWER;
            self.has_mixed_sound |= is_heard && weight > 0.0;
            self.has_left_out_sound |= is_heard && weight == 0.0;
        }
    }

    fn choose_solo(&mut self) {
        let brought = |channel: usize| self.powers[channel] * self.weights[channel].powi(2);
        let loudest = (0..self.layout.channels).min_by(|&a, &b| brought(b).total_cmp(&brought(a)));
        let Some(loudest) = loudest.filter(|&it| self.powers[it] > FAINTEST_POWER) else { return };
        let share = if self.solo.is_some() { RESTORED_SHARE } else { CANCELLED_SHARE };
        // To swap between two channels that are as loud would flip the phase back and forth.
        let kept = self.solo.filter(|&solo| 2.0 * brought(solo) > brought(loudest));
        self.solo = (self.mix_power < share * brought(loudest)).then(|| kept.unwrap_or(loudest));
        self.has_cancelled |= self.solo.is_some();
    }

    fn wanted_gains(&self) -> Vec<f64> {
        let Some(solo) = self.solo else { return self.weights.clone() };
        let mut gains = vec![0.0; self.weights.len()];
        // It stands in for its partner too.
        gains[solo] = (2.0 * self.weights[solo]).min(1.0);
        gains
    }
}

/// As ffmpeg mixes to mono: front pairs 3 dB below the center, surrounds 6 dB below, and no LFE.
/// Channels that cannot be placed, or that are all LFE, count alike.
fn weights(Layout { channels, mask }: Layout) -> Vec<f64> {
    let usual = USUAL_MASKS.get(channels - 1).copied().unwrap_or(0);
    let mask = if mask.count_ones() as usize >= channels { mask } else { usual };
    let speakers = (0..u64::BITS).map(|bit| 1 << bit).filter(|speaker| mask & speaker != 0);
    let level = |speaker: u64| match speaker {
        CENTER => 1.0,
        _ if speaker & FRONT_PAIRS != 0 => FRAC_1_SQRT_2,
        _ if speaker & LFE != 0 => 0.0,
        _ => 0.5,
    };
    let levels: Vec<f64> = speakers.take(channels).map(level).collect();
    let sum: f64 = levels.iter().sum();
    if sum > 0.0 {
        levels.iter().map(|level| level / sum).collect()
    } else {
        vec![(channels as f64).recip(); channels]
    }
}

fn weighted_sum(frame: &[f64], weights: &[f64]) -> f64 {
    frame.iter().zip(weights).map(|(level, weight)| level * weight).sum()
}
