//! A local file that ffmpeg reads, whether for its video, its sound or a still picture.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ChildStdout;

use super::probe::{self, Footage, Track};
use super::{VideoError, undecodable};
use crate::ffmpeg::Process;
use crate::file::{self, FileError};

/// A file, and the picture and sound in it that a player would choose.
#[derive(Clone, Debug)]
pub(crate) struct Media {
    /// The file as the user named it.
    pub path: PathBuf,
    /// The file by a name that means the same to another process, as `/dev/stdin` does not.
    real_path: PathBuf,
    pub footage: Option<Footage>,
    pub sound: Option<Track>,
    /// What ffprobe found wrong with it.
    pub complaint: Option<String>,
}

impl Media {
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
        let complaint = process.complaint().map(String::from);
        Ok(Self { path: path.into(), real_path, footage, sound, complaint })
    }

    /// Starts to decode a sound to a WAV with all its channels.
    pub fn decode_sound(
        &self,
        track: Track,
        filters: &str,
        other: Option<Track>,
    ) -> Result<(Process, ChildStdout), VideoError> {
        self.decode(track, filters, "-codec:a pcm_f32le -f wav", other)
    }

    /// Starts to decode `track`, in step with any `other`. `output` has the options of its format.
    pub(super) fn decode(
        &self,
        track: Track,
        filters: &str,
        output: &str,
        other: Option<Track>,
    ) -> Result<(Process, ChildStdout), VideoError> {
        let index = track.index;
        let mut options = format!("-nostdin -map 0:{index} -filter {filters} {output} pipe:1");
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
