//! Turns a frame into a plan.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::order::order;
use super::{Line, Plan, WHITE_WEIGHT, most_lines};
use crate::sign::{Frame, SignParams};

/// A round takes this many periods of the carrier, 10.9 ms, where that gives eight planes or more.
const ROUND_PERIODS: u32 = 1088;
/// Eight planes take 33 flashes of each row.
const FLASHES_FOR_EIGHT_PLANES: u32 = 34;
/// 250 ns at the carrier's fastest, which a photodiode's amplifier can be expected to follow.
const LEAST_WEIGHT: f64 = 74.0;
/// It still fits in the carrier's shortest high part while the carrier's mean is at rest.
const MOST_WEIGHT: f64 = 830.0;
/// A tone near the rate of a line's flashes changes them by up to half. Above this weight that
/// shows, unless there are three or more, and so too fast for their length to follow.
const WAVERING_WEIGHT: f64 = 300.0;

/// LEDs that are lit together, for a sum of weights in each round.
struct Layer {
    row: u8,
    light: f64,
    columns: Vec<u8>,
}

impl Layer {
    fn leds(&self) -> u32 {
        self.columns.iter().map(|column| column.count_ones()).sum()
    }

    /// The most flashes that it can be cut into, if each is to be heard.
    fn most_flashes(&self) -> usize {
        ((self.light / LEAST_WEIGHT) as usize).max(1)
    }

    /// Moves every second LED to a new layer.
    fn split(&mut self) -> Self {
        let (mut columns, mut moves) = (vec![0; self.columns.len()], false);
        for (kept, moved) in self.columns.iter_mut().zip(&mut columns) {
            for led in (0..6).map(|bit| *kept & 1 << bit).filter(|led| *led != 0) {
                *moved |= led * u8::from(moves);
                moves = !moves;
            }
            *kept &= !*moved;
        }
        Self { columns, ..*self }
    }
}

impl Plan {
    /// The plan that shows `frame` on `sign`, with light in every flash unless it is black.
    ///
    /// # Panics
    /// If the frame is smaller than the panel.
    pub fn new(sign: &SignParams, frame: &Frame) -> Self {
        let (rows, per_row) = (sign.layout().rows(), flashes_per_row(sign));
        let unfolded = sign.hub_panel().map(|hub| hub.unfold(frame));
        let mut layers = bit_planes(sign, unfolded.as_ref().unwrap_or(frame), per_row);
        if layers.is_empty() {
            let dark =
                Line { row: 0, weight: 0, columns: vec![0; sign.layout().segments() as usize] };
            return Self { lines: vec![dark], order: vec![0; 2] };
        }
        let entries = (per_row * rows) as usize;
        split_dim_layers(&mut layers, sign, entries);
        let flashes = share_out(&layers, entries);
        let line = |(Layer { row, light, columns }, &flashes): (Layer, &usize)| Line {
            row,
            weight: (light / flashes as f64).round() as u16,
            columns,
        };
        let lines: Vec<_> = layers.into_iter().zip(&flashes).map(line).collect();
        Self { order: order(sign, &lines, &flashes), lines }
    }
}

/// A row's even share of a round. It is an even number, so that a plan fills whole words.
pub(super) fn flashes_per_row(sign: &SignParams) -> u32 {
    ((ROUND_PERIODS / sign.hold_periods() / sign.layout().rows()) & !1)
        .max(FLASHES_FOR_EIGHT_PLANES)
}

