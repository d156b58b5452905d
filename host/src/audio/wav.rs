//! WAV files as recorders really write them.
//!
//! symphonia holds a WAV to its header. Here the sizes may be missing or wrong, as they are from a
//! pipe or an interrupted recording, and 24-bit samples may sit at either end of four bytes.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read, Seek, Take};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use symphonia::core::io::ReadOnlySource;

use super::decode::{Decoder, Event};
use super::{AudioError, codec};
use crate::file::FileError;

pub(super) const SIGNATURE_BYTES: u64 = 12;

const BLOCK_BYTES: usize = 16 << 10;
/// A format chunk has at most 18 bytes and an extension with a 16-bit length.
const MAX_FORMAT_BYTES: u64 = 18 + u16::MAX as u64;
/// Writers that cannot seek back give the data a size of 0, or of about 2 or 4 GiB.
const UNKNOWN_SIZES: [RangeInclusive<u32>; 2] =
    [0x7fff_0000..=0x8000_0000, 0xffff_0000..=0xffff_ffff];

const PCM: u16 = 1;
const MS_ADPCM: u16 = 2;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const IMA_ADPCM: u16 = 0x11;
const EXTENSIBLE: u16 = 0xfffe;

pub(super) fn is_signature(head: &[u8]) -> bool {
    matches!(head.split_at_checked(4), Some((b"RIFF" | b"RF64", rest)) if rest.ends_with(b"WAVE"))
}

/// Reads on from the end of the signature. `length` is that of the whole file, if known.
pub(super) fn open(
    path: &Path,
    mut file: BufReader<File>,
    length: Option<u64>,
) -> Result<Box<dyn Decoder>, AudioError> {
    let damaged = |cause: &str| AudioError::Damaged { path: path.into(), cause: cause.into() };
    let (chunk, size) = find_data(&mut file).map_err(|cause| match cause.kind() {
        ErrorKind::UnexpectedEof => damaged("it ends before its data chunk"),
        _ => FileError::from_io(path, cause).into(),
    })?;
    let format = Format::parse(&chunk).ok_or_else(|| damaged("it has no valid format chunk"))?;
    let left = length.zip(file.stream_position().ok()).map(|(end, at)| end.saturating_sub(at));
    let present = size.into_iter().chain(left).min();
    let data = file.take(size.unwrap_or(u64::MAX));

    if matches!(format.tag, MS_ADPCM | IMA_ADPCM | A_LAW | MU_LAW) {
        let wav = Cursor::new(plain_header(&chunk, size.or(left))).chain(data);
        return codec::open(path, Box::new(ReadOnlySource::new(wav)));
    }
    let encoding = format.encoding().ok_or_else(|| AudioError::UnsupportedCodec {
        path: path.into(),
        codec: format!("WAV format {:#06x} with {}-bit samples", format.tag, format.bits),
    })?;
    let frames = present.map(|bytes| bytes / format.frame_bytes as u64);
    Ok(Box::new(Pcm { path: path.into(), data, sized: size.is_some(), frames, format, encoding }))
}

/// Reads up to the first sample. Returns the format chunk, and the data's size if it has one.
fn find_data(file: &mut impl BufRead) -> io::Result<(Vec<u8>, Option<u64>)> {
    let (mut format, mut rf64_size) = (Vec::new(), None);
    loop {
        let (id, size) = (read_array(file)?, u32::from_le_bytes(read_array(file)?));
        if &id == b"data" {
            let unknown = UNKNOWN_SIZES.iter().any(|sizes| sizes.contains(&size))
                || size == 0 && !starts_with_tags(file.fill_buf()?);
            return Ok((format, if unknown { rf64_size } else { Some(size.into()) }));
        }
        let mut body = file.take(size.into());
        if &id == b"fmt " && format.is_empty() {
            body.by_ref().take(MAX_FORMAT_BYTES).read_to_end(&mut format)?;
        } else if &id == b"ds64" {
            let _file_size: [u8; 8] = read_array(&mut body)?;
            rf64_size = Some(u64::from_le_bytes(read_array(&mut body)?)).filter(|&size| size > 0);
        }
        io::copy(&mut body, &mut io::sink())?;
        // An odd chunk should be padded. Where it is not, the next chunk's name is here instead.
        if size % 2 == 1 && !file.fill_buf()?.first().is_some_and(u8::is_ascii_alphabetic) {
            read_array::<1>(file)?;
        }
    }
}

/// Tells an empty data chunk from one whose size was never filled in, by what follows it.
fn starts_with_tags(bytes: &[u8]) -> bool {
    matches!(bytes.first_chunk(), Some(b"LIST" | b"id3 " | b"ID3 "))
}

fn read_array<const N: usize>(from: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    from.read_exact(&mut bytes).map(|()| bytes)
}

