use glowcast_spec::pins::{Change, Pin};
use glowcast_spec::switches::{ThermostatParams, Timing, pins};
use glowcast_spec::time::{MILLISECOND, SECOND};
use glowcast_testbench::Violation;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::switches::{Lm75, Rig, Wiper, set_time};

use crate::wires::{Part, Target, Wires};

impl Part for Lm75 {
    fn see(&mut self, change: Change) -> Result<(), Violation> {
        self.see(change)
    }
}

impl Target for Lm75 {
    const PINS: [Pin; 2] = [pins::SCL, pins::SDA_OUT];

    fn pulls_sda(&self) -> bool {
        self.pulls_sda()
    }
}

#[test]
fn the_lm75_crate_reads_the_model_once_it_has_had_time_to_convert() {
    let wires = Wires::idle(Lm75::new(None));
    let mut sensor = lm75::Lm75::new(wires.clone(), lm75::Address::default());
    let read = |sensor: &mut lm75::Lm75<_, _>, celsius, ms: u64| {
        wires.0.borrow_mut().part.celsius = celsius;
        wires.put(ms * MILLISECOND, 0, 0);
        sensor.read_temperature().ok()
    };
    assert_eq!(read(&mut sensor, Some(21.5), 200), Some(0.0));
    assert_eq!(read(&mut sensor, Some(21.5), 200), Some(0.0), "the last read started it again");
    for celsius in [21.5, -0.5, -25.0, 125.0] {
        assert_eq!(read(&mut sensor, Some(celsius), 300), Some(celsius as f32));
    }
    sensor.disable().unwrap();
    assert_eq!(read(&mut sensor, Some(30.0), 300), Some(125.0));
    assert_eq!(read(&mut sensor, None, 300), None);
    assert_eq!(wires.fault(), "");
}

struct Room(ThermostatParams, Engine, Rig);

impl Room {
    /// It is night, and the night's switch is at position 5.
    fn new(cools: bool) -> Self {
        let design = ThermostatParams::compact(Timing::default())
            .unwrap()
            .with_lm75(true)
            .with_cooling(cools);
        let mut rig = Rig::new(design.scanner(), 1);
        rig.sensor = Some(Lm75::new(None));
        rig.switches.place(0, 1, Wiper::On(5));
        Self(design, Engine::new(&design, EngineKind::Model).unwrap(), rig)
    }

    /// A second later: the LCD, and whether the output is on.
    fn at(&mut self, celsius: Option<f64>) -> (String, bool) {
        let Self(design, engine, rig) = self;
        rig.sensor.iter_mut().for_each(|it| it.celsius = celsius);
        rig.run(engine, engine.now() + SECOND).unwrap();
        (
            rig.lcd.text(),
            if design.cools() { pins::COOL } else { pins::HEAT }.is_high(engine.outputs()),
        )
    }
}

#[test]
fn the_gateware_heats_or_cools_by_the_sensor_and_stops_without_it() {
    let heating = [
        (19.0, "19", false),
        (18.0, "18", false),
        (17.5, "17", true),
        (18.0, "18", true),
        (-9.0, "00", true),
    ];
    let cooling = [
        (21.0, "21", false),
        (22.0, "22", false),
        (22.5, "22", true),
        (22.0, "22", true),
        (99.0, "63", true),
    ];
    for (cools, steps) in [(false, heating), (true, cooling)] {
        let mut room = Room::new(cools);
        for (celsius, shown, is_on) in steps {
            assert_eq!(room.at(Some(celsius)), (shown.into(), is_on), "{celsius}");
        }
        assert_eq!(room.at(None), ("--".into(), false));
        assert!(room.at(Some(steps[2].0)).1);
    }
}

#[test]
fn a_data_line_that_is_stuck_low_is_no_frost() {
    let mut room = Room::new(false);
    assert!(room.at(Some(10.0)).1);
    room.2.sensor = None;
    room.1.schedule(0, pins::SDA_IN, false);
    assert_eq!(room.at(None), ("--".into(), false));
}

#[test]
fn two_digits_show_what_a_button_set_and_then_the_temperature_again() {
    let mut room = Room::new(false);
    set_time(&mut room.1, 7, 0);
    assert_eq!(room.at(Some(25.0)).0, "07");
    set_time(&mut room.1, 0, 12);
    assert_eq!([(); 3].map(|()| room.at(Some(25.0)).0), ["12", "12", "25"]);
}