/// A layer for each bit of each row's linear light. Blank ones are left out, and like ones joined.
fn bit_planes(sign: &SignParams, frame: &Frame, per_row: u32) -> Vec<Layer> {
    let planes = 8 + (per_row / FLASHES_FOR_EIGHT_PLANES).ilog2();
    let planes = planes.min(most_lines(sign) / sign.layout().rows());
    let white = f64::from((1 << planes) - 1);
    let levels: [u16; 256] = std::array::from_fn(|srgb| {
        (f64::from(Frame::to_linear(srgb as u8)) * white).round() as u16
    });
    let (rows, mut layers) = (sign.layout().rows() as usize, Vec::<Layer>::new());
    for row in 0..rows {
        let halves = frame.row(row).iter().zip(frame.row(row + rows));
        let leds = |(&[r1, g1, b1], &[r2, g2, b2]): (&[u8; 3], &[u8; 3])| {
            [r1, g1, b1, r2, g2, b2].map(|srgb| levels[usize::from(srgb)])
        };
        let (leds, first): (Vec<_>, _) = (halves.map(leds).collect(), layers.len());
        for plane in 0..planes {
            let bits =
                |leds: &[u16; 6]| (0..6).map(|at| ((leds[at] >> plane & 1) as u8) << at).sum();
            let columns: Vec<u8> = leds.iter().map(bits).collect();
            let light = f64::from((per_row * WHITE_WEIGHT) << plane) / white;
            if let Some(twin) = layers[first..].iter_mut().find(|it| it.columns == columns) {
                twin.light += light;
            } else if columns.iter().any(|column| *column != 0) {
                layers.push(Layer { row: row as u8, light, columns });
            }
        }
    }
    layers
}

/// A dim picture has too little light for a flash in every period. Two halves of a layer, lit in
/// turn, look the same and fill twice as many.
fn split_dim_layers(layers: &mut Vec<Layer>, sign: &SignParams, entries: usize) {
    let rows = sign.layout().rows() as usize;
    // The sign darkens a row that takes much more than its share.
    let mut room = vec![MOST_WEIGHT * (entries / rows) as f64; rows];
    layers.iter().for_each(|layer| room[usize::from(layer.row)] -= layer.light);
    while layers.iter().map(Layer::most_flashes).sum::<usize>() < entries
        && layers.len() < most_lines(sign) as usize
    {
        let can_split = |it: &&mut Layer| it.light <= room[usize::from(it.row)] && it.leds() > 1;
        let worth = |layer: &Layer| layer.light * f64::from(layer.leds().min(8));
        let best = layers.iter_mut().filter(can_split).max_by(|a, b| worth(a).total_cmp(&worth(b)));
        let Some(half) = best.map(Layer::split) else { return };
        room[usize::from(half.row)] -= half.light;
        layers.push(half);
    }
}

/// A layer's claim on one more flash.
#[derive(PartialEq)]
struct Claim {
    stays_audible: bool,
    /// How many flashes it has under three, if it has light enough to be seen to waver.
    shortfall: usize,
    urgency: f64,
    layer: usize,
}

impl Eq for Claim {}

impl PartialOrd for Claim {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Claim {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_urgency = self.urgency.total_cmp(&other.urgency);
        (self.stays_audible, self.shortfall)
            .cmp(&(other.stays_audible, other.shortfall))
            .then(by_urgency)
    }
}

