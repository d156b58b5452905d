//! The board's answer to every frame.

use rust_hdl::prelude::*;

use super::describer::Describer;
use crate::parts::{Optional, Parameter, parameter};
use crate::serial::{Crc32, UartTransmitter};

/// Sends a status. Requests that come meanwhile are answered together by one more.
///
/// Each field is read as it goes out, so the order matters. The sequence numbers are no older than
/// the tag, and the free space no older than they are: the PC may underestimate its room, never
/// overestimate it.
#[derive(LogicBlock, Default)]
pub(super) struct StatusSender {
    pub clock: Signal<In, Clock>,
    pub request: Signal<In, Bit>,
    /// With `request`: the description is to go first, if there is one.
    pub describes: Signal<In, Bit>,
    pub tag: Signal<In, Bits<8>>,
    pub audio_expected: Signal<In, Bits<8>>,
    pub picture_expected: Signal<In, Bits<8>>,
    pub audio_space: Signal<In, Bits<8>>,
    pub picture_space: Signal<In, Bits<8>>,
    pub underruns: Signal<In, Bits<8>>,
    pub damaged: Signal<In, Bits<8>>,
    pub tx: Signal<Out, Bit>,
    uart: UartTransmitter,
    crc: Crc32,
    describer: Optional<Describer>,
    owed: DFF<Bit>,
    sending: DFF<Bit>,
    position: DFF<Bits<4>>,
    field: Signal<Local, Bits<8>>,
    advance: Signal<Local, Bit>,
    mark: Parameter<8>,
    version: Parameter<8>,
    hardware: Parameter<8>,
    groups: Parameter<8>,
    rows: Parameter<8>,
}

impl StatusSender {
    pub fn new(identity: [u8; 5], description: Option<[u8; 12]>, clocks_per_bit: u32) -> Self {
        let [mark, version, hardware, groups, rows] = identity.map(parameter);
        let (uart, crc) = (UartTransmitter::new(clocks_per_bit), Crc32::new());
        let describer = Optional::new(description.map(Describer::new));
        Self { uart, crc, describer, mark, version, hardware, groups, rows, ..Self::default() }
    }
}

impl Logic for StatusSender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, owed, sending, position);
        clock!(self, clock, uart, crc);
        match self.position.q.val().index() {
            0 => self.field.next = self.mark.val(),
            1 => self.field.next = self.version.val(),
            2 => self.field.next = self.hardware.val(),
            3 => self.field.next = self.groups.val(),
            4 => self.field.next = self.rows.val(),
            5 => self.field.next = self.tag.val(),
            6 => self.field.next = self.audio_expected.val(),
            7 => self.field.next = self.picture_expected.val(),
            8 => self.field.next = self.audio_space.val(),
            9 => self.field.next = self.picture_space.val(),
            10 => self.field.next = self.underruns.val(),
            11 => self.field.next = self.damaged.val(),
            _ => self.field.next = self.crc.low_byte.val(),
        }
        self.owed.d.next = self.request.val() || (self.owed.q.val() && self.sending.q.val());
        for i in 0..self.describer.count() {
            self.describer[i].clock.next = self.clock.val();
            self.describer[i].asked.next = self.request.val() && self.describes.val();
            self.describer[i].sending.next = self.sending.q.val();
            self.describer[i].position.next = self.position.q.val();
            if self.describer[i].is_due.val() {
                self.owed.d.next = true;
            }
            if self.describer[i].overrides.val() {
                self.field.next = self.describer[i].field.val();
            }
        }

        self.advance.next = self.sending.q.val() && self.uart.ready.val();
        self.uart.send.next = self.advance.val();
        self.uart.data.next = self.field.val();
        if self.position.q.val().get_bits::<2>(2).all() {
            self.uart.data.next = !self.field.val();
        }
        self.crc.clear.next = !self.sending.q.val();
        self.crc.feed.next = self.advance.val();
        self.crc.data.next = self.field.val();
        self.tx.next = self.uart.tx.val();

        if !self.sending.q.val() {
            self.sending.d.next = self.owed.q.val();
        } else if self.advance.val() {
            self.position.d.next = self.position.q.val() + 1;
            self.sending.d.next = !self.position.q.val().all();
        }
    }
}
