//! The patent's LCD driver 69: picks a register for each LCD, and shifts both out.

use rust_hdl::prelude::*;

use super::player::Player;
use super::{Index, Record};
use crate::parts::PresetDff;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    Idle,
    /// Reads the length of the LCD's sequence.
    Length,
    /// Reads its step.
    Entry,
    Data,
    Rise,
    /// Some drivers shift on this edge, so the data changes only in the step after it.
    Fall,
    Load,
    Unload,
}

/// Both LCDs change together, on `lcd_load`, and only when it is asked to refresh them.
///
/// An LCD whose sequence is missing or empty shows its static register. So do both while frozen,
/// unless the freeze chose others.
/// A button ends any hold. If there is none, it plays its own sequence once on the main LCD.
#[derive(LogicBlock, Default)]
pub(super) struct Display {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// These three come with `step`, one at a time, when it is not `busy`.
    pub refresh: Signal<In, Bit>,
    pub restart: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// With `tick`: the buttons that have gone down.
    pub pressed: Signal<In, Bits<2>>,
    /// With `tick`: it needs refreshing.
    pub moves: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub frozen: Signal<In, Bit>,
    /// A register for the main LCD above one for the second. Zero unless frozen.
    pub frozen_on: Signal<In, Bits<8>>,
    /// From the top: the sequences of the main LCD, the second, and the two buttons.
    pub selection: Signal<In, Bits<16>>,
    pub record: Signal<Out, Record>,
    pub index: Signal<Out, Index>,
    pub data: Signal<In, Bits<8>>,
    pub is_on_second: Signal<Out, Bit>,
    pub lcd_data: Signal<Out, Bit>,
    pub lcd_clock: Signal<Out, Bit>,
    pub lcd_load: Signal<Out, Bit>,
    pub led: Signal<Out, Bit>,
    main: Player,
    second: Player,
    stage: DFF<Stage>,
    on_second: DFF<Bit>,
    /// The sequence that a button has started, or 0.
    interlude: DFF<Bits<4>>,
    register: DFF<Record>,
    place: DFF<Index>,
    mask: PresetDff<Bits<8>>,
    led_wanted: DFF<Bit>,
    data_pin: DFF<Bit>,
    clock_pin: DFF<Bit>,
    load_pin: DFF<Bit>,
    led_pin: DFF<Bit>,
    sequence_number: Signal<Local, Bits<4>>,
    position: Signal<Local, Bits<4>>,
    number: Signal<Local, Record>,
    chosen: Signal<Local, Bits<4>>,
    resting: Signal<Local, Record>,
    offered: Signal<Local, Bits<4>>,
    interrupts: Signal<Local, Bit>,
    plays: Signal<Local, Bit>,
    rewinds: Signal<Local, Bit>,
    enters: Signal<Local, Bit>,
}

impl Display {
    pub fn new() -> Self {
        Self { mask: PresetDff::new(0x80.into()), ..Self::default() }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, on_second, interlude, register, place, mask, led_wanted);
        dff_setup!(self, clock, data_pin, clock_pin, load_pin, led_pin);
        clock!(self, clock, main, second);
        self.busy.next = self.stage.q.val() != Stage::Idle;
        self.lcd_data.next = self.data_pin.q.val();
        self.lcd_clock.next = self.clock_pin.q.val();
        self.lcd_load.next = self.load_pin.q.val();
        self.led.next = self.led_pin.q.val();

        // What the LCD in hand is playing.
        self.position.next = self.main.step.val();
        if self.on_second.q.val() {
            self.sequence_number.next = self.selection.val().get_bits::<4>(8);
            self.position.next = self.second.step.val();
        } else if self.interlude.q.val().any() {
            self.sequence_number.next = self.interlude.q.val();
        } else {
            self.sequence_number.next = self.selection.val().get_bits::<4>(12);
        }
        self.record.next = bit_cast::<6, 4>(self.sequence_number.val()) + 25;
        if self.stage.q.val() == Stage::Length {
            self.index.next = 1.into();
        } else if self.stage.q.val() == Stage::Entry {
            self.index.next = self.position.val() + 3;
        } else {
            self.record.next = self.register.q.val();
            self.index.next = self.place.q.val() + 2;
        }
        // A sequence's record counts its own number, and then its steps.
        self.plays.next = !self.frozen.val()
            && self.sequence_number.val().any()
            && self.sequence_number.val() <= 4
            && self.data.val() >= 2;
        self.rewinds.next = self.step.val()
            && self.stage.q.val() == Stage::Length
            && (!self.plays.val() || bit_cast::<8, 4>(self.position.val()) + 1 >= self.data.val());
        self.enters.next = self.step.val() && self.stage.q.val() == Stage::Entry;
        self.number.next = bit_cast::<6, 4>(self.data.val().get_bits::<4>(4));
        self.is_on_second.next = self.on_second.q.val();
        self.chosen.next = self.frozen_on.val().get_bits::<4>(4);
        if self.on_second.q.val() {
            self.chosen.next = self.frozen_on.val().get_bits::<4>(0);
        }
        self.resting.next = 13.into();
        if self.chosen.val().any() && self.chosen.val() < 13 {
            self.resting.next = bit_cast::<6, 4>(self.chosen.val());
        }

