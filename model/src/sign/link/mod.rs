//! The board's end of the serial protocol.

mod frames;
mod player;
mod stored;

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::exposure::FULL;
use glowcast_spec::sign::flash::{FRAME_PICTURE_BYTES, FRAME_SAMPLES};
use glowcast_spec::sign::link::{Dialect, Kind, QueueShape, description, identity};

use crate::fifo::DraftFifo;
use crate::serial::UartReceiver;
use frames::{Event, FrameParser, StatusFields, StatusSender};
use player::Player;
use stored::StoredContent;

/// A queue that takes frames whole, once and in order.
struct Inbox<T> {
    fifo: DraftFifo<T>,
    unit_bits: u32,
    expected: u8,
}

impl<T> Inbox<T> {
    fn new(QueueShape { bits, unit_bits }: QueueShape) -> Self {
        Self { fifo: DraftFifo::new(bits), unit_bits, expected: 0 }
    }

    fn space(&self) -> u8 {
        (self.fifo.free() >> self.unit_bits) as u8
    }

    /// Ends a frame, given its number if it is sound and for this queue. Says whether it is kept.
    fn finish(&mut self, offered: Option<u8>) -> bool {
        let accepted = self.fifo.finish(offered == Some(self.expected));
        self.expected = self.expected.wrapping_add(accepted.into());
        accepted
    }
}

pub(crate) struct SerialLink {
    plays_audio: bool,
    /// The picture queue cannot be read as it is written.
    has_one_port: bool,
    pub brightness: u8,
    pub uart: UartReceiver,
    parser: FrameParser,
    tag: u8,
    damaged: u8,
    reply: StatusSender,
    pictures: Inbox<u8>,
    samples: Inbox<i16>,
    player: Player,
    stored: Option<StoredContent>,
}

impl SerialLink {
    pub fn new(params: &SignParams) -> Self {
        let stored = params.has_flash().then(|| StoredContent::new(params));
        let mut link = Self::speaking(params.dialect(), identity(params));
        link.reply.description = description(params);
        Self {
            plays_audio: params.plays_audio(),
            has_one_port: params.plays_plans(),
            brightness: params.brightness(),
            stored,
            ..link
        }
    }

    /// Only the queue of bytes, for a design that is no sign. `identity` opens each status.
    pub fn for_bytes(identity: [u8; 5]) -> Self {
        Self::speaking(Dialect::FIRST, identity)
    }

    fn speaking(dialect: Dialect, identity: [u8; 5]) -> Self {
        Self {
            plays_audio: false,
            has_one_port: false,
            brightness: FULL,
            uart: UartReceiver::new(dialect.clocks_per_bit()),
            parser: FrameParser::default(),
            tag: 0,
            damaged: 0,
            reply: StatusSender::new(identity, dialect.clocks_per_bit()),
            pictures: Inbox::new(dialect.picture),
            samples: Inbox::new(dialect.audio),
            player: Player::default(),
            stored: None,
        }
    }

    /// Whether its queue is empty, and a tick would do nothing. Only for one made [`for_bytes`](Self::for_bytes).
    pub fn is_idle(&self, rx: bool) -> bool {
        self.uart.idle_for(rx) == u64::MAX && self.reply.is_idle() && self.pictures.fifo.is_empty()
    }

    pub fn tx(&self) -> bool {
        self.reply.line()
    }

    pub fn set_flash_in(&mut self, level: bool) {
        if let Some(stored) = &mut self.stored {
            stored.flash_in = level;
        }
    }

    #[inline]
    pub fn flash_pins(&self) -> Levels {
        self.stored.as_ref().map_or(0, StoredContent::pins)
    }

    /// The sample that the last edge played, if it played one.
    #[inline]
    pub fn take_sample(&mut self) -> Option<i16> {
        self.player.sample.take()
    }

    pub fn pictures(&mut self) -> &mut DraftFifo<u8> {
        &mut self.pictures.fifo
    }

    /// The steps with no byte that would only count time. For a link with audio and no flash.
    #[inline]
    pub fn idle_for(&self) -> u64 {
        self.player.idle_for().min(self.reply.idle_for())
    }

