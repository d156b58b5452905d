//! A record of a panel's flashes, and the light that they add up to.

use std::f32::consts::TAU;
use std::ops::Range;

use glowcast_spec::time::Picos;

use super::line::{Line, Place, Shape};

/// The light of a column's six LEDs, padded so that it adds as whole vectors.
type Column = [f32; 8];

/// For each byte of a [`Line`], 1 for the LEDs that are on.
static LEDS: [Column; 64] = {
    let (mut table, mut at) = ([[0.0; 8]; 64], 0);
    while at < 64 * 8 {
        table[at / 8][at % 8] = ((at / 8) >> (at % 8) & 1) as f32;
        at += 1;
    }
    table
};

/// The weights of an exposure from its start at 0 to its end at 1. Their mean is 1.
pub(super) type Window = fn(f32) -> f32;
pub(super) const HANN: Window = |phase| 1.0 - (TAU * phase).cos();
pub(super) const FLAT: Window = |_| 1.0;

#[derive(Clone, Copy, Debug)]
struct Flash {
    from: Picos,
    length: Picos,
    row: usize,
}

/// The flashes of a panel, each with its time, its length and the LEDs that it lit.
#[derive(Clone, Debug)]
pub struct Flashes {
    pub(super) shape: Shape,
    flashes: Vec<Flash>,
    /// The columns of each in turn.
    lines: Vec<u8>,
}

impl Flashes {
    pub(super) fn new(shape: Shape) -> Self {
        Self { shape, flashes: Vec::new(), lines: Vec::new() }
    }

    pub(super) fn push(&mut self, from: Picos, until: Picos, row: usize, line: &Line) {
        self.flashes.push(Flash { from, length: until - from, row });
        self.lines.extend_from_slice(&line.0[..self.shape.columns]);
    }

    pub(super) fn forget_before(&mut self, time: Picos) {
        let count = self.count_before(time);
        self.flashes.drain(..count);
        self.lines.drain(..count * self.shape.columns);
    }

    /// From the start of the first to the start of the last.
    pub(super) fn span(&self) -> Option<Range<Picos>> {
        Some(self.flashes.first()?.from..self.flashes.last()?.from)
    }

    /// The length of each, and whether it lit any LED.
    pub(super) fn pulses(&self) -> impl ExactSizeIterator<Item = (Picos, bool)> {
        let is_lit = |at| self.line(at).iter().any(|&column| column != 0);
        self.flashes.iter().enumerate().map(move |(at, flash)| (flash.length, is_lit(at)))
    }

    /// For each pixel, row by row, how long its LEDs are lit in `span`, as a share of their row's time.
    pub(super) fn expose(&self, span: Range<Picos>, window: Window) -> Vec<[f32; 3]> {
        let Shape { columns, scan_rows, .. } = self.shape;
        let mut light = vec![Column::default(); columns * scan_rows];
        let mut add = |row: usize, (line, share): (&[u8], f64)| {
            for (sum, &column) in light[row * columns..].iter_mut().zip(line) {
                let leds = &LEDS[usize::from(column) % LEDS.len()];
                *sum = std::array::from_fn(|led| sum[led] + leds[led] * share as f32);
            }
        };
        // A row often repeats its line, which then needs adding only once.
        let mut runs = vec![(&[][..], 0.0); scan_rows];
        let per_pico = 1.0 / (span.end - span.start) as f64;
        for at in self.count_before(span.start)..self.count_before(span.end) {
            let (Flash { from, length, row }, line) = (self.flashes[at], self.line(at));
            if runs[row].0 != line {
                add(row, std::mem::replace(&mut runs[row], (line, 0.0)));
            }
            let weight = window(((from - span.start) as f64 * per_pico) as f32);
            runs[row].1 += f64::from(weight) * length as f64 * per_pico * scan_rows as f64;
        }
        runs.into_iter().enumerate().for_each(|(row, run)| add(row, run));

        let pixel = |&Place { row, column, red }| {
            let sum: &Column = &light[row * columns + column];
            [sum[red], sum[red + 1], sum[red + 2]]
        };
        self.shape.places.iter().map(pixel).collect()
    }

    fn count_before(&self, time: Picos) -> usize {
        self.flashes.partition_point(|flash| flash.from < time)
    }

    fn line(&self, at: usize) -> &[u8] {
        &self.lines[at * self.shape.columns..][..self.shape.columns]
    }
}
