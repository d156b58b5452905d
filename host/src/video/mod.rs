//! Video files, decoded by an installed ffmpeg.
//!
//! The picture and the sound each have an ffmpeg of their own, so that neither ever waits for the
//! other. Both count time from the start of the file's earliest stream.

mod probe;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ChildStdout;

use glowcast_spec::sign::SAMPLE_HZ;

use crate::audio::{Audio, AudioError};
use crate::ffmpeg::Process;
use crate::file::{self, FileError};
use crate::image::MAX_PIXELS;
use probe::{Footage, Track};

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
    #[error(
        "video needs ffmpeg, and `{program}` is not on the PATH; install it with `sudo apt install \
         ffmpeg` (Debian, Ubuntu), `brew install ffmpeg` (macOS) or `winget install ffmpeg` (Windows)"
    )]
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
    /// The file as the user named it.
    pub(crate) path: PathBuf,
    /// The file by a name that means the same to another process, as `/dev/stdin` does not.
    real_path: PathBuf,
    pub(crate) footage: Footage,
    sound: Option<Track>,
}

impl Video {
    /// Finds out what a file holds. It must have a picture, and may have sound.
    pub fn open(path: &Path) -> Result<Self, VideoError> {
        // To open a pipe would wait for its writer.
        if path.exists() && !path.is_file() && !path.is_dir() {
            return Err(VideoError::NotRepeatable { path: path.into() });
        }
        file::head(&file::open(path)?.0, path, 1)?;
        let unreadable = |cause| FileError::from_io(path, cause);
        let real_path = path.canonicalize().map_err(unreadable)?;

        let (mut process, mut output) = start("ffprobe", &real_path, &probe::OPTIONS)?;
        let mut report = Vec::new();
        output.read_to_end(&mut report).map_err(unreadable)?;
        if !process.finish() {
            return Err(undecodable(path, &process));
        }
        let (footage, sound) = probe::parse(&String::from_utf8_lossy(&report));
        let footage = footage.ok_or_else(|| match process.complaint() {
            Some(_) => undecodable(path, &process),
            None => VideoError::NoPicture { path: path.into() },
        })?;
        let (width, height) = footage.size;
        if u64::from(width) * u64::from(height) > MAX_PIXELS {
            return Err(VideoError::TooLarge { path: path.into(), width, height });
        }
        Ok(Self { path: path.into(), real_path, footage, sound })
    }

    /// Whether the file has sound.
    pub fn has_sound(&self) -> bool {
        self.sound.is_some()
    }

    /// Starts to decode the sound, if there is any. Silence fills a late start and any gaps.
    pub fn sound(&self) -> Result<Option<Audio>, VideoError> {
        let Some(track) = self.sound else { return Ok(None) };
        // ffmpeg starts its filters afresh where the sound changes its format. That is no late
        // start, and must not be filled from time zero.
        let latest_start_s = track.start.as_secs_f64() + 1.0;
        // The sound follows its timestamps: by stretching it up to 0.1%, which is not heard, and
        // by filling or cutting when it is 20 ms out.
        let filters = format!(
            "asetpts='PTS-gt(STARTT,{latest_start_s})*STARTPTS',\
             aresample={SAMPLE_HZ}:first_pts=0:async=48:min_hard_comp=0.02:rematrix_maxval=1,\
             aformat=sample_fmts=flt:channel_layouts=mono"
        );
        let (process, output) = self.decode(track, &filters, "f32le", Some(self.footage.track))?;
        Ok(Some(Audio::from_ffmpeg(&self.path, process, output, track.end)?))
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
        self.decode(track, &filters, "rawvideo", self.sound)
    }

    fn decode(
        &self,
        track: Track,
        filters: &str,
        format: &str,
        other: Option<Track>,
    ) -> Result<(Process, ChildStdout), VideoError> {
        let index = track.index;
        let mut options = format!("-nostdin -map 0:{index} -filter {filters} -f {format} pipe:1");
        // In a transport stream, ffmpeg counts time from the earliest stream that is in use.
        if let Some(Track { index, .. }) = other {
            options += &format!(" -map 0:{index} -codec copy -f null -");
        }
        start("ffmpeg", &self.real_path, &options.split(' ').collect::<Vec<_>>())
    }
}

fn start(
    program: &'static str,
    path: &Path,
    options: &[&str],
) -> Result<(Process, ChildStdout), VideoError> {
    Process::start(program, path, options).map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => VideoError::NoFfmpeg { program },
        _ => VideoError::CannotRun { program, cause },
    })
}

/// The error for a process that has finished with nothing to show.
pub(crate) fn undecodable(path: &Path, process: &Process) -> VideoError {
    let cause = process.complaint().unwrap_or("it has no frames").into();
    VideoError::Undecodable { path: path.into(), cause }
}
