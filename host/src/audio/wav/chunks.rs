//! The walk through a WAV's chunks to its first sample, in each container that WAV has.

use std::io::{self, BufRead, Read};
use std::ops::RangeInclusive;

/// A format chunk has at most 18 bytes and an extension with a 16-bit length.
const MAX_FORMAT_BYTES: u64 = 18 + u16::MAX as u64;
/// Writers that cannot seek back give the data a size of 0, or of about 2 or 4 GiB.
const UNKNOWN_SIZES: [RangeInclusive<u64>; 2] =
    [0x7fff_0000..=0x8000_0000, 0xffff_0000..=0xffff_ffff];
/// In Wave64 they give it one that no disk holds.
const MAX_WAVE64_BYTES: u64 = 1 << 60;
/// Wave64 adds this much to each name to make a GUID.
const GUID_TAIL_BYTES: usize = 12;
/// A size in Wave64 counts the GUID and itself.
const WAVE64_CHUNK_HEADER_BYTES: u64 = 24;

#[derive(Clone, Copy, PartialEq)]
enum Container {
    /// Also RF64 and BW64, which add a chunk of larger sizes.
    Riff,
    /// Big-endian.
    Rifx,
    Wave64,
}

impl Container {
    fn of(head: &[u8]) -> Option<Self> {
        match (head.get(..4)?, head.get(8..12)?) {
            (b"RIFF" | b"RF64" | b"BW64", b"WAVE") => Some(Self::Riff),
            (b"RIFX", b"WAVE") => Some(Self::Rifx),
            (b"riff", b"\xa5\xd6\x28\xdb") => Some(Self::Wave64),
            _ => None,
        }
    }

    /// Reads a chunk's name, and the size of its body.
    fn chunk(self, file: &mut impl Read) -> io::Result<([u8; 4], u64)> {
        let name = read_array(file)?;
        let size = match self {
            Self::Riff => u32::from_le_bytes(read_array(file)?).into(),
            Self::Rifx => u32::from_be_bytes(read_array(file)?).into(),
            Self::Wave64 => {
                read_array::<GUID_TAIL_BYTES>(file)?;
                u64::from_le_bytes(read_array(file)?).saturating_sub(WAVE64_CHUNK_HEADER_BYTES)
            }
        };
        Ok((name, size))
    }

    fn is_unknown(self, size: u64) -> bool {
        match self {
            Self::Wave64 => size > MAX_WAVE64_BYTES,
            _ => UNKNOWN_SIZES.iter().any(|sizes| sizes.contains(&size)),
        }
    }

    fn skip_padding(self, file: &mut impl BufRead, size: u64) -> io::Result<()> {
        let padding = size.wrapping_neg() % if self == Self::Wave64 { 8 } else { 2 };
        // Where a writer left it out, the next chunk's name is here instead.
        if padding > 0 && !file.fill_buf()?.first().is_some_and(u8::is_ascii_alphabetic) {
            io::copy(&mut file.take(padding), &mut io::sink())?;
        }
        Ok(())
    }
}

pub fn is_signature(head: &[u8]) -> bool {
    Container::of(head).is_some()
}

pub(super) struct Header {
    /// The format chunk, little-endian whatever the file is.
    pub format: Vec<u8>,
    pub data_bytes: Option<u64>,
    pub is_big_endian: bool,
}

impl Header {
    /// Reads from the start of a file up to its first sample.
    pub fn read(file: &mut impl BufRead) -> io::Result<Self> {
        let container =
            Container::of(&read_array::<12>(file)?).ok_or(io::ErrorKind::InvalidData)?;
        if container == Container::Wave64 {
            // The rest of the first GUID, the file's size and the GUID of `wave`.
            read_array::<28>(file)?;
        }
        let (mut format, mut rf64_size) = (Vec::new(), None);
        loop {
            let (name, size) = container.chunk(file)?;
            if &name == b"data" {
                let unknown =
                    container.is_unknown(size) || size == 0 && !starts_with_tags(file.fill_buf()?);
                let data_bytes = rf64_size.or((!unknown).then_some(size));
                let is_big_endian = container == Container::Rifx;
                if is_big_endian {
                    swap_bytes(&mut format);
                }
                return Ok(Self { format, data_bytes, is_big_endian });
            }
            let mut body = file.take(size);
            if &name == b"fmt " && format.is_empty() {
                body.by_ref().take(MAX_FORMAT_BYTES).read_to_end(&mut format)?;
            } else if &name == b"ds64" {
                let _file_size: [u8; 8] = read_array(&mut body)?;
                let size = u64::from_le_bytes(read_array(&mut body)?);
                rf64_size = Some(size).filter(|size| (1..=MAX_WAVE64_BYTES).contains(size));
            }
            io::copy(&mut body, &mut io::sink())?;
            container.skip_padding(file, size)?;
        }
    }
}

/// A format chunk has words of 16 bits, but for its two rates and any channel mask.
fn swap_bytes(format: &mut [u8]) {
    let has_mask = format.starts_with(&super::format::EXTENSIBLE.to_be_bytes());
    format.as_chunks_mut::<2>().0.iter_mut().for_each(|word| word.reverse());
    for at in [4, 8].into_iter().chain(has_mask.then_some(20)) {
        if let Some(words) = format.get_mut(at..at + 4) {
            words.rotate_left(2);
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
