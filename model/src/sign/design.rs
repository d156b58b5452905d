//! The `sign` design.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::link::{Kind, SPACE_UNIT};
use glowcast_spec::sign::tuning::{AUDIO_FIFO_BITS, CLOCKS_PER_BIT, PICTURE_FIFO_BITS};
use glowcast_spec::sign::{SignParams, pins};

use super::audio::{BasicModulator, Player};
use super::interface::LedInterface;
use super::link::{Event, FrameParser, StatusFields, StatusSender};
use super::picture_writer::PictureWriter;
use crate::fifo::DraftFifo;
use crate::serial::UartReceiver;
use crate::{Model, Modelled};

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

struct Sign {
    plays_audio: bool,
    rx: bool,
    carrier: bool,
    uart: UartReceiver,
    parser: FrameParser,
    tag: u8,
    damaged: u8,
    reply: StatusSender,
    pictures: Inbox<u8>,
    writer: PictureWriter,
    samples: Inbox<i16>,
    player: Player,
    modulator: BasicModulator,
    matrix: LedInterface,
}

impl Sign {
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
            self.writer.restart();
            self.player.streaming = false;
        }
    }
}

impl Model for Sign {
    fn drive(&mut self, inputs: Levels) {
        self.rx = pins::RX.is_high(inputs);
        if !self.plays_audio {
            self.carrier = pins::CARRIER.is_high(inputs);
            self.matrix.settle(self.carrier);
        }
    }

    /// Whatever reads a register comes before whatever changes it.
    #[inline]
    fn tick(&mut self) {
        self.reply.tick(self.reply.field_due().map(|field| self.status_fields()[field]));
        let event = self.uart.received.and_then(|byte| self.parser.push(byte));
        self.uart.tick(self.rx);
        match event {
            Some(Event::PictureByte(byte)) => self.pictures.fifo.write(byte),
            Some(Event::Sample(sample)) => self.samples.fifo.write(sample),
            _ => {}
        }

        let (ready, shown_page) = (self.matrix.ready(), self.matrix.shown_page);
        let port = self.writer.tick(&mut self.pictures.fifo, ready, shown_page);
        self.matrix.tick(self.carrier, port);
        if self.plays_audio {
            self.modulator.tick(self.player.sample);
            self.player.tick(&mut self.samples.fifo);
            self.carrier = self.modulator.carrier();
        }
        self.matrix.settle(self.carrier);

        match event {
            Some(Event::Sound(kind, number)) => self.end_frame(kind, number),
            Some(Event::Damaged) => {
                self.damaged = self.damaged.wrapping_add(1);
                self.end_frame(None, 0);
            }
            _ => {}
        }
    }

    #[inline]
    fn outputs(&self) -> Levels {
        self.matrix.panel_pins() | pins::TX.put(self.reply.line())
    }
}

impl Modelled for SignParams {
    fn model(&self) -> impl Model + use<> {
        Sign {
            plays_audio: self.plays_audio(),
            rx: true,
            carrier: false,
            uart: UartReceiver::new(CLOCKS_PER_BIT),
            parser: FrameParser::default(),
            tag: 0,
            damaged: 0,
            reply: StatusSender::new(self),
            pictures: Inbox::new(PICTURE_FIFO_BITS),
            writer: PictureWriter::new(self.interface()),
            samples: Inbox::new(AUDIO_FIFO_BITS),
            player: Player::default(),
            modulator: BasicModulator::default(),
            matrix: LedInterface::new(self.interface()),
        }
    }
}
