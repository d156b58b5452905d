//! Where a chain's LEDs are: the way of its shift register through each panel, and how the panels hang.
//!
//! It follows the tracks from the far end of the cable to the connector. The sender goes the other
//! way, from a pixel to its place, and they share no table.

use glowcast_spec::sign::{Arrangement, HubParams, Mirror, Multiplex, Rotation, Wall};

use crate::sign::line::{Place, Shape};

/// A run of LEDs along a band, counted from 0 at the top of each half.
#[derive(Clone, Copy)]
enum Run {
    Right(usize),
    Left(usize),
}
use Run::{Left, Right};

/// The band and the column of each output of one panel, from the one farthest from its input.
fn track(multiplex: Multiplex, width: usize) -> Vec<(usize, usize)> {
    // The same runs over and over, from the panel's left edge to its right.
    let weave = |length: usize, runs: &[Run]| {
        let mut outputs = Vec::new();
        for columns in (0..width).step_by(length).map(|left| left..left + length) {
            for run in runs {
                match *run {
                    Right(band) => outputs.extend(columns.clone().map(|x| (band, x))),
                    Left(band) => outputs.extend(columns.clone().rev().map(|x| (band, x))),
                }
            }
        }
        outputs
    };
    match multiplex.number() {
        Some(0) => weave(width, &[Right(0)]),
        Some(1) => weave(width, &[Right(1), Right(0)]),
        Some(2) => weave(width / 2, &[Right(1), Right(0)]),
        Some(3) => weave(width / 4, &[Left(0), Right(1)]),
        Some(4) => weave(8, &[Right(0), Right(1)]),
        Some(6) => weave(width / 2, &[Right(0), Right(1)]),
        Some(7) => [weave(8, &[Left(2), Right(3)]), weave(8, &[Left(0), Right(1)])].concat(),
        Some(8) => weave(8, &[Right(1), Right(0)]),
        Some(10) => weave(4, &[Right(1), Right(0)]),
        Some(11) => weave(8, &[Right(1), Left(0)]),
        Some(12) => weave(8, &[Left(1), Left(0)]),
        Some(13 | 22) => weave(8, &[Left(0), Right(1)]),
        Some(14) => weave(8, &[Right(0), Left(1)]),
        Some(15) => [weave(8, &[Right(3), Right(2)]), weave(8, &[Right(1), Right(0)])].concat(),
        Some(17) => weave(width, &[Right(0), Right(1)]),
        Some(18) => weave(8, &[Right(3), Left(2), Right(1), Left(0)]),
        Some(20) => weave(1, &[Right(1), Right(0)]),
        Some(number) => unreachable!("mapper {number} needs a panel here"),
        None => {
            let told = multiplex.folding(width as u32);
            let run = |&band| if told.reverses(band) { Left } else { Right }(usize::from(band));
            weave(told.block as usize, &Vec::from_iter(told.order().iter().map(run)))
        }
    }
}

/// The column and tier of the panel that is `nth` from the connector, and whether it is upside down.
fn hook(wall: Wall, chain: usize, nth: usize) -> (usize, usize, bool) {
    match wall {
        Wall::U if nth < chain / 2 => (chain / 2 - 1 - nth, 0, false),
        Wall::U => (nth - chain / 2, 1, true),
        Wall::V => (0, chain - 1 - nth, false),
        Wall::Zigzag => (0, chain - 1 - nth, nth % 2 == 1),
        _ => (chain - 1 - nth, 0, false),
    }
}

/// The chain as someone sees it, for whom its picture is meant to be upright.
pub(super) fn shape(params: &HubParams) -> Shape {
    let Arrangement { size, chain, multiplex, wall, rotation, mirror, .. } = params.arrangement();
    let (width, height, chain) = (size.0 as usize, size.1 as usize, chain as usize);
    let track = track(multiplex, width);
    let halves = if params.color_pins() >> 3 == 0 { 1 } else { 2 };
    let scan_rows = height / halves / (track.len() / width);

    let mut leds = Vec::new();
    for nth in 0..chain {
        let (across, down, is_upside_down) = hook(wall, chain, nth);
        // What is shifted first goes farthest.
        for (column, &(band, x)) in ((chain - 1 - nth) * track.len()..).zip(&track) {
            for (half, row) in (0..halves * scan_rows).map(|at| (at / scan_rows, at % scan_rows)) {
                let y = half * height / 2 + band * scan_rows + row;
                let (x, y) = if is_upside_down { (width - 1 - x, height - 1 - y) } else { (x, y) };
                let at = (across * width + x, down * height + y);
                leds.push(((at.0 as isize, at.1 as isize), Place { row, column, red: 3 * half }));
            }
        }
    }

    // A wall whose picture must be turned clockwise hangs turned the other way.
    let seen = |(x, y): (isize, isize)| {
        let (x, y) = match rotation {
            Rotation::Upright => (x, y),
            Rotation::Quarter => (y, -x),
            Rotation::Half => (-x, -y),
            Rotation::ThreeQuarters => (-y, x),
        };
        match mirror {
            Mirror::Off => (y, x),
            Mirror::Horizontal => (y, -x),
            Mirror::Vertical => (-y, x),
        }
    };
    leds.sort_by_key(|&(at, _)| seen(at));
    let across = leds.iter().take_while(|(at, _)| seen(*at).0 == seen(leds[0].0).0).count();
    Shape {
        columns: chain * track.len(),
        scan_rows,
        size: (across, leds.len() / across),
        places: leds.into_iter().map(|(_, place)| place).collect(),
    }
}