/// A header with nothing in it for symphonia to refuse.
fn plain_header(format: &[u8], data_bytes: Option<u64>) -> Vec<u8> {
    let size = |bytes: u64| u32::try_from(bytes).unwrap_or(u32::MAX).to_le_bytes();
    let (format_size, data_size) =
        (size(format.len() as u64), size(data_bytes.unwrap_or(u64::MAX)));
    [b"RIFF\xff\xff\xff\xffWAVEfmt ", &format_size[..], format, b"data", &data_size].concat()
}

struct Format {
    tag: u16,
    channels: usize,
    rate_hz: u32,
    frame_bytes: usize,
    /// The bits of a sample that count, which may be fewer than it takes up.
    bits: u16,
}

impl Format {
    fn parse(chunk: &[u8]) -> Option<Self> {
        let word = |at: usize| Some(u16::from_le_bytes(*chunk.get(at..)?.first_chunk()?));
        let (tag, bits) = match word(0)? {
            EXTENSIBLE => (word(24)?, word(18).filter(|&bits| bits > 0).or(word(14))?),
            tag => (tag, word(14)?),
        };
        Some(Self {
            tag,
            channels: word(2).filter(|&channels| channels > 0)?.into(),
            rate_hz: u32::from(word(4)?) | u32::from(word(6)?) << 16,
            frame_bytes: word(12).filter(|&bytes| bytes > 0)?.into(),
            bits,
        })
    }

    fn sample_bytes(&self) -> usize {
        self.frame_bytes / self.channels
    }

    fn encoding(&self) -> Option<Encoding> {
        let whole = self.frame_bytes.is_multiple_of(self.channels)
            && usize::from(self.bits) <= 8 * self.sample_bytes();
        match (self.tag, self.sample_bytes()) {
            _ if !whole => None,
            (PCM, 1) => Some(Encoding::Unsigned),
            (PCM, 4) if self.bits == 24 => Some(Encoding::Padded24),
            (PCM, 2..=8) => Some(Encoding::Signed),
            (FLOAT, 4 | 8) => Some(Encoding::Float),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Unsigned,
    Signed,
    /// 24 bits in four bytes, before any sound has shown which end they are at.
    Padded24,
    /// 24 bits at the low end of four bytes, as ALSA writes them. The standard says the high end.
    Low24,
    Float,
}

impl Encoding {
    /// Settles [`Self::Padded24`] if `block` is not silent.
    fn settled_by(self, block: &[u8]) -> Self {
        if self != Self::Padded24 || block.iter().all(|&byte| byte == 0) {
            return self;
        }
        let words = block.as_chunks::<4>().0;
        let low_byte_used = words.iter().any(|word| word[0] != 0);
        let high_byte_used = words.iter().any(|word| !matches!(word[3], 0x00 | 0xff));
        if low_byte_used && !high_byte_used { Self::Low24 } else { Self::Signed }
    }

    fn level(self, sample: &[u8]) -> f64 {
        // At the top of a word, integers of every width have the same full scale.
        let word = sample.iter().fold(0, |word, &byte| word >> 8 | u64::from(byte) << 56);
        let signed = |word: u64| word.cast_signed() as f64 / -(i64::MIN as f64);
        match self {
            Self::Unsigned => signed(word ^ 1 << 63),
            Self::Signed | Self::Padded24 => signed(word),
            Self::Low24 => signed(word << 8),
            Self::Float if sample.len() == 4 => f32::from_bits((word >> 32) as u32).into(),
            Self::Float => f64::from_bits(word),
        }
    }
}

struct Pcm {
    path: PathBuf,
    data: Take<BufReader<File>>,
    /// Whether the header gave the data's size, so that an early end can be told.
    sized: bool,
    frames: Option<u64>,
    format: Format,
    encoding: Encoding,
}

impl Decoder for Pcm {
    fn rate_hz(&self) -> u32 {
        self.format.rate_hz
    }

    fn frames(&self) -> Option<u64> {
        self.frames
    }

    fn next(&mut self) -> Result<Event, AudioError> {
        let wanted = BLOCK_BYTES.next_multiple_of(self.format.frame_bytes);
        let mut block = Vec::with_capacity(wanted);
        let read = self.data.by_ref().take(wanted as u64).read_to_end(&mut block);
        if read.map_err(|cause| FileError::from_io(&self.path, cause))? == 0 {
            return Ok(Event::end(self.sized && self.data.limit() > 0));
        }
        self.encoding = self.encoding.settled_by(&block);
        let samples = block.chunks_exact(self.format.sample_bytes());
        let levels: Vec<f64> = samples.map(|sample| self.encoding.level(sample)).collect();
        Ok(Event::mixed_down(&levels, self.format.channels))
    }
}
