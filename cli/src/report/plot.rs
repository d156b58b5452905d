//! Charts as inline SVG, in the colors of the page.

use std::ops::Range;

use anyhow::{Context, Result};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::recording::Envelope;

const SIZE: (u32, u32) = (800, 280);
const FONT: &str = "sans-serif";
const TEXT: RGBColor = RGBColor(226, 228, 233);
const MUTED: RGBColor = RGBColor(150, 156, 168);
const GRID: RGBColor = RGBColor(42, 45, 53);
const CARD: RGBColor = RGBColor(22, 24, 29);
const LINES: [RGBColor; 4] = [
    RGBColor(255, 176, 46),
    RGBColor(84, 196, 255),
    RGBColor(92, 214, 120),
    RGBColor(255, 104, 96),
];

/// A finished chart. Its text is escaped, so a page can hold it as it is.
pub(crate) struct Svg(String);

impl Svg {
    pub(crate) fn markup(&self) -> &str {
        &self.0
    }
}

/// The words around a chart.
pub(crate) struct Labels<'a> {
    pub(crate) title: &'a str,
    pub(crate) x: &'a str,
    pub(crate) y: &'a str,
}

/// Lines through each named series of points, with a legend if there are several. Points that
/// are not finite are left out.
pub(crate) fn line_chart(labels: &Labels, series: &[(&str, &[(f64, f64)])]) -> Result<Svg> {
    let points = || series.iter().flat_map(|(_, points)| finite(points));
    let (x, y) = (extent(points().map(|(x, _)| x)), extent(points().map(|(_, y)| y)));
    let headroom = (y.end - y.start) / 20.0;
    draw(labels, x, y.start - headroom..y.end + headroom, |chart| {
        for (&(name, points), color) in series.iter().zip(LINES.into_iter().cycle()) {
            chart
                .draw_series(LineSeries::new(finite(points), color))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], color));
        }
        if series.len() > 1 {
            (chart.configure_series_labels().position(SeriesLabelPosition::UpperRight))
                .label_font((FONT, 15, &TEXT))
                .background_style(CARD)
                .border_style(GRID)
                .draw()?;
        }
        Ok(())
    })
}

/// A sound's outline over time, against full scale.
pub(crate) fn waveform(title: &str, envelope: &Envelope) -> Result<Svg> {
    let tops = envelope.spans().map(|(seconds, _, high)| (seconds, f64::from(high)));
    let bottoms = envelope.spans().rev().map(|(seconds, low, _)| (seconds, f64::from(low)));
    let outline: Vec<_> = tops.chain(bottoms).collect();
    let labels = Labels { title, x: "Time (s)", y: "Level (full scale = 1)" };
    draw(&labels, extent(outline.iter().map(|&(seconds, _)| seconds)), -1.0..1.0, |chart| {
        chart.draw_series([Polygon::new(outline.clone(), LINES[0].mix(0.75))])?;
        // Silence has no area, and shows only as this line.
        chart.draw_series([PathElement::new(outline, LINES[0])])?;
        Ok(())
    })
}

type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// Draws the title, axes and grid, and lets `content` fill them.
fn draw(
    labels: &Labels,
    x: Range<f64>,
    y: Range<f64>,
    content: impl for<'a> FnOnce(&mut Chart<'a, 'a>) -> Result<()>,
) -> Result<Svg> {
    let mut svg = String::new();
    let drawn = (|| {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .caption(labels.title, (FONT, 19, &TEXT))
            .margin(10)
            .margin_right(24)
            .x_label_area_size(42)
            .y_label_area_size(60)
            .build_cartesian_2d(x, y)?;
        (chart.configure_mesh().x_desc(labels.x).y_desc(labels.y).y_labels(7))
            .x_label_formatter(&tick_label)
            .y_label_formatter(&tick_label)
            .label_style((FONT, 15, &MUTED))
            .axis_style(GRID)
            .bold_line_style(GRID)
            .max_light_lines(0)
            .draw()?;
        content(&mut chart)?;
        anyhow::Ok(area.present()?)
    })();
    drawn.with_context(|| format!("cannot draw the plot \"{}\"", labels.title))?;
    Ok(Svg(svg))
}

/// A tick's value without the crumbs of binary arithmetic, a trailing ".0" or a minus on zero.
fn tick_label(value: &f64) -> String {
    ((value * 1e9).round() / 1e9 + 0.0).to_string()
}

fn finite(points: &[(f64, f64)]) -> impl Iterator<Item = (f64, f64)> {
    points.iter().copied().filter(|(x, y)| x.is_finite() && y.is_finite())
}

/// A range that holds all of `values` and is never empty.
fn extent(values: impl Iterator<Item = f64>) -> Range<f64> {
    match values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) {
        Some((low, high)) if high - low > 1e-9 * high.abs().max(1.0) => low..high,
        Some((level, _)) => level - 1.0..level + 1.0,
        None => 0.0..1.0,
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::report::Recording;

    #[test]
    fn every_label_is_shown_as_text() {
        let labels = Labels { title: "<b>title", x: "<b>x", y: "<b>y" };
        let points = [(0.0, 1.0), (1.0, 2.0)];
        let svg = line_chart(&labels, &[("<b>one", &points), ("<b>two", &points)]).unwrap();
        assert!(svg.markup().starts_with("<svg") && !svg.markup().contains("<b>"));
        assert_eq!(svg.markup().matches("&lt;b&gt;").count(), 5);
    }

    #[test]
    fn empty_flat_and_broken_data_still_give_a_chart() {
        let labels = Labels { title: "t", x: "x", y: "y" };
        let broken = [(0.0, f64::NAN), (1.0, f64::NEG_INFINITY), (2.0, 3.0)];
        for points in [&[][..], &[(0.0, -140.0), (1.0, -140.0)], &broken] {
            let svg = line_chart(&labels, &[("", points)]).unwrap();
            assert!(svg.markup().contains("</svg>") && !svg.markup().contains("NaN"));
        }
        let nothing = Recording::new(Cursor::new(Vec::new())).unwrap().finish().unwrap();
        assert!(waveform("Sound", &nothing).unwrap().markup().contains("Time (s)"));
    }
}
