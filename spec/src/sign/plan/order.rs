//! The order in which a plan's lines are flashed.

use super::Line;
use crate::sign::SignParams;
use crate::sign::exposure::dark_clocks;

/// The golden ratio's fraction. Its multiples give each line a phase far from its neighbors'.
const PHASE_STEP: f64 = 0.618_033_988_749_895;
/// With fewer passes over the rows in a round, a tone in step with them stripes the panel.
const FEWEST_PASSES: usize = 8;

/// An order with so many flashes of each line, which the sign's rows can follow.
pub(super) fn order(sign: &SignParams, lines: &[Line], flashes: &[usize]) -> Vec<u8> {
    let order = spread(flashes);
    let stride = sign.hub_panel().and_then(|hub| hub.longest_stride(dark_clocks(sign)));
    let Some(stride) = stride else { return order };
    let (rows, row) = (sign.layout().rows(), |line: u8| u32::from(lines[usize::from(line)].row));

    // The light can only move down. The more passes the steadier the picture, but each stride that
    // is too long may cost the sound a period.
    let is_long = |(&from, &to): (&u8, &u8)| (rows + row(to) - row(from)) % rows > stride;
    let mut passes = order.len() / rows as usize / 2;
    loop {
        let sorted = in_passes(&order, passes.max(FEWEST_PASSES), row);
        if passes <= FEWEST_PASSES || !sorted.iter().zip(sorted.iter().cycle().skip(1)).any(is_long)
        {
            return sorted;
        }
        passes /= 2;
    }
}

/// The same flashes, in so many passes from the top. Each row gives a like share to each.
fn in_passes(order: &[u8], passes: usize, row: impl Fn(u8) -> u32) -> Vec<u8> {
    let mut by_row = order.to_vec();
    by_row.sort_by_key(|&line| row(line));
    let rows = by_row.chunk_by(|&a, &b| row(a) == row(b));
    let mut sorted = Vec::with_capacity(order.len());
    for pass in 0..passes {
        for (nth, flashes) in rows.clone().enumerate() {
            // Neighbors round in turn, so that the passes are equally long.
            let cut = |pass: usize| (pass * flashes.len() + nth * 5 % passes) / passes;
            sorted.extend(&flashes[cut(pass)..cut(pass + 1)]);
        }
    }
    sorted
}

/// An order in which each layer's flashes are evenly spaced.
fn spread(flashes: &[usize]) -> Vec<u8> {
    let moments = flashes.iter().enumerate().flat_map(|(layer, &count)| {
        let phase = (layer as f64 * PHASE_STEP).fract();
        (0..count).map(move |nth| ((nth as f64 + phase) / count as f64, layer as u8))
    });
    let mut moments: Vec<_> = moments.collect();
    moments.sort_by(|a, b| a.0.total_cmp(&b.0));
    moments.into_iter().map(|(_, layer)| layer).collect()
}
