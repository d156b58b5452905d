//! TrueType and OpenType fonts: their sizes, their shaping and their glyphs.

use std::collections::HashMap;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, PoisonError};

use harfrust::{Buffer, BufferFlags, Direction, GlyphId, ShapeOptions, ShaperFont};
use skrifa::font::glyph::outline::PathElement;
use skrifa::{DrawMemory, HintOptions, RasterTarget, ScalerFont};

use super::raster::{self, Stamp};
use super::{Edges, MAX_GLYPH_PIXELS};

/// The letters whose height a line must have room for.
const TALL_AND_DEEP: &str = "Hbdfgjpqy";
/// No glyph moves the pen by more ems than this, whatever a damaged font says.
const MAX_EMS: f32 = 4.0;

/// One face of a file. Its caches stay whole through a panic.
pub(super) struct Outline(AssertUnwindSafe<Face>);

struct Face {
    font: skrifa::Font,
    /// Draws in the font's own units.
    unscaled: ScalerFont,
    /// Setting up the hinting for a size takes longer than setting a line.
    scalers: Mutex<HashMap<(u32, Edges), Arc<ScalerFont>>>,
}

/// A glyph of a shaped run, in pixels. `y` counts downwards.
pub(super) struct Shaped {
    pub stamp: Arc<Stamp>,
    pub x: i32,
    pub y: i32,
    pub advance: i32,
}

impl Outline {
    /// Face `index` of a file, at its regular weight if it has many.
    pub fn new(bytes: Vec<u8>, index: u32) -> Option<Self> {
        let font = skrifa::Font::new(bytes, index).filter(|it| it.units_per_em() > 0)?;
        let font = font.instance_builder().variations([("wght", 400.0)]).build();
        let unscaled = ScalerFont::unhinted(font.clone(), None);
        Some(Self(AssertUnwindSafe(Face { font, unscaled, scalers: Mutex::default() })))
    }

    pub fn has_characters(&self) -> bool {
        self.0.font.charmap().has_unicode()
    }

    /// Fonts of color emoji have only pictures.
    pub fn has_outlines(&self) -> bool {
        self.0.unscaled.outline_source().is_some()
    }

    /// Whether it has something to draw for `character`.
    pub fn has(&self, character: char) -> bool {
        self.path(character).is_some_and(|path| !path.is_empty() || "\u{2800} ".contains(character))
    }

    /// The largest size, in pixels to the em, at which its tall and its deep letters fit `rows`.
    pub fn size_for(&self, rows: usize) -> u32 {
        let paths = TALL_AND_DEEP.chars().filter_map(|it| self.path(it));
        let bounds = raster::bounds(&Vec::from_iter(paths.flatten()));
        let em = f32::from(self.0.font.units_per_em());
        let ems = bounds.map_or(1.0, |[_, bottom, _, top]| ((top - bottom) / em).max(0.5));
        ((rows as f32 / ems) as u32).clamp(1, MAX_GLYPH_PIXELS.cast_unsigned())
    }

    /// The glyphs of a run of one script and direction, from the left.
    pub fn shape(&self, text: &str, is_rtl: bool, size: u32, edges: Edges) -> Vec<Shaped> {
        let (shaper, mut buffer) = (ShaperFont::new(&self.0.font), Buffer::new());
        buffer.push_str(text);
        buffer.set_direction(if is_rtl { Direction::RightToLeft } else { Direction::LeftToRight });
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.guess_segment_properties();
        harfrust::shape(&shaper, &mut buffer, ShapeOptions::new())
            .expect("a new buffer with a direction can be shaped");

        let (scaler, mut drawn) = (self.scaler(size, edges), HashMap::new());
        let scale = size as f32 / f32::from(self.0.font.units_per_em());
        let whole = |pixels: f32| {
            pixels.clamp(-MAX_EMS * size as f32, MAX_EMS * size as f32).round() as i32
        };
        // The shaper may share a pair's kerning between its glyphs, so only the sum is rounded.
        let mut kerned = 0.0;
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        Vec::from_iter(glyphs.map(|(info, position)| {
            let glyph = GlyphId::new(info.glyph_id);
            let (stamp, hinted) = drawn.entry(glyph).or_insert_with(|| {
                // Hints that fail leave a glyph whose outline may still be sound.
                let unhinted = || {
                    draw(&ScalerFont::force_unhinted(self.0.font.clone(), Some(size as f32)), glyph)
                };
                let (path, advance) = draw(&scaler, glyph).or_else(unhinted).unwrap_or_default();
                (Arc::new(raster::stamp(&path, edges, MAX_EMS * size as f32)), advance)
            });
            // Hinting changes a glyph's width, and kerning adds to that.
            let plain = shaper.glyph_h_advance(glyph) as f32 * scale;
            let (x, mut advance) = (whole(kerned + position.x_offset as f32 * scale), 0);
            if position.x_advance != 0 {
                kerned += position.x_advance as f32 * scale - plain;
                advance = whole(hinted.unwrap_or(plain)) + whole(kerned);
                kerned -= kerned.round();
            }
            Shaped { stamp: stamp.clone(), x, y: -whole(position.y_offset as f32 * scale), advance }
        }))
    }

    fn path(&self, character: char) -> Option<Vec<PathElement>> {
        Some(draw(&self.0.unscaled, self.0.font.charmap().map_unicode(character)?)?.0)
    }

    fn scaler(&self, size: u32, edges: Edges) -> Arc<ScalerFont> {
        let hints = match edges {
            Edges::Crisp => HintOptions::auto_fallback().with_target(RasterTarget::Mono),
            Edges::Smooth => HintOptions::auto_fallback(),
        };
        let new = || Arc::new(ScalerFont::hinted(self.0.font.clone(), size as f32, hints));
        let mut scalers = self.0.scalers.lock().unwrap_or_else(PoisonError::into_inner);
        scalers.entry((size, edges)).or_insert_with(new).clone()
    }
}

/// A glyph's outline, and its advance if hinting gives one.
fn draw(scaler: &ScalerFont, glyph: GlyphId) -> Option<(Vec<PathElement>, Option<f32>)> {
    let mut path = Vec::new();
    let metrics = scaler.outline(glyph)?.draw(DrawMemory::Scratch, &mut path).ok()?;
    Some((path, metrics.h_advance))
}
