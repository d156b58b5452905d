//! The `sign` design.

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::{self, SignParams, pins};

use super::adc::AdcReader;
use super::fast_shift::FastShift;
use super::serializer::FineSign;
use super::{Display, Modulator, SerialLink};
use crate::{Model, Modelled};

/// All that runs at 12 MHz.
struct Sign {
    rx: bool,
    link: SerialLink,
    adc: Option<AdcReader>,
    modulator: Option<Modulator>,
    display: Display,
    has_flash: bool,
    arrivals: Vec<(u64, u8)>,
}

impl Model for Sign {
    fn drive(&mut self, inputs: Levels) {
        self.rx = pins::RX.is_high(inputs);
        self.link.set_flash_in(pins::FLASH_IN.is_high(inputs));
        self.adc.iter_mut().for_each(|adc| adc.data = pins::ADC_DATA.is_high(inputs));
        if self.modulator.is_none() {
            self.display.set_carrier(pins::CARRIER.is_high(inputs));
        }
    }

    #[inline]
    fn tick(&mut self) {
        let mut sample = self.link.take_sample();
        if let Some(adc) = &mut self.adc {
            sample = adc.sample.take();
            adc.tick();
        }
        let carrier = self.modulator.as_mut().map(|it| it.tick(sample));
        if self.link.tick(self.rx, |pictures| self.display.tick(|| pictures.read(), carrier)) {
            self.display.restart();
        }
        self.display.dim(self.link.brightness);
    }

    #[inline]
    fn outputs(&self) -> Levels {
        let adc = self.adc.as_ref().map_or(0, AdcReader::pins);
        self.display.pins() | pins::TX.put(self.link.tx()) | self.link.flash_pins() | adc
    }

    fn can_play(&self) -> bool {
        self.modulator.is_some() && !self.has_flash && self.adc.is_none()
    }

    /// The UART runs ahead, the link leaps from one event to the next, and the display catches up
    /// only when the link is about to touch something that they share.
    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        let Self { rx, link, modulator, display, arrivals, .. } = self;
        let modulator = modulator.as_mut().expect("it can play");
        arrivals.clear();
        link.uart.play(pins::RX, rx, inputs, edges, arrivals);

        let mut arrivals = arrivals.iter().peekable();
        let (mut ran, mut shown) = (0, 0);
        loop {
            link.take_sample().into_iter().for_each(|sample| modulator.take(sample));
            let own = ran + 1 + link.idle_for();
            let at = arrivals.peek().map_or(own, |(at, _)| own.min(*at));
            link.skip(edges.min(at - 1) - ran);
            let tx = pins::TX.put(link.tx());
            if at > edges {
                return display.play(shown..edges, modulator, link.pictures(), tx, log);
            }
            let arrived = arrivals.next_if(|it| it.0 == at).map(|(_, byte)| *byte);
            ran = at;
            if link.keeps_to_itself(arrived) {
                link.step(arrived, |_| ());
                continue;
            }
            display.play(shown..at - 1, modulator, link.pictures(), tx, log);
            let (before, carrier) = (display.pins() | tx, modulator.pass(1));
            if link.step(arrived, |pictures| display.tick(|| pictures.read(), Some(carrier))) {
                display.restart();
            }
            display.dim(link.brightness);
            let levels = display.pins() | pins::TX.put(link.tx());
            log.extend((levels != before).then_some(Change { at, levels }));
            shown = at;
        }
    }
}

impl Modelled for SignParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let sign = Sign {
            rx: true,
            link: SerialLink::new(self),
            adc: self.has_adc().then(AdcReader::default),
            modulator: Modulator::new(self),
            display: Display::new(self),
            has_flash: self.has_flash(),
            arrivals: Vec::new(),
        };
        match self.modulator() {
            _ if self.shifts_fast() => AnySign::Fast(FastShift::new(FineSign::new(self, sign))),
            sign::Modulator::Fine => AnySign::Fine(FineSign::new(self, sign)),
            _ => AnySign::Plain(sign),
        }
    }
}

enum AnySign {
    Plain(Sign),
    Fine(FineSign<Sign>),
    Fast(FastShift<Sign>),
}

macro_rules! either {
    ($sign:expr, $it:ident => $body:expr) => {
        match $sign {
            AnySign::Plain($it) => $body,
            AnySign::Fine($it) => $body,
            AnySign::Fast($it) => $body,
        }
    };
}

impl Model for AnySign {
    fn drive(&mut self, inputs: Levels) {
        either!(self, it => it.drive(inputs));
    }

    #[inline]
    fn tick(&mut self) {
        either!(self, it => it.tick());
    }

    #[inline]
    fn outputs(&self) -> Levels {
        either!(self, it => it.outputs())
    }

    #[inline]
    fn skip(&mut self, limit: u64) -> u64 {
        either!(self, it => it.skip(limit))
    }

    fn can_play(&self) -> bool {
        either!(self, it => it.can_play())
    }

    fn play(&mut self, inputs: &[Change], edges: u64, log: &mut Vec<Change>) {
        either!(self, it => it.play(inputs, edges, log));
    }
}
