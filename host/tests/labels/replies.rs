//! Whatever the PC may hear on the labels' wire.

use glowcast_host::label::{Command, Message, Reply};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::fuzz::seeded;

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_reply_is_found_only_when_it_is_whole(
        (address, status, data) in (any::<u16>(), 0x80..=u8::MAX, vec(any::<u8>(), 0..=12)),
        (at, flips, echoes) in (any::<Index>(), 1..=u8::MAX, any::<bool>()),
    ) {
        let request = Message { address, freeze: false, command: Command::PROBE }.request();
        let echo = if echoes { &request.bytes[..] } else { &[] };
        let hear = |bytes: &[u8]| request.reply_in(&[echo, bytes].concat());
        let reply = Reply { address, status, data };
        let mut bytes = reply.encode();
        prop_assert_eq!(hear(&bytes), Some(reply));
        let at = at.index(bytes.len());
        bytes[at] ^= flips;
        prop_assert_eq!((Reply::decode(&bytes), Reply::decode(&bytes[..at])), (None, None));
    }

    #[test]
    fn any_bytes_with_a_right_length_and_sum_are_read_as_they_are_or_not_at_all(
        (address, flags, data) in (any::<u16>(), 0..4_u8, vec(any::<u8>(), 0..16)),
        code in prop_oneof![0x10..=0x15_u8, any::<u8>()],
    ) {
        let length = flags << 6 | (data.len() as u8 + 5);
        let mut bytes = [&address.to_be_bytes()[..], &[length, code], &data].concat();
        bytes.push(bytes.iter().fold(0, |sum: u8, &byte| sum.wrapping_sub(byte)));
        if let Some(reply) = Reply::decode(&bytes) {
            prop_assert_eq!((reply.encode(), Message::decode(&bytes)), (bytes, None));
        } else if let Some(message) = Message::decode(&bytes) {
            prop_assert_eq!(Message::decode(&message.encode()), Some(message));
        }
    }
}
