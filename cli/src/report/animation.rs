//! A looping GIF, written as the simulation runs.

use std::io::Write;
use std::ops::Range;

use anyhow::{Context, Result, ensure};
use gif::{Encoder, Frame, Repeat};
use glowcast_spec::time::{MILLISECOND, Picos};

use super::Canvas;
use super::canvas::Rgb;

const CANNOT_WRITE: &str = "cannot write the animation";
/// A GIF counts time in these.
const TICK: Picos = 10 * MILLISECOND;
/// Browsers stretch any shorter delay to 100 ms.
const SHORTEST_TICKS: u64 = 2;

/// Streams canvases of one size into a GIF that keeps simulated time, in constant memory.
///
/// A canvas that would last less than 20 ms gives its place to the next.
pub(crate) struct Animation<W: Write> {
    /// The writer waits here until the first frame gives the GIF its size and palette.
    writer: Option<W>,
    reel: Option<Reel<W>>,
    /// The newest canvas and its first tick. It goes on the reel once it has lasted long enough.
    newest: Option<(u64, Canvas)>,
}

impl<W: Write> Animation<W> {
    pub(crate) fn new(writer: W) -> Self {
        Self { writer: Some(writer), reel: None, newest: None }
    }

    /// Shows `canvas` from time `at`, or from time 0 if it is the first. Times must not decrease.
    pub(crate) fn frame(&mut self, at: Picos, canvas: &Canvas) -> Result<()> {
        let Some((since, newest)) = &mut self.newest else {
            self.newest = Some((0, canvas.clone()));
            return Ok(());
        };
        ensure!(canvas.size() == newest.size(), "the animation's frames differ in size");
        if canvas == newest {
            return Ok(());
        }
        let previous = std::mem::replace(newest, canvas.clone());
        if ticks(at) < *since + SHORTEST_TICKS {
            return Ok(());
        }
        let previous_since = std::mem::replace(since, ticks(at));
        self.commit(previous_since, previous)
    }

    /// Ends the loop at time `end`, and flushes the writer.
    pub(crate) fn finish(mut self, end: Picos) -> Result<()> {
        let end = ticks(end).max(SHORTEST_TICKS);
        if let Some((since, canvas)) = self.newest.take()
            && since + SHORTEST_TICKS <= end
        {
            self.commit(since, canvas)?;
        }
        let mut reel = self.reel.context("the animation has no frames")?;
        reel.write_until(end)?;
        reel.encoder.into_inner().context(CANNOT_WRITE)?.flush().context(CANNOT_WRITE)
    }

    fn commit(&mut self, since: u64, canvas: Canvas) -> Result<()> {
        if let Some(writer) = self.writer.take() {
            self.reel = Some(Reel::start(writer, canvas)?);
        } else {
            self.reel.as_mut().context(CANNOT_WRITE)?.show(since, canvas)?;
        }
        Ok(())
    }
}

/// Each time is rounded on its own, so that errors do not add up.
fn ticks(time: Picos) -> u64 {
    time.saturating_add(TICK / 2) / TICK
}

/// The GIF itself. It runs one frame behind, since a frame's delay comes before its pixels.
struct Reel<W: Write> {
    encoder: Encoder<W>,
    global_palette: Vec<Rgb>,
    /// What a viewer sees from tick `since`, and the unwritten frame that brings it about.
    shown: Canvas,
    since: u64,
    frame: Frame<'static>,
}

impl<W: Write> Reel<W> {
    fn start(writer: W, canvas: Canvas) -> Result<Self> {
        let (width, height) = canvas.size();
        let side = |pixels| u16::try_from(pixels).context("the picture is too large for a GIF");
        let mut encoder = Encoder::new(writer, side(width)?, side(height)?, &color_table(&canvas))
            .context(CANNOT_WRITE)?;
        encoder.set_repeat(Repeat::Infinite).context(CANNOT_WRITE)?;
        let (frame, global_palette) = (whole(&canvas), canvas.palette().to_vec());
        Ok(Self { encoder, global_palette, shown: canvas, since: 0, frame })
    }

    fn show(&mut self, since: u64, canvas: Canvas) -> Result<()> {
        let same_palette = canvas.palette() == self.shown.palette();
        let frame = if same_palette { changes(&self.shown, &canvas) } else { Some(whole(&canvas)) };
        if let Some(frame) = frame {
            self.write_until(since)?;
            let palette = (canvas.palette() != self.global_palette).then(|| color_table(&canvas));
            (self.frame, self.shown, self.since) = (Frame { palette, ..frame }, canvas, since);
        }
        Ok(())
    }

    fn write_until(&mut self, end: u64) -> Result<()> {
        // A delay holds 11 minutes at most, so a longer one is shared among repeats of the frame.
        let mut left = end.saturating_sub(self.since).max(SHORTEST_TICKS);
        for repeats in (1..=left.div_ceil(u16::MAX.into())).rev() {
            self.frame.delay = (left / repeats) as u16;
            left -= u64::from(self.frame.delay);
            self.encoder.write_frame(&self.frame).context(CANNOT_WRITE)?;
        }
        Ok(())
    }
}

/// The index after the palette's last, if there is room for it, stands for "unchanged".
fn transparent_index(canvas: &Canvas) -> Option<u8> {
    canvas.palette().len().try_into().ok()
}

fn color_table(canvas: &Canvas) -> Vec<u8> {
    let spare = transparent_index(canvas).map(|_| &[0; 3]);
    canvas.palette().iter().chain(spare).flatten().copied().collect()
}

fn whole(canvas: &Canvas) -> Frame<'static> {
    let (width, height) = canvas.size();
    crop(canvas, 0..width, 0..height)
}

