//! Compressed sound, decoded by symphonia.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_MP1, CODEC_ID_MP2, CODEC_ID_MP3, CODEC_ID_OPUS,
};
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::well_known::FORMAT_ID_ADTS;
use symphonia::core::formats::{FormatOptions, FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::core::meta::MetadataOptions;
use symphonia::core::packet::Packet;
use symphonia::default::{get_codecs, get_probe};

use super::AudioError;
use super::decode::{self, Block, Decoder, Event, Layout};
use crate::file::FileError;

pub(super) fn open(
    path: &Path,
    source: Box<dyn MediaSource>,
) -> Result<Box<dyn Decoder>, AudioError> {
    let bytes = MediaSourceStream::new(source, Default::default());
    let container = get_probe()
        .probe(&Hint::new(), bytes, FormatOptions::default(), MetadataOptions::default())
        .map_err(|error| explain(path, error))?;
    let track = Track::select(path, &*container)?;
    Ok(Box::new(Compressed { path: path.into(), container, ahead: None, track, damaged_places: 0 }))
}

struct Compressed {
    path: PathBuf,
    container: Box<dyn FormatReader>,
    /// What the container gave when it was read ahead.
    ahead: Option<Result<Option<Packet>, Error>>,
    track: Track,
    damaged_places: u64,
}

struct Track {
    id: u32,
    decoder: Box<dyn AudioDecoder>,
    rate_hz: u32,
    frames: Option<u64>,
    /// The frames that are certain to come if the file is whole.
    owed: u64,
    /// The most frames that may yet be trimmed from the end.
    padding: u64,
    next_pts: Option<i64>,
    /// What an MP3's decoder is set up for.
    mp3_mode: Option<Mp3Mode>,
}

impl Track {
    fn select(path: &Path, container: &dyn FormatReader) -> Result<Self, AudioError> {
        let not_audio = || AudioError::NotAudio { path: path.into() };
        let track = container.default_track(TrackType::Audio).ok_or_else(not_audio)?;
        let params = track.codec_params.as_ref().and_then(|p| p.audio()).ok_or_else(not_audio)?;
        let unsupported =
            |codec: &str| AudioError::UnsupportedCodec { path: path.into(), codec: codec.into() };
        let decoder = get_codecs().make_audio_decoder(params, &AudioDecoderOptions::default());
        let decoder = decoder.map_err(|error| match (error, params.codec) {
            (_, CODEC_ID_OPUS) => unsupported("Opus"),
            (_, CODEC_ID_AAC) => unsupported("HE-AAC or surround AAC"),
            // Almost any large binary file has bytes that pass for one of these.
            (_, CODEC_ID_MP1 | CODEC_ID_MP2) => not_audio(),
            (Error::Unsupported(_), _) => unsupported("its codec"),
            (error, _) => explain(path, error),
        })?;
        // The length of bare AAC, or of an MP3 with no encoder's tag, is a guess from a few frames.
        let is_mp3 = params.codec == CODEC_ID_MP3;
        let is_bare_aac = container.format_info().format == FORMAT_ID_ADTS;
        let is_guess = is_bare_aac || is_mp3 && track.delay.is_none();
        let frames = track.num_frames.filter(|_| !is_guess);
        Ok(Self {
            id: track.id,
            decoder,
            rate_hz: params.sample_rate.unwrap_or(0),
            frames,
            owed: frames.unwrap_or(0),
            padding: if is_mp3 { track.padding.unwrap_or(0).into() } else { u64::MAX },
            next_pts: None,
            mp3_mode: None,
        })
    }

    /// symphonia trims all that follows an MP3's supposed end, which may be real sound.
    fn trim_only_padding(&mut self, packet: &mut Packet) {
        let trimmed = packet.trim_end.get().min(self.padding);
        self.padding -= trimmed;
        packet.trim_end = trimmed.into();
    }

    /// Containers drop what fails its checksum without a word, which leaves a jump in time.
    fn jumps_to(&mut self, packet: &Packet) -> bool {
        let (pts, length) = (packet.pts.get(), packet.block_dur().get());
        let expected = self.next_pts.replace(pts.saturating_add_unsigned(length));
        // Half a packet allows for timestamps that are rounded.
        let latest = expected.map(|expected| expected.saturating_add_unsigned(length / 2));
        length > 0 && latest.is_some_and(|latest| pts > latest)
    }
}

/// The bits of an MP3 frame's header that give its sample rate, and whether it is mono.
#[derive(Clone, Copy, PartialEq)]
struct Mp3Mode(u8, u8, bool);

impl Mp3Mode {
    fn of(packet: &Packet) -> Option<Self> {
        let [_, version_and_layer, rates, channels] = *packet.data.first_chunk()?;
        Some(Self(version_and_layer & 0x1e, rates & 0x0c, channels >> 6 == 3))
    }
}

impl Compressed {
    /// An MP3 decoder keeps to the mode of its first frame, so a file that is joined on in another
    /// mode needs a new one. A lone frame in another mode is damage.
    fn follow_mp3_mode(&mut self, packet: &Packet) {
        let (params, mode) = (self.track.decoder.codec_params(), Mp3Mode::of(packet));
        if params.codec != CODEC_ID_MP3 || mode == self.track.mp3_mode {
            return;
        }
        let ahead = self.ahead.insert(self.container.next_packet());
        if matches!(ahead, Ok(Some(next)) if Mp3Mode::of(next) == mode)
            && let Ok(decoder) = get_codecs().make_audio_decoder(params, &Default::default())
        {
            (self.track.decoder, self.track.mp3_mode) = (decoder, mode);
        }
    }
}

impl Decoder for Compressed {
    fn duration(&self) -> Option<Duration> {
        decode::duration(self.track.frames?, self.track.rate_hz)
    }

    fn damaged_places(&self) -> u64 {
        self.damaged_places
    }

    fn next(&mut self) -> Result<Event, AudioError> {
        let mut packet = loop {
            match self.ahead.take().unwrap_or_else(|| self.container.next_packet()) {
                Ok(Some(packet)) if packet.track_id == self.track.id => break packet,
                Ok(Some(_)) => {}
                Ok(None) => {
                    // What was skipped is owed too, and has a warning of its own.
                    return Ok(Event::end(self.track.owed > 0 && self.damaged_places == 0));
                }
                // Ogg files may be joined end to end.
                Err(Error::ResetRequired) => match Track::select(&self.path, &*self.container) {
                    Ok(track) => self.track = track,
                    Err(_) => {
                        let why = "the part that is joined on there is in another format";
                        return Ok(Event::End { early: Some(why.into()) });
                    }
                },
                Err(Error::IoError(cause)) if cause.kind() == ErrorKind::UnexpectedEof => {
                    return Ok(Event::end(true));
                }
                Err(error @ Error::IoError(_)) => return Err(explain(&self.path, error)),
                Err(error) => return Ok(Event::End { early: Some(error.to_string()) }),
            }
        };
        self.follow_mp3_mode(&packet);
        self.track.trim_only_padding(&mut packet);
        self.damaged_places += u64::from(self.track.jumps_to(&packet));
        let Ok(sound) = self.track.decoder.decode(&packet) else {
            self.damaged_places += 1;
            return Ok(Event::Skipped);
        };
        let rate_hz = sound.spec().rate();
        // The core of HE-AAC has half the rate that its container states.
        let frames = sound.frames() as u64 * u64::from(self.track.rate_hz);
        self.track.owed = self.track.owed.saturating_sub(frames / u64::from(rate_hz.max(1)));
        let mask = match sound.spec().channels() {
            Channels::Positioned(positions) => positions.bits(),
            _ => 0,
        };
        let layout = Layout { channels: sound.num_planes().max(1), mask };
        let mut levels = Vec::new();
        sound.copy_to_vec_interleaved(&mut levels);
        Ok(Event::Sound(Block { rate_hz, layout, levels }))
    }
}

fn explain(path: &Path, error: Error) -> AudioError {
    match error {
        Error::Unsupported(what) if what.contains("missing moov") => {
            let cause = "it has no index, as when a recording or a copy is cut short".into();
            AudioError::Damaged { path: path.into(), cause }
        }
        Error::Unsupported(_) => AudioError::NotAudio { path: path.into() },
        Error::IoError(cause) if cause.raw_os_error().is_some() => {
            FileError::from_io(path, cause).into()
        }
        error => AudioError::Damaged { path: path.into(), cause: error.to_string() },
    }
}
