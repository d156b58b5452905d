//! Decides what is on the sign, a millisecond at a time.
//!
//! A stream covers the picture, while the sound goes on. A notice pauses the item whose turn it is.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use chrono::Local;
use glowcast_host::audio::Audio;
use glowcast_host::sign::{Link, Playback, Srgb, Streamer};
use glowcast_spec::sign::{Frame, Palette, SignParams};
use tokio::sync::OwnedSemaphorePermit;

use crate::book::Source;
use crate::dimming::Brightness;
use crate::item::Item;
use crate::library::Library;
use crate::monitor::{Listener, Monitor, Playing, Status};
use crate::rota::Rota;
use crate::sign::Sign;
use crate::studio::{Face, Piece, Studio};
use crate::{ddp, lock};

/// The least time for an item that has none of its own and is no video.
const LEAST_TURN: Duration = Duration::from_secs(5);
/// After an item that cannot be played, so that a playlist of such does not spin.
const REST: Duration = Duration::from_millis(500);
/// How often it looks at the time of day, and brings the status up to date.
const TICK: Duration = Duration::from_millis(20);

/// What the keeper of a sign should know.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A sign has answered.
    Found(SignParams),
    /// The sign is lost, or an item cannot be played. The same trouble is not told twice running.
    Trouble(String),
}

/// What the desk tells the player.
pub(crate) enum Cue {
    /// With the first item made already, if it is to start afresh.
    Rota(Source, Vec<Item>, Option<Box<Piece>>),
    /// With its place in the queue.
    Notice(Box<Piece>, OwnedSemaphorePermit),
    Dismiss,
    Brightness(Brightness),
    Distance(f64),
}

/// An item's time on the sign.
struct Turn {
    playing: Playing,
    elapsed: Duration,
    /// One pass of its scrolling or animation.
    cycle: Option<Duration>,
    face: Option<Face>,
}

impl Turn {
    fn begin(source: Source, index: usize, piece: Piece) -> (Self, Playback) {
        let Piece { item, show, audio, face, .. } = piece;
        let playing = Playing { source, index, item };
        let turn = Self { playing, elapsed: Duration::ZERO, cycle: show.cycle(), face };
        (turn, Playback::new(Some(show), audio))
    }

    /// If the same item `follows`, its picture runs on, and so need not be waited for.
    fn is_over(&self, streamer: &Streamer, follows: bool) -> bool {
        let item = &self.playing.item;
        if let Some(seconds) = item.seconds {
            return self.elapsed.as_secs_f64() >= seconds;
        }
        let is_mute = streamer.link().board().is_some_and(|sign| !sign.plays_audio());
        let pass = self.cycle.filter(|_| !follows).unwrap_or_default();
        let is_seen = if item.video.is_some() {
            streamer.show_ended()
        } else {
            self.elapsed >= LEAST_TURN.max(pass)
        };
        is_seen && (is_mute || streamer.audio_ended())
    }
}

pub(crate) struct Player {
    cues: Receiver<Cue>,
    monitor: Arc<Monitor>,
    library: Arc<Library>,
    streamer: Streamer,
    /// For the sign that last answered.
    studio: Option<Studio>,
    rota: Rota,
    /// The rota's turn. While it is off the sign, `paused` has its show and sound.
    turn: Option<Turn>,
    paused: Option<Playback>,
    notice: Option<Turn>,
    notices: VecDeque<(Box<Piece>, OwnedSemaphorePermit)>,
    brightness: Brightness,
    /// What the streamer has been told.
    percent: Option<u8>,
    /// The sign's time.
    now: Duration,
    next_tick: Duration,
    rests_until: Duration,
    /// Those of earlier links.
    underruns: u64,
    last_sent: Option<Frame>,
    status: Status,
    events: Vec<Event>,
}

fn no_streamer() -> Streamer {
    Streamer::new(Link::default(), None, Audio::silence())
}

fn nothing() -> Playback {
    Playback::new(None, Audio::silence())
}

impl Player {
    pub fn new(cues: Receiver<Cue>, monitor: Arc<Monitor>, library: Arc<Library>) -> Self {
        Self {
            cues,
            monitor,
            library,
            streamer: no_streamer(),
            studio: None,
            rota: Rota::new(),
            turn: None,
            paused: None,
            notice: None,
            notices: VecDeque::new(),
            brightness: Brightness::default(),
            percent: None,
            now: Duration::ZERO,
            next_tick: Duration::ZERO,
            rests_until: Duration::ZERO,
            underruns: 0,
            last_sent: None,
            status: Status::default(),
            events: Vec::new(),
        }
    }

