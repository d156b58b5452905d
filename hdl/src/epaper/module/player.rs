//! Plays the script of each update, with the PC's planes in their places.

use glowcast_spec::epaper::module::script::{Step, script};
use glowcast_spec::epaper::module::{ModuleParams, TICK_MS, Update};
use glowcast_spec::time::OSCILLATOR_HZ;
use rust_hdl::prelude::*;

use super::warden::Warden;
use crate::parts::{PresetDff, Rom, Synchronizer, Ticker};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// These two take the first bytes of an update.
    Code,
    Filler,
    Fetch,
    Run,
}

/// A step's kind above its byte.
fn word(step: Step) -> u32 {
    let (kind, byte) = match step {
        Step::End => (0, 0),
        Step::Plane => (1, 0),
        Step::Command(byte) => (2, byte),
        Step::Data(byte) => (3, byte),
        Step::Reset => (4, 0),
        Step::Wait => (5, 0),
        Step::Finish => (6, 0),
    };
    kind << 8 | u32::from(byte)
}

/// Every wait has a limit. A restart of the link abandons an update that still lacks pixels, and
/// never one that has them all, so a waveform always runs to its end.
#[derive(LogicBlock, Default)]
pub(super) struct ScriptPlayer {
    pub clock: Signal<In, Clock>,
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// In the cycle after `read`.
    pub data: Signal<In, Bits<8>>,
    pub spi_ready: Signal<In, Bit>,
    pub send: Signal<Out, Bit>,
    pub outgoing: Signal<Out, Bits<8>>,
    pub is_data: Signal<Out, Bit>,
    /// Asynchronous.
    pub panel_busy: Signal<In, Bit>,
    pub reset_n: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    warden: Warden,
    /// 256 steps for each code.
    scripts: Rom<11, 11>,
    panel: Synchronizer,
    ticks: Ticker,
    patience: Ticker,
    pixels: Ticker,
    stage: DFF<Stage>,
    fetched: DFF<Bit>,
    place: DFF<Bits<8>>,
    planes: DFF<Bits<2>>,
    was_busy: DFF<Bit>,
    has_failed: DFF<Bit>,
    reset_pin: PresetDff<Bit>,
    busy_pin: DFF<Bit>,
    /// Of the step that is running. It is 7 between steps.
    kind: Signal<Local, Bits<3>>,
    is_answered: Signal<Local, Bit>,
    begins: Signal<Local, Bit>,
    advances: Signal<Local, Bit>,
}

impl ScriptPlayer {
    pub fn new(params: &ModuleParams) -> Self {
        let padded = |update| {
            let mut words = Vec::from_iter(script(params, update).into_iter().map(word));
            assert!(words.len() <= 256);
            words.resize(256, 0);
            words
        };
        Self {
            scripts: Rom::new([0; 256].into_iter().chain(Update::ALL.into_iter().flat_map(padded))),
            ticks: Ticker::new(OSCILLATOR_HZ / 1000 * TICK_MS),
            patience: Ticker::new(params.patience_ms() / TICK_MS),
            pixels: Ticker::new(params.row_bytes() * params.size().1),
            reset_pin: PresetDff::new(true),
            ..Self::default()
        }
    }
}

impl Logic for ScriptPlayer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, stage, fetched, place, planes, was_busy, has_failed, reset_pin, busy_pin
        );
        clock!(self, clock, warden, scripts, panel, ticks, patience, pixels);
        self.scripts.address.next = (bit_cast::<11, 3>(self.warden.granted.val()) << 8)
            | bit_cast::<11, 8>(self.place.q.val());
        self.kind.next = 7.into();
        if self.stage.q.val() == Stage::Run {
            self.kind.next = self.scripts.data.val().get_bits::<3>(8);
        }
        self.reset_pin.d.next = self.kind.val() != 4;
        self.reset_n.next = self.reset_pin.q.val();
        self.busy_pin.d.next =
            self.stage.q.val() != Stage::Code || !self.empty.val() || self.fetched.q.val();
        self.busy.next = self.busy_pin.q.val();

        // Bytes.
        self.read.next = !self.empty.val()
            && !self.fetched.q.val()
            && (self.stage.q.val() == Stage::Code
                || self.stage.q.val() == Stage::Filler
                || (self.kind.val() == 1 && self.spi_ready.val()));
        self.fetched.d.next = self.read.val() && !self.restart.val();
        self.begins.next = self.fetched.q.val() && self.stage.q.val() == Stage::Code;
        self.warden.begins.next = self.begins.val();
        self.warden.asked.next = self.data.val();
        self.warden.succeeds.next = self.kind.val() == 0 && !self.has_failed.q.val();
        self.pixels.enable.next = self.fetched.q.val() && self.kind.val() == 1;
        self.pixels.restart.next = self.stage.q.val() == Stage::Fetch;
        self.is_data.next = self.kind.val().get_bit(0);
        self.outgoing.next = self.scripts.data.val().get_bits::<8>(0);
        self.send.next = (self.kind.val() == 2 || self.kind.val() == 3) && self.spi_ready.val();
        if self.kind.val() == 1 {
            self.outgoing.next = self.data.val();
            self.send.next = self.fetched.q.val();
        }

        // Time.
        self.panel.raw.next = self.panel_busy.val();
        self.was_busy.d.next =
            self.kind.val() == 6 && (self.was_busy.q.val() || self.panel.level.val());
        self.is_answered.next = self.kind.val() == 4
            || (!self.panel.level.val() && (self.kind.val() == 5 || self.was_busy.q.val()));
        self.ticks.enable.next = self.kind.val() >= 4 && self.kind.val() <= 6;
        self.ticks.restart.next = self.stage.q.val() == Stage::Fetch;
        self.patience.enable.next = self.ticks.tick.val() && !self.is_answered.val();
        self.patience.restart.next = self.stage.q.val() == Stage::Fetch;
        if self.patience.tick.val() {
            self.has_failed.d.next = true;
        }

        self.advances.next = self.pixels.tick.val()
            || (self.send.val() && self.kind.val() != 1)
            || (self.ticks.tick.val() && self.is_answered.val())
            || self.patience.tick.val();
        if self.pixels.tick.val() {
            self.planes.d.next = self.planes.q.val() + 1;
        }
        if self.restart.val() && self.planes.q.val() != 2 {
            self.stage.d.next = Stage::Code;
            self.planes.d.next = 0.into();
        } else if self.begins.val() {
            self.stage.d.next = Stage::Filler;
            self.place.d.next = 0.into();
            self.has_failed.d.next = false;
        } else if self.stage.q.val() == Stage::Filler && self.fetched.q.val() {
            self.stage.d.next = Stage::Fetch;
        } else if self.stage.q.val() == Stage::Fetch {
            self.stage.d.next = Stage::Run;
        } else if self.advances.val() {
            self.stage.d.next = Stage::Fetch;
            self.place.d.next = self.place.q.val() + 1;
        } else if self.kind.val() == 0 {
            self.stage.d.next = Stage::Code;
            self.planes.d.next = 0.into();
        }
    }
}
