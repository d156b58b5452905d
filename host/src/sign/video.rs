//! Shows of a video, whose frames are fitted to the panel a little ahead of their time.

use std::io::Read;
use std::path::PathBuf;
use std::process::ChildStdout;
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use glowcast_spec::sign::{Frame, Palette};
use image::RgbaImage;

use super::image::{depth_hint, draw};
use super::show::Source;
use super::{Show, ShowError, Stage, light};
use crate::ffmpeg::Process;
use crate::video::{Video, undecodable};

/// ffmpeg first shrinks a larger frame by a whole factor, which costs far less than scaling all of
/// it in linear light.
const MAX_DECODED_PIXELS: f64 = 1280.0 * 720.0;
/// How far the decoder may run ahead: about a second, unless that would take more pixels.
const LEAD_FRAMES: usize = 32;
const LEAD_PIXELS: usize = 4_000_000;
/// A picture that is later than this is seen to be out of step with its sound.
const NOTICED_LAG_S: f64 = 0.1;

impl Show {
    /// Shows a video once, fitted to the panel, and then holds its last frame. It does not scroll.
    ///
    /// Clones share one decoder, which ends when the last of them is dropped.
    pub fn video(stage: &Stage, video: &Video) -> Result<Self, ShowError> {
        stage.check()?;
        let path = video.media.path.display();
        let warnings = [
            (stage.palette == Palette::Rgb).then(|| depth_hint(&video.media.path)),
            (video.footage.is_hdr)
                .then(|| format!("{path}: HDR video is not tone-mapped, so its colors look pale")),
        ];
        let source = Source::Video(Arc::new(Player::start(stage, video)?));
        Ok(Self { source, warnings: warnings.into_iter().flatten().collect() })
    }
}

#[derive(Debug)]
pub(super) struct Player {
    path: PathBuf,
    /// When the first frame is due. It is shown before then too, to give the sound some light.
    start: Duration,
    length: Option<Duration>,
    frame_hz: f64,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    process: Process,
    frames: Receiver<Fitted>,
    latest: Frame,
    /// How many frames have been taken, and how many of those were too dark for the sound.
    taken: u64,
    dark: u64,
    /// The most frames that have been due and not decoded.
    most_behind: u64,
    ended: bool,
}

struct Fitted {
    frame: Frame,
    is_dark: bool,
}

impl Player {
    /// Waits for the first frame, so that a file with nothing to show is refused at once.
    fn start(stage: &Stage, video: &Video) -> Result<Self, ShowError> {
        let footage = video.footage;
        let (width, height) = footage.size;
        let factor = (f64::from(width) * f64::from(height) / MAX_DECODED_PIXELS).sqrt().ceil();
        let decoded = (width.div_ceil(factor as u32), height.div_ceil(factor as u32));
        let (mut process, output) = video.pictures(decoded)?;

        let lead = (LEAD_PIXELS / (stage.width * stage.height)).clamp(1, LEAD_FRAMES);
        let ((sender, frames), stage) = (sync_channel(lead), *stage);
        thread::spawn(move || fit_frames(&stage, output, decoded, footage.aspect, &sender));
        let Ok(Fitted { frame: latest, is_dark }) = frames.recv() else {
            process.finish();
            return Err(undecodable(&video.media.path, &process).into());
        };
        let dark = is_dark.into();
        let state = State { process, frames, latest, taken: 1, dark, most_behind: 0, ended: false };
        Ok(Self {
            path: video.media.path.clone(),
            start: footage.track.start,
            length: footage.track.end,
            frame_hz: footage.frame_hz,
            state: Mutex::new(state),
        })
    }

    pub fn frame_at(&self, t: Duration) -> Frame {
        self.advance(t, |frames| Ok(frames.recv()?))
    }

    pub fn ready_frame_at(&self, t: Duration) -> Frame {
        self.advance(t, Receiver::try_recv)
    }

    pub fn length(&self) -> Option<Duration> {
        self.length
    }

    pub fn has_ended(&self, t: Duration) -> bool {
        let state = self.state();
        state.ended && self.due(t) > state.taken
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut state = self.state();
        if state.ended {
            state.process.finish();
        }
        let [dark_s, lag_s] = [state.dark, state.most_behind].map(|it| it as f64 / self.frame_hz);
        let warnings = [
            (state.process.complaint())
                .map(|cause| format!("some pictures may be lost; ffmpeg says: {cause}")),
            (state.dark > 0).then(|| {
                format!("for {dark_s:.2} s the picture had too little light to carry the sound")
            }),
            (lag_s > NOTICED_LAG_S).then(|| {
                format!("decoding fell up to {lag_s:.1} s behind; play a smaller copy of the video")
            }),
        ];
        let path = self.path.display();
        warnings.into_iter().flatten().map(|warning| format!("{path}: {warning}")).collect()
    }

    fn advance(
        &self,
        t: Duration,
        next: impl Fn(&Receiver<Fitted>) -> Result<Fitted, TryRecvError>,
    ) -> Frame {
        let (state, due) = (&mut *self.state(), self.due(t));
        while state.taken < due && !state.ended {
            match next(&state.frames) {
                Ok(Fitted { frame, is_dark }) => {
                    state.latest = frame;
                    state.taken += 1;
                    state.dark += u64::from(is_dark);
                }
                Err(TryRecvError::Disconnected) => state.ended = true,
                Err(TryRecvError::Empty) => {
                    state.most_behind = state.most_behind.max(due - state.taken);
                    break;
                }
            }
        }
        state.latest.clone()
    }

    /// How many frames have begun by `t`.
    fn due(&self, t: Duration) -> u64 {
        // The microsecond makes up for times that are rounded down from the start of a frame.
        ((t.saturating_sub(self.start).as_secs_f64() + 1e-6) * self.frame_hz + 1.0) as u64
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Fits each frame of ffmpeg's output to the stage, until either end stops.
fn fit_frames(
    stage: &Stage,
    mut output: ChildStdout,
    (width, height): (u32, u32),
    aspect: f64,
    frames: &SyncSender<Fitted>,
) {
    let side = |ideal: f64, room: usize| (ideal.round() as usize).clamp(1, room);
    let columns = side(stage.height as f64 * aspect, stage.width);
    let rows = side(stage.width as f64 / aspect, stage.height);
    let placement = stage.place(columns, rows, false);
    let mut image = RgbaImage::new(width, height);
    while output.read_exact(&mut image).is_ok() {
        let frame = draw(stage, &placement, &image, (columns as u32, rows as u32));
        let is_dark = light::warning(stage, [&frame]).is_some();
        if frames.send(Fitted { frame, is_dark }).is_err() {
            break;
        }
    }
}
