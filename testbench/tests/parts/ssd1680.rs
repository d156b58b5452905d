use std::convert::Infallible;

use embedded_hal::{digital, spi};
use epd_waveshare::epd2in9_v2::Epd2in9;
use epd_waveshare::prelude::WaveshareDisplay;
use glowcast_host::epaper::{ModuleWriter, Page};
use glowcast_spec::epaper::module::{
    self, CS_N, DC, ModuleParams, RESET_N, SPI_CLOCK, SPI_DATA, Update,
};
use glowcast_spec::pins::Change;
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, SECOND};
use glowcast_testbench::Violation;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::epaper::{ModuleBench, Ssd1680};

use crate::wires::{Part, Wires};

impl Part for Ssd1680 {
    fn see(&mut self, change: Change) -> Result<(), Violation> {
        self.see(change)
    }
}

impl digital::ErrorType for Wires<Ssd1680> {
    type Error = Infallible;
}

/// BUSY.
impl digital::InputPin for Wires<Ssd1680> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.put(MICROSECOND, 0, 0);
        Ok(self.0.borrow().part.busy_until() > self.0.borrow().now)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|it| !it)
    }
}

impl spi::ErrorType for Wires<Ssd1680> {
    type Error = Infallible;
}

impl spi::SpiDevice for Wires<Ssd1680> {
    fn transaction(&mut self, operations: &mut [spi::Operation<u8>]) -> Result<(), Infallible> {
        let put = |mask, levels| self.put(125 * NANOSECOND, mask, levels);
        put(CS_N.mask(), 0);
        for operation in operations {
            let spi::Operation::Write(bytes) = operation else {
                panic!("the module is only written")
            };
            for bit in bytes.iter().flat_map(|byte| (0..8).rev().map(move |at| byte >> at & 1)) {
                put(SPI_DATA.mask(), SPI_DATA.put(bit));
                put(SPI_CLOCK.mask(), SPI_CLOCK.mask());
                put(SPI_CLOCK.mask(), 0);
            }
        }
        put(CS_N.mask(), CS_N.mask());
        Ok(())
    }
}

fn wires() -> Wires<Ssd1680> {
    Wires::new(Ssd1680::new((128, 296)), CS_N.mask() | RESET_N.mask())
}

#[test]
fn the_epd_waveshare_crate_gets_its_picture_from_the_model_with_a_waveform_of_its_own() {
    let (mut bus, is_white) = (wires(), |x: usize, y: usize| (x * x + 3 * y) % 7 < 4);
    let (mut delay, dc, reset) = (bus.clone(), bus.pin(DC.mask()), bus.pin(RESET_N.mask()));
    let mut driver = Epd2in9::new(&mut bus, delay.clone(), dc, reset, &mut delay, None).unwrap();
    let byte = |at: usize| {
        (0..8).fold(0, |byte, x| byte << 1 | u8::from(is_white(at % 16 * 8 + x, at / 16)))
    };
    driver
        .update_and_display_frame(&mut bus, &Vec::from_iter((0..16 * 296).map(byte)), &mut delay)
        .unwrap();
    driver.sleep(&mut bus, &mut delay).unwrap();
    assert_eq!(bus.fault(), "");
    for (y, row) in bus.0.borrow().part.gray(bus.0.borrow().now).into_iter().enumerate() {
        assert!(
            row.iter().enumerate().all(|(x, &it)| if is_white(x, y) { it > 0.8 } else { it < 0.2 }),
            "{row:?}"
        );
    }
}

#[test]
fn it_refuses_what_its_data_sheet_does() {
    let fault = |reset_us: u64, wait_ms: u64, commands: &[u8]| {
        let mut wires = wires();
        wires.put(MICROSECOND, RESET_N.mask(), 0);
        wires.put(reset_us * MICROSECOND, RESET_N.mask(), RESET_N.mask());
        wires.put(wait_ms * MILLISECOND, 0, 0);
        spi::SpiDevice::write(&mut wires, commands).unwrap();
        wires.fault()
    };
    assert_eq!(fault(200, 10, &[0x12]), "");
    assert!(fault(200, 5, &[0x12]).contains("power-up"));
    assert!(fault(100, 10, &[0x12]).contains("without a reset"));
    assert!(fault(200, 10, &[0x12, 0x01]).contains("busy"));
    assert!(fault(200, 10, &[0x20]).contains("gates and sources"));
}

