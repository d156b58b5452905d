//! The PC's end of the sign's serial protocol. It does no input or output of its own, so the same
//! code feeds a simulation and a board.

use std::time::Duration;

use glowcast_spec::sign::link::{Kind, Status, StatusReader, VERSION, frame};
use glowcast_spec::sign::{Picture, SignParams};

use super::outbox::Outbox;

/// A poll costs 50 us of the line, and its answer brings news of free space and of lost frames.
const POLL_INTERVAL: Duration = Duration::from_millis(2);
/// A board answers within microseconds; this leaves room for any USB adapter and a busy PC.
const PATIENCE: Duration = Duration::from_secs(2);
/// A longer gap between two polls is the PC's doing, as when the program is suspended, and is not
/// held against the board.
const LONGEST_WAIT: Duration = Duration::from_millis(100);
/// Polls go no more tags than this ahead of the board, and then repeat the last. So however long the
/// round trip, an echoed tag stands for one moment.
const MOST_TAGS_AHEAD: u8 = 127;
/// 128 samples take 1.3 ms to send and 2.7 ms to play. With one picture frame of 0.7 ms between
/// every two, the board's queue still grows from the very first, so pictures cannot cause a gap.
pub(super) const FRAME_SAMPLES: usize = 128;
const FRAME_PICTURE_BYTES: usize = 128;

/// Why a board cannot be talked to.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LinkError {
    /// No status has arrived for two seconds.
    #[error("no sign answers: check the port, and that the board holds the `sign` bitstream")]
    Silent,
    /// Statuses arrive, but for two seconds none has answered a poll.
    #[error(
        "the sign answers, but nothing reaches it whole: check the cable, and that no other program uses the port"
    )]
    Garbled,
    /// The board speaks another version of the protocol.
    #[error(
        "the board speaks protocol version {0} and this program version {VERSION}: build and flash it again"
    )]
    Version(u8),
    /// The board is a kind of sign that this release does not know.
    #[error(
        "the board is no kind of sign that this release knows: check its bitstream, or update glowcast"
    )]
    Unknown,
    /// The board is not the e-paper writer that was expected.
    #[error("the board holds another design, or this one with other parameters")]
    OtherDevice,
}

/// How a link has fared since it connected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkFigures {
    /// Gaps in the sound, as the board counted them.
    pub underruns: u64,
    /// Frames that reached the board damaged.
    pub damaged: u64,
    /// Frames that were sent again.
    pub resent: u64,
}

#[derive(Clone, Copy, Default)]
enum Phase {
    /// Polling with tag 0, which is also the board's tag at power-up.
    #[default]
    Calling,
    /// About to send a restart. A status with its tag is an old one until it has gone.
    Answered,
    /// Waiting for the board to echo a restart's tag.
    Restarting,
    Connected(Status),
}

/// A connection to a sign: queue sound and pictures, and pass bytes between it and the line.
#[derive(Default)]
pub struct Link {
    /// What the board must say that it is, if it is not to be a sign.
    device: Option<[u8; 5]>,
    phase: Phase,
    reader: StatusReader,
    tag: u8,
    last_poll: Option<Duration>,
    /// How long it has polled since a poll was last answered.
    waited: Duration,
    /// Whether statuses were still arriving late in that time.
    heard: bool,
    audio: Outbox,
    pictures: Outbox,
    pictures_turn: bool,
    connections: u64,
    figures: LinkFigures,
}

impl Link {
    /// A connection to a design that is no sign, but takes the same frames.
    pub(crate) fn to_device(identity: [u8; 5]) -> Self {
        Self { device: Some(identity), ..Self::default() }
    }

    pub(crate) fn is_connected(&self) -> bool {
        matches!(self.phase, Phase::Connected(_))
    }

    /// Queues an even number of bytes for the picture queue.
    pub(crate) fn queue_bytes(&mut self, bytes: &[u8]) {
        for bytes in bytes.chunks(FRAME_PICTURE_BYTES) {
            self.pictures.push(Kind::Picture, bytes.to_vec(), bytes.len());
        }
    }

    /// What the board says that it is, once it has answered.
    pub fn board(&self) -> Option<SignParams> {
        match self.phase {
            Phase::Connected(status) => status.sign,
            _ => None,
        }
    }

    /// How many times it has connected. After a reset, a board needs its picture again.
    pub fn connections(&self) -> u64 {
        self.connections
    }

    /// How it has fared.
    pub fn figures(&self) -> LinkFigures {
        LinkFigures { resent: self.audio.resent + self.pictures.resent, ..self.figures }
    }

    /// Whether everything queued by [`play`](Self::play) has been sent.
    pub fn wants_audio(&self) -> bool {
        self.audio.all_sent()
    }

    /// Whether everything queued by [`show`](Self::show) has been sent.
    pub fn wants_picture(&self) -> bool {
        self.pictures.all_sent()
    }

    /// Whether the board has acknowledged everything.
    pub fn is_idle(&self) -> bool {
        self.audio.all_acknowledged() && self.pictures.all_acknowledged()
    }

