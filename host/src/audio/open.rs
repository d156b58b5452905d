//! The choice of a decoder by a file's first bytes: a built-in one if it can, and else ffmpeg.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use symphonia::core::io::ReadOnlySource;

use super::decode::Decoder;
use super::piped::Piped;
use super::stream::Stream;
use super::{AudioError, FORMATS, codec, wav};
use crate::file::{self, FileError};
use crate::video::{Media, VideoError};

/// Enough to tell a format by. A file that is shorter is not worth running ffmpeg for.
const HEAD_BYTES: usize = 128;
/// An MP4's index may follow its sound, so one from a pipe is held in memory.
const MAX_PIPED_MP4_BYTES: u64 = 256 << 20;

/// The formats that only ffmpeg reads, by their first bytes.
const RARE: [(&[u8], &str); 10] = [
    (b"#!AMR", "AMR"),
    (b"\x30\x26\xb2\x75", "WMA"),
    (b"\x0b\x77", "AC-3"),
    (b"\x7f\xfe\x80\x01", "DTS"),
    (b"caff", "CAF"),
    (b".snd", "AU"),
    (b"wvpk", "WavPack"),
    (b"MAC ", "Monkey's Audio"),
    (b"TTA1", "TTA"),
    (b"DSD ", "DSD"),
];

pub(super) fn stream(path: &Path, gain: f64) -> Result<Stream, AudioError> {
    let (file, length) = file::open(path)?;
    let head = file::head(&file, path, HEAD_BYTES as u64)?;
    let by_ffmpeg = || Ok::<_, VideoError>(Stream::new(path, ffmpeg(path)?, gain)?);
    let built_in = || Stream::new(path, built_in(path, &head, file, length)?, gain);

    if head.len() < HEAD_BYTES {
        return built_in();
    }
    if let Some(&(_, name)) = RARE.iter().find(|(signature, _)| head.starts_with(signature)) {
        let refusal = AudioError::UnsupportedCodec { path: path.into(), codec: name.into() };
        return by_ffmpeg().map_err(|failure| explain(path, refusal, failure));
    }
    if !is_built_in(&head) {
        // The search for an MP3 behind some junk comes last, as it finds false ones too.
        return by_ffmpeg().or_else(|failure| match failure {
            VideoError::Audio(error) => Err(error),
            failure => built_in()
                .map_err(|_| explain(path, AudioError::NotAudio { path: path.into() }, failure)),
        });
    }
    built_in().or_else(|refusal| match refusal {
        AudioError::File(_) | AudioError::Rate { .. } | AudioError::NoSamples { .. } => {
            Err(refusal)
        }
        refusal => by_ffmpeg().map_err(|failure| explain(path, refusal, failure)),
    })
}

fn is_built_in(head: &[u8]) -> bool {
    const SIGNATURES: [&[u8]; 5] = [b"ID3", b"fLaC", b"OggS", b"FORM", b"\x1a\x45\xdf\xa3"];
    let is_mpeg_frame = matches!(head, [0xff, 0xe0..=0xff, ..]);
    let is_signed = SIGNATURES.iter().any(|signature| head.starts_with(signature));
    is_signed || is_mpeg_frame || is_mp4(head) || wav::is_signature(head)
}

fn is_mp4(head: &[u8]) -> bool {
    head.get(4..8) == Some(b"ftyp")
}

/// `head` has been read from `file` already. `length` is `None` for a pipe.
fn built_in(
    path: &Path,
    head: &[u8],
    mut file: File,
    length: Option<u64>,
) -> Result<Box<dyn Decoder>, AudioError> {
    let unreadable = |cause| FileError::from_io(path, cause);
    let whole = |file| Cursor::new(head.to_vec()).chain(file);
    if wav::is_signature(head) {
        wav::open(path, BufReader::new(whole(file)), length)
    } else if length.is_some() {
        file.rewind().map_err(unreadable)?;
        codec::open(path, Box::new(file))
    } else if is_mp4(head) {
        let (mut bytes, limit) = (Vec::new(), MAX_PIPED_MP4_BYTES);
        if whole(file).take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > limit {
            return Err(FileError::TooLarge { path: path.into(), limit }.into());
        }
        codec::open(path, Box::new(Cursor::new(bytes)))
    } else {
        codec::open(path, Box::new(ReadOnlySource::new(whole(file))))
    }
}

fn ffmpeg(path: &Path) -> Result<Box<dyn Decoder>, VideoError> {
    let media = Media::open(path)?;
    let track = media.sound.ok_or_else(|| match media.complaint.clone() {
        Some(cause) => VideoError::Undecodable { path: path.into(), cause },
        None => AudioError::NoSound { path: path.into() }.into(),
    })?;
    let (process, output) = media.decode_sound(track, "anull", None)?;
    let length = track.end.map(|end| end.saturating_sub(track.start));
    Ok(Box::new(Piped::new(path, process, output, length)?))
}

/// The error for a file that the built-in decoders refused, and that ffmpeg did not play either.
fn explain(path: &Path, refusal: AudioError, failure: VideoError) -> AudioError {
    let path = path.to_owned();
    let format = match &refusal {
        AudioError::UnsupportedCodec { codec, .. } => codec.clone(),
        AudioError::NotAudio { .. } => format!("not a {FORMATS} sound file, and any other format"),
        _ => return refusal,
    };
    match failure {
        VideoError::NoFfmpeg { .. } => AudioError::NoFfmpeg { path, format },
        VideoError::NotRepeatable { .. } => AudioError::NeedsFile { path, format },
        VideoError::Audio(error) => error,
        VideoError::File(error) => error.into(),
        VideoError::Undecodable { cause, .. } => match refusal {
            AudioError::NotAudio { .. } => refusal,
            _ => {
                let why = "it is damaged, or the installed ffmpeg cannot read";
                AudioError::Ffmpeg { path, cause: format!("{why} {format}: {cause}") }
            }
        },
        failure => AudioError::Ffmpeg { path, cause: failure.to_string() },
    }
}
