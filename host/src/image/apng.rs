//! The frames of an animated PNG. The image crate's own reader refuses those of 16 bits.

use std::io::{Cursor, ErrorKind};
use std::time::Duration;

use image::{Pixel, Rgba, RgbaImage};
use png::{BlendOp, Decoder, DecodingError, DisposeOp, Reader, Transformations};

use super::source::Source;
use super::{Frame, Frames, ImageError};

/// `None` if the PNG is a still.
pub(super) fn open(source: Source<'_>) -> Result<Option<Frames<'_>>, ImageError> {
    let explain = move |cause| match cause {
        DecodingError::IoError(cause) if cause.kind() == ErrorKind::UnexpectedEof => {
            source.truncated()
        }
        cause => source.corrupt(&cause.to_string()),
    };
    let mut decoder = Decoder::new(Cursor::new(source.bytes));
    decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    // What is wrong with the header is said when the file is read as a still.
    let Ok(reader) = decoder.read_info() else { return Ok(None) };
    let Some(animation) = reader.info().animation_control else { return Ok(None) };
    let (size @ (width, height), count) = (reader.info().size(), animation.num_frames as usize);
    source.check_frames(count, source.frame_limit(size)?)?;

    let buffer = vec![0; 4 * width as usize * height as usize];
    let mut player = Player { reader, buffer, canvas: RgbaImage::new(width, height) };
    // A still for viewers that cannot animate need not be part of the animation.
    if player.reader.info().frame_control.is_none() {
        player.reader.next_frame(&mut player.buffer).map_err(explain)?;
    }
    Ok(Some(Box::new((0..count).map(move |_| player.next().map_err(explain)))))
}

struct Player<'a> {
    reader: Reader<Cursor<&'a [u8]>>,
    buffer: Vec<u8>,
    /// What the next frame is drawn on.
    canvas: RgbaImage,
}

impl Player<'_> {
    fn next(&mut self) -> Result<Frame, DecodingError> {
        let patch = self.reader.next_frame(&mut self.buffer)?;
        let control = self.reader.info().frame_control.unwrap_or_default();
        // The rows of an interlaced frame are as far apart as those of the whole image.
        let samples = patch.color_type.samples();
        let is_interlaced = self.reader.info().interlaced;
        let stride =
            samples * if is_interlaced { self.canvas.width() } else { patch.width } as usize;

        let mut pixels = self.canvas.clone();
        for (y, row) in (0..patch.height).zip(self.buffer.chunks(stride)) {
            for (x, new) in (0..patch.width).zip(row.chunks_exact(samples).map(rgba)) {
                let at = (control.x_offset + x, control.y_offset + y);
                match control.blend_op {
                    BlendOp::Source => pixels[at] = new,
                    BlendOp::Over => pixels[at].blend(&new),
                }
                match control.dispose_op {
                    DisposeOp::None => self.canvas[at] = pixels[at],
                    DisposeOp::Background => self.canvas[at] = Rgba([0; 4]),
                    DisposeOp::Previous => {}
                }
            }
        }
        // A denominator of 0 means hundredths.
        let per_second = if control.delay_den == 0 { 100 } else { control.delay_den };
        Ok(Frame::new(pixels, Duration::from_secs(control.delay_num.into()) / per_second.into()))
    }
}

fn rgba(samples: &[u8]) -> Rgba<u8> {
    match *samples {
        [gray, alpha] => Rgba([gray, gray, gray, alpha]),
        _ => *Rgba::from_slice(samples),
    }
}
