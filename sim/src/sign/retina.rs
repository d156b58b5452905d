//! The light of a scanned panel, as pictures, as video and as a photodiode gets it.

use glowcast_spec::sign::{Frame, Palette, Picture};
use glowcast_spec::time::Picos;

use super::Flashes;
use super::eye::{Eye, Shutter};
use super::gather::{Gather, Glow};
use super::heat::LONGEST_FLASH;
use super::line::{Line, Shape};
use super::receiver::{Optics, OpticsError, Sight};
use super::scans::Scans;

/// What reaches an eye, and a photodiode.
///
/// A scan ends when the light goes back up to a higher row, or its row is loaded and lit again. In
/// its picture, an LED is on if it shone. A panel that stops flashing for 1 ms has gone blank.
#[derive(Clone, Debug)]
pub struct Retina {
    shape: Shape,
    /// `None` for a panel that shows bit planes.
    scans: Option<Scans>,
    loads: u64,
    eye: Option<Eye>,
    flashes: Option<Flashes>,
    /// Every flash that began before this time has been seen.
    now: Picos,
    pictures: Vec<(Picos, Picture)>,
    /// The last picture made from a frame.
    poster: Option<Picture>,
    frames: Vec<(Picos, Frame)>,
    light: Vec<(Picos, u32)>,
    /// With a photodiode that faces it, `glows` takes the place of `light`.
    gather: Option<Gather>,
    glows: Vec<Glow>,
}

impl Retina {
    pub(super) fn new(shape: Shape) -> Self {
        Self {
            scans: Some(Scans::new(shape.clone())),
            shape,
            loads: 0,
            eye: None,
            flashes: None,
            now: 0,
            pictures: Vec::new(),
            poster: None,
            frames: Vec::new(),
            light: Vec::new(),
            gather: None,
            glows: Vec::new(),
        }
    }

    /// A row of the scan shone from one time until another.
    pub(super) fn flash(&mut self, from: Picos, until: Picos, row: usize, line: &Line) {
        self.flash_rows(from, until, 1 << row, line);
    }

    /// The same for any number of rows, each a bit of `rows`.
    pub(super) fn flash_rows(&mut self, from: Picos, until: Picos, mut rows: u32, line: &Line) {
        if let Some(gather) = &self.gather {
            let lit = (rows.trailing_zeros()..u32::BITS - rows.leading_zeros())
                .filter(|row| rows >> row & 1 == 1);
            let amps = lit.map(|row| gather.amps(row as usize, line)).sum();
            self.glows.push(Glow { from, until, amps });
        } else {
            let leds = rows.count_ones() * line.count(self.shape.columns);
            self.light.extend([(from, leds), (until, 0)]);
        }
        while rows != 0 {
            let row = rows.trailing_zeros() as usize;
            self.scans.iter_mut().for_each(|scans| scans.flash(from, until, row, line));
            let records = self.eye.iter_mut().map(|eye| &mut eye.flashes).chain(&mut self.flashes);
            records.for_each(|flashes| flashes.push(from, until, row, line));
            rows &= rows - 1;
        }
        self.develop(until);
    }

    /// The panel's latches were loaded.
    #[inline]
    pub(super) fn reload(&mut self, at: Picos) {
        self.loads += 1;
        self.scans.iter_mut().for_each(Scans::reload);
        if at > self.now + 2 * LONGEST_FLASH {
            self.advance(at);
        }
    }

    /// Lets time pass, when the panel has seen every change before `now`. Without this, it would
    /// never learn of the dark on a panel whose pins have all stopped.
    pub fn advance(&mut self, now: Picos) {
        // A flash may be under way.
        let now = now.saturating_sub(LONGEST_FLASH);
        if now > self.now {
            self.scans.iter_mut().for_each(|scans| scans.stay_dark(now));
            self.develop(now);
        }
    }

    /// How many whole scans it has seen. With bit planes, how often a row was loaded on average.
    pub fn scans(&self) -> u64 {
        self.scans.as_ref().map_or(self.loads / self.shape.scan_rows as u64, |scans| scans.count)
    }

    /// Takes the picture of each scan that differs from the one before, with the time it began.
    pub fn take_pictures(&mut self) -> Vec<(Picos, Picture)> {
        std::mem::take(&mut self.pictures)
    }

