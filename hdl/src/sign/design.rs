//! The `sign` design: a serial link and a modulator in front of the scan.

use documented::DocumentedFieldsOpt;
use glowcast_spec::sign::{Modulator, SignParams, pins};
use rust_hdl::prelude::*;

use super::adc::AdcReader;
use super::fine::{FineModulator, Serializer};
use super::{BasicModulator, Display, SerialLink};
use crate::Gateware;
use crate::parts::{Dozing, Optional, narrow, stirs};
use crate::top::{port, top_level};

/// An LED sign that takes pictures and sound over a serial line, and shows both.
///
/// ```text
/// rx --> link --samples--> modulator --carrier--+
/// tx <--/    \                                  v
///             +------------pictures-------> display ==> panel
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Sign {
    /// 12 MHz, or 120 MHz with the `fine` modulator.
    pub clock: Signal<In, Clock>,
    /// High once `clock` is steady. While it is low the sign stands still, dark. Asynchronous.
    pub locked: Signal<In, Bit>,
    /// Frames from the PC: 2 Mbaud, or 4 at depth 8, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// A square wave of 55.8 to 144.2 kHz, high to light a row. Asynchronous to `clock`.
    pub carrier: Signal<In, Bit>,
    /// A status for the PC after each frame.
    pub tx: Signal<Out, Bit>,
    /// Low while a row is lit. The times at which it falls are the sound.
    pub oe_n: Signal<Out, Bit>,
    /// The row that `oe_n` lights, in binary. Changes only in the dark.
    pub row: Signal<Out, Bits<5>>,
    /// The latch that `column_data` is for: twice the group of 8 columns, plus 1 for green.
    pub segment: Signal<Out, Bits<8>>,
    /// Eight columns, high for on, the leftmost in bit 7.
    pub column_data: Signal<Out, Bits<8>>,
    /// Red for the upper half, leftmost column first.
    pub r1: Signal<Out, Bit>,
    /// Green for the upper half, leftmost column first.
    pub g1: Signal<Out, Bit>,
    /// Blue for the upper half, leftmost column first.
    pub b1: Signal<Out, Bit>,
    /// Red for the lower half, leftmost column first.
    pub r2: Signal<Out, Bit>,
    /// Green for the lower half, leftmost column first.
    pub g2: Signal<Out, Bit>,
    /// Blue for the lower half, leftmost column first.
    pub b2: Signal<Out, Bit>,
    /// A to E, from bit 0: they choose the row of each half that `oe_n` lights. Changes only in the dark.
    pub address: Signal<Out, Bits<5>>,
    /// Rises half way between two changes of the colors: 6 MHz, or 12 where depth 8 needs that.
    pub shift_clock: Signal<Out, Bit>,
    /// Loads the panel's latches, in the dark. On a matrix it rises between two changes of `segment`.
    pub latch: Signal<Out, Bit>,
    /// Low to select the board's SPI flash.
    pub flash_cs_n: Signal<Out, Bit>,
    /// The flash's clock: SPI mode 0, in bursts at 6 MHz.
    pub flash_clock: Signal<Out, Bit>,
    /// Commands to the flash.
    pub flash_out: Signal<Out, Bit>,
    /// Data from the flash, read as `flash_clock` falls.
    pub flash_in: Signal<In, Bit>,
    /// The ADC's system clock: 12 MHz, which is 256 times its sample rate.
    pub adc_scki: Signal<Out, Bit>,
    /// The ADC's bit clock: 3 MHz.
    pub adc_bck: Signal<Out, Bit>,
    /// The ADC's word clock: 46.875 kHz, low for the left channel.
    pub adc_lrck: Signal<Out, Bit>,
    /// I2S from the ADC, read as `adc_bck` falls. Stuck at either level, it is silence.
    pub adc_data: Signal<In, Bit>,
    link: Dozing<SerialLink>,
    reader: Optional<AdcReader>,
    modulator: Optional<BasicModulator>,
    fine: Optional<Dozing<FineModulator>>,
    display: Dozing<Display>,
    serializer: Optional<Serializer>,
    /// 12 MHz.
    slow_clock: Signal<Local, Clock>,
    strobe: Signal<Local, Bit>,
    sample: Signal<Local, Bits<16>>,
}

impl Sign {
    /// The sign at power-up: silent, and showing its test pattern.
    pub fn new(params: &SignParams) -> Self {
        let has = |modulator| params.modulator() == modulator;
        Self {
            clock: Signal::default(),
            locked: port(params, pins::LOCKED),
            rx: Signal::default(),
            carrier: port(params, pins::CARRIER),
            tx: Signal::default(),
            oe_n: Signal::default(),
            row: port(params, pins::ROW),
            segment: port(params, pins::SEGMENT),
            column_data: port(params, pins::COLUMN_DATA),
            r1: port(params, pins::COLORS[0]),
            g1: port(params, pins::COLORS[1]),
            b1: port(params, pins::COLORS[2]),
            r2: port(params, pins::COLORS[3]),
            g2: port(params, pins::COLORS[4]),
            b2: port(params, pins::COLORS[5]),
            address: port(params, pins::ADDRESS),
            shift_clock: port(params, pins::SHIFT_CLOCK),
            latch: Signal::default(),
            flash_cs_n: narrow(params.has_flash().into()),
            flash_clock: narrow(params.has_flash().into()),
            flash_out: narrow(params.has_flash().into()),
            flash_in: narrow(params.has_flash().into()),
            adc_scki: port(params, pins::ADC_SCKI),
            adc_bck: port(params, pins::ADC_BCK),
            adc_lrck: port(params, pins::ADC_LRCK),
            adc_data: port(params, pins::ADC_DATA),
            reader: Optional::new(params.has_adc().then(AdcReader::default)),
            link: Dozing::new(SerialLink::new(params), |it| {
                stirs(&it.clock) || stirs(&it.rx) || stirs(&it.read) || stirs(&it.flash_in)
            }),
            modulator: Optional::new(has(Modulator::Basic).then(|| BasicModulator::new(params))),
            fine: Optional::new(has(Modulator::Fine).then(|| FineModulator::new(params))),
            display: Dozing::new(Display::new(params), |it| {
                let has_data = stirs(&it.restart) || stirs(&it.empty) || stirs(&it.data);
                let has_light = stirs(&it.carrier) || stirs(&it.lead) || stirs(&it.brightness);
                stirs(&it.clock) || has_light || has_data
            }),
            serializer: Optional::new(has(Modulator::Fine).then(|| Serializer::new(params))),
            slow_clock: Signal::default(),
            strobe: Signal::default(),
            sample: Signal::default(),
        }
    }
}

