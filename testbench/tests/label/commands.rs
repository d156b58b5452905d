use glowcast_spec::label::lcd::{DOT, LED, SQUARE, TRIANGLE};
use glowcast_spec::label::wire::status::{FAULT, FROZEN, REFUSED};
use glowcast_spec::label::wire::*;
use glowcast_spec::time::SECOND;
use glowcast_testbench::label::{Button, Eeprom};

use crate::support::*;

#[test]
fn a_new_label_is_blank_and_takes_an_address_once() {
    let mut label = Label::boot(Eeprom::default());
    assert_eq!(label.changes(), [[BLANK; 2]]);
    let status = [0x01, 0x02, 0x05, 0x10, 0xE8];
    assert_eq!(label.put(&status), []);
    assert_eq!(label.put(&[0x00, 0x00, 0x07, 0x15, 0x01, 0x02, 0xE1]), []);
    assert_eq!(label.put(&status), [0x01, 0x02, 0x05, 0x80, 0x78]);

    assert_eq!(label.put(&message(EVERYONE, 0, SET_ADDRESS, &[7, 7])), []);
    assert_eq!(label.ask(0, SET_ADDRESS, &[7, 7]), FINE | REFUSED);
    assert_eq!(label.power_cycle().read(31), [1, 2]);
}

#[test]
fn all_26_registers_are_kept_read_back_and_shown() {
    let (mut label, of) = (Label::with(&[]), |record: u8| register(record % 13 + 1, record));
    for record in 0..26 {
        label.tell(record / 13 * BANK, WRITE_REGISTER, &of(record));
    }
    let mut label = label.power_cycle();
    label.tell(0, SELECT, &[0x12, 0]);
    for number in 1..=13 {
        for sequence in [1, 2] {
            label.tell(0, WRITE_SEQUENCE, &[sequence, number << 4]);
        }
        let both = [number - 1, number + 12];
        assert_eq!(label.showing(), both.map(of));
        assert_eq!(both.map(|record| label.read(record)), both.map(of));
    }
}

#[test]
fn a_broadcast_is_obeyed_and_not_answered() {
    let mut label = Label::with(&[]);
    assert_eq!(label.put(&message(EVERYONE, BANK, WRITE_REGISTER, &register(13, 1))), []);
    assert_eq!(label.showing(), [BLANK, register(13, 1)]);
}

#[test]
fn annunciators_reach_their_lcd_and_either_register_lights_the_led() {
    let mut label = Label::with(&[]);
    for (lcd, bank) in [(0, 0), (1, BANK)] {
        for flag in [DOT, LED, SQUARE, TRIANGLE] {
            label.tell(bank, WRITE_REGISTER, &register(flag | 13, 0));
            assert_eq!(label.showing()[lcd][0] & 0xF0, flag);
            assert_eq!(label.0.lcds().led(), flag == LED);
        }
    }
}

#[test]
fn nonsense_is_refused_and_changes_nothing() {
    let mut label = Label::with(&[]);
    let before = label.0.eeprom().bytes().to_vec();
    let nonsense: [(u8, &[u8]); 14] = [
        (0x0F, &[]),
        (0x16, &[1, 1]),
        (READ_STATUS, &[32]),
        (READ_STATUS, &[0, 0]),
        (WRITE_REGISTER, &register(0, 1)),
        (WRITE_REGISTER, &register(14, 1)),
        (WRITE_REGISTER, &[13; 9]),
        (WRITE_SEQUENCE, &[]),
        (WRITE_SEQUENCE, &[0, 0x10]),
        (WRITE_SEQUENCE, &[5, 0x10]),
        (WRITE_SEQUENCE, &[2; 10]),
        (WRITE_SEQUENCE, &[3; 6]),
        (MODIFY, &[0x11]),
        (SELECT, &[0x11; 3]),
    ];
    for (command, data) in nonsense {
        assert_eq!(label.ask(FREEZE, command, data), FINE | REFUSED, "{command:#x} {data:?}");
    }
    assert_eq!(label.0.eeprom().bytes(), before);
}

#[test]
fn a_missing_eeprom_is_a_fault() {
    let mut label = Label::with(&[]);
    let fitted = label.0.swap_eeprom(Eeprom::missing());
    assert_eq!(label.put(&message(OWN, 0, WRITE_REGISTER, &register(13, 1))), []);
    label.wait(SETTLE);
    assert_eq!(label.0.take_reply(), message(OWN, 0, FINE | FAULT, &[]));
    label.0.swap_eeprom(fitted);
    assert_eq!(label.ask(0, WRITE_REGISTER, &register(13, 1)), FINE);
}

#[test]
fn a_frozen_update_never_shows_old_with_new() {
    let [old, new] =
        [1, 2].map(|mark| [register(1, mark), register(13, mark), register(13, !mark)]);
    for thaw in [(READ_STATUS, &[][..]), (SELECT, &[0x10, 0x10])] {
        let mut label = Label::with(&[
            (0, &old[0]),
            (12, &old[1]),
            (25, &old[2]),
            (26, &[1, 0x10, 0xD0]),
            (30, &[0x10, 0x10]),
        ]);
        assert_eq!(label.changes(), [[old[0], old[2]]]);
        // Only the first message needs the bit.
        for (flags, data) in [(FREEZE, new[1]), (0, new[0]), (FREEZE | BANK, new[2])] {
            assert_eq!(label.ask(flags, WRITE_REGISTER, &data), FINE | FROZEN);
            label.0.press(Button::Shopper);
            label.wait(SECOND);
        }
        assert_eq!(label.ask(FREEZE, READ_STATUS, &[]), FINE | FROZEN);
        assert_eq!(label.changes(), [[old[1], old[2]]]);

        assert_eq!(label.ask(0, thaw.0, thaw.1), FINE);
        label.wait(SECOND / 2);
        assert_eq!(label.changes(), [[new[0], new[2]], [new[1], new[2]]]);
    }
}

#[test]
fn a_freeze_outlasts_a_loss_of_power() {
    let (name, price) = (register(1, 1), register(13, 2));
    let mut label = Label::with(&[(12, &price), (26, &[1, 0x10]), (30, &[0x10, 0])]);
    label.tell(FREEZE, WRITE_REGISTER, &name);
    let mut label = label.power_cycle();
    label.wait(2 * SECOND);
    assert_eq!(label.changes(), [[price, BLANK]]);
    assert_eq!(label.ask(FREEZE, READ_STATUS, &[]), FINE | FROZEN);
    assert_eq!(label.ask(0, READ_STATUS, &[]), FINE);
    assert_eq!(label.power_cycle().showing(), [name, BLANK]);
}
