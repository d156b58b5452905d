use glowcast_host::label::Reply;
use glowcast_spec::label::AppenderParams;
use glowcast_testbench::engine::EngineKind;
use glowcast_testbench::label::Rail;

fn rail(kind: EngineKind) -> Rail {
    Rail::new(&AppenderParams::new(0xA5C3, 76_800).unwrap(), kind).unwrap()
}

fn reply(data: &[u8]) -> Vec<u8> {
    Reply { address: 0x0102, status: 0x80, data: data.to_vec() }.encode()
}

#[test]
fn a_reply_gains_the_rail_and_still_holds() {
    for mut rail in [EngineKind::Model, EngineKind::Rtl].map(rail) {
        assert_eq!(rail.pass_up(&reply(&[])), [0x01, 0x02, 0x07, 0x80, 0xA5, 0xC3, 0x0E]);
        let data: Vec<u8> = (1..=10).collect();
        assert_eq!(rail.pass_up(&reply(&data)), reply(&[&data[..], &[0xA5, 0xC3]].concat()));
    }
}

#[test]
fn the_pc_gets_no_echo_even_of_what_looks_like_a_reply() {
    let mut rail = rail(EngineKind::Model);
    assert_eq!(rail.pass_down(&reply(&[0, 0xFF])), reply(&[0, 0xFF]));
    assert_eq!(rail.pass_up(&[0x55]), []);
    assert_eq!(rail.pass_up(&reply(&[])).len(), 7);
}

#[test]
fn a_reply_with_a_wrong_bit_or_a_byte_too_few_or_many_is_dropped() {
    let (mut rail, sound) = (rail(EngineKind::Model), reply(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));
    for place in 0..sound.len() {
        let (head, tail) = sound.split_at(place);
        let flips = (0..8).map(|bit| [head, &[tail[0] ^ 1 << bit], &tail[1..]].concat());
        let others = [head.to_vec(), [head, &tail[1..]].concat(), [head, &[0], tail].concat()];
        for damaged in flips.chain(others) {
            assert_eq!(rail.pass_up(&damaged), [], "{damaged:02X?}");
        }
    }
    assert_eq!(rail.pass_up(&sound).len(), sound.len() + 2);
}