    /// Takes each time that the light came on or went out, with the number of LEDs then lit.
    /// There are none once a receiver is [facing](super::receiver::Receiver::facing) it.
    pub fn drain_light(&mut self) -> std::vec::Drain<'_, (Picos, u32)> {
        self.light.drain(..)
    }

    /// From now on, keeps each flash as the current of a photodiode behind these optics.
    #[doc(hidden)]
    pub fn shine_at(&mut self, optics: &Optics) -> Result<Sight, OpticsError> {
        let sight = Sight::of(optics, self.shape.size)?;
        self.gather = Some(Gather::new(&self.shape, &sight));
        Ok(sight)
    }

    /// Takes those flashes.
    #[doc(hidden)]
    pub fn drain_glows(&mut self) -> std::vec::Drain<'_, Glow> {
        self.glows.drain(..)
    }

    pub(crate) fn seen_until(&self) -> Picos {
        self.now
    }

    /// From now on, adds up each LED's lit time into [frames](Self::take_frames).
    pub fn keep_frames(&mut self) {
        self.eye.get_or_insert_with(|| Eye::new(self.shape.clone(), Shutter::SCANS, self.now));
    }

    /// Takes each frame that differs from the one before, with the time it began.
    ///
    /// A frame begins with each picture and every 20 ms after that, and takes in the light of that
    /// picture alone, through a Hann window of up to 25 ms. An LED that is lit for
    /// [`LIT_SHARE`](glowcast_spec::sign::LIT_SHARE) of its row's time, or more, is at 255.
    pub fn take_frames(&mut self) -> Vec<(Picos, Frame)> {
        std::mem::take(&mut self.frames)
    }

    /// For the end of a run: the frame of a picture that is too new to have had one.
    pub fn glimpse(&self) -> Option<(Picos, Frame)> {
        self.eye.as_ref()?.glimpse()
    }

    /// From now on, expects bit planes in any order of rows, and so looks for no scans.
    ///
    /// It keeps frames, one every 30 ms through a window of 44 ms. Its pictures are those frames,
    /// with an LED on from half of 255.
    pub fn expect_planes(&mut self) {
        (self.scans, self.eye) =
            (None, Some(Eye::new(self.shape.clone(), Shutter::PLANES, self.now)));
    }

    /// Whether it [expects bit planes](Self::expect_planes).
    pub fn expects_planes(&self) -> bool {
        self.scans.is_none()
    }

    /// From now on, keeps every flash for the [picture meter](super::picture_meter).
    pub fn keep_flashes(&mut self) {
        self.flashes.get_or_insert_with(|| Flashes::new(self.shape.clone()));
    }

    /// Takes the flashes since [`keep_flashes`](Self::keep_flashes), and keeps no more.
    pub fn take_flashes(&mut self) -> Flashes {
        self.flashes.take().unwrap_or_else(|| Flashes::new(self.shape.clone()))
    }

    fn develop(&mut self, now: Picos) {
        self.now = now;
        if let Some(scans) = &mut self.scans {
            for (at, picture) in scans.pictures.drain(..) {
                self.eye.iter_mut().for_each(|eye| eye.cut(at));
                self.pictures.push((at, picture));
            }
        }
        let Some(eye) = &mut self.eye else { return };
        eye.advance(self.scans.as_ref().map_or(now, Scans::known_until));
        for (at, frame) in eye.frames.drain(..) {
            let poster = self.scans.is_none().then(|| posterize(&frame));
            if let Some(poster) = poster.filter(|poster| self.poster.as_ref() != Some(poster)) {
                self.pictures.push((at, self.poster.insert(poster).clone()));
            }
            self.frames.push((at, frame));
        }
    }
}

