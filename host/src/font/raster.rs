//! Turns an outline into pixels.

use ab_glyph_rasterizer::{Rasterizer, point};
use skrifa::font::glyph::outline::PathElement;

use super::Edges;

/// A stroke at least this many pixels thick is never lost from a crisp glyph.
const THINNEST: f32 = 0.2;

/// The column and row of each pixel that a glyph touches, and how much of it, up to 255.
///
/// Positions count rightwards from the pen and downwards from the baseline.
pub(super) type Stamp = Vec<(i32, i32, u8)>;

/// The left, bottom, right and top of a path's points.
pub(super) fn bounds(path: &[PathElement]) -> Option<[f32; 4]> {
    let points = path.iter().flat_map(|element| match *element {
        PathElement::MoveTo { x, y } | PathElement::LineTo { x, y } => vec![(x, y)],
        PathElement::QuadTo { cx0, cy0, x, y } => vec![(cx0, cy0), (x, y)],
        PathElement::CurveTo { cx0, cy0, cx1, cy1, x, y } => vec![(cx0, cy0), (cx1, cy1), (x, y)],
        PathElement::Close => Vec::new(),
    });
    let each = points.map(|(x, y)| [x, y, x, y]);
    each.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
}

/// A path that strays over `reach` pixels from the pen is damaged, and leaves no ink.
pub(super) fn stamp(path: &[PathElement], edges: Edges, reach: f32) -> Stamp {
    let bounds = bounds(path).filter(|sides| sides.iter().all(|side| side.abs() <= reach));
    let Some([left, bottom, right, top]) = bounds else { return Stamp::new() };
    // With a blank margin, every pixel of the glyph has all its neighbors.
    let (left, top) = (left.floor() - 2.0, top.ceil() + 2.0);
    let (width, height) = ((right - left) as usize + 3, (top - bottom) as usize + 3);
    let mut rasterizer = Rasterizer::new(width, height);
    let at = |x: f32, y: f32| point(x - left, top - y);
    let (mut start, mut pen) = (at(left, top), at(left, top));
    for element in path.iter().chain([&PathElement::Close]) {
        let from = pen;
        match *element {
            PathElement::MoveTo { x, y } => {
                rasterizer.draw_line(from, start);
                (start, pen) = (at(x, y), at(x, y));
            }
            PathElement::LineTo { x, y } => {
                pen = at(x, y);
                rasterizer.draw_line(from, pen);
            }
            PathElement::QuadTo { cx0, cy0, x, y } => {
                pen = at(x, y);
                rasterizer.draw_quad(from, at(cx0, cy0), pen);
            }
            PathElement::CurveTo { cx0, cy0, cx1, cy1, x, y } => {
                pen = at(x, y);
                rasterizer.draw_cubic(from, at(cx0, cy0), at(cx1, cy1), pen);
            }
            PathElement::Close => {
                pen = start;
                rasterizer.draw_line(from, pen);
            }
        }
    }
    let mut covered = vec![0.0; width * height];
    rasterizer.for_each_pixel(|index, share| covered[index] = share.min(1.0));

    let inside = (1..height - 1).flat_map(|y| (1..width - 1).map(move |x| (x, y)));
    let pixels = inside.map(|(x, y)| {
        let ink = match edges {
            Edges::Smooth => (covered[y * width + x] * 255.0).round() as u8,
            Edges::Crisp => u8::MAX * u8::from(is_lit(&covered, y * width + x, width)),
        };
        (left as i32 + x as i32, y as i32 - top as i32, ink)
    });
    pixels.filter(|&(_, _, ink)| ink > 0).collect()
}

/// Whether a pixel is half covered, or is the best place for a stroke that would light no other.
fn is_lit(covered: &[f32], at: usize, width: usize) -> bool {
    let holds_stroke = |across: usize, along: usize| {
        let section = |at: usize| [covered[at - across], covered[at], covered[at + across]];
        let [before, own, after] = section(at);
        let ends = [at - along, at + along];
        // Beside a lit pixel, it is only the fringe of a curve unless the stroke goes on.
        let goes_on = ends.iter().all(|&end| section(end).iter().sum::<f32>() >= THINNEST);
        own > before
            && own >= after
            && before + own + after >= THINNEST
            && (goes_on || ends.iter().all(|&end| covered[end] < 0.5))
    };
    covered[at] >= 0.5 || holds_stroke(1, width) || holds_stroke(width, 1)
}
