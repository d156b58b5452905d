use std::array;

use glowcast_spec::switches::thermostat::NO_SENSOR;
use glowcast_spec::switches::{ThermostatParams, Timing, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND};
use glowcast_testbench::switches::{Wiper, set_time};

use crate::Bench;

fn thermostat(t1_ms: u32, positions: [u8; 4]) -> Bench {
    let design = ThermostatParams::new(Timing { t1_ms, ..Timing::default() }).unwrap();
    let mut bench = Bench::new(&design, design.scanner(), 1);
    for (line, position) in positions.into_iter().enumerate() {
        bench.rig.switches.place(0, line, Wiper::On(position));
    }
    bench
}

impl Bench {
    fn heats_at(&mut self, celsius: f32) -> bool {
        self.engine.schedule(0, pins::TEMPERATURE, (2.0 * celsius) as u8);
        self.wait_ms(100);
        pins::HEAT.is_high(self.engine.outputs())
    }

    fn step_clock(&mut self, hours: u8, minutes: u8) {
        let set = set_time(&mut self.engine, hours, minutes);
        self.run_to(set + 60 * MILLISECOND);
    }
}

#[test]
fn all_42_positions_read_right_on_all_4_sliders() {
    let mut bench = thermostat(2000, [1; 4]);
    for step in 0..42 {
        let positions: [u8; 4] = array::from_fn(|line| (step + 11 * line as u8) % 42 + 1);
        for (line, position) in positions.into_iter().enumerate() {
            bench.rig.switches.slide(bench.now(), line, Wiper::On(position));
        }
        bench.wait_ms(2030);
        assert_eq!(bench.rig.sliders(), positions.map(Some));
    }
}

#[test]
fn a_bouncing_slider_reads_its_old_place_then_its_new_one() {
    let mut bench = thermostat(5, [42, 2, 3, 4]);
    bench.wait_ms(30);
    for position in (1..=41).cycle().step_by(7).take(300) {
        let (wiper, new) = match position % 3 {
            0 => (Wiper::Open, None),
            1 => (Wiper::Bridging(position), Some(position)),
            _ => (Wiper::On(position), Some(position)),
        };
        let mut seen = vec![bench.rig.sliders()];
        bench.rig.switches.slide(bench.now(), 0, wiper);
        for _ in 0..33 {
            bench.wait_ms(1);
            seen.push(bench.rig.sliders());
        }
        seen.dedup();
        assert_eq!(seen[1..], [[new, Some(2), Some(3), Some(4)]], "{wiper:?}");
    }
}

#[test]
fn heat_goes_on_half_a_degree_below_the_setting_and_off_half_a_degree_above() {
    let mut bench = thermostat(2000, [23, 23, 8, 39]);
    let heats = [22.0, 21.0, 20.5, 21.0, 21.5, 21.0].map(|celsius| bench.heats_at(celsius));
    assert_eq!(heats, [false, false, true, true, false, false]);
}

#[test]
fn day_and_night_change_over_at_the_sliders_times() {
    // 20 C and 16 C, with the day from 06:30 to 22:00 and then the other way round.
    for (starts, is_day_at_noon) in [([8, 39], true), ([39, 8], false)] {
        let mut bench = thermostat(2000, [21, 13, starts[0], starts[1]]);
        bench.step_clock(6, 29);
        assert_eq!(bench.heats_at(18.0), !is_day_at_noon);
        bench.step_clock(0, 1);
        assert_eq!(bench.heats_at(18.0), is_day_at_noon);
        bench.step_clock(15, 29);
        assert_eq!(bench.rig.lcd.text(), "215918");
        assert_eq!(bench.heats_at(18.0), is_day_at_noon);
        bench.wait_ms(60_000);
        assert_eq!(bench.rig.lcd.text(), "220018");
        assert_eq!(bench.heats_at(18.0), !is_day_at_noon);
    }
}

#[test]
fn a_minute_takes_60_seconds_and_midnight_follows_23_59() {
    let mut bench = thermostat(2000, [1; 4]);
    bench.step_clock(23, 59);
    bench.wait_ms(59_900);
    assert_eq!(bench.rig.lcd.text(), "2359--");
    bench.wait_ms(100);
    assert_eq!(bench.rig.lcd.text(), "0000--");
}

#[test]
fn a_slider_that_loses_contact_keeps_its_setting() {
    let mut bench = thermostat(5, [1, 31, 8, 39]);
    assert!(bench.heats_at(24.0));
    bench.rig.switches.slide(bench.now(), 1, Wiper::Open);
    assert_eq!([26.0, 24.0].map(|celsius| bench.heats_at(celsius)), [false, true]);
    assert_eq!(bench.rig.sliders()[1], None);
}

#[test]
fn a_glitch_of_the_sensor_is_ignored_and_its_loss_stops_the_heat() {
    let mut bench = thermostat(2000, [21, 21, 8, 39]);
    assert!(!bench.heats_at(20.0));
    bench.engine.schedule(0, pins::TEMPERATURE, 0u8);
    bench.run_to(bench.now() + 200 * MICROSECOND);
    assert!(!bench.heats_at(20.0));
    assert!(bench.heats_at(5.0));
    assert!(!bench.heats_at(f32::from(NO_SENSOR) / 2.0));
    assert_eq!(bench.rig.lcd.text(), "0000--");
}
