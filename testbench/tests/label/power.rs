use std::collections::BTreeSet;

use glowcast_spec::label::wire::{FREEZE, READ_STATUS};
use glowcast_spec::label::wire::{WRITE_REGISTER, status};
use glowcast_spec::time::MICROSECOND;
use glowcast_testbench::label::{Bench, Eeprom};

use crate::support::*;

/// All that the EEPROM may hold if the power fails at any change of a pin, or in any 50 us, before
/// the label has settled. Each write cycle is torn in `tears` ways.
fn wrecks(bench: &mut Bench, tears: u64) -> BTreeSet<Vec<u8>> {
    let (end, mut wrecks, mut cuts) = (bench.now() + SETTLE, BTreeSet::new(), 0);
    while bench.now() < end {
        bench.run_to_change(bench.now() + 50 * MICROSECOND).unwrap();
        let mut eeprom = bench.eeprom().clone();
        eeprom.lose_power(cuts % tears);
        if !wrecks.contains(eeprom.bytes()) {
            wrecks.insert(eeprom.bytes().to_vec());
        }
        cuts += 1;
    }
    wrecks
}

/// Boots from `bytes`, which must show one of `allowed` beside an untouched neighbour, and returns
/// the label.
fn recovered(bytes: &[u8], allowed: [Register; 2]) -> Label {
    let mut label = Label::boot(Eeprom::from_bytes(bytes));
    let [[price, neighbour]] = label.changes()[..] else {
        panic!("it showed something else first")
    };
    assert!(allowed.contains(&price) && neighbour == register(13, 9), "{price:02x?}");
    label
}

fn wrecked_update(label: &mut Label, new: Register, tears: u64) -> BTreeSet<Vec<u8>> {
    label.0.send(&message(OWN, 0, WRITE_REGISTER, &new));
    let wrecks = wrecks(&mut label.0, tears);
    assert_eq!(label.0.take_reply(), message(OWN, 0, FINE, &[]));
    wrecks
}

#[test]
fn power_lost_in_an_update_leaves_the_register_wholly_old_or_wholly_new() {
    let (neighbour, new) = (register(13, 9), register(13, 2));
    for old in [BLANK, register(13, 1)] {
        let records = [(25, &neighbour[..]), (12, &old)];
        let mut label = Label::with(&records[..if old == BLANK { 1 } else { 2 }]);
        let wrecks = wrecked_update(&mut label, new, 60);
        let seen: BTreeSet<_> =
            wrecks.iter().map(|it| recovered(it, [old, new]).showing()[0]).collect();
        assert!(wrecks.len() > 60 && seen.len() == 2, "{} wrecks", wrecks.len());
    }
}

#[test]
fn so_does_power_lost_again_in_the_repair_and_in_the_next_update() {
    let [old, new, next] = [1, 2, 3].map(|mark| register(13, mark));
    let (mut label, mut repairs) = (Label::with(&[(12, &old), (25, &register(13, 9))]), 0);
    for first in wrecked_update(&mut label, new, 4) {
        let kept = recovered(&first, [old, new]).showing()[0];
        let again = wrecks(&mut power_up(Eeprom::from_bytes(&first)), 3);
        repairs += usize::from(again.len() > 1);
        for second in again {
            for third in wrecked_update(&mut recovered(&second, [kept; 2]), next, 3) {
                recovered(&third, [kept, next]);
            }
        }
    }
    assert!(repairs > 0);
}

/// What a label has stored is a promise to its owner.
#[test]
fn the_first_layout_of_the_eeprom_still_opens() {
    let golden = include_bytes!("layout-1.bin");
    let mut label = Label::boot(Eeprom::from_bytes(golden));
    assert_eq!(label.showing(), [*b"\x0Dmain LCD.", *b"\x8Dsecond..."]);
    assert_eq!(label.0.eeprom().bytes()[..golden.len()], golden[..]);
    assert_eq!(label.ask(FREEZE, READ_STATUS, &[]), FINE | status::FROZEN);
    assert_eq!(label.read(30), [0x10, 0x00]);
    assert_eq!(label.showing()[0], *b"\x02sequenced");
}