    /// How many more samples the board is known to have room for.
    pub(super) fn audio_room(&self) -> usize {
        self.audio.room()
    }

    /// Queues 48 kHz samples. `last` says that silence after them is meant.
    ///
    /// A board that [plays no audio](SignParams::plays_audio) never acknowledges them.
    pub fn play(&mut self, samples: &[i16], last: bool) {
        let mut frames = samples.chunks(FRAME_SAMPLES).peekable();
        if last && samples.is_empty() {
            self.audio.push(Kind::LastAudio, Vec::new(), 0);
        }
        while let Some(samples) = frames.next() {
            let kind = if last && frames.peek().is_none() { Kind::LastAudio } else { Kind::Audio };
            let payload = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
            self.audio.push(kind, payload, samples.len());
        }
    }

    /// Queues a picture. Returns false, and does nothing, unless a board of its size is connected.
    pub fn show(&mut self, picture: &Picture) -> bool {
        let size = (picture.width() as u32, picture.height() as u32);
        let Some(board) = self.board().filter(|board| (board.columns(), board.rows()) == size)
        else {
            return false;
        };
        self.queue_bytes(&board.picture_bytes(picture));
        true
    }

    /// The next frame to put on the line, if any. `now` counts from any fixed moment.
    ///
    /// # Errors
    /// If the board has stopped answering.
    pub fn transmit(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        if self.waited > PATIENCE {
            return Err(if self.heard { LinkError::Garbled } else { LinkError::Silent });
        }
        let gap = self.last_poll.map(|last| now.saturating_sub(last));
        if gap.is_none_or(|gap| gap >= POLL_INTERVAL) || matches!(self.phase, Phase::Answered) {
            self.last_poll = Some(now);
            self.waited += gap.unwrap_or_default().min(LONGEST_WAIT);
            return Ok(Some(self.poll()));
        }
        if !self.is_connected() {
            return Ok(None);
        }
        let picture = if self.pictures_turn { self.pictures.send() } else { None };
        self.pictures_turn = picture.is_none();
        Ok(picture.or_else(|| self.audio.send()).or_else(|| self.pictures.send()))
    }

    fn poll(&mut self) -> Vec<u8> {
        match self.phase {
            Phase::Calling => frame(Kind::Poll, 0, &[]),
            Phase::Answered | Phase::Restarting => {
                self.phase = Phase::Restarting;
                frame(Kind::Restart, self.tag, &[])
            }
            Phase::Connected(status) => {
                if self.tag.wrapping_sub(status.tag) < MOST_TAGS_AHEAD {
                    self.tag = tag_after(self.tag);
                    self.audio.checkpoint(self.tag);
                    self.pictures.checkpoint(self.tag);
                }
                frame(Kind::Poll, self.tag, &[])
            }
        }
    }

    /// Takes bytes from the line.
    ///
    /// # Errors
    /// If they come from a board that this release cannot drive.
    pub fn receive(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
        for &byte in bytes {
            if let Some(status) = self.reader.push(byte) {
                self.hear(status)?;
            }
        }
        Ok(())
    }

    fn hear(&mut self, status: Status) -> Result<(), LinkError> {
        if status.version != VERSION {
            return Err(LinkError::Version(status.version));
        }
        match self.device {
            None if status.sign.is_none() => return Err(LinkError::Unknown),
            Some(identity) if identity != status.identity => return Err(LinkError::OtherDevice),
            _ => {}
        }
        // A board that is unplugged may have answered a few data frames after its last poll.
        self.heard |= self.waited > PATIENCE / 2;
        match self.phase {
            // Any other tag may be the answer to a program that was talking before.
            Phase::Calling if status.tag == 0 => self.restart(),
            Phase::Restarting if status.tag == self.tag => {
                self.audio.resume_at(status.audio);
                self.pictures.resume_at(status.picture);
                self.phase = Phase::Connected(status);
                self.connections += 1;
                (self.waited, self.heard) = (Duration::ZERO, false);
            }
            Phase::Calling | Phase::Answered | Phase::Restarting => {}
            Phase::Connected(before) => {
                let in_step = status.tag != 0
                    && self.audio.is_in_step(status.audio)
                    && self.pictures.is_in_step(status.picture);
                if in_step {
                    if status.tag != before.tag {
                        (self.waited, self.heard) = (Duration::ZERO, false);
                    }
                    self.audio.hear(status.tag, status.audio);
                    self.pictures.hear(status.tag, status.picture);
                    self.figures.underruns +=
                        u64::from(status.underruns.wrapping_sub(before.underruns));
                    self.figures.damaged += u64::from(status.damaged.wrapping_sub(before.damaged));
                    self.phase = Phase::Connected(status);
                } else {
                    self.restart();
                }
            }
        }
        Ok(())
    }

    fn restart(&mut self) {
        self.pictures.clear();
        (self.phase, self.tag) = (Phase::Answered, tag_after(self.tag));
    }
}

fn tag_after(tag: u8) -> u8 {
    tag % u8::MAX + 1
}
