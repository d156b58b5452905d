//! The PC's end of the sign's serial protocol. It does no input or output of its own, so the same
//! code feeds a simulation and a board.

use std::time::Duration;

use glowcast_spec::ParamError;
use glowcast_spec::sign::link::{Dialect, Kind, MAX_PAYLOAD, Status, StatusReader, frame};
use glowcast_spec::sign::{Arrangement, ColorOrder, Frame, Picture, SAMPLE_HZ, SignParams};

use super::LinkError;
use super::damage::{Damage, SHORT_FRAME_SAMPLES};
use super::dimmer::Dimmer;
use super::outbox::Outbox;
use super::trial::Trial;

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
const AUDIO_IN_FLIGHT: usize = 100;
/// Enough for a round trip of 30 ms at depth 8, and too few to keep the sound waiting for longer.
const PICTURES_IN_FLIGHT: usize = 20;
/// On a bad line, whatever follows a lost frame is wasted. So it sends only this far ahead.
const BAD_LINE_LEAD: Duration = Duration::from_millis(2);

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
    /// The version of the last status.
    dialect: Option<Dialect>,
    damage: Damage,
    /// When all that has been sent will be through the line.
    line_free_at: Duration,
    samples_queued: u64,
    dimmer: Option<Dimmer>,
    trial: Option<Trial>,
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
        let length =
            if self.is_fast() && !self.damage.is_bad() { MAX_PAYLOAD } else { FRAME_PICTURE_BYTES };
        for bytes in bytes.chunks(length) {
            self.pictures.push(Kind::Picture, bytes.to_vec(), bytes.len());
        }
    }

    /// What the board says that it is, once it has answered, with any panels that are
    /// [being tried](Self::try_panels).
    pub fn board(&self) -> Option<SignParams> {
        let built = self.built()?;
        Some(self.trial.and_then(|trial| trial.on(&built)).unwrap_or(built))
    }

    /// From the next picture on, takes the board's panels to be arranged like this, and to have
    /// this order of colors. Its gateware stays as it is. Does nothing unless a sign with HUB
    /// panels is connected.
    ///
    /// # Errors
    /// If such panels need other gateware.
    pub fn try_panels(
        &mut self,
        panels: Arrangement,
        colors: ColorOrder,
    ) -> Result<(), ParamError> {
        if let Some(built) = self.built().and_then(|sign| sign.hub_panel()) {
            self.trial = Some(Trial::new(built, panels, colors)?);
        }
        Ok(())
    }

    fn built(&self) -> Option<SignParams> {
        match self.phase {
            Phase::Connected(status) => status.sign,
            _ => None,
        }
    }

    /// The rate that the board talks at, once anything has been heard from it. Until then, try
    /// 2,000,000 and 4,000,000 baud in turn.
    pub fn baud(&self) -> Option<u32> {
        self.dialect.map(|dialect| dialect.baud)
    }

    /// Has the sign set its brightness, now and after any reset. Over 100 percent counts as 100.
    pub fn set_brightness(&mut self, percent: u8) {
        self.dimmer = Some(Dimmer::new(percent.min(100)));
    }

    /// Whether the sign has taken that brightness, once that is known. One with an external
    /// carrier cannot, nor can one whose bitstream is older than this feature.
    pub fn took_brightness(&self) -> Option<bool> {
        self.dimmer.as_ref()?.outcome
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
        let is_dimming = self.dimmer.as_ref().is_some_and(|dimmer| dimmer.outcome.is_none());
        self.audio.all_acknowledged() && self.pictures.all_acknowledged() && !is_dimming
    }

    /// How many more samples the board is known to have room for.
    pub(super) fn audio_room(&self) -> usize {
        self.audio.room()
    }

    /// How many samples have been queued, and how many of those the board is not known to have played.
    pub(super) fn samples_queued(&self) -> (u64, usize) {
        let Phase::Connected(status) = self.phase else { return (self.samples_queued, 0) };
        let depth = self.dialect.map_or(0, |dialect| 1usize << dialect.audio.bits);
        (self.samples_queued, depth.saturating_sub(status.audio.free) + self.audio.backlog())
    }

    /// The samples in an audio frame.
    pub(super) fn frame_samples(&self) -> usize {
        if self.damage.is_bad() { SHORT_FRAME_SAMPLES } else { FRAME_SAMPLES }
    }

    /// Queues 48 kHz samples. `last` says that silence after them is meant.
    ///
    /// A board that [plays no audio](SignParams::plays_audio) never acknowledges them.
    pub fn play(&mut self, samples: &[i16], last: bool) {
        self.samples_queued += samples.len() as u64;
        let mut frames = samples.chunks(self.frame_samples()).peekable();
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
        self.show_frame(&picture.into())
    }

    /// The same for a picture in true color, which takes a [depth](SignParams::depth) of 8.
    pub fn show_frame(&mut self, frame: &Frame) -> bool {
        let size = (frame.width() as u32, frame.height() as u32);
        let Some(board) = self.board().filter(|board| (board.columns(), board.rows()) == size)
        else {
            return false;
        };
        let recolored = self.built().and_then(|built| Trial::recolor(&built, &board, frame));
        self.queue_bytes(&board.frame_bytes(recolored.as_ref().unwrap_or(frame)));
        true
    }

    /// How long the picture bytes that are queued will take to arrive, beside a sound.
    pub(super) fn picture_delay(&self) -> Duration {
        let sound = 11 * 2 * SAMPLE_HZ / 10;
        Duration::from_secs(self.pictures.unsent() as u64) / (self.line_baud() / 10 - sound)
    }

    /// The next frame to put on the line, if any. `now` counts from any fixed moment.
    ///
    /// # Errors
    /// If the board has stopped answering.
    pub fn transmit(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
        if self.waited > PATIENCE {
            return Err(if self.heard { LinkError::Garbled } else { LinkError::Silent });
        }
        let bytes = self.due_poll(now).or_else(|| self.next_payload(now));
        if let Some(bytes) = &bytes {
            self.damage.sent(bytes.len());
            let takes = Duration::from_secs(10 * bytes.len() as u64) / self.line_baud();
            self.line_free_at = self.line_free_at.max(now) + takes;
        }
        Ok(bytes)
    }

    fn line_baud(&self) -> u32 {
        self.baud().unwrap_or(Dialect::FIRST.baud)
    }

    fn is_fast(&self) -> bool {
        self.dialect == Some(Dialect::SECOND)
    }

    fn next_payload(&mut self, now: Duration) -> Option<Vec<u8>> {
        let is_bad = self.damage.is_bad();
        if !self.is_connected() || (is_bad && self.line_free_at > now + BAD_LINE_LEAD) {
            return None;
        }
        // Otherwise the sound goes first, and the pictures get what it leaves.
        let takes_turns = !is_bad && !self.is_fast();
        let has_turn = takes_turns && self.pictures_turn;
        let picture = has_turn.then(|| self.pictures.send(PICTURES_IN_FLIGHT)).flatten();
        self.pictures_turn = picture.is_none();
        let copies = self.damage.copies(self.line_baud());
        let audio = || Some(self.audio.send(AUDIO_IN_FLIGHT)?.repeat(copies));
        picture.or_else(audio).or_else(|| self.pictures.send(PICTURES_IN_FLIGHT))
    }

    fn due_poll(&mut self, now: Duration) -> Option<Vec<u8>> {
        let gap = self.last_poll.map(|last| now.saturating_sub(last));
        let interval = POLL_INTERVAL / if self.damage.is_bad() { 2 } else { 1 };
        if gap.is_some_and(|gap| gap < interval) && !matches!(self.phase, Phase::Answered) {
            return None;
        }
        self.last_poll = Some(now);
        self.waited += gap.unwrap_or_default().min(LONGEST_WAIT);
        Some(self.poll())
    }

    fn poll(&mut self) -> Vec<u8> {
        match self.phase {
            Phase::Calling => frame(Kind::Poll, 0, &[]),
            Phase::Answered | Phase::Restarting => {
                self.phase = Phase::Restarting;
                let question = self.device.is_none().then(|| frame(Kind::Describe, 0, &[]));
                [question.unwrap_or_default(), frame(Kind::Restart, self.tag, &[])].concat()
            }
            Phase::Connected(status) => {
                if self.tag.wrapping_sub(status.tag) >= MOST_TAGS_AHEAD {
                    return frame(Kind::Poll, self.tag, &[]);
                }
                self.tag = tag_after(self.tag);
                self.audio.checkpoint(self.tag);
                self.pictures.checkpoint(self.tag);
                match self.dimmer.as_mut().and_then(|dimmer| dimmer.ask(self.tag)) {
                    Some(payload) => frame(Kind::Brightness, self.tag, &payload),
                    None => frame(Kind::Poll, self.tag, &[]),
                }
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
        self.dialect = Some(Dialect::of(status.version).ok_or(LinkError::Version(status.version))?);
        match self.device {
            None if status.sign.is_none() && !status.needs_description => {
                return Err(LinkError::Unknown);
            }
            Some(identity) if identity != status.identity => return Err(LinkError::OtherDevice),
            _ => {}
        }
        // A board that is unplugged may have answered a few data frames after its last poll.
        self.heard |= self.waited > PATIENCE / 2;
        match self.phase {
            // Any other tag may be the answer to a program that was talking before.
            Phase::Calling if status.tag == 0 => self.restart(),
            Phase::Restarting if status.tag == self.tag && !status.needs_description => {
                self.audio.resume_at(status.audio);
                self.pictures.resume_at(status.picture);
                self.phase = Phase::Connected(status);
                self.connections += 1;
                self.dimmer.iter_mut().for_each(Dimmer::restart);
                (self.waited, self.heard) = (Duration::ZERO, false);
            }
            Phase::Calling | Phase::Answered | Phase::Restarting => {}
            Phase::Connected(before) => {
                let in_step = status.tag != 0
                    && status.identity == before.identity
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
                    let damaged = status.damaged.wrapping_sub(before.damaged);
                    self.figures.damaged += u64::from(damaged);
                    self.damage.reported(damaged);
                    self.dimmer.iter_mut().for_each(|dimmer| dimmer.hear(status.tag));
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
        // The board may have been built anew, for other panels.
        self.reader = StatusReader::default();
        (self.phase, self.tag) = (Phase::Answered, tag_after(self.tag));
    }
}

fn tag_after(tag: u8) -> u8 {
    tag % u8::MAX + 1
}
