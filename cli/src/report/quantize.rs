//! Picks a few colors to stand for many.
//!
//! A panel has a few thousand colors at most, each with its area. NeuQuant, which `gif` offers,
//! takes no weights and needs far more samples than that to learn from.

use super::canvas::Rgb;

/// Colors with their weights, their mean, and the channel along which they spread the most.
struct Cluster {
    colors: Vec<(Rgb, f32)>,
    mean: [f32; 3],
    channel: usize,
    spread: f32,
}

impl Cluster {
    fn new(colors: Vec<(Rgb, f32)>) -> Self {
        let sum = |term: &dyn Fn(Rgb) -> f32| -> f32 {
            colors.iter().map(|&(color, weight)| weight * term(color)).sum()
        };
        let weight = sum(&|_| 1.0);
        let mean = [0, 1, 2].map(|i| sum(&|color| color[i].into()) / weight);
        let spreads = [0, 1, 2].map(|i| sum(&|color| (f32::from(color[i]) - mean[i]).powi(2)));
        let channel = (0..3).max_by(|&a, &b| spreads[a].total_cmp(&spreads[b])).unwrap_or(0);
        let is_one = colors.iter().all(|(color, _)| color[channel] == colors[0].0[channel]);
        Self { mean, channel, spread: if is_one { 0.0 } else { spreads.iter().sum() }, colors }
    }

    fn split(self) -> [Self; 2] {
        let values = || self.colors.iter().map(|(color, _)| color[self.channel]);
        // Rounding must not leave a half empty.
        let (low, high) = (values().min().unwrap_or(0), values().max().unwrap_or(0));
        let middle = (self.mean[self.channel] as u8).clamp(low, high - 1);
        let halves = self.colors.iter().partition(|(color, _)| color[self.channel] <= middle);
        <[_; 2]>::from(halves).map(Self::new)
    }
}

/// At most `count` colors for these weighted ones, of which there must be some. If there are no
/// more than that, they are kept exactly.
pub(super) fn palette_for(colors: Vec<(Rgb, f32)>, count: usize) -> Vec<Rgb> {
    let mut clusters = vec![Cluster::new(colors)];
    while clusters.len() < count {
        let spreads = clusters.iter().map(|cluster| cluster.spread).enumerate();
        let widest = spreads.filter(|&(_, spread)| spread > 0.0).max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((widest, _)) = widest else { break };
        let halves = clusters.swap_remove(widest).split();
        clusters.extend(halves);
    }
    clusters.iter().map(|cluster| cluster.mean.map(|channel| channel.round() as u8)).collect()
}

/// The index of the color of `palette` that is nearest to `color`, and the square of its distance.
pub(super) fn nearest(palette: &[Rgb], color: Rgb) -> (u8, u32) {
    if let Some(index) = palette.iter().position(|&known| known == color) {
        return (index as u8, 0);
    }
    let distance = |other: &Rgb| -> u32 {
        (0..3).map(|i| u32::from(color[i].abs_diff(other[i])).pow(2)).sum()
    };
    let keys = palette.iter().enumerate().map(|(index, other)| distance(other) << 8 | index as u32);
    let best = keys.min().unwrap_or(0);
    (best as u8, best >> 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_colors_are_kept_and_many_are_shared_out_evenly() {
        let few = [[0, 0, 0], [0, 0, 1], [200, 3, 9]];
        let mut palette = palette_for(few.repeat(3).into_iter().map(|it| (it, 0.7)).collect(), 16);
        palette.sort_unstable();
        assert_eq!(palette, few);

        let palette = palette_for((0..=255).map(|gray| ([gray; 3], 1.0)).collect(), 32);
        assert_eq!(palette.len(), 32);
        assert!((0..=255).all(|gray| nearest(&palette, [gray; 3]).1 <= 3 * 4 * 4));
    }
}
