//! What the thermostat shows and sends.

use glowcast_spec::switches::clocks_per_bit;
use glowcast_spec::switches::digits::{DASH, SEGMENTS};
use glowcast_spec::switches::thermostat::{RECALL_POLLS, SLIDERS};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, narrow, parameter};
use crate::serial::UartTransmitter;
use crate::switches::digits::TwoDigits;
use crate::switches::{Conductors, SixDigits};

/// Hours, minutes and whole degrees, or two dashes with no sensor.
#[derive(LogicBlock, Default)]
pub(super) struct Face {
    pub hours: Signal<In, Bits<5>>,
    pub minutes: Signal<In, Bits<6>>,
    pub temperature: Signal<In, Bits<7>>,
    pub segments: Signal<Out, Conductors>,
    hour: TwoDigits,
    minute: TwoDigits,
    degrees: TwoDigits,
    decoder: SixDigits,
    dash: Parameter<4>,
}

impl Face {
    pub fn new() -> Self {
        Self {
            segments: narrow(6 * SEGMENTS),
            decoder: SixDigits::new(),
            dash: parameter(DASH),
            ..Self::default()
        }
    }
}

impl Logic for Face {
    #[hdl_gen]
    fn update(&mut self) {
        self.hour.value.next = bit_cast::<6, 5>(self.hours.val());
        self.minute.value.next = self.minutes.val();
        self.degrees.value.next = self.temperature.val().get_bits::<6>(1);
        self.decoder.codes[0].next = self.hour.tens.val();
        self.decoder.codes[1].next = self.hour.ones.val();
        self.decoder.codes[2].next = self.minute.tens.val();
        self.decoder.codes[3].next = self.minute.ones.val();
        if self.temperature.val().all() {
            self.decoder.codes[4].next = self.dash.val();
            self.decoder.codes[5].next = self.dash.val();
        } else {
            self.decoder.codes[4].next = self.degrees.tens.val();
            self.decoder.codes[5].next = self.degrees.ones.val();
        }
        self.segments.next = self.decoder.segments.val();
    }
}

/// For glass with two digits: the degrees of the face, or for a while what a button has just set.
#[derive(LogicBlock, Default)]
pub(super) struct Window {
    pub clock: Signal<In, Clock>,
    pub face: Signal<In, Bits<42>>,
    pub polled: Signal<In, Bit>,
    pub hour_pressed: Signal<In, Bit>,
    pub minute_pressed: Signal<In, Bit>,
    pub segments: Signal<Out, Conductors>,
    polls_left: DFF<Bits<8>>,
    on_hours: DFF<Bit>,
}

const _: () = assert!(RECALL_POLLS == 160);

impl Window {
    pub fn new() -> Self {
        Self { segments: narrow(2 * SEGMENTS), ..Self::default() }
    }
}

impl Logic for Window {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, polls_left, on_hours);
        if self.hour_pressed.val() || self.minute_pressed.val() {
            self.polls_left.d.next = 160.into();
            self.on_hours.d.next = self.hour_pressed.val();
        } else if self.polled.val() && self.polls_left.q.val().any() {
            self.polls_left.d.next = self.polls_left.q.val() - 1;
        }
        if self.polls_left.q.val() == 0 {
            self.segments.next = bit_cast::<56, 14>(self.face.val().get_bits::<14>(28));
        } else if self.on_hours.q.val() {
            self.segments.next = bit_cast::<56, 14>(self.face.val().get_bits::<14>(0));
        } else {
            self.segments.next = bit_cast::<56, 14>(self.face.val().get_bits::<14>(14));
        }
    }
}

/// Sends a byte for each slider after a sweep. All four are out within the hold-off.
#[derive(LogicBlock, Default)]
pub(super) struct Reporter {
    pub clock: Signal<In, Clock>,
    pub swept: Signal<In, Bit>,
    pub positions: [Signal<In, Bits<6>>; SLIDERS],
    pub tx: Signal<Out, Bit>,
    position: Signal<Local, Bits<6>>,
    /// The next to send; 4 when all have gone.
    slider: PresetDff<Bits<3>>,
    uart: UartTransmitter,
}

impl Reporter {
    pub fn new(clock_hz: u32) -> Self {
        let uart = UartTransmitter::new(clocks_per_bit(clock_hz));
        Self { slider: PresetDff::new(SLIDERS.to_bits()), uart, ..Self::default() }
    }
}

impl Logic for Reporter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, slider);
        clock!(self, clock, uart);
        match self.slider.q.val().index() {
            0 => self.position.next = self.positions[0].val(),
            1 => self.position.next = self.positions[1].val(),
            2 => self.position.next = self.positions[2].val(),
            _ => self.position.next = self.positions[3].val(),
        }
        self.uart.send.next = self.slider.q.val() < 4;
        self.uart.data.next =
            (bit_cast::<8, 3>(self.slider.q.val()) << 6) | bit_cast::<8, 6>(self.position.val());
        if self.swept.val() {
            self.slider.d.next = 0.into();
        } else if self.slider.q.val() < 4 && self.uart.ready.val() {
            self.slider.d.next = self.slider.q.val() + 1;
        }
        self.tx.next = self.uart.tx.val();
    }
}
