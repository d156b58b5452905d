//! The frames of a GIF or an animated WebP. Each is counted before any is decoded.

use std::io::{Cursor, ErrorKind, Read};
use std::iter;

use image::codecs::gif::GifDecoder;
use image::codecs::webp::WebPDecoder;
use image::{AnimationDecoder, ImageDecoder, Limits};

use super::source::Source;
use super::{Frame, Frames, ImageError};

pub(super) fn gif(source: Source<'_>) -> Result<Frames<'_>, ImageError> {
    let explain = |cause| source.explain(cause);
    let mut decoder = GifDecoder::new(Cursor::new(source.bytes)).map_err(explain)?;
    let limit = source.frame_limit(decoder.dimensions())?;
    let count = count_gif_frames(source.bytes, limit + 1).map_err(|cause| match cause {
        gif::DecodingError::UnexpectedEof => source.truncated(),
        gif::DecodingError::Io(cause) if cause.kind() == ErrorKind::UnexpectedEof => {
            source.truncated()
        }
        cause => source.corrupt(&cause.to_string()),
    })?;
    source.check_frames(count, limit)?;
    decoder.set_limits(Limits::default()).map_err(explain)?;
    Ok(frames(source, decoder, count))
}

/// `None` if the WebP is a still.
pub(super) fn webp(source: Source<'_>) -> Result<Option<Frames<'_>>, ImageError> {
    let decoder = WebPDecoder::new(Cursor::new(source.bytes)).map_err(|it| source.explain(it))?;
    if !decoder.has_animation() {
        return Ok(None);
    }
    let count = count_webp_frames(source.bytes);
    source.check_frames(count, source.frame_limit(decoder.dimensions())?)?;
    Ok(Some(frames(source, decoder, count)))
}

fn frames<'a>(source: Source<'a>, decoder: impl AnimationDecoder<'a>, count: usize) -> Frames<'a> {
    Box::new(decoder.into_frames().take(count).map(move |frame| {
        let frame = frame.map_err(|cause| source.explain(cause))?;
        let delay = frame.delay().into();
        Ok(Frame::new(frame.into_buffer(), delay))
    }))
}

fn count_gif_frames(bytes: &[u8], most: usize) -> Result<usize, gif::DecodingError> {
    let mut options = gif::DecodeOptions::new();
    options.skip_frame_decoding(true);
    // Some encoders leave out the trailer, and a second one does no harm.
    let mut reader = options.read_info(bytes.chain(&b";"[..]))?;
    let mut count = 0;
    while count < most && reader.next_frame_info()?.is_some() {
        count += 1;
    }
    Ok(count)
}

fn count_webp_frames(bytes: &[u8]) -> usize {
    const FILE_HEADER_BYTES: usize = 12;
    let chunks = iter::successors(bytes.get(FILE_HEADER_BYTES..), |chunk| {
        let size = u32::from_le_bytes(*chunk.get(4..)?.first_chunk()?);
        chunk.get(8..)?.get(size.checked_next_multiple_of(2)? as usize..)
    });
    chunks.filter(|chunk| chunk.starts_with(b"ANMF")).count()
}
