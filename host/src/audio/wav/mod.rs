//! WAV files as recorders really write them.
//!
//! symphonia holds a WAV to its header. Here the sizes may be missing or wrong, as they are from a
//! pipe or an interrupted recording, and 24-bit samples may sit at either end of four bytes.

mod chunks;
mod encoding;
mod format;

use std::io::{BufRead, Cursor, ErrorKind, Read, Take};
use std::path::{Path, PathBuf};
use std::time::Duration;

use symphonia::core::io::ReadOnlySource;

use super::decode::{self, Block, Decoder, Event};
use super::{AudioError, codec};
use crate::file::FileError;
use chunks::Header;
pub(super) use chunks::is_signature;
use encoding::Encoding;
use format::{Format, IMA_ADPCM, MP3, MS_ADPCM};

const BLOCK_BYTES: usize = 16 << 10;

/// Reads a file from its start. `length` is that of the whole file, if known.
pub(super) fn open(
    path: &Path,
    file: impl BufRead + Send + Sync + 'static,
    length: Option<u64>,
) -> Result<Box<dyn Decoder>, AudioError> {
    let damaged = |cause: &str| AudioError::Damaged { path: path.into(), cause: cause.into() };
    // The limit counts the bytes of the header.
    let mut data = file.take(u64::MAX);
    let header = Header::read(&mut data).map_err(|cause| match cause.kind() {
        ErrorKind::UnexpectedEof => damaged("it ends before its data chunk"),
        _ => FileError::from_io(path, cause).into(),
    })?;
    let Header { format: chunk, data_bytes: size, is_big_endian } = header;
    let format = Format::parse(&chunk).ok_or_else(|| damaged("it has no valid format chunk"))?;
    let left = length.map(|end| end.saturating_sub(u64::MAX - data.limit()));
    let present = size.into_iter().chain(left).min();
    data.set_limit(size.unwrap_or(u64::MAX));

    if format.tag == MP3 {
        return codec::open(path, Box::new(ReadOnlySource::new(data)));
    }
    if matches!(format.tag, MS_ADPCM | IMA_ADPCM) {
        let wav = Cursor::new(plain_header(&chunk, size.or(left))).chain(data);
        return codec::open(path, Box::new(ReadOnlySource::new(wav)));
    }
    let encoding = format.encoding().ok_or_else(|| AudioError::UnsupportedCodec {
        path: path.into(),
        codec: format!("WAV format {:#06x} with {}-bit samples", format.tag, format.bits),
    })?;
    let frames = present.map(|bytes| bytes / format.frame_bytes() as u64);
    let sized = size.is_some();
    Ok(Box::new(Pcm { path: path.into(), data, sized, frames, format, encoding, is_big_endian }))
}

/// A header with nothing in it for symphonia to refuse.
fn plain_header(format: &[u8], data_bytes: Option<u64>) -> Vec<u8> {
    let size = |bytes: u64| u32::try_from(bytes).unwrap_or(u32::MAX).to_le_bytes();
    let (format_size, data_size) =
        (size(format.len() as u64), size(data_bytes.unwrap_or(u64::MAX)));
    [b"RIFF\xff\xff\xff\xffWAVEfmt ", &format_size[..], format, b"data", &data_size].concat()
}

struct Pcm<R> {
    path: PathBuf,
    data: Take<R>,
    /// Whether the header gave the data's size, so that an early end can be told.
    sized: bool,
    frames: Option<u64>,
    format: Format,
    encoding: Encoding,
    is_big_endian: bool,
}

impl<R: Read + Send> Decoder for Pcm<R> {
    fn duration(&self) -> Option<Duration> {
        decode::duration(self.frames?, self.format.rate_hz)
    }

    fn next(&mut self) -> Result<Event, AudioError> {
        let wanted = BLOCK_BYTES.next_multiple_of(self.format.frame_bytes());
        let mut block = Vec::with_capacity(wanted);
        let read = self.data.by_ref().take(wanted as u64).read_to_end(&mut block);
        if read.map_err(|cause| FileError::from_io(&self.path, cause))? == 0 {
            return Ok(Event::end(self.sized && self.data.limit() > 0));
        }
        let Format { rate_hz, layout, sample_bytes, .. } = self.format;
        if self.is_big_endian {
            block.chunks_exact_mut(sample_bytes).for_each(<[u8]>::reverse);
        }
        self.encoding = self.encoding.settled_by(&block);
        let levels = block.chunks_exact(sample_bytes).map(|it| self.encoding.level(it)).collect();
        Ok(Event::Sound(Block { rate_hz, layout, levels }))
    }
}
