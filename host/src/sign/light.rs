//! Keeps enough light in a show for the sound to travel in.

use std::collections::VecDeque;
use std::time::Duration;

use glowcast_spec::sign::plan::{Plan, WHITE_WEIGHT};
use glowcast_spec::sign::{CARRIER_HZ, Frame, LIT_SHARE, SignParams};

use super::Stage;

/// A receiver starts to miss flashes that are shorter.
const SHORTEST_FLASH_NS: f64 = 200.0;
/// The same for the mean flash of a plan, some of whose flashes are shorter still.
const SHORTEST_TRUE_COLOR_FLASH_NS: f64 = 250.0;

/// Shortens each run of blank columns in looped strips to half the panel's width, so that a window
/// onto them is never blank. A strip that is no wider than the panel is always seen whole.
pub(super) fn close_gaps(strips: &mut [(Frame, Duration)], width: usize) {
    let (length, height) = (strips[0].0.width(), strips[0].0.height());
    let mut is_lit = vec![false; length];
    for row in strips.iter().flat_map(|(strip, _)| (0..height).map(|y| strip.row(y))) {
        is_lit.iter_mut().zip(row).for_each(|(is_lit, &color)| *is_lit |= color != [0; 3]);
    }
    let first = is_lit.iter().position(|&is_lit| is_lit).unwrap_or(0);
    let (mut kept, mut gap, mut spare) = (Vec::new(), 0, length.saturating_sub(width));
    for column in (first..length).chain(0..first) {
        gap = if is_lit[column] { 0 } else { gap + 1 };
        if gap > width / 2 && spare > 0 {
            spare -= 1;
        } else {
            kept.push(column);
        }
    }
    kept.sort_unstable();
    for (strip, _) in strips {
        *strip = Frame::from_fn(kept.len(), height, |x, y| strip.row(y)[kept[x]]);
    }
}

/// Says so if the stage has sound to carry, and any window onto the strips has too little light.
pub(super) fn warning<'a>(
    stage: &Stage,
    strips: impl IntoIterator<Item = &'a Frame>,
) -> Option<String> {
    let sign = stage.carrier?;
    let rows = sign.layout().rows() as usize;
    let each = strips.into_iter().map(|strip| (least_light(strip, stage.width, &sign), strip));
    let ((left, lit), strip) = each.min_by(|(a, _), (b, _)| a.1.total_cmp(&b.1))?;
    if lit == 0.0 {
        return Some(
            "the picture is blank at some point, and no light then carries the sound".into(),
        );
    }
    let flash_ns = mean_flash_ns(&sign, lit / rows as f64);
    let brighter = if sign.brightness() < 100 { " or raise --brightness" } else { "" };
    if sign.plays_plans() {
        let pixel = |x: usize, y: usize| strip.row(y % strip.height())[(left + x) % strip.width()];
        let window = || Frame::from_fn(sign.columns() as usize, sign.rows() as usize, pixel);
        // A plan gives at least that much, and may make more of a dim picture.
        let is_ample = flash_ns >= SHORTEST_TRUE_COLOR_FLASH_NS;
        let flash_ns = if is_ample { flash_ns } else { planned_flash_ns(&sign, &window()) };
        return (flash_ns < SHORTEST_TRUE_COLOR_FLASH_NS).then(|| {
            format!(
                "at some point the picture is so dark that its flashes average {flash_ns:.0} ns, \
                 and need {SHORTEST_TRUE_COLOR_FLASH_NS}: too little light to carry the sound; \
                 brighten the picture{brighter}"
            )
        });
    }
    (flash_ns < SHORTEST_FLASH_NS).then(|| {
        format!(
            "at some point the picture lights only {lit} of the scan's {rows} rows, in flashes of \
             {flash_ns:.0} ns: too little light to carry the sound; light more rows{brighter}"
        )
    })
}

fn planned_flash_ns(sign: &SignParams, frame: &Frame) -> f64 {
    let Plan { lines, order } = Plan::new(sign, frame);
    let weights: f64 = order.iter().map(|&line| f64::from(lines[usize::from(line)].weight)).sum();
    mean_flash_ns(sign, weights / order.len() as f64 / f64::from(WHITE_WEIGHT))
}

/// `share` is the mean, over the rows of the scan, of the light of each one's brightest LED.
fn mean_flash_ns(sign: &SignParams, share: f64) -> f64 {
    LIT_SHARE * f64::from(sign.brightness()) / 100.0 * share * 1e9 / f64::from(CARRIER_HZ)
}

/// Adds up the light of the brightest LED in each row of a scan, and gives the least such sum in
/// any window onto a looped strip, after that window's left edge. Where LEDs are only on or off, that counts the lit rows.
fn least_light(strip: &Frame, width: usize, sign: &SignParams) -> (usize, f64) {
    let (length, scan_rows) = (strip.width(), sign.layout().rows());
    let place = sign.hub_panel().map(|hub| hub.places());
    let scan_row = |x: usize, y: usize| {
        let (x, y) = (x as u32 % sign.columns(), y as u32 % sign.rows());
        place.as_ref().map_or(y, |place| place(x, y).1) % scan_rows
    };
    let light: [f64; 256] = std::array::from_fn(|value| Frame::to_linear(value as u8).into());
    let brightest = |rows: &[usize], x: usize| {
        rows.iter().flat_map(|&y| strip.row(y)[x % length]).max().unwrap_or(0)
    };
    let mut sums = vec![0.0; if length > width { length } else { 1 }];
    let every_row = Vec::from_iter(0..strip.height());
    // On a panel that is turned on its side, the scan goes over the picture's columns.
    let sideways = (scan_row(0, 0) != scan_row(1, 0))
        .then(|| Vec::from_iter((0..length).map(|x| brightest(&every_row, x))));
    for row in 0..scan_rows {
        if let Some(peaks) = &sideways {
            let columns = Vec::from_iter((0..width).filter(|&x| scan_row(x, 0) == row));
            for (left, sum) in sums.iter_mut().enumerate() {
                let peak = columns.iter().map(|x| peaks[(left + x) % length]).max();
                *sum += light[usize::from(peak.unwrap_or(0))];
            }
            continue;
        }
        let rows = Vec::from_iter((0..strip.height()).filter(|&y| scan_row(0, y) == row));
        // The columns of the window that are brighter than all to their right, and their values.
        let mut peaks = VecDeque::<(usize, u8)>::new();
        for x in 0..sums.len() + width - 1 {
            let value = brightest(&rows, x);
            while peaks.pop_back_if(|peak| peak.1 <= value).is_some() {}
            peaks.push_back((x, value));
            if let Some(left) = (x + 1).checked_sub(width) {
                peaks.pop_front_if(|peak| peak.0 < left);
                sums[left] += light[usize::from(peaks[0].1)];
            }
        }
    }
    sums.into_iter().enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}
