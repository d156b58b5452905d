//! Mappers, walls and their descriptions.

use std::collections::HashSet;

use glowcast_spec::Design;
use glowcast_spec::sign::link::{StatusReader, checksum, description, identity};
use glowcast_spec::sign::{
    Arrangement, Connector, Driver, HubParams, Multiplex, RowSelect, SignParams,
};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn panels(
    size: (u32, u32),
    chain: u32,
    [multiplex, wall, rotation, mirror]: [&str; 4],
) -> Arrangement {
    let mut it = Arrangement::new(size.0, size.1);
    (it.chain, it.multiplex, it.wall) = (chain, multiplex.parse().unwrap(), wall.parse().unwrap());
    (it.rotation, it.mirror) = (rotation.parse().unwrap(), mirror.parse().unwrap());
    it
}

fn hub(size: (u32, u32), chain: u32, multiplex: &str, wall: &str) -> Result<HubParams, String> {
    let panels = panels(size, chain, [multiplex, wall, "0", "off"]);
    HubParams::arranged(Connector::Hub75, panels).map_err(|error| error.to_string())
}

fn is_one_to_one(hub: &HubParams) -> bool {
    let (place, layout, width) = (hub.places(), hub.layout(), hub.columns());
    let places = (0..width * hub.rows()).map(|at| place(at % width, at / width));
    let inside = places.filter(|&(x, y)| x < layout.segments() && y < 2 * layout.rows());
    let count = inside.collect::<HashSet<_>>().len() as u32;
    count == width * hub.rows() && count == 2 * layout.rows() * layout.segments()
}

#[test]
fn every_mapper_is_one_to_one_on_every_panel_that_it_takes() {
    for mapper in Multiplex::numbered().map(|it| it.to_string()) {
        let sizes = [(32, 16), (64, 16), (32, 32), (64, 32), (64, 64), (40, 20), (80, 40)];
        let chains =
            sizes.into_iter().flat_map(|size| [1, 2].map(|n| hub(size, n, &mapper, "row")));
        let chains: Vec<_> = chains.flatten().collect();
        assert!(chains.len() >= 2 && chains.iter().all(is_one_to_one), "{mapper}");
    }
}

/// Worked out from the formulas of rpi-rgb-led-matrix's mappers.
#[test]
fn each_number_puts_two_pixels_where_rpi_rgb_led_matrix_does() {
    for (number, size, upper, lower) in [
        (1, (64, 32), (74, 1), (10, 15)),
        (2, (64, 32), (42, 1), (10, 15)),
        (3, (64, 32), (5, 1), (26, 15)),
        (4, (32, 16), (18, 1), (26, 7)),
        (6, (64, 32), (10, 1), (42, 15)),
        (7, (32, 16), (85, 1), (26, 3)),
        (8, (32, 16), (26, 1), (18, 7)),
        (10, (40, 20), (22, 1), (18, 9)),
        (11, (32, 16), (29, 1), (18, 7)),
        (12, (32, 16), (29, 1), (21, 7)),
        (13, (32, 16), (21, 1), (26, 7)),
        (14, (32, 16), (18, 1), (29, 7)),
        (15, (32, 16), (90, 1), (18, 3)),
        (17, (64, 32), (10, 1), (74, 15)),
        (18, (32, 16), (61, 1), (34, 3)),
        (20, (64, 64), (21, 1), (20, 31)),
        (22, (80, 40), (21, 1), (26, 19)),
    ] {
        let place = hub(size, 1, &number.to_string(), "row").unwrap().places();
        assert_eq!([place(10, 1), place(10, size.1 - 1)], [upper, lower], "{number}");
    }
}

#[test]
fn a_wall_starts_at_the_connector_and_a_turn_is_clockwise() {
    let corner = |chain, [wall, rotation, mirror]: [&str; 3], (x, y)| {
        let panels = panels((32, 16), chain, ["0", wall, rotation, mirror]);
        HubParams::arranged(Connector::Hub75, panels).unwrap().places()(x, y)
    };
    assert_eq!([(0, 0), (0, 16)].map(|at| corner(4, ["u", "0", "off"], at)), [(64, 0), (63, 15)]);
    assert_eq!([(0, 0), (0, 16)].map(|at| corner(2, ["v", "0", "off"], at)), [(0, 0), (32, 0)]);
    assert_eq!([(0, 0), (0, 16)].map(|at| corner(2, ["V:Z", "0", "off"], at)), [(31, 15), (32, 0)]);
    let turned = ["90", "180", "270"].map(|by| corner(1, ["row", by, "off"], (1, 0)));
    assert_eq!(turned, [(31, 1), (30, 15), (0, 14)]);
    assert_eq!(["h", "v"].map(|axis| corner(1, ["row", "0", axis], (1, 0))), [(30, 0), (1, 15)]);
}

