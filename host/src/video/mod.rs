//! Video files, decoded by an installed ffmpeg.
//!
//! The picture and the sound each have an ffmpeg of their own, so that neither ever waits for the
//! other. Both count time from the start of the file's earliest stream.

mod media;
mod probe;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ChildStdout;

use glowcast_spec::sign::SAMPLE_HZ;
use image::RgbaImage;

use crate::audio::{Audio, AudioError};
use crate::ffmpeg::{HOW_TO_INSTALL, Process};
use crate::file::FileError;
use crate::image::MAX_PIXELS;
pub(crate) use media::Media;
use probe::Footage;

/// The most frames a second that are taken from a video.
const MAX_FRAME_HZ: f64 = 30.0;

/// Why a video could not be played.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum VideoError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Audio(#[from] AudioError),
    #[error("video needs ffmpeg, and `{program}` is not on the PATH; {HOW_TO_INSTALL}")]
    NoFfmpeg { program: &'static str },
    #[error("cannot run {program}: {cause}")]
    CannotRun { program: &'static str, cause: io::Error },
    #[error(
        "{path}: a video's picture and sound are read apart, so it needs a file and not a pipe"
    )]
    NotRepeatable { path: PathBuf },
    #[error("{path}: not a video that ffmpeg can decode: {cause}")]
    Undecodable { path: PathBuf, cause: String },
    #[error("{path}: the file has no moving picture")]
    NoPicture { path: PathBuf },
    #[error("{path}: the video is {width} x {height}, past the limit of {MAX_PIXELS} pixels")]
    TooLarge { path: PathBuf, width: u32, height: u32 },
}

/// A video file, whose picture and sound can each be played from the start.
///
/// Sample `n` of the sound belongs with the frame at `n` / [`SAMPLE_HZ`] seconds.
///
/// ```no_run
/// use glowcast_host::sign::{Show, Stage};
/// use glowcast_host::video::Video;
/// use glowcast_spec::sign::Palette;
///
/// let video = Video::open("film.mp4".as_ref())?;
/// let show = Show::video(&Stage::new(64, 32, Palette::TrueColor), &video)?;
/// let sound = video.sound()?;
/// # Ok::<(), glowcast_host::sign::ShowError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Video {
    pub(crate) media: Media,
    pub(crate) footage: Footage,
}

impl Video {
    /// Finds out what a file holds. It must have a picture, and may have sound.
    pub fn open(path: &Path) -> Result<Self, VideoError> {
        let media = Media::open(path)?;
        let footage = media.footage.ok_or_else(|| match media.complaint.clone() {
            Some(cause) => VideoError::Undecodable { path: path.into(), cause },
            None => VideoError::NoPicture { path: path.into() },
        })?;
        let (width, height) = footage.size;
        if u64::from(width) * u64::from(height) > MAX_PIXELS {
            return Err(VideoError::TooLarge { path: path.into(), width, height });
        }
        Ok(Self { media, footage })
    }

    /// Whether the file has sound.
    pub fn has_sound(&self) -> bool {
        self.media.sound.is_some()
    }

    /// Starts to decode the sound, if there is any. Silence fills a late start and any gaps.
    pub fn sound(&self) -> Result<Option<Audio>, VideoError> {
        let Some(track) = self.media.sound else { return Ok(None) };
        // ffmpeg starts its filters afresh where the sound changes its format. That is no late
        // start, and must not be filled from time zero.
        let latest_start_s = track.start.as_secs_f64() + 1.0;
        // The sound follows its timestamps: by stretching it up to 0.1%, which is not heard, and
        // by filling or cutting when it is 20 ms out.
        let filters = format!(
            "asetpts='PTS-gt(STARTT,{latest_start_s})*STARTPTS',\
             aresample={SAMPLE_HZ}:first_pts=0:async=48:min_hard_comp=0.02:rematrix_maxval=1"
        );
        let (process, output) =
            self.media.decode_sound(track, &filters, Some(self.footage.track))?;
        Ok(Some(Audio::from_ffmpeg(&self.media.path, process, output, track.end)?))
    }

    /// Starts to decode the picture to RGBA of this size, at a steady rate from its first frame.
    pub(crate) fn pictures(
        &self,
        (width, height): (u32, u32),
    ) -> Result<(Process, ChildStdout), VideoError> {
        let Footage { track, frame_hz, .. } = self.footage;
        // The last frame is held, so it is drawn out until it cannot fall between two samples.
        let (start_s, hold_s) = (track.start.as_secs_f64(), 0.49 / frame_hz);
        let filters = format!(
            "tpad=stop_mode=clone:stop_duration={hold_s:.6},setpts=PTS-{start_s}/TB,\
             fps={frame_hz}:eof_action=pass,\
             scale={width}:{height}:flags=area+accurate_rnd+full_chroma_int,format=rgba"
        );
        self.media.decode(track, &filters, "-f rawvideo", self.media.sound)
    }

    /// The first frame, at its own size.
    pub(crate) fn first_frame(&self) -> Result<RgbaImage, VideoError> {
        let Footage { track, size: (width, height), .. } = self.footage;
        let filters = format!("scale={width}:{height},format=rgba");
        let (mut process, mut output) =
            self.media.decode(track, &filters, "-frames:v 1 -f rawvideo", None)?;
        let mut image = RgbaImage::new(width, height);
        if output.read_exact(&mut image).is_err() {
            process.finish();
            return Err(undecodable(&self.media.path, &process));
        }
        Ok(image)
    }
}

/// The error for a process that has finished with nothing to show.
pub(crate) fn undecodable(path: &Path, process: &Process) -> VideoError {
    let cause = process.complaint().unwrap_or("it has no frames").into();
    VideoError::Undecodable { path: path.into(), cause }
}