    pub fn take_events(&mut self) -> impl Iterator<Item = Event> {
        self.events.drain(..)
    }

    pub fn turn(&mut self, sign: &mut dyn Sign) {
        while let Ok(cue) = self.cues.try_recv() {
            self.obey(cue, sign);
        }
        match (sign.turn(&mut self.streamer), self.streamer.link().board()) {
            (Ok(passed), Some(board)) => {
                self.greet(board);
                self.follow_stream(&board);
                self.advance(passed);
                self.watch(sign, board.palette());
            }
            (Ok(_), None) => self.status.connected = false,
            (Err(cause), _) => self.lose(cause.to_string()),
        }
        if self.now >= self.next_tick || !self.status.connected {
            self.next_tick = self.now + TICK;
            self.tick(sign);
        }
    }

    fn obey(&mut self, cue: Cue, sign: &mut dyn Sign) {
        match cue {
            Cue::Rota(source, items, first) => {
                self.rota.replace(source, items);
                self.status.trouble.take_if(|_| self.status.connected);
                match first.filter(|piece| self.is_for_this_sign(piece)) {
                    Some(piece) => self.begin(0, *piece),
                    None => self.keep_turn_if_listed(),
                }
            }
            Cue::Notice(piece, place) => self.notices.push_back((piece, place)),
            Cue::Dismiss => {
                self.notices.clear();
                self.end_notice();
            }
            Cue::Brightness(brightness) => self.brightness = brightness,
            Cue::Distance(meters) => sign.witness().into_iter().for_each(|it| it.stand_at(meters)),
        }
        self.next_tick = self.now;
    }

    fn is_for_this_sign(&self, piece: &Piece) -> bool {
        self.studio.as_ref().is_some_and(|studio| studio.sign == piece.sign)
    }

    /// An edit of the playlist does not disturb the item that is playing.
    fn keep_turn_if_listed(&mut self) {
        self.turn = self.turn.take().and_then(|mut turn| {
            let Playing { source, index, item } = &mut turn.playing;
            *index = self.rota.find(item, *index).filter(|_| *source == self.rota.source)?;
            self.rota.go_to(*index + 1);
            Some(turn)
        });
    }

    fn greet(&mut self, board: SignParams) {
        if !std::mem::replace(&mut self.status.connected, true) {
            self.status.trouble = None;
            self.events.push(Event::Found(board));
        }
        if self.studio.as_ref().is_some_and(|studio| studio.sign == board) {
            return;
        }
        // What was made for another panel is of no use.
        self.streamer.swap(nothing());
        self.streamer.cover(None);
        (self.paused, self.notice) = (None, None);
        match self.turn.take() {
            Some(turn) => self.rota.go_to(turn.playing.index),
            None => self.rota.cancel(),
        }
        self.studio = Some(Studio { sign: board, library: Arc::clone(&self.library) });
        *lock(&self.monitor.sign) = Some(board);
    }

    /// Keeps the show and the sound where they are, for when the sign is back.
    fn lose(&mut self, cause: String) {
        let playback = self.streamer.swap(nothing());
        self.underruns += self.streamer.link().figures().underruns;
        // If a board with another panel refused a picture, this is where it is first seen.
        let other =
            self.streamer.link().board().filter(|it| Some(*it) != *lock(&self.monitor.sign));
        (self.streamer, self.percent) = (no_streamer(), None);
        self.streamer.swap(playback);
        match other {
            Some(board) => self.greet(board),
            None => self.complain(cause),
        }
        self.status.connected = other.is_some();
    }

    fn complain(&mut self, trouble: String) {
        if self.status.trouble.replace(trouble.clone()).as_ref() != Some(&trouble) {
            self.events.push(Event::Trouble(trouble));
        }
    }

    fn follow_stream(&mut self, board: &SignParams) {
        let Ok(mut stream) = self.monitor.stream.try_lock() else { return };
        self.status.streaming = stream.last_packet.is_some_and(|it| it.elapsed() < ddp::HOLD);
        let fits =
            |it: &Frame| (it.width() as u32, it.height() as u32) == (board.columns(), board.rows());
        match stream.frame.take().filter(fits) {
            _ if !self.status.streaming => self.streamer.cover(None),
            Some(frame) => self.streamer.cover(Some(frame)),
            None => {}
        }
    }