        // Time, and the buttons.
        self.offered.next = self.selection.val().get_bits::<4>(0);
        if self.pressed.val().get_bit(0) {
            self.offered.next = self.selection.val().get_bits::<4>(4);
        }
        self.interrupts.next = self.tick.val()
            && self.pressed.val().any()
            && !self.frozen.val()
            && !self.main.holds.val()
            && !self.second.holds.val()
            && self.offered.val().any()
            && self.offered.val() <= 4;
        self.moves.next = self.interrupts.val() || self.main.due.val() || self.second.due.val();
        self.main.restart.next = self.restart.val()
            || self.interrupts.val()
            || (self.rewinds.val() && !self.on_second.q.val());
        self.main.shown.next = self.enters.val() && !self.on_second.q.val();
        self.main.dwell.next = self.data.val().get_bits::<4>(0);
        self.main.tick.next = self.tick.val();
        self.main.pressed.next = self.pressed.val().any();
        self.second.restart.next =
            self.restart.val() || (self.rewinds.val() && self.on_second.q.val());
        self.second.shown.next = self.enters.val() && self.on_second.q.val();
        self.second.dwell.next = self.data.val().get_bits::<4>(0);
        self.second.tick.next = self.tick.val();
        self.second.pressed.next = self.pressed.val().any();
        if self.restart.val() || (self.rewinds.val() && !self.on_second.q.val()) {
            self.interlude.d.next = 0.into();
        } else if self.interrupts.val() {
            self.interlude.d.next = self.offered.val();
        }

        if self.step.val() {
            match self.stage.q.val() {
                Stage::Idle => {
                    if self.refresh.val() {
                        self.led_wanted.d.next = false;
                        self.stage.d.next = Stage::Length;
                    }
                }
                Stage::Length => {
                    if self.rewinds.val() && !self.on_second.q.val() && self.interlude.q.val().any()
                    {
                        // The button's sequence is over: look at the LCD's own.
                        self.stage.d.next = Stage::Length;
                    } else if self.plays.val() {
                        self.stage.d.next = Stage::Entry;
                    } else if self.on_second.q.val() {
                        self.register.d.next = self.resting.val() + 12;
                        self.stage.d.next = Stage::Data;
                    } else {
                        self.register.d.next = self.resting.val() - 1;
                        self.stage.d.next = Stage::Data;
                    }
                }
                Stage::Entry => {
                    if self.number.val() == 0 || self.number.val() > 13 {
                        // No such register: this record is never written, and shows nothing.
                        self.register.d.next = 33.into();
                    } else if self.sequence_number.val().get_bit(0) {
                        self.register.d.next = self.number.val() - 1;
                    } else {
                        self.register.d.next = self.number.val() + 12;
                    }
                    self.stage.d.next = Stage::Data;
                }
                Stage::Data => {
                    self.data_pin.d.next = (self.data.val() & self.mask.q.val()).any();
                    if self.place.q.val() == 0 && self.data.val().get_bit(7) {
                        self.led_wanted.d.next = true;
                    }
                    self.stage.d.next = Stage::Rise;
                }
                Stage::Rise => {
                    self.clock_pin.d.next = true;
                    self.stage.d.next = Stage::Fall;
                }
                Stage::Fall => {
                    self.clock_pin.d.next = false;
                    self.mask.d.next = (self.mask.q.val() >> 1) | (self.mask.q.val() << 7);
                    self.stage.d.next = Stage::Data;
                    if self.mask.q.val() == 1 && self.place.q.val() != 9 {
                        self.place.d.next = self.place.q.val() + 1;
                    } else if self.mask.q.val() == 1 {
                        self.place.d.next = 0.into();
                        self.on_second.d.next = !self.on_second.q.val();
                        self.stage.d.next = Stage::Length;
                        if self.on_second.q.val() {
                            self.stage.d.next = Stage::Load;
                        }
                    }
                }
                Stage::Load => {
                    self.load_pin.d.next = true;
                    self.led_pin.d.next = self.led_wanted.q.val();
                    self.stage.d.next = Stage::Unload;
                }
                _ => {
                    self.load_pin.d.next = false;
                    self.stage.d.next = Stage::Idle;
                }
            }
        }
    }
}