/// How many of a round's flashes each layer gets.
fn share_out(layers: &[Layer], entries: usize) -> Vec<usize> {
    let mut flashes: Vec<_> =
        layers.iter().map(|layer| (layer.light / MOST_WEIGHT).ceil() as usize).collect();
    let strengths: Vec<_> = layers.iter().map(|layer| f64::from(layer.leds()).sqrt()).collect();
    // A tone in step with the round can bend a layer of few flashes, and one of many LEDs is
    // heard from farther away.
    let claim = |layer: usize, has: usize| {
        let stays_audible = has < layers[layer].most_flashes();
        let weight = layers[layer].light / (has + 1) as f64;
        let favor = if stays_audible { strengths[layer] / (has as f64).sqrt() } else { 1.0 };
        let wavers = layers[layer].light > WAVERING_WEIGHT * has as f64;
        let shortfall = if wavers { 3usize.saturating_sub(has) } else { 0 };
        Claim { stays_audible, shortfall, urgency: weight * favor, layer }
    };
    let mut claims: BinaryHeap<_> = (0..layers.len()).map(|at| claim(at, flashes[at])).collect();
    for _ in flashes.iter().sum()..entries {
        let mut first = claims.peek_mut().expect("there is a layer");
        flashes[first.layer] += 1;
        *first = claim(first.layer, flashes[first.layer]);
    }
    flashes
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::sign::plan::{DEBT_BITS, ENTRY_BITS, WEIGHT_BITS};
    use crate::sign::{Connector, HubParams, Modulator};

    fn sign(columns: u32, rows: u32, modulator: Modulator) -> SignParams {
        let panel = HubParams::new(Connector::Hub75, columns, rows).unwrap();
        SignParams::hub(panel).with_modulator(modulator).with_depth(8).unwrap()
    }

    fn flashes(plan: &Plan) -> impl Iterator<Item = &Line> + Clone {
        plan.order.iter().map(|&line| &plan.lines[usize::from(line)])
    }

    #[test]
    fn a_picture_of_one_hundredth_of_white_has_an_audible_flash_in_every_period() {
        let dim = Frame::from_fn(64, 32, |x, y| [25, (x % 26) as u8, (y % 26) as u8]);
        let plan = Plan::new(&sign(64, 32, Modulator::Fine), &dim);
        assert_eq!(plan.order.len(), 1088);
        assert!(plan.lines.iter().all(|line| f64::from(line.weight) >= LEAST_WEIGHT));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_led_gets_its_light_and_no_limit_is_passed(
            (columns, rows) in prop::sample::select(&[(32, 16), (48, 32), (64, 32), (64, 64), (128, 32)][..]),
            modulator in prop::sample::select(&[Modulator::Basic, Modulator::Fine][..]),
            noise in prop::collection::vec(any::<[u8; 3]>(), 1..100),
            (dimming, lit_rows) in (0..5u8, prop_oneof![1..4usize, Just(64)]),
        ) {
            let sign = sign(columns, rows, modulator);
            let frame = Frame::from_fn(columns as usize, rows as usize, |x, y| {
                noise[(x + 131 * y) % noise.len()].map(|it| (it >> dimming) * u8::from(y < lit_rows))
            });
            let (plan, scan) = (Plan::new(&sign, &frame), rows as usize / 2);
            prop_assert!(plan.lines.len() <= most_lines(&sign) as usize);
            prop_assert!(plan.order.len() <= 1 << ENTRY_BITS && plan.order.len() % 2 == 0);
            prop_assert!(plan.lines.iter().all(|line| f64::from(line.weight) <= MOST_WEIGHT));

            let white = f64::from(WHITE_WEIGHT) * (plan.order.len() as f64 / scan as f64);
            let mut seen = vec![vec![[0.0; 6]; columns as usize]; scan];
            for line in flashes(&plan) {
                for (leds, column) in seen[usize::from(line.row)].iter_mut().zip(&line.columns) {
                    for (bit, led) in leds.iter_mut().enumerate() {
                        *led += f64::from(u16::from(column >> bit & 1) * line.weight) / white;
                    }
                }
            }
            for (x, y, color) in (0..frame.pixels().len() * 3).map(|at| (at / 3 % frame.width(), at / 3 / frame.width(), at % 3)) {
                let wanted = f64::from(Frame::to_linear(frame.row(y)[x][color]));
                let seen = seen[y % scan][x][y / scan * 3 + color];
                prop_assert!((seen - wanted).abs() <= 0.0025 + wanted / 100.0, "{seen} for {wanted}");
            }

            let mut debts = vec![0u32; scan];
            for (turn, line) in flashes(&plan).cycle().take(3 * plan.order.len()).enumerate() {
                debts[usize::from(line.row)] += u32::from(line.weight);
                prop_assert!(debts[usize::from(line.row)] < 1 << DEBT_BITS);
                debts[turn % scan] = debts[turn % scan].saturating_sub(1 << WEIGHT_BITS);
            }
        }
    }
}
