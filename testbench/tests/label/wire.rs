use glowcast_spec::label::wire::*;
use glowcast_spec::time::{MICROSECOND, MILLISECOND};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::support::*;

/// One of each command, each of which would change the label or be answered.
fn messages(address: u16) -> Vec<Vec<u8>> {
    let commands: [(u8, &[u8]); 7] = [
        (READ_STATUS, &[]),
        (READ_STATUS, &[12]),
        (WRITE_REGISTER, &register(13, 9)),
        // Its checksum is zero, so only its length shows that the last byte is missing.
        (WRITE_SEQUENCE, &[1, 0xE3]),
        (MODIFY, &[0x11, 0]),
        (SELECT, &[0x11, 0]),
        (SET_ADDRESS, &[3, 4]),
    ];
    let with = |flags| commands.map(|(command, data)| message(address, flags, command, data));
    [0, FREEZE | BANK].into_iter().flat_map(with).collect()
}

fn are_ignored(messages: impl IntoIterator<Item = Vec<u8>>) {
    let mut label = Label::with(&[(0, &register(1, 1)), (12, &register(13, 2)), (26, &[1, 0x10])]);
    let before = label.0.eeprom().bytes().to_vec();
    label.changes();
    for bytes in messages {
        assert_eq!(label.put(&bytes), [], "{bytes:02x?}");
        assert!(label.changes().is_empty() && label.0.eeprom().bytes() == before, "{bytes:02x?}");
    }
    assert_eq!(label.ask(FREEZE, READ_STATUS, &[]), FINE | status::FROZEN);
}

fn sound() -> impl Iterator<Item = Vec<u8>> {
    [OWN, EVERYONE, OWN ^ 1].into_iter().flat_map(messages)
}

#[test]
fn no_message_with_one_wrong_bit_is_heeded() {
    are_ignored(sound().flat_map(|bytes| {
        (0..8 * bytes.len()).map(move |bit| {
            let mut damaged = bytes.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            damaged
        })
    }));
}

#[test]
fn no_message_with_bytes_missing_or_added_is_heeded() {
    assert_eq!(messages(OWN)[3].last(), Some(&0));
    are_ignored(sound().flat_map(|bytes| {
        let cuts = (1..bytes.len()).flat_map(|at| {
            let (head, tail) = bytes.split_at(at);
            [head.to_vec(), tail.to_vec(), [head, &tail[1..]].concat()]
        });
        let padded = (1..=17).map(|zeros| [&bytes, &[0; 17][..zeros]].concat());
        cuts.chain(padded).collect::<Vec<_>>()
    }));
}

#[test]
fn no_message_for_another_address_is_heeded() {
    let others = (1..=u16::MAX).filter(|&address| address != OWN);
    are_ignored(others.map(|address| messages(address).swap_remove(usize::from(address) % 14)));
}

#[test]
fn a_reply_is_not_taken_for_a_command() {
    are_ignored((0x80..=0xFF).map(|status| message(OWN, 0, status, &[])));
}

/// Half way through loading 0x0102, a label has 0x0001.
#[test]
fn a_label_that_is_loading_its_address_takes_no_other() {
    let is_answered = |address, start| {
        let mut label = Label(power_up(eeprom_with(&[(0, &BLANK), (1, &BLANK), (2, &BLANK)])));
        label.wait(start);
        !label.put(&message(address, 0, READ_STATUS, &[])).is_empty()
    };
    let last = 3 * MILLISECOND;
    assert!(!is_answered(OWN, 0) && is_answered(OWN, last), "the sweep misses the loading");
    for start in (0..last).step_by(20 * MICROSECOND as usize) {
        assert!(!is_answered(OWN >> 8, start), "sent at {start} ps");
    }
}

/// A message with some of its bytes replaced by others, of any number.
fn spliced() -> impl Strategy<Value = Vec<u8>> {
    let noise = prop_oneof![4 => vec(any::<u8>(), 0..3), 1 => vec(any::<u8>(), 0..80)];
    let original = prop::sample::select(Vec::from_iter(sound()));
    (original, any::<Index>(), 0..16_usize, noise).prop_map(|(mut bytes, at, lost, noise)| {
        let at = at.index(bytes.len());
        bytes.splice(at..bytes.len().min(at + lost), noise);
        bytes
    })
}

/// Eight bits let some damage pass, and no label can know that.
fn shows_damage(bytes: &[u8]) -> bool {
    let sum = bytes.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
    bytes.len() < OVERHEAD || usize::from(bytes[2] & LENGTH) != bytes.len() || sum != 0
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_spliced_message_is_heeded_and_the_next_sound_one_is(runs in vec(spliced(), 1..8)) {
        are_ignored(runs.into_iter().filter(|bytes| !bytes.is_empty() && shows_damage(bytes)));
    }

    #[test]
    fn a_sound_message_of_any_content_is_answered_and_changes_nothing_if_refused(
        commands in vec((0..4_u8, 0x0F..=0x16_u8, vec(any::<u8>(), 0..=MAX_DATA)), 8),
    ) {
        let mut label = Label::with(&[]);
        for (flags, command, data) in commands {
            let before = label.0.eeprom().bytes().to_vec();
            let reply = label.put(&message(OWN, flags << 6, command, &data));
            prop_assert!(!shows_damage(&reply) && reply.starts_with(&OWN.to_be_bytes()));
            prop_assert!(reply[3] & status::REFUSED == 0 || label.0.eeprom().bytes() == before);
        }
        // The static register, whatever was selected or overridden.
        label.tell(0, SELECT, &[0, 0]);
        label.tell(0, MODIFY, &[0, 0]);
        label.tell(0, WRITE_REGISTER, &register(13, 5));
        prop_assert_eq!(label.showing()[0], register(13, 5));
    }
}
