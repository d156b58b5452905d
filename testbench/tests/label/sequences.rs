use glowcast_spec::label::wire::status::OVERRIDDEN;
use glowcast_spec::label::wire::*;
use glowcast_spec::time::{MILLISECOND, Picos, SECOND};
use glowcast_testbench::label::Button;

use crate::support::*;

/// A label whose registers are all marked with their record, with these sequences and selection.
fn stocked(sequences: &[&[u8]], selection: [u8; 2]) -> Label {
    let registers: Vec<_> = (0..26).map(|record| register(record % 13 + 1, record)).collect();
    let mut label = Label::with(&(0..).zip(registers.iter().map(|it| &it[..])).collect::<Vec<_>>());
    sequences.iter().for_each(|data| label.tell(0, WRITE_SEQUENCE, data));
    label.changes();
    label.tell(0, SELECT, &selection);
    label
}

fn records(lcds: [Register; 2]) -> [u8; 2] {
    lcds.map(|register| register[1] ^ 17)
}

/// Each record that an LCD goes on to show in `span`, and for how many milliseconds. The first and
/// the last are left out, since they are cut short.
fn played(label: &mut Label, lcd: usize, span: Picos) -> Vec<(u8, u64)> {
    label.wait(span);
    let mut shown: Vec<_> =
        label.0.take_shown().into_iter().map(|(at, lcds)| (records(lcds)[lcd], at)).collect();
    shown.dedup_by_key(|(record, _)| *record);
    let millis = |span: Picos| (span + MILLISECOND / 2) / MILLISECOND;
    shown.windows(2).skip(1).map(|pair| (pair[0].0, millis(pair[1].1 - pair[0].1))).collect()
}

fn after_pressing(label: &mut Label, button: Button) -> [u8; 2] {
    label.0.press(button);
    label.wait(200 * MILLISECOND);
    records(label.showing())
}

/// Registers 85b, 85a and 85d of the patent, which hold ON, SALE and 2¢.
#[test]
fn the_patents_example_shows_each_word_for_a_second() {
    let mut label = stocked(&[&[1, 0x21, 0x11, 0x41]], [0x10, 0]);
    assert_eq!(records(label.showing()), [1, 25]);
    assert_eq!(played(&mut label, 0, 5 * SECOND), [(0, 1000), (3, 1000), (1, 1000), (0, 1000)]);
}

#[test]
fn each_sequence_plays_all_its_steps_on_either_lcd() {
    for (sequence, first, steps) in [(1, 1, 8), (2, 1, 8), (3, 9, 4), (4, 9, 4)] {
        let data: Vec<u8> =
            [sequence].into_iter().chain((first..first + steps).map(|it| it << 4)).collect();
        let record = |step| (sequence - 1) % 2 * 13 + first - 1 + step % steps;
        let wanted: Vec<_> = (1..=steps).map(|step| (record(step), 500)).collect();
        for (lcd, selection) in [(0, sequence << 4), (1, sequence)] {
            let mut label = stocked(&[&data], [selection, 0]);
            assert_eq!(played(&mut label, lcd, u64::from(steps + 1) * SECOND / 2), wanted);
        }
    }
}

#[test]
fn a_dwell_is_one_more_than_its_number_of_half_seconds() {
    for dwell in 0..HOLD {
        let mut label = stocked(&[&[1, 0x10, 0x20 | dwell]], [0x10, 0]);
        assert_eq!(played(&mut label, 0, 9 * SECOND)[0], (1, 500 * u64::from(dwell + 1)));
    }
}

#[test]
fn a_hold_waits_for_either_button() {
    let mut label = stocked(&[&[1, 0x1F, 0x2F], &[3, 0x90]], [0x10, 0x33]);
    label.wait(60 * SECOND);
    assert_eq!(label.changes().into_iter().map(records).collect::<Vec<_>>(), [[0, 25]]);
    assert_eq!(after_pressing(&mut label, Button::Shopper), [1, 25]);
    assert_eq!(after_pressing(&mut label, Button::Staff), [0, 25]);
}

#[test]
fn each_button_plays_its_own_sequence_once() {
    let mut label = stocked(&[&[3, 0x90, 0xA0], &[4, 0xB0, 0xC0]], [0x00, 0x34]);
    for (button, first) in [(Button::Shopper, 8), (Button::Staff, 23)] {
        assert_eq!(after_pressing(&mut label, button), [first, 25]);
        assert_eq!(played(&mut label, 0, 5 * SECOND), [(first + 1, 500)]);
        assert_eq!(records(label.showing()), [12, 25]);
    }
}

#[test]
fn an_override_lasts_30_seconds_and_is_never_stored() {
    let mut label = stocked(&[&[1, 0x10], &[2, 0x20]], [0x10, 0]);
    let stored = label.0.eeprom().bytes().to_vec();
    label.changes();
    assert_eq!(label.ask(0, MODIFY, &[0x21, 0]), FINE | OVERRIDDEN);
    label.wait(31 * SECOND);
    let [(from, during), (to, after)] = label.0.take_shown()[..] else { panic!() };
    assert_eq!([during, after].map(records), [[14, 0], [0, 25]]);
    assert!((to - from).abs_diff(30 * SECOND) <= SECOND / 64);
    assert_eq!(label.ask(0, READ_STATUS, &[]), FINE);

    label.tell(0, MODIFY, &[0x21, 0]);
    assert_eq!(label.0.eeprom().bytes(), stored);
    assert_eq!(records(label.power_cycle().showing()), [0, 25]);
}
