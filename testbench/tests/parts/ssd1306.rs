use glowcast_host::label::{Command, Message, Outcome, PriceList, Updater};
use glowcast_spec::label::wire::status;
use glowcast_spec::label::{LabelParams, pins};
use glowcast_spec::pins::{Change, Pin};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND};
use glowcast_testbench::Violation;
use glowcast_testbench::engine::EngineKind;
use glowcast_testbench::label::{Bench, Ssd1306, Store, factory_eeprom, read_oled};
use ssd1306::prelude::*;

use crate::wires::{Part, Target, Wires};

impl Part for Ssd1306 {
    fn see(&mut self, change: Change) -> Result<(), Violation> {
        self.see(change)
    }
}

impl Target for Ssd1306 {
    const PINS: [Pin; 2] = [pins::SCL, pins::SDA_OUT];

    fn pulls_sda(&self) -> bool {
        self.pulls_sda()
    }
}

#[test]
fn the_ssd1306_crate_gets_its_picture_from_the_model_either_way_up() {
    for (rotation, lit) in [
        (DisplayRotation::Rotate0, [(1, 0), (100, 42)]),
        (DisplayRotation::Rotate180, [(126, 63), (27, 21)]),
    ] {
        let wires = Wires::idle(Ssd1306::default());
        let interface = ssd1306::I2CDisplayInterface::new(wires.clone());
        let mut oled = ssd1306::Ssd1306::new(interface, DisplaySize128x64, rotation)
            .into_buffered_graphics_mode();
        assert!(oled.init().is_err(), "it is still in reset");
        wires.put(20 * MILLISECOND, 0, 0);
        oled.init().unwrap();
        oled.flush().unwrap();
        // Now it sends only the part that has changed.
        oled.set_pixel(1, 0, true);
        oled.set_pixel(100, 42, true);
        oled.flush().unwrap();
        let mut wanted = [0; 64];
        lit.into_iter().for_each(|(x, y)| wanted[y] = 1 << x);
        assert_eq!((wires.0.borrow().part.showing(), wires.fault()), (Some(wanted), String::new()));
    }
}

#[test]
fn it_refuses_to_light_without_its_charge_pump() {
    let mut wires = Wires::idle(Ssd1306::default());
    wires.put(20 * MILLISECOND, 0, 0);
    let _ = embedded_hal::i2c::I2c::write(&mut wires, 0x3C, &[0, 0xAF]);
    assert!(wires.fault().contains("charge pump"));
}

fn design() -> LabelParams {
    LabelParams::default().with_oled().unwrap()
}

#[test]
fn the_gateware_shows_name_price_and_unit_price_at_once_and_no_half_written_name() {
    let list = "label,name,price,unit_price,promo,staff_button\n7,Wholemeal sandwich bread,€12.99,1.63/kg,2 for 1,stock 4";
    let mut store = Store::new(&design(), EngineKind::Model);
    store.fit(1, factory_eeprom(7)).unwrap();
    let lines = |store: &mut Store| {
        read_oled(&store.watch_oled(0, 100 * MILLISECOND).unwrap().pop().unwrap().1)
    };
    let mut updater = Updater::new(&PriceList::from_text(list, "list").unwrap(), None);
    while store.step(&mut updater).unwrap() {
        assert!(["", "WHOLEMEAL SANDWICH"].contains(&&*lines(&mut store)[0]));
    }
    let report = updater.report();
    assert_eq!((report.labels[0].outcome, report.retries), (Outcome::Updated, 0));
    assert_eq!(lines(&mut store), ["WHOLEMEAL SANDWICH", "BREAD", "2 FOR 1", "12.99", "1.63/KG"]);

    store
        .exchange(
            &Message { address: 0, freeze: false, command: Command::Modify([4, 0, 0, 0]) }
                .request(),
        )
        .unwrap();
    assert_eq!(lines(&mut store)[3], "STOCK");
}

#[test]
fn a_label_works_without_its_oled_and_draws_when_that_comes() {
    let mut bench = Bench::new(&design(), EngineKind::Model, factory_eeprom(7)).unwrap();
    *bench.oled().unwrap() = Ssd1306::powered_at(SECOND);
    let run = |bench: &mut Bench, until: Picos| bench.run(until * MILLISECOND).unwrap();
    run(&mut bench, 100);
    let request = Message { address: 7, freeze: false, command: Command::ReadStatus }.request();
    bench.send(&request.bytes);
    run(&mut bench, 1_000);
    assert_eq!(
        request.reply_in(&bench.take_reply()).unwrap().status,
        status::REPLY | status::PIXELS
    );
    assert_eq!(bench.oled().unwrap().showing(), None);
    run(&mut bench, 1_100);
    assert_eq!(bench.oled().unwrap().showing(), Some([0; 64]));
}
