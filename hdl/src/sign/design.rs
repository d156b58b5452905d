//! The `sign` design: a serial link and a modulator in front of the LED interface.

use documented::DocumentedFieldsOpt;
use glowcast_spec::sign::tuning::{AUDIO_FIFO_BITS, CLOCKS_PER_BIT, PICTURE_FIFO_BITS};
use glowcast_spec::sign::{SignParams, pins};
use rust_hdl::prelude::*;

use super::LedInterface;
use super::audio::Player;
use super::link::{FrameParser, Inbox, StatusSender};
use super::modulator::BasicModulator;
use super::picture_writer::PictureWriter;
use crate::Gateware;
use crate::parts::{Optional, narrow};
use crate::serial::UartReceiver;
use crate::top::top_level;

type AudioInbox = Inbox<16, { AUDIO_FIFO_BITS as usize }, { AUDIO_FIFO_BITS as usize + 1 }>;
type PictureInbox = Inbox<8, { PICTURE_FIFO_BITS as usize }, { PICTURE_FIFO_BITS as usize + 1 }>;

/// An LED sign that takes pictures and sound over a serial line, and shows both.
///
/// ```text
/// rx -> parser -+-> samples --> player -> modulator --carrier--+
///               |                                              v
///               +-> pictures -> writer --parallel port--> interface -> panel
///               +-> reply -> tx
/// ```
///
/// The two queues share nothing but the line, so a picture that waits never holds up the sound.
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Sign {
    /// The 12 MHz oscillator.
    pub clock: Signal<In, Clock>,
    /// Frames from the PC: 2 Mbaud, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// A square wave of 55.8 to 144.2 kHz, high to light a row. Asynchronous to `clock`.
    pub carrier: Signal<In, Bit>,
    /// A status for the PC after each frame.
    pub tx: Signal<Out, Bit>,
    /// Low while a row is lit. Its frequency is the sound.
    pub oe_n: Signal<Out, Bit>,
    /// The row that `oe_n` lights, in binary. Changes only in the dark.
    pub row: Signal<Out, Bits<5>>,
    /// The latch that `column_data` is for: twice the group of 8 columns, plus 1 for green.
    pub segment: Signal<Out, Bits<8>>,
    /// Eight columns, high for on, the leftmost in bit 7.
    pub column_data: Signal<Out, Bits<8>>,
    /// Rises one clock after `segment` and `column_data` change, and one before they change again.
    pub latch: Signal<Out, Bit>,
    uart: UartReceiver,
    parser: FrameParser,
    reply: StatusSender,
    pictures: PictureInbox,
    writer: PictureWriter,
    samples: Optional<AudioInbox>,
    player: Optional<Player>,
    modulator: Optional<BasicModulator>,
    matrix: LedInterface,
}

impl Sign {
    /// The sign at power-up: silent, and showing its test pattern.
    pub fn new(params: &SignParams) -> Self {
        let (matrix, plays) = (params.interface(), params.plays_audio());
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            carrier: narrow(u32::from(!plays)),
            tx: Signal::default(),
            oe_n: Signal::default(),
            row: narrow(matrix.row_bits()),
            segment: narrow(matrix.segment_bits()),
            column_data: Signal::default(),
            latch: Signal::default(),
            uart: UartReceiver::new(CLOCKS_PER_BIT),
            parser: FrameParser::new(),
            reply: StatusSender::new(params),
            pictures: Inbox::new(),
            writer: PictureWriter::new(matrix),
            samples: Optional::new(plays.then(Inbox::new)),
            player: Optional::new(plays.then(Player::new)),
            modulator: Optional::new(plays.then(BasicModulator::new)),
            matrix: LedInterface::new(matrix),
        }
    }
}

impl Logic for Sign {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, uart, parser, reply, pictures, writer, matrix);
        self.uart.rx.next = self.rx.val();
        self.parser.arrived.next = self.uart.valid.val();
        self.parser.stuffed.next = self.uart.data.val();

        self.reply.request.next = self.parser.ended.val();
        self.reply.tag.next = self.parser.tag.val();
        self.reply.damaged.next = self.parser.damaged.val();
        self.reply.picture_expected.next = self.pictures.expected.val();
        self.reply.picture_space.next = self.pictures.space.val();
        self.tx.next = self.reply.tx.val();

        self.pictures.write.next = self.parser.picture_valid.val();
        self.pictures.write_data.next = self.parser.picture_byte.val();
        self.pictures.ended.next = self.parser.ended.val();
        self.pictures.offered.next = self.parser.got_picture.val();
        self.pictures.number.next = self.parser.number.val();
        self.pictures.flush.next = self.parser.got_restart.val();
        self.pictures.read.next = self.writer.read.val();
        self.writer.restart.next = self.parser.got_restart.val();
        self.writer.empty.next = self.pictures.empty.val();
        self.writer.data.next = self.pictures.read_data.val();

        self.writer.ready.next = self.matrix.ready.val();
        self.writer.shown_page.next = self.matrix.shown_page.val();
        self.matrix.bus.next = self.writer.bus.val();
        self.matrix.data_strobe.next = self.writer.data_strobe.val();
        self.matrix.address_strobe.next = self.writer.address_strobe.val();
        self.matrix.write_page.next = self.writer.write_page.val();
        self.matrix.show_page.next = self.writer.show_page.val();
        self.oe_n.next = self.matrix.oe_n.val();
        self.row.next = self.matrix.row.val();
        self.segment.next = self.matrix.segment.val();
        self.column_data.next = self.matrix.column_data.val();
        self.latch.next = self.matrix.latch.val();

        // With an external carrier, these stand.
        self.matrix.carrier.next = self.carrier.val();
        self.reply.audio_expected.next = 0.into();
        self.reply.audio_space.next = 0.into();
        self.reply.underruns.next = 0.into();
        for i in 0..self.samples.count() {
            self.samples[i].clock.next = self.clock.val();
            self.samples[i].write.next = self.parser.sample_valid.val();
            self.samples[i].write_data.next = self.parser.sample.val();
            self.samples[i].ended.next = self.parser.ended.val();
            self.samples[i].offered.next = self.parser.got_audio.val();
            self.samples[i].number.next = self.parser.number.val();
            self.samples[i].flush.next = false;
            self.samples[i].read.next = self.player[i].read.val();
            self.reply.audio_expected.next = self.samples[i].expected.val();
            self.reply.audio_space.next = self.samples[i].space.val();

            self.player[i].clock.next = self.clock.val();
            self.player[i].empty.next = self.samples[i].empty.val();
            self.player[i].data.next = self.samples[i].read_data.val();
            self.player[i].stream_goes_on.next = self.samples[i].accepted.val();
            self.player[i].stream_ends.next = self.parser.got_restart.val()
                || (self.samples[i].accepted.val() && self.parser.is_last.val());
            self.reply.underruns.next = self.player[i].underruns.val();

            self.modulator[i].clock.next = self.clock.val();
            self.modulator[i].strobe.next = self.player[i].strobe.val();
            self.modulator[i].sample.next = self.player[i].sample.val();
            self.matrix.carrier.next = self.modulator[i].carrier.val();
        }
    }
}

top_level!(Sign {
    inputs: { rx: pins::RX, carrier: pins::CARRIER }
    outputs: {
        tx: pins::TX,
        oe_n: pins::OE_N,
        row: pins::ROW,
        segment: pins::SEGMENT,
        column_data: pins::COLUMN_DATA,
        latch: pins::LATCH,
    }
});

impl Gateware for SignParams {
    type Top = Sign;

    fn block(&self) -> Sign {
        Sign::new(self)
    }
}