fn crop(canvas: &Canvas, columns: Range<usize>, rows: Range<usize>) -> Frame<'static> {
    let lines: Vec<&[u8]> = rows.clone().map(|y| &canvas.row(y)[columns.clone()]).collect();
    Frame {
        left: columns.start as u16,
        top: rows.start as u16,
        width: columns.len() as u16,
        height: rows.len() as u16,
        buffer: lines.concat().into(),
        ..Frame::default()
    }
}

/// The smallest frame that turns `old` into `new`, if they differ.
fn changes(old: &Canvas, new: &Canvas) -> Option<Frame<'static>> {
    let (width, height) = new.size();
    let rows = span(0..height, |y| old.row(y) != new.row(y))?;
    let columns = span(0..width, |x| rows.clone().any(|y| old.row(y)[x] != new.row(y)[x]))?;
    let mut frame = crop(new, columns.clone(), rows.clone());
    frame.transparent = transparent_index(new);
    if let Some(unchanged) = frame.transparent {
        for (line, y) in frame.buffer.to_mut().chunks_mut(columns.len()).zip(rows) {
            for (pixel, was) in line.iter_mut().zip(&old.row(y)[columns.clone()]) {
                *pixel = if pixel == was { unchanged } else { *pixel };
            }
        }
    }
    Some(frame)
}

/// The part of `range` from its first match to its last.
fn span(mut range: Range<usize>, matches: impl Fn(usize) -> bool) -> Option<Range<usize>> {
    let first = range.find(|&at| matches(at))?;
    Some(first..range.rfind(|&at| matches(at)).unwrap_or(first) + 1)
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use glowcast_spec::time::SECOND;
    use image::AnimationDecoder;
    use image::codecs::gif::GifDecoder;

    use super::*;
    use crate::report::small_disk;

    /// Black, with the `n`th of 64 pixels in the palette's last color.
    fn dot(n: u64, colors: u8) -> Canvas {
        let mut canvas = Canvas::new(8, 8, (0..=colors).map(|red| [red, 0, 0]).collect());
        canvas.row_mut(n as usize / 8 % 8)[n as usize % 8] = colors;
        canvas
    }

    fn record(frames: &[(Picos, Canvas)], end: Picos) -> Vec<u8> {
        let mut gif = Vec::new();
        let mut animation = Animation::new(&mut gif);
        frames.iter().for_each(|(at, canvas)| animation.frame(*at, canvas).unwrap());
        animation.finish(end).unwrap();
        gif
    }

    /// The left, top, width, height and delay of each frame in the file.
    fn layout(gif: &[u8]) -> Vec<[u16; 5]> {
        let decoder = gif::Decoder::new(gif).unwrap();
        assert_eq!(decoder.repeat(), Repeat::Infinite);
        let frames = decoder.into_iter().map(Result::unwrap);
        frames.map(|it| [it.left, it.top, it.width, it.height, it.delay]).collect()
    }

    #[test]
    fn a_viewer_sees_each_canvas_even_when_the_palette_changes() {
        let canvases = [dot(0, 1), dot(20, 1), dot(9, 255), dot(63, 255), dot(5, 1), dot(6, 1)];
        let frames: Vec<_> = (0..).map(|n| n * SECOND).zip(canvases.clone()).collect();
        let decoder = GifDecoder::new(Cursor::new(record(&frames, 6 * SECOND))).unwrap();
        let seen = decoder.into_frames().map(|frame| frame.unwrap().into_buffer());
        let drawn = canvases.map(|it| image::load_from_memory(&it.png().unwrap()).unwrap());
        assert!(seen.eq(drawn.map(|image| image.into_rgba8())));
    }

    #[test]
    fn only_changes_are_written() {
        let frames = [(0, 9), (100, 9), (200, 50), (201, 9), (300, 19), (499, 0)];
        let frames = frames.map(|(ms, n)| (ms * MILLISECOND, dot(n, 1)));
        let gif = record(&frames, 500 * MILLISECOND);
        assert_eq!(layout(&gif), [[0, 0, 8, 8, 30], [1, 1, 3, 2, 20]]);
    }

    #[test]
    fn time_does_not_drift_and_no_delay_is_under_20_ms() {
        for rate in [7, 30, 60, 1000] {
            let frames: Vec<_> = (0..3 * rate).map(|n| (n * SECOND / rate, dot(n, 1))).collect();
            let frames = layout(&record(&frames, 3 * SECOND));
            assert_eq!(frames.iter().map(|[.., delay]| delay).sum::<u16>(), 300);
            assert!(frames.iter().all(|[.., delay]| *delay >= 2));
            assert!(frames.len() as u64 >= 3 * rate.min(35), "{} at {rate}", frames.len());
        }
    }

    #[test]
    fn a_still_picture_lasts_from_20_ms_to_longer_than_a_delay_can_hold() {
        let still = [(0, dot(0, 1))];
        assert_eq!(layout(&record(&still, 0)), [[0, 0, 8, 8, 2]]);
        assert_eq!(layout(&record(&still, 1000 * SECOND)), [[0, 0, 8, 8, 50_000]; 2]);
    }

    #[test]
    fn a_full_disk_and_misuse_are_errors() {
        let mut animation = Animation::new(small_disk(10));
        animation.frame(0, &dot(0, 1)).unwrap();
        assert!(animation.frame(SECOND, &Canvas::new(1, 1, vec![[0; 3]])).is_err());
        assert_eq!(animation.finish(SECOND).unwrap_err().to_string(), CANNOT_WRITE);
        assert!(Animation::new(Vec::new()).finish(SECOND).is_err());
    }
}