impl Logic for Sign {
    #[hdl_gen]
    fn update(&mut self) {
        // With no serializer, these stand.
        self.shift_clock.next = self.display.shift_clock.val();
        self.slow_clock.next = self.clock.val();
        self.oe_n.next = self.display.oe_n.val();
        for i in 0..self.serializer.count() {
            self.serializer[i].clock.next = self.clock.val();
            self.serializer[i].locked.next = self.locked.val();
            self.serializer[i].light.next = self.display.light.val();
            self.serializer[i].slow_oe_n.next = self.display.oe_n.val();
            self.serializer[i].shifts.next = self.display.shift_clock.val();
            self.shift_clock.next = self.serializer[i].shift_clock.val();
            self.slow_clock.next = self.serializer[i].slow_clock.val();
            self.oe_n.next = self.serializer[i].oe_n.val();
        }

        self.link.clock.next = self.slow_clock.val();
        self.display.clock.next = self.slow_clock.val();
        self.link.rx.next = self.rx.val();
        self.tx.next = self.link.tx.val();
        self.link.flash_in.next = self.flash_in.val();
        self.flash_cs_n.next = self.link.flash_cs_n.val();
        self.flash_clock.next = self.link.flash_clock.val();
        self.flash_out.next = self.link.flash_out.val();

        self.link.read.next = self.display.read.val();
        self.display.brightness.next = self.link.brightness.val();
        self.display.restart.next = self.link.restart.val();
        self.display.empty.next = self.link.empty.val();
        self.display.data.next = self.link.data.val();

        // With no ADC, these stand. A sign that has one has a serializer too.
        self.strobe.next = self.link.strobe.val();
        self.sample.next = self.link.sample.val();
        self.adc_scki.next = false;
        self.adc_bck.next = false;
        self.adc_lrck.next = false;
        for i in 0..self.reader.count() {
            self.reader[i].clock.next = self.slow_clock.val();
            self.reader[i].data.next = self.adc_data.val();
            self.strobe.next = self.reader[i].strobe.val();
            self.sample.next = self.reader[i].sample.val();
            self.adc_scki.next = self.serializer[i].slow_level.val();
            self.adc_bck.next = self.reader[i].bck.val();
            self.adc_lrck.next = self.reader[i].lrck.val();
        }

        // With no modulator, these stand.
        self.display.carrier.next = self.carrier.val();
        self.display.lead.next = 0.into();
        for i in 0..self.modulator.count() {
            self.modulator[i].clock.next = self.slow_clock.val();
            self.modulator[i].strobe.next = self.strobe.val();
            self.modulator[i].sample.next = self.sample.val();
            self.display.carrier.next = self.modulator[i].carrier.val();
        }
        for i in 0..self.fine.count() {
            self.fine[i].clock.next = self.slow_clock.val();
            self.fine[i].strobe.next = self.strobe.val();
            self.fine[i].sample.next = self.sample.val();
            self.display.carrier.next = self.fine[i].carrier.val();
            self.display.lead.next = self.fine[i].lead.val();
        }

        self.row.next = self.display.row.val();
        self.segment.next = self.display.segment.val();
        self.column_data.next = self.display.column_data.val();
        self.r1.next = self.display.colors.val().get_bit(0);
        self.g1.next = self.display.colors.val().get_bit(1);
        self.b1.next = self.display.colors.val().get_bit(2);
        self.r2.next = self.display.colors.val().get_bit(3);
        self.g2.next = self.display.colors.val().get_bit(4);
        self.b2.next = self.display.colors.val().get_bit(5);
        self.address.next = self.display.address.val();
        self.latch.next = self.display.latch.val();
    }
}

top_level!(Sign {
    inputs: {
        locked: pins::LOCKED,
        rx: pins::RX,
        carrier: pins::CARRIER,
        flash_in: pins::FLASH_IN,
        adc_data: pins::ADC_DATA,
    }
    outputs: {
        tx: pins::TX,
        oe_n: pins::OE_N,
        row: pins::ROW,
        segment: pins::SEGMENT,
        column_data: pins::COLUMN_DATA,
        r1: pins::COLORS[0],
        g1: pins::COLORS[1],
        b1: pins::COLORS[2],
        r2: pins::COLORS[3],
        g2: pins::COLORS[4],
        b2: pins::COLORS[5],
        address: pins::ADDRESS,
        shift_clock: pins::SHIFT_CLOCK,
        latch: pins::LATCH,
        flash_cs_n: pins::FLASH_CS_N,
        flash_clock: pins::FLASH_CLOCK,
        flash_out: pins::FLASH_OUT,
        adc_scki: pins::ADC_SCKI,
        adc_bck: pins::ADC_BCK,
        adc_lrck: pins::ADC_LRCK,
    }
});

impl Gateware for SignParams {
    type Top = Sign;

    fn block(&self) -> Sign {
        Sign::new(self)
    }
}
