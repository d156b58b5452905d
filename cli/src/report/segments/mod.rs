//! Paints segment displays, glowing or liquid-crystal, and the panel around them.
//!
//! Each segment is rasterized once. A look's shades are in order in the palette, so where the
//! glow of two segments meets, the greater index is the stronger one.

mod face;
mod palette;
mod panel;

pub(crate) use face::Face;
pub(crate) use palette::{Ink, Look};
pub(crate) use panel::{LABEL_CHARACTER, label, panel, rectangle};

use super::Canvas;

/// The glass around the characters, where their height is 1.
const MARGIN: f32 = 0.42;
/// How far a lit segment's glow reaches, and how strong it is at the segment's edge.
const GLOW_REACH: f32 = 0.17;
const GLOW: f32 = 0.26;
/// How strongly a segment that is off shows.
const UNLIT: f32 = 0.055;
/// The rim around the glass, from the outside in: each band's width in pixels and its ink.
const RIM: [(usize, Ink); 2] = [(1, Ink::Raised), (2, Ink::Shadow)];
/// The case around a display that is painted alone, in pixels.
const BORDER: usize = 12;

/// A pixel that a segment touches, and its strength with the segment off and on.
struct Touch {
    x: usize,
    y: usize,
    off: f32,
    on: f32,
}

/// A row of characters behind one glass.
pub(crate) struct SegmentDisplay {
    look: Look,
    characters: usize,
    pitch: usize,
    size: (usize, usize),
    /// The first character's segments.
    sprites: Vec<Vec<Touch>>,
}

impl SegmentDisplay {
    /// A display of so many `characters`, each `height` pixels tall. 40 to 80 look good.
    pub(crate) fn new(face: &Face, look: Look, characters: usize, height: usize) -> Self {
        let scale = height as f32;
        let pitch = (face.pitch * scale).round() as usize;
        let margin = (MARGIN * scale) as usize + RIM.iter().map(|(band, _)| band).sum::<usize>();
        let widest = face.polygons.iter().flatten().fold(0.0, |widest, (x, _)| x.max(widest));
        let cell = ((widest * scale) as usize + 2 * margin, height + 2 * margin);
        let sprite = |polygon: &Vec<_>| {
            let place = |pixel: usize| (pixel as f32 + 0.5 - margin as f32) / scale;
            let touch = |(x, y)| {
                let (off, on) =
                    strengths(look, face::distance(polygon, (place(x), place(y))), scale);
                (look.shade(on) > look.shade(0.0)).then_some(Touch { x, y, off, on })
            };
            (0..cell.1).flat_map(|y| (0..cell.0).map(move |x| (x, y))).filter_map(touch).collect()
        };
        let size = (cell.0 + characters.saturating_sub(1) * pitch, cell.1);
        Self { look, characters, pitch, size, sprites: face.polygons.iter().map(sprite).collect() }
    }

    /// Its width and height in pixels, with the rim.
    pub(crate) fn size(&self) -> (usize, usize) {
        self.size
    }

    /// The display alone, showing a segment word for each character from the left.
    pub(crate) fn paint(&self, words: &[u32]) -> Canvas {
        let mut canvas = panel(self.size.0 + 2 * BORDER, self.size.1 + 2 * BORDER);
        self.draw(&mut canvas, (BORDER, BORDER), words);
        canvas
    }

    /// Draws it on a [`panel()`] with its top left `at`. Characters with no word are blank.
    pub(crate) fn draw(&self, canvas: &mut Canvas, at: (usize, usize), words: &[u32]) {
        self.draw_levels(canvas, at, |character, segment| {
            words.get(character).map_or(0.0, |word| (word >> segment & 1) as f32)
        });
    }

    /// Like [`Self::draw`], with a contrast or brightness of `level(character, segment)`, 0 to 1.
    pub(crate) fn draw_levels(
        &self,
        canvas: &mut Canvas,
        (left, top): (usize, usize),
        level: impl Fn(usize, usize) -> f32,
    ) {
        let mut inset = 0;
        let bands = RIM.map(|(band, ink)| (band, ink as u8));
        for (band, index) in bands.into_iter().chain([(0, self.look.shade(0.0))]) {
            let size = (self.size.0 - 2 * inset, self.size.1 - 2 * inset);
            panel::fill(canvas, (left + inset, top + inset), size, index);
            inset += band;
        }
        let (width, height) = canvas.size();
        for character in 0..self.characters {
            for (segment, sprite) in self.sprites.iter().enumerate() {
                let level = level(character, segment).clamp(0.0, 1.0);
                for touch in sprite.iter().filter(|touch| level > 0.0 || touch.off > 0.0) {
                    let (x, y) = (left + character * self.pitch + touch.x, top + touch.y);
                    if x < width && y < height {
                        let shade = self.look.shade(touch.off + level * (touch.on - touch.off));
                        let pixel = &mut canvas.row_mut(y)[x];
                        *pixel = shade.max(*pixel);
                    }
                }
            }
        }
    }
}

