//! Keeps enough light in a show for the sound to travel in.

use glowcast_spec::sign::{CARRIER_HZ, Color, LIT_SHARE, Picture, SignParams};

/// A receiver starts to miss flashes that are shorter.
const SHORTEST_FLASH_NS: f64 = 200.0;

/// Shortens each run of blank columns in looped strips to half the panel's width, so that a window
/// onto them is never blank. A strip that is no wider than the panel is always seen whole.
pub(super) fn close_gaps(strips: Vec<Picture>, width: usize) -> Vec<Picture> {
    let (length, height) = (strips[0].width(), strips[0].height());
    let mut is_lit = vec![false; length];
    for row in strips.iter().flat_map(|strip| (0..height).map(|y| strip.row(y))) {
        is_lit.iter_mut().zip(row).for_each(|(is_lit, &color)| *is_lit |= color != Color::Off);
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
    let close = |strip: Picture| Picture::from_fn(kept.len(), height, |x, y| strip.row(y)[kept[x]]);
    strips.into_iter().map(close).collect()
}

/// Says so if any window onto the strips gives `sign` too little light to carry sound.
pub(super) fn warning(strips: &[Picture], width: usize, sign: &SignParams) -> Option<String> {
    let rows = sign.layout().rows() as usize;
    let lit = strips.iter().map(|strip| fewest_lit_rows(strip, width, rows)).min()?;
    let brightness = f64::from(sign.brightness()) / 100.0;
    let flash_ns = LIT_SHARE * brightness * lit as f64 / rows as f64 * 1e9 / f64::from(CARRIER_HZ);
    if lit == 0 {
        return Some(
            "the picture is blank at some point, and no light then carries the sound".into(),
        );
    }
    (flash_ns < SHORTEST_FLASH_NS).then(|| {
        let brighter = if brightness < 1.0 { " or raise --brightness" } else { "" };
        format!(
            "at some point the picture lights only {lit} of the scan's {rows} rows, in flashes of \
             {flash_ns:.0} ns: too little light to carry the sound; light more rows{brighter}"
        )
    })
}

/// The fewest rows of a scan that are lit in any window onto a looped strip.
fn fewest_lit_rows(strip: &Picture, width: usize, scan_rows: usize) -> usize {
    let length = strip.width();
    let mut counts = vec![0; length];
    for scan_row in 0..scan_rows {
        let rows: Vec<_> =
            (scan_row..strip.height()).step_by(scan_rows).map(|y| strip.row(y)).collect();
        let is_lit = |x: usize| rows.iter().any(|row| row[x] != Color::Off);
        // The columns of dark up to each in turn, starting from those before the join.
        let mut dark = (0..length).rev().position(is_lit).unwrap_or(width);
        for (x, count) in counts.iter_mut().enumerate() {
            dark = if is_lit(x) { 0 } else { dark + 1 };
            *count += usize::from(dark < width);
        }
    }
    counts.into_iter().min().unwrap_or(0)
}