    fn advance(&mut self, passed: Duration) {
        self.now += passed;
        self.notice.as_mut().or(self.turn.as_mut()).into_iter().for_each(|it| it.elapsed += passed);
        if self.notice.as_ref().is_some_and(|notice| notice.is_over(&self.streamer, false)) {
            self.end_notice();
        }
        if self.notice.is_none() && !self.status.streaming {
            self.begin_notice();
        }
        self.studio.iter().for_each(|studio| self.rota.order(studio));
        let is_over =
            |turn: &Turn| turn.is_over(&self.streamer, self.rota.is_next(&turn.playing.item));
        if self.notice.is_none()
            && self.now >= self.rests_until
            && self.turn.as_ref().is_none_or(is_over)
        {
            match self.rota.take() {
                Some((index, Ok(piece))) => self.follow_with(index, piece),
                Some((index, Err(cause))) => {
                    self.rests_until = self.now + REST;
                    self.complain(format!("item {} cannot be played: {cause}", index + 1));
                }
                None => {}
            }
        }
    }

    fn follow_with(&mut self, index: usize, piece: Piece) {
        if let Some(warning) = self.streamer.audio().warnings().into_iter().next() {
            self.complain(self.library.reword(warning));
        }
        match &mut self.turn {
            Some(turn) if turn.playing.item == piece.item && piece.item.video.is_none() => {
                (turn.playing.index, turn.elapsed) = (index, Duration::ZERO);
                self.streamer.set_audio(piece.audio);
            }
            _ => self.begin(index, piece),
        }
    }

    fn begin(&mut self, index: usize, piece: Piece) {
        let (turn, playback) = Turn::begin(self.rota.source, index, piece);
        (self.turn, self.next_tick) = (Some(turn), self.now);
        match self.notice {
            Some(_) => self.paused = Some(playback),
            None => drop(self.streamer.swap(playback)),
        }
    }

    fn begin_notice(&mut self) {
        let Some((piece, _)) = self.notices.pop_front() else { return };
        if self.is_for_this_sign(&piece) {
            let (notice, playback) = Turn::begin(Source::Notice, 0, *piece);
            (self.notice, self.paused) = (Some(notice), Some(self.streamer.swap(playback)));
            self.next_tick = self.now;
        }
    }

    fn end_notice(&mut self) {
        if self.notice.take().is_some() {
            self.streamer.swap(self.paused.take().unwrap_or_else(nothing));
            self.next_tick = self.now;
        }
    }

    /// Where nothing watches the light, the monitor gets what the sign was sent.
    fn watch(&mut self, sign: &mut dyn Sign, palette: Palette) {
        if let Some(witness) = sign.witness() {
            self.monitor.hear(&witness.take_sound());
            witness.take_frame().into_iter().for_each(|frame| self.monitor.show(frame));
        } else if let Some(sent) =
            self.streamer.picture().filter(|&it| Some(it) != self.last_sent.as_ref())
        {
            self.monitor.show(Frame::from_fn(sent.width(), sent.height(), |x, y| match palette {
                Palette::TrueColor => sent.row(y)[x],
                _ => Srgb::from(palette.nearest(sent.row(y)[x])).0,
            }));
            self.last_sent = Some(sent.clone());
        }
    }

    fn tick(&mut self, sign: &mut dyn Sign) {
        let percent = self.brightness.at(Local::now().time());
        if self.percent.replace(percent) != Some(percent) {
            self.streamer.set_brightness(percent);
        }
        let mut turn = self.notice.as_mut().or(self.turn.as_mut());
        if let Some(show) = turn.as_mut().and_then(|turn| turn.face.as_mut()?.update()) {
            self.streamer.set_show(show);
        }
        let status = &mut self.status;
        status.playing = turn.map(|turn| turn.playing.clone());
        (status.brightness, status.seconds) = (percent, self.now.as_secs_f64());
        status.underruns = self.underruns + self.streamer.link().figures().underruns;
        status.listener = sign
            .witness()
            .map(|it| it.place())
            .map(|(distance_m, lens)| Listener { distance_m, lens });
        *lock(&self.monitor.status) = status.clone();
    }
}