/// The strength, off and on, at `distance` outside a segment. Its edge is blurred over one pixel.
fn strengths(look: Look, distance: f32, scale: f32) -> (f32, f32) {
    let covered = (0.5 - distance * scale).clamp(0.0, 1.0);
    if look == Look::Lcd {
        return (UNLIT * covered, covered);
    }
    let glow = GLOW * (1.0 - distance / GLOW_REACH).clamp(0.0, 1.0).powi(3);
    let body = (0.78 - 4.5 * distance).min(1.0);
    (UNLIT * covered, glow + covered * (body - glow))
}

#[cfg(test)]
mod tests {
    use glowcast_spec::messages::glyphs::SEGMENTS;

    use super::*;

    /// The mean place of the pixels that `word` lights, as shares of the canvas.
    fn center(display: &SegmentDisplay, word: u32) -> (f32, f32) {
        let canvas = display.paint(&[word]);
        let (width, height) = canvas.size();
        let pixels = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
        let lit: Vec<_> =
            pixels.filter(|&(x, y)| canvas.row(y)[x] > display.look.shade(0.6)).collect();
        let (x, y) = lit.iter().fold((0, 0), |sum, (x, y)| (sum.0 + x, sum.1 + y));
        (x as f32 / (lit.len() * width) as f32, y as f32 / (lit.len() * height) as f32)
    }

    #[test]
    fn bits_a_to_g_go_round_the_digit_and_end_in_its_middle() {
        let display = SegmentDisplay::new(&Face::seven(), Look::Lcd, 1, 60);
        let middle = center(&display, 0x7F);
        let side = |offset: f32| i8::from(offset > 0.05) - i8::from(offset < -0.05);
        let sides = (0..7).map(|bit| center(&display, 1 << bit));
        let sides: Vec<_> = sides.map(|(x, y)| (side(x - middle.0), side(y - middle.1))).collect();
        assert_eq!(sides, [(0, -1), (1, -1), (1, 1), (0, 1), (-1, 1), (-1, -1), (0, 0)]);
    }

    #[test]
    fn each_of_the_19_bits_lights_a_place_of_its_own() {
        let display = SegmentDisplay::new(&Face::sixteen(), Look::Vfd, 1, 48);
        let centers: Vec<_> = (0..SEGMENTS.len()).map(|bit| center(&display, 1 << bit)).collect();
        for (bit, (x, y)) in centers.iter().enumerate() {
            let near = centers.iter().filter(|other| (other.0 - x).hypot(other.1 - y) < 0.02);
            assert_eq!(near.count(), 1, "{}", SEGMENTS[bit].name);
        }
    }

    #[test]
    fn an_lcd_darkens_with_its_contrast() {
        let display = SegmentDisplay::new(&Face::seven(), Look::Lcd, 1, 40);
        let light = [0.0, 0.3, 0.6, 1.0].map(|contrast| {
            let mut canvas = panel(80, 80);
            display.draw_levels(&mut canvas, (0, 0), |_, _| contrast);
            let green = |&index: &u8| u32::from(canvas.palette()[usize::from(index)][1]);
            canvas.row(39).iter().map(green).sum::<u32>()
        });
        assert!(light.is_sorted_by(|lighter, darker| lighter > darker), "{light:?}");
    }

    #[test]
    fn what_falls_off_the_panel_is_left_out() {
        let mut canvas = panel(40, 40);
        SegmentDisplay::new(&Face::seven(), Look::Led, 2, 40).draw(&mut canvas, (9, 9), &[0x7F]);
        rectangle(&mut canvas, (38, 0), (9, 1), Ink::Red);
        label(&mut canvas, (0, 30), "HEAT ON", Ink::Text);
        assert_eq!(canvas.row(0)[37..], [Ink::Case, Ink::Red, Ink::Red].map(|ink| ink as u8));
        assert!(canvas.row(36).contains(&(Ink::Text as u8)));
    }
}