#[test]
fn what_cannot_work_is_refused_with_the_nearest_that_can() {
    let with = |hub: Result<HubParams, String>, rows, dead_time| {
        let hub = hub?.with_row_select(rows).and_then(|it| it.with_dead_time(dead_time));
        hub.map_err(|error| error.to_string())
    };
    let deep = |hub: Result<HubParams, String>| {
        SignParams::hub(hub?)
            .with_depth(8)
            .map(|it| it.hub_panel().unwrap())
            .map_err(|it| it.to_string())
    };
    for (refused, nearest) in [
        (hub((64, 32), 3, "1", "row"), "--chain 2"),
        (hub((64, 32), 3, "0", "u"), "--chain 4"),
        (hub((256, 32), 1, "0", "u"), "--wall row"),
        (hub((64, 32), 0, "0", "row"), "1"),
        (hub((u32::MAX, u32::MAX), 1, "1", "row"), "128x128"),
        (hub((0, 0), 1, "18", "row"), "8x16"),
        (hub((40, 20), 1, "0", "row"), "48x16"),
        (hub((36, 16), 1, "1", "row"), "40x16"),
        (hub((64, 32), 1, "4", "row"), "--size 64x16, or --multiplex block=8,order=12"),
        (hub((64, 16), 1, "7", "row"), "--size 32x16"),
        (hub((32, 16), 1, "block=7", "row"), "--multiplex block=8,order=21"),
        (with(hub((64, 32), 1, "0", "row"), RowSelect::Direct, 250), "with --multiplex"),
        (with(hub((64, 32), 1, "0", "row"), RowSelect::Sm5266, 1000), "833 ns"),
        (with(hub((64, 32), 1, "0", "row"), RowSelect::Shift, 1583), "1250 ns"),
        (deep(hub((80, 40), 1, "22", "row")), "--depth 1"),
        (deep(hub((64, 32), 4, "0", "u")), "--chain 2"),
        (deep(hub((128, 64), 1, "0", "row")), "64x64"),
    ] {
        let message = refused.unwrap_err();
        assert!(message.ends_with(nearest), "{message}");
    }
    for text in ["5", "-1", "", "block=0", "block=8,order=11", "block=8,reverse=3", "bloc=8"] {
        assert!(text.parse::<Multiplex>().is_err(), "{text}");
    }
    assert!("1".parse::<RowSelect>().unwrap_err().contains("no time for the sound"));
    assert!("icn2053".parse::<Driver>().unwrap_err().contains("own PWM"));
    assert_eq!("ZStripe".parse::<Multiplex>().map(Multiplex::number), Ok(Some(4)));
}

/// What a PC makes of these, each sent with its CRC.
fn heard(bodies: &[&[u8]]) -> Option<SignParams> {
    let mut reader = StatusReader::default();
    let bytes = bodies.iter().flat_map(|body| [body, &checksum(body)[..]].concat());
    bytes.filter_map(|byte| reader.push(byte)).last()?.sign
}

#[test]
fn the_documented_description_is_that_of_its_sign() {
    let sign = SignParams::hub(hub((32, 16), 4, "stripe", "u").unwrap());
    assert_eq!(description(&sign), Some([0x5A, 0x11, 0x1F, 0x0F, 4, 1, 0, 0, 0, 0x10, 0, 3]));
    assert_eq!(identity(&sign), [0xA5, 1, 3, 32, 8]);
    assert_eq!(description(&SignParams::hub(hub((64, 32), 1, "0", "row").unwrap())), None);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_wall_is_one_to_one_and_a_pc_learns_it_from_the_board(
        (size, multiplex) in select(&[
            ((32, 16), "0"), ((32, 16), "12"), ((40, 20), "10"), ((32, 16), "7"), ((32, 32), "3"),
            ((16, 16), "block=4,order=2413,reverse=24"), ((32, 16), "block=16,order=12"),
        ][..]),
        (chain, wall) in select(&[(1, "row"), (2, "row"), (2, "u"), (2, "v"), (2, "zigzag")][..]),
        rotation in select(&["0", "90", "180", "270"][..]),
        mirror in select(&["off", "h", "v"][..]),
        (rows, driver) in (select(&["0", "4", "5"][..]), select(&["fm6126a", "fm6127", "dp3246"][..])),
        (colors, inverts) in (select(&["rgb", "gbr", "bgr"][..]), any::<(bool, bool)>()),
    ) {
        let hub = HubParams::arranged(Connector::Hub75, panels(size, chain, [multiplex, wall, rotation, mirror]))?;
        prop_assert!(is_one_to_one(&hub));
        let hub = hub.with_row_select(rows.parse().unwrap())?.with_driver(driver.parse().unwrap());
        let hub = hub.with_color_order(colors.parse().unwrap())?.with_inversion(inverts.0, inverts.1);
        let sign = SignParams::hub(hub.with_dead_time(500)?);
        let status = [&identity(&sign)[..], &[0; 7]].concat();
        let told = heard(&[&description(&sign).unwrap(), &status]);
        prop_assert_eq!(told.map(|it| it.options()), Some(sign.options()));
        // A sender that has no description must not send a scrambled picture.
        let is_straight = (multiplex, wall, rotation, mirror) == ("0", "row", "0", "off");
        prop_assert_eq!(heard(&[&status]).is_some(), is_straight);
    }

    #[test]
    fn no_description_causes_a_panic(fields: [u8; 10], few in any::<[u8; 10]>(), mapper: bool) {
        let mut body = [0x5A, 0x11, 31, 15, 1, if mapper { 1 } else { 255 }, 8, 1, 0x20, 0, 0, 3];
        for (at, field) in (2..).zip(fields).filter(|(at, _)| few[at - 2] < 64) {
            body[at] = field;
        }
        let sign = heard(&[&body, &[0xA5, 1, 3, 8, 8, 0, 0, 0, 0, 0, 0, 0]]);
        prop_assert!(sign.and_then(|it| it.hub_panel()).is_none_or(|hub| is_one_to_one(&hub)));
    }
}
