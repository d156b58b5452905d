use glowcast_spec::messages::{Link, LiveDigits, Rom, Unit, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND};

use crate::support::{Bench, MOMENT};

#[test]
fn every_number_selects_its_own_unit() {
    let (mut rom, text) = (Rom::default(), |number| format!("UNIT {number}"));
    for number in 0..128 {
        rom.set(number.into(), Unit::new(&text(number), LiveDigits::None, Link::None).unwrap());
    }
    let mut bench = Bench::new(rom, 60);
    assert_eq!(bench.texts(MOMENT), ["UNIT 0"]);
    for number in (0..128).rev() {
        assert_eq!(bench.select(number).texts(MOMENT), [text(number)]);
    }
}

#[test]
fn a_number_that_is_no_address_is_flagged_and_changes_nothing() {
    let mut bench = Bench::example();
    bench.select(1).texts(MOMENT);
    for bcd in [0x00A, 0x0A0, 0x128, 0x130, 0x202, 0x802] {
        bench.scenario.controller.select(bcd);
        assert!(bench.texts(MOMENT).is_empty() && bench.is_high(pins::REFUSED), "{bcd:03x}");
        assert!(bench.select(1).texts(MOMENT).is_empty() && !bench.is_high(pins::REFUSED));
    }
}

#[test]
fn select_is_ignored_while_the_bus_carries_digits() {
    let mut bench = Bench::example();
    bench.select(7).value("245").texts(MOMENT);
    while !bench.is_high(pins::RDRT) {
        bench.texts(10 * MICROSECOND);
    }
    assert_eq!(bench.force(1).texts(MOMENT), [""; 0]);
}

#[test]
fn the_controller_gets_a_selection_through_at_any_point_of_a_scan() {
    for offset in (0..4 * MILLISECOND).step_by(7 * MICROSECOND as usize) {
        let mut bench = Bench::example();
        bench.select(6).value("123456").texts(MOMENT + offset);
        assert_eq!(bench.select(2).texts(MOMENT), ["CYCLE RUNNING"], "{offset} ps");
    }
}
