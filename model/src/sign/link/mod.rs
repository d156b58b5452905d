//! The board's end of the serial protocol.

mod frames;

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::link::{Kind, SPACE_UNIT};
use glowcast_spec::sign::tuning::{AUDIO_FIFO_BITS, CLOCKS_PER_BIT, PICTURE_FIFO_BITS};

use super::audio::Player;
use crate::fifo::DraftFifo;
use crate::serial::UartReceiver;
use frames::{Event, FrameParser, StatusFields, StatusSender};

/// A queue that takes frames whole, once and in order.
struct Inbox<T> {
    fifo: DraftFifo<T>,
    expected: u8,
}

impl<T> Inbox<T> {
    fn new(address_bits: u32) -> Self {
        Self { fifo: DraftFifo::new(address_bits), expected: 0 }
    }

    fn space(&self) -> u8 {
        (self.fifo.free() / SPACE_UNIT) as u8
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
    uart: UartReceiver,
    parser: FrameParser,
    tag: u8,
    damaged: u8,
    reply: StatusSender,
    pictures: Inbox<u8>,
    samples: Inbox<i16>,
    player: Player,
}

impl SerialLink {
    pub fn new(params: &SignParams) -> Self {
        Self {
            plays_audio: params.plays_audio(),
            uart: UartReceiver::new(CLOCKS_PER_BIT),
            parser: FrameParser::default(),
            tag: 0,
            damaged: 0,
            reply: StatusSender::new(params),
            pictures: Inbox::new(PICTURE_FIFO_BITS),
            samples: Inbox::new(AUDIO_FIFO_BITS),
            player: Player::default(),
        }
    }

    pub fn tx(&self) -> bool {
        self.reply.line()
    }

    /// For one cycle in each sample period.
    pub fn sample(&self) -> Option<i16> {
        self.player.sample
    }

    /// `reader` is the tick of whatever takes the picture bytes. Returns whether this edge
    /// restarts the picture.
    #[inline]
    pub fn tick(&mut self, rx: bool, reader: impl FnOnce(&mut DraftFifo<u8>)) -> bool {
        // Whatever reads a register comes before whatever changes it.
        self.reply.tick(self.reply.field_due().map(|field| self.status_fields()[field]));
        let event = self.uart.received.and_then(|byte| self.parser.push(byte));
        self.uart.tick(rx);
        match event {
            Some(Event::PictureByte(byte)) => self.pictures.fifo.write(byte),
            Some(Event::Sample(sample)) => self.samples.fifo.write(sample),
            _ => {}
        }
        reader(&mut self.pictures.fifo);
        if self.plays_audio {
            self.player.tick(&mut self.samples.fifo);
        }
        match event {
            Some(Event::Sound(kind, number)) => self.end_frame(kind, number),
            Some(Event::Damaged) => {
                self.damaged = self.damaged.wrapping_add(1);
                self.end_frame(None, 0);
            }
            _ => {}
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

    fn end_frame(&mut self, kind: Option<Kind>, number: u8) {
        self.reply.owed = true;
        self.pictures.finish((kind == Some(Kind::Picture)).then_some(number));
        let is_audio = self.plays_audio && matches!(kind, Some(Kind::Audio | Kind::LastAudio));
        if self.samples.finish(is_audio.then_some(number)) {
            self.player.streaming = kind == Some(Kind::Audio);
        }
        if let Some(Kind::Poll | Kind::Restart) = kind {
            self.tag = number;
        }
        if kind == Some(Kind::Restart) {
            self.pictures.fifo.flush();
            self.player.streaming = false;
        }
    }
}
