//! The board's end of the serial protocol in `glowcast_spec::sign::link`.

mod describer;
mod flash;
mod inbox;
mod parser;
mod status;
mod stored;

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::link::{Dialect, description, identity};
use rust_hdl::prelude::*;

use super::audio::Player;
use crate::parts::{Optional, narrow};
use crate::serial::UartReceiver;
use inbox::Inbox;
use parser::FrameParser;
use status::StatusSender;
use stored::StoredContent;

/// Turns frames on a serial line into samples at their rate, and a queue of picture bytes.
///
/// ```text
/// rx -> parser -+-> samples -> player -> strobe, sample
///               +-> pictures ----------> empty, data
///               +-> reply -> tx
/// ```
///
/// The two queues share nothing but the line, so a picture that waits never holds up the sound.
#[derive(LogicBlock)]
pub(crate) struct SerialLink {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub rx: Signal<In, Bit>,
    pub tx: Signal<Out, Bit>,
    /// One cycle in each sample period, with `sample`.
    pub strobe: Signal<Out, Bit>,
    pub sample: Signal<Out, Bits<16>>,
    /// In percent.
    pub brightness: Signal<Out, Bits<7>>,
    /// The next byte starts a picture.
    pub restart: Signal<Out, Bit>,
    pub empty: Signal<Out, Bit>,
    pub read: Signal<In, Bit>,
    /// From the cycle after `read` until the next.
    pub data: Signal<Out, Bits<8>>,
    /// Only on a sign that has flash.
    pub flash_cs_n: Signal<Out, Bit>,
    pub flash_clock: Signal<Out, Bit>,
    pub flash_out: Signal<Out, Bit>,
    pub flash_in: Signal<In, Bit>,
    uart: UartReceiver,
    parser: FrameParser,
    reply: StatusSender,
    pictures: Inbox<8>,
    samples: Optional<Inbox<16>>,
    player: Optional<Player>,
    stored: Optional<StoredContent>,
}

impl SerialLink {
    pub fn new(params: &SignParams) -> Self {
        Self::with_parts(identity(params), Some(params))
    }

    /// Only the queue of bytes, for a design that is no sign. `identity` opens each status.
    pub fn for_bytes(identity: [u8; 5]) -> Self {
        Self::with_parts(identity, None)
    }

    fn with_parts(identity: [u8; 5], sign: Option<&SignParams>) -> Self {
        let (description, player) =
            (sign.and_then(description), sign.filter(|it| it.plays_audio()));
        let dialect = player.map_or(Dialect::FIRST, SignParams::dialect);
        let stored = player.filter(|it| it.has_flash()).map(StoredContent::new);
        let (plays, flash) = (player.is_some(), stored.is_some());
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            tx: Signal::default(),
            strobe: narrow(plays.into()),
            sample: narrow(16 * u32::from(plays)),
            brightness: Signal::default(),
            restart: Signal::default(),
            empty: Signal::default(),
            read: Signal::default(),
            data: Signal::default(),
            flash_cs_n: narrow(flash.into()),
            flash_clock: narrow(flash.into()),
            flash_out: narrow(flash.into()),
            flash_in: narrow(flash.into()),
            uart: UartReceiver::new(dialect.clocks_per_bit()),
            parser: FrameParser::new(player.map(SignParams::brightness)),
            reply: StatusSender::new(identity, description, dialect.clocks_per_bit()),
            pictures: Inbox::new(dialect.picture),
            samples: Optional::new(plays.then(|| Inbox::new(dialect.audio))),
            player: Optional::new(plays.then(Player::new)),
            stored: Optional::new(stored),
        }
    }
}

impl Logic for SerialLink {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, uart, parser, reply, pictures);
        self.uart.rx.next = self.rx.val();
        self.parser.arrived.next = self.uart.valid.val();
        self.parser.stuffed.next = self.uart.data.val();

        self.reply.request.next = self.parser.ended.val();
        self.reply.describes.next = self.parser.got_describe.val();
        self.reply.tag.next = self.parser.tag.val();
        self.reply.damaged.next = self.parser.damaged.val();
        self.reply.picture_expected.next = self.pictures.expected.val();
        self.reply.picture_space.next = self.pictures.space.val();
        self.tx.next = self.reply.tx.val();
        self.brightness.next = self.parser.brightness.val();

        self.pictures.write.next = self.parser.picture_valid.val();
        self.pictures.write_data.next = self.parser.picture_byte.val();
        self.pictures.ended.next = self.parser.ended.val();
        self.pictures.offered.next = self.parser.got_picture.val();
        self.pictures.number.next = self.parser.number.val();
        self.pictures.flush.next = self.parser.got_restart.val();
        self.pictures.read.next = self.read.val();
        self.restart.next = self.parser.got_restart.val();
        self.empty.next = self.pictures.empty.val();
        self.data.next = self.pictures.read_data.val();

        // With an external carrier, these stand.
        self.strobe.next = false;
        self.sample.next = 0.into();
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

            self.strobe.next = self.player[i].strobe.val();
            self.sample.next = self.player[i].sample.val();
        }

        // With no flash, these stand.
        self.flash_cs_n.next = false;
        self.flash_clock.next = false;
        self.flash_out.next = false;
        for i in 0..self.stored.count() {
            self.stored[i].clock.next = self.clock.val();
            self.flash_cs_n.next = self.stored[i].flash_cs_n.val();
            self.flash_clock.next = self.stored[i].flash_clock.val();
            self.flash_out.next = self.stored[i].flash_out.val();
            self.stored[i].flash_in.next = self.flash_in.val();

            self.stored[i].line_valid.next = self.uart.valid.val();
            self.stored[i].line_byte.next = self.uart.data.val();
            self.parser.arrived.next = self.stored[i].arrived.val();
            self.parser.stuffed.next = self.stored[i].stuffed.val();
            self.stored[i].ended.next = self.parser.ended.val();
            self.stored[i].got_picture.next = self.parser.got_picture.val();
            self.stored[i].got_audio.next = self.parser.got_audio.val();
            self.stored[i].is_last.next = self.parser.is_last.val();
            self.stored[i].number.next = self.parser.number.val();
            self.stored[i].audio_space.next = self.samples[i].space.val();
            self.stored[i].picture_space.next = self.pictures.space.val();

            self.reply.request.next = self.stored[i].answer.val();
            self.pictures.offered.next =
                self.parser.got_picture.val() && self.stored[i].admitted.val();
            self.samples[i].offered.next =
                self.parser.got_audio.val() && self.stored[i].admitted.val();
            // Stored frames have one sequence of their own, which has been checked.
            if !self.stored[i].taken_over.val() {
                self.pictures.number.next = self.pictures.expected.val();
                self.samples[i].number.next = self.samples[i].expected.val();
            }
        }
    }
}
