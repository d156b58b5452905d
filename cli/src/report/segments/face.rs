//! The shapes of one character's segments.

use std::f32::consts::TAU;

use glowcast_spec::messages::glyphs::SEGMENTS;

/// Right and down from a character's top left, where its height is 1.
pub(crate) type Point = (f32, f32);

/// How far the top of a character leans to the right.
const SLANT: f32 = 0.10;
/// What each segment leaves free at its ends.
const GAP: f32 = 0.011;

/// The segments of a character as polygons, from bit 0 of its word.
pub(crate) struct Face {
    pub(super) polygons: Vec<Vec<Point>>,
    /// From one character to the next.
    pub(super) pitch: f32,
}

impl Face {
    /// Bits 0 to 6 are segments a to g.
    pub(crate) fn seven() -> Self {
        let lines = [
            ((0.0, 0.0), (1.0, 0.0)),
            ((1.0, 0.0), (1.0, 0.5)),
            ((1.0, 0.5), (1.0, 1.0)),
            ((0.0, 1.0), (1.0, 1.0)),
            ((0.0, 0.5), (0.0, 1.0)),
            ((0.0, 0.0), (0.0, 0.5)),
            ((0.0, 0.5), (1.0, 0.5)),
        ];
        Self::from_lines(lines, 0.50, 0.13, 0.82)
    }

    /// The message display's sixteen bars, point, period and comma tail.
    pub(crate) fn sixteen() -> Self {
        Self::from_lines(SEGMENTS.map(|segment| (segment.from, segment.to)), 0.60, 0.085, 0.98)
    }

    /// A face from center lines in a box from (0, 0) to (1, 1). A line of no length is a dot.
    /// The box's `width`, the `stroke` and the `pitch` are shares of its height.
    pub(crate) fn from_lines(
        lines: impl IntoIterator<Item = (Point, Point)>,
        width: f32,
        stroke: f32,
        pitch: f32,
    ) -> Self {
        let polygon = |(from, to): (Point, Point)| {
            let in_box = from.0.max(to.0) <= 1.0;
            let (from, to) = ((from.0 * width, from.1), (to.0 * width, to.1));
            let upright = if from == to {
                dot(from, 0.75 * stroke)
            } else if in_box && from.0 != to.0 && from.1 != to.1 {
                diagonal(from, to, stroke / 2.0)
            } else {
                bar(from, to, stroke / if in_box { 2.0 } else { 2.8 })
            };
            upright.into_iter().map(|(x, y)| (x + SLANT * (1.0 - y), y)).collect()
        };
        Self { polygons: lines.into_iter().map(polygon).collect(), pitch }
    }
}

fn dot((x, y): Point, radius: f32) -> Vec<Point> {
    let angles = (0..16_u8).map(|step| f32::from(step) * TAU / 16.0);
    angles.map(|angle| (x + radius * angle.cos(), y + radius * angle.sin())).collect()
}

/// Both ends come to a point, so that bars meet in a miter.
fn bar(from: Point, to: Point, half: f32) -> Vec<Point> {
    let length = (to.0 - from.0).hypot(to.1 - from.1);
    let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
    let (start, end) = (GAP, length - GAP);
    let (near, far) = (start + half, end - half);
    [(start, 0.0), (near, half), (far, half), (end, 0.0), (far, -half), (near, -half)]
        .map(|(along, aside)| (from.0 + along * dx - aside * dy, from.1 + along * dy + aside * dx))
        .to_vec()
}

/// Runs from corner to corner of the space that the bars around it leave.
fn diagonal(from: Point, to: Point, half: f32) -> Vec<Point> {
    let (right, down) = ((to.0 - from.0).signum(), (to.1 - from.1).signum());
    let inset = half + GAP;
    let (x0, y0) = (from.0 + right * inset, from.1 + down * inset);
    let (x1, y1) = (to.0 - right * inset, to.1 - down * inset);
    let (dx, dy) = (right * half * 1.1, down * half * 2.3);
    vec![(x0, y0), (x0 + dx, y0), (x1, y1 - dy), (x1, y1), (x1 - dx, y1), (x0, y0 + dy)]
}

/// How far a point is outside a convex polygon: negative within it.
pub(super) fn distance(polygon: &[Point], (x, y): Point) -> f32 {
    let (mut nearest, mut sides) = (f32::INFINITY, [false; 2]);
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (dx, dy, px, py) = (to.0 - from.0, to.1 - from.1, x - from.0, y - from.1);
        let along = ((px * dx + py * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        nearest = nearest.min((px - along * dx).hypot(py - along * dy));
        sides[usize::from(dx * py > dy * px)] = true;
    }
    if sides == [true; 2] { nearest } else { -nearest }
}