fn posterize(frame: &Frame) -> Picture {
    let color = |x: usize, y| Palette::Rgb.nearest(frame.row(y)[x]);
    Picture::from_fn(frame.width(), frame.height(), color)
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use glowcast_spec::sign::LIT_SHARE;
    use glowcast_spec::time::{MICROSECOND, MILLISECOND};

    use super::*;

    const PERIOD: Picos = 10 * MICROSECOND;

    fn retina() -> Retina {
        let mut retina = Retina::new(Shape::new(8, 32, 16));
        retina.keep_frames();
        retina
    }

    /// For each of these periods, `flash` gives its row, its first column and its share of a whole flash.
    fn play(retina: &mut Retina, periods: Range<u64>, flash: impl Fn(u64) -> (u64, u8, f64)) {
        for period in periods {
            let ((row, column, share), mut line) = (flash(period), Line::DARK);
            line.0[0] = column;
            let (from, length) = (period * PERIOD, share * LIT_SHARE * PERIOD as f64);
            retina.reload(from);
            retina.flash(from, from + length.round() as Picos, row as usize, &line);
        }
    }

    /// The millisecond and the top left pixel of each frame.
    fn corners(retina: &mut Retina) -> Vec<(u64, [u8; 3])> {
        let frames = retina.take_frames().into_iter();
        frames.map(|(at, frame)| (at / MILLISECOND, frame.row(0)[0])).collect()
    }

    #[test]
    fn a_photodiode_gets_the_leds_of_both_halves() {
        let mut retina = retina();
        play(&mut retina, 0..2, |n| (n, [0b001, 0b110_001][n as usize], 1.0));
        let light: Vec<_> = retina.drain_light().map(|(at, leds)| (at / 10_000, leds)).collect();
        assert_eq!(light, [(0, 1), (346, 0), (1000, 3), (1346, 0)]);
    }

    #[test]
    fn a_steady_scan_is_one_frame_that_shows_each_rows_lit_time() {
        let mut retina = retina();
        play(&mut retina, 0..20_000, |n| (n % 16, 0b100_001, if n % 16 == 3 { 0.18 } else { 1.0 }));
        let [(0, frame)] = &retina.take_frames()[..] else { panic!("it is not steady") };
        let pixels = [0, 3, 16, 19].map(|y| frame.row(y)[0]);
        assert_eq!(pixels, [[255, 0, 0], [118, 0, 0], [0, 0, 255], [0, 0, 118]]);
        assert_eq!(frame.row(0)[1], [0; 3]);
    }

    #[test]
    fn pictures_are_not_blurred_together_and_keep_their_brightness_when_rows_are_skipped() {
        let mut retina = retina();
        play(&mut retina, 0..3_200, |n| (n % 16, 1, 0.18));
        play(&mut retina, 3_200..3_600, |n| (n % 4, 2, 0.18 / 4.0));
        play(&mut retina, 3_600..6_900, |_| (0, 4, 0.18 / 16.0));
        retina.advance(200 * MILLISECOND);
        let wanted = [(0, [118, 0, 0]), (32, [0, 118, 0]), (36, [0, 0, 118]), (68, [0; 3])];
        assert_eq!(corners(&mut retina), wanted);
        assert_eq!(retina.take_pictures().len(), 4);
    }

    #[test]
    fn a_glimpse_shows_a_picture_of_one_scan() {
        let mut retina = retina();
        play(&mut retina, 0..20, |n| (n % 16, 1, 0.18));
        let (_, frame) = retina.glimpse().unwrap();
        assert!((0..16).all(|y| frame.row(y)[0] == [118, 0, 0]), "{frame:?}");
    }

    #[test]
    fn flicker_shows_in_the_frames() {
        let mut retina = retina();
        play(&mut retina, 0..20_000, |n| (n % 16, 1, if n / 5_000 % 2 == 0 { 1.0 } else { 0.18 }));
        let reds: Vec<u8> = corners(&mut retina).iter().map(|(_, pixel)| pixel[0]).collect();
        assert!(reds.contains(&255) && reds.contains(&118), "{reds:?}");
    }

    #[test]
    fn bit_planes_in_lumps_add_up_to_a_steady_color() {
        for lump in [32, 45, 57, 68] {
            let mut retina = retina();
            retina.expect_planes();
            // Red has every flash of its row, and green the first.
            play(&mut retina, 0..50_000, |n| {
                (n / lump * 7 % 16, 1 + 2 * u8::from(n % lump == 0), 1.0)
            });
            let green = Frame::to_srgb(1.0 / lump as f32);
            let corners = corners(&mut retina);
            let is_right = |[r, g, b]: [u8; 3]| r >= 253 && g.abs_diff(green) <= 1 && b == 0;
            assert!(corners.iter().all(|&(_, pixel)| is_right(pixel)), "{lump}: {corners:?}");
            let [(0, picture)] = &retina.take_pictures()[..] else { panic!("it is not steady") };
            assert_eq!(picture.letters()[15..17], ["R.......", "........"]);
        }
    }
}