struct Desk(ModuleParams, Engine, ModuleBench, ModuleWriter);

impl Desk {
    fn new(columns: u32, rows: u32) -> Self {
        let design = ModuleParams::new(columns, rows, 3_000).unwrap();
        let engine = Engine::new(&design, EngineKind::Model).unwrap();
        Self(design, engine, ModuleBench::new(&design), ModuleWriter::new(&design))
    }

    fn send(&mut self, update: Update, level: impl Fn(u32, u32) -> u8) {
        let Self(design, engine, bench, pc) = self;
        pc.show(&Page::from_fn(&design.surface(), level), update);
        let end = engine.now() + 20 * SECOND;
        while !bench.serve(engine, pc, engine.now() + 10 * MILLISECOND).unwrap() {
            assert!(engine.now() < end, "it hangs");
        }
    }

    /// Gives the update's milliseconds, and the percent of white that each level came out as.
    fn show(&mut self, update: Update, level: impl Fn(u32, u32) -> u8) -> (u64, Vec<(u8, u8)>) {
        self.send(update, &level);
        let (module, mut seen) = (self.2.module.as_ref().unwrap(), Vec::new());
        for (y, row) in (0..).zip(module.gray(self.1.now())) {
            seen.extend((0..).zip(row).map(|(x, it)| (level(x, y), (100.0 * it).round() as u8)));
        }
        seen.sort_unstable();
        seen.dedup();
        (module.updates().last().unwrap() / MILLISECOND, seen)
    }
}

#[test]
fn the_gateware_shows_a_page_by_each_method_on_both_usual_sizes() {
    let stripes = |shift: u32| move |x: u32, y: u32| 3 * u8::from((x + y * y + shift) % 5 < 2);
    for (columns, rows) in [(128, 296), (122, 250)] {
        let (mut desk, clean) = (Desk::new(columns, rows), vec![(0, 0), (3, 100)]);
        assert_eq!(desk.show(Update::Full, stripes(0)), (2_000, clean.clone()));
        assert_eq!(desk.show(Update::Partial, stripes(1)), (400, clean.clone()));
        assert_eq!(desk.show(Update::Skim, stripes(2)), (660, vec![(0, 80), (3, 100)]));
        assert_eq!(desk.show(Update::Settle, stripes(2)), (240, clean));
        let gray = desk.show(Update::Gray, |x, y| ((x + y) % 4) as u8);
        assert_eq!(gray, (900, vec![(0, 0), (1, 33), (2, 67), (3, 100)]));
    }
}

#[test]
fn no_order_of_our_own_waveforms_drives_a_pixel_one_way_for_over_0_6_s() {
    let own = [Update::Skim, Update::Settle, Update::Gray];
    let mut desk = Desk::new(16, 9);
    desk.2.module.iter_mut().for_each(|it| it.haste = 100);
    for order in 0..27 {
        [1, 3, 9].into_iter().for_each(|by| desk.send(own[order / by % 3], |x, _| x as u8 % 4));
    }
    assert_eq!(desk.2.module.unwrap().longest_drive(), 600 * MILLISECOND);
}

#[test]
fn every_sixth_partial_update_is_a_full_one() {
    let mut desk = Desk::new(16, 9);
    let times: Vec<_> =
        (0..8).map(|nth| desk.show(Update::Partial, |_, _| nth % 2 * 3).0).collect();
    assert_eq!(times, [2_000, 400, 400, 400, 400, 400, 2_000, 400]);
}

#[test]
fn a_missing_module_costs_only_time_whichever_way_busy_floats() {
    for level in [false, true] {
        let mut desk = Desk::new(16, 9);
        let module = desk.2.module.take();
        desk.1.schedule(0, module::PANEL_BUSY, level);
        desk.send(Update::Full, |_, _| 0);
        assert!(desk.1.now() > 3 * SECOND);
        desk.2.module = module;
        assert_eq!(desk.show(Update::Partial, |_, _| 0), (2_000, vec![(0, 0)]));
    }
}
