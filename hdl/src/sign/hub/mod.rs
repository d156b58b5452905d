//! The LED interface for panels with shift registers.

mod sequencer;
mod set_up;

use glowcast_spec::sign::HubParams;
use glowcast_spec::time::OSCILLATOR_HZ;
use rust_hdl::prelude::*;

use super::interface::{Address, PatternStore, Row, Watchdog};
use crate::parts::{Optional, Parameter, narrow, parameter};
use sequencer::RowSequencer;
use set_up::SetUp;

/// Scans a HUB08 or HUB75 panel from a frequency-modulated carrier.
///
/// A row takes too long to shift in during one dark half. So each is shown for several periods
/// while the next shifts in behind the panel's latches, and only the latch pulse and the change of
/// address need the dark. As in [`LedInterface`](super::LedInterface), whose parallel port it has,
/// the carrier reaches `oe_n` through no flip-flop.
#[derive(LogicBlock, Default)]
pub(super) struct HubInterface {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub carrier: Signal<In, Bit>,
    pub bus: Signal<In, Address>,
    pub data_strobe: Signal<In, Bit>,
    pub address_strobe: Signal<In, Bit>,
    pub write_page: Signal<In, Bit>,
    pub show_page: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub shown_page: Signal<Out, Bit>,
    pub oe_n: Signal<Out, Bit>,
    /// R1, G1, B1, R2, G2 and B2, from bit 0. Those that the panel lacks stay low.
    pub colors: Signal<Out, Bits<6>>,
    pub address: Signal<Out, Row>,
    pub shift_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    watchdog: Watchdog,
    sequencer: RowSequencer,
    store: PatternStore,
    set_up: Optional<SetUp>,
    latch_pin: DFF<Bit>,
    /// For each pin, a mask of the bit of a segment's byte that it takes.
    sources: [Parameter<8>; 6],
    wired: Signal<Local, Bits<6>>,
    used: Parameter<6>,
    data_polarity: Parameter<6>,
    oe_polarity: Parameter<1>,
}

impl HubInterface {
    pub fn new(params: &HubParams) -> Self {
        let (layout, leds) = (params.layout(), params.color_order().leds());
        Self {
            bus: narrow(layout.bus_bits()),
            address: narrow(layout.row_bits()),
            watchdog: Watchdog::new(OSCILLATOR_HZ),
            sequencer: RowSequencer::new(params),
            store: PatternStore::new(&layout, params.power_up_sram()),
            set_up: Optional::new(params.has_fm6126a().then(|| SetUp::new(params))),
            sources: std::array::from_fn(|pin| parameter(1u8 << leds[pin % 3] << (pin / 3 * 3))),
            used: parameter(params.color_pins()),
            data_polarity: parameter(0x3F * u8::from(params.inverts_data())),
            oe_polarity: parameter(!params.inverts_oe()),
            ..Self::default()
        }
    }
}

impl Logic for HubInterface {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, latch_pin);
        clock!(self, clock, watchdog, sequencer, store);
        self.store.bus.next = self.bus.val();
        self.store.data_strobe.next = self.data_strobe.val();
        self.store.address_strobe.next = self.address_strobe.val();
        self.store.write_page.next = self.write_page.val();
        self.store.show_page.next = self.show_page.val();
        self.ready.next = self.store.ready.val();
        self.shown_page.next = self.store.shown_page.val();

        self.watchdog.carrier.next = self.carrier.val();
        self.sequencer.lit.next = self.watchdog.lit.val();
        self.sequencer.segment.next = self.store.segment.val();
        self.sequencer.strobe.next = self.store.strobe.val();
        self.store.toggle.next = self.sequencer.toggle.val();
        self.store.next_row.next = self.sequencer.next_row.val();
        self.oe_n.next =
            (self.watchdog.lit.val() && self.sequencer.loaded.val()) ^ self.oe_polarity.val().any();
        self.address.next = self.sequencer.address.val();
        self.shift_clock.next = self.store.strobe.val();
        self.latch.next = self.latch_pin.q.val();

        // With no chips to set up, these stand.
        self.sequencer.again.next = false;
        self.latch_pin.d.next = self.sequencer.latches.val();
        self.wired.next =
            bit_cast::<6, 1>((self.store.data.val() & self.sources[0].val()).any().into())
                | (bit_cast::<6, 1>((self.store.data.val() & self.sources[1].val()).any().into())
                    << 1)
                | (bit_cast::<6, 1>((self.store.data.val() & self.sources[2].val()).any().into())
                    << 2)
                | (bit_cast::<6, 1>((self.store.data.val() & self.sources[3].val()).any().into())
                    << 3)
                | (bit_cast::<6, 1>((self.store.data.val() & self.sources[4].val()).any().into())
                    << 4)
                | (bit_cast::<6, 1>((self.store.data.val() & self.sources[5].val()).any().into())
                    << 5);
        for i in 0..self.set_up.count() {
            self.set_up[i].clock.next = self.clock.val();
            self.set_up[i].column.next = self.store.coming.val();
            self.set_up[i].fetching.next = self.store.fetching.val();
            self.set_up[i].shifted.next = self.sequencer.shifted.val();
            self.sequencer.again.next = self.set_up[i].running.val();
            self.latch_pin.d.next = self.sequencer.latches.val() || self.set_up[i].latches.val();
            if self.set_up[i].overrides.val() {
                self.wired.next = self.set_up[i].colors.val();
            }
        }
        self.colors.next = (self.wired.val() ^ self.data_polarity.val()) & self.used.val();
    }
}