    #[inline]
    pub fn skip(&mut self, edges: u64) {
        self.player.skip(edges);
        self.reply.skip(edges);
    }

    /// Whether a step with this byte would leave `tx` and the picture queue alone.
    #[inline]
    pub fn keeps_to_itself(&self, arrived: Option<u8>) -> bool {
        self.reply.idle_for() > 0 && arrived.is_none_or(|it| it != 0 && !self.parser.has_picture())
    }

    /// `reader` is the tick of whatever takes the picture bytes. Returns whether this edge
    /// restarts the picture.
    #[inline]
    pub fn tick(&mut self, rx: bool, reader: impl FnOnce(&mut DraftFifo<u8>)) -> bool {
        let arrived = self.uart.received;
        self.uart.tick(rx);
        self.step(arrived, reader)
    }

    /// A tick of all but the UART, which had `arrived` before this edge.
    #[inline]
    pub(super) fn step(
        &mut self,
        mut arrived: Option<u8>,
        reader: impl FnOnce(&mut DraftFifo<u8>),
    ) -> bool {
        // Whatever reads a register comes before whatever changes it.
        self.reply.tick(self.reply.field_due().map(|field| self.status_fields()[field]));
        let mut from_pc = true;
        if let Some(stored) = &mut self.stored {
            let has_room = self.samples.fifo.free() >= FRAME_SAMPLES
                && self.pictures.fifo.free() >= FRAME_PICTURE_BYTES;
            let fetched = stored.tick(has_room);
            if !stored.taken_over {
                arrived.into_iter().for_each(|byte| stored.overhear(byte));
                self.reply.owed |= stored.taken_over;
                (arrived, from_pc) = (fetched, false);
            }
        }
        let event = arrived.and_then(|byte| self.parser.push(byte));
        match event {
            Some(Event::PictureByte(byte)) => {
                self.pictures.fifo.write(byte);
                self.pictures.fifo.is_busy = self.has_one_port;
            }
            Some(Event::Sample(sample)) => self.samples.fifo.write(sample),
            _ => {}
        }
        reader(&mut self.pictures.fifo);
        self.pictures.fifo.is_busy = false;
        if self.plays_audio {
            self.player.tick(&mut self.samples.fifo);
        }
        if let Some(verdict @ (Event::Sound(..) | Event::Damaged)) = event {
            self.end_frame(verdict, from_pc);
        }
        matches!(event, Some(Event::Sound(Some(Kind::Restart), _)))
    }

    fn status_fields(&self) -> StatusFields {
        let (samples, pictures) = (&self.samples, &self.pictures);
        [
            self.tag,
            samples.expected,
            pictures.expected,
            if self.plays_audio { samples.space() } else { 0 },
            pictures.space(),
            self.player.underruns,
            self.damaged,
        ]
    }

    fn end_frame(&mut self, verdict: Event, from_pc: bool) {
        self.reply.owed |= from_pc;
        let (kind, number) = match verdict {
            Event::Sound(kind, number) => (kind, number),
            _ => {
                self.damaged = self.damaged.wrapping_add(1);
                (None, 0)
            }
        };
        self.reply.owes_description |= from_pc && kind == Some(Kind::Describe);
        let (offered, picture_number, audio_number) = match &mut self.stored {
            Some(stored) if !from_pc => {
                (stored.judge(verdict), self.pictures.expected, self.samples.expected)
            }
            _ => (kind, number, number),
        };
        self.pictures.finish((offered == Some(Kind::Picture)).then_some(picture_number));
        let is_audio = self.plays_audio && matches!(offered, Some(Kind::Audio | Kind::LastAudio));
        if self.samples.finish(is_audio.then_some(audio_number)) {
            self.player.streaming = kind == Some(Kind::Audio);
        }
        if let Some(Kind::Poll | Kind::Restart) = kind {
            self.tag = number;
        }
        if kind == Some(Kind::Brightness) && self.plays_audio && self.parser.last_byte <= FULL {
            (self.tag, self.brightness) = (number, self.parser.last_byte);
        }
        if kind == Some(Kind::Restart) {
            self.pictures.fifo.flush();
            self.player.streaming = false;
        }
    }
}
