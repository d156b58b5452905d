//! The user's own pins.

use std::path::Path;

use glowcast_bsp::{Board, Wiring};
use glowcast_spec::sign::{Modulator, SignParams};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn sign() -> SignParams {
    SignParams::default().with_modulator(Modulator::External)
}

fn wired(board: Board, pcf: &str) -> Result<Wiring, String> {
    Wiring::with_pins(&sign(), board, pcf, Path::new("my.pcf")).map_err(|error| error.to_string())
}

#[test]
fn the_file_that_a_build_writes_reads_back_the_same() {
    for board in Board::all() {
        let wiring = Wiring::of(&sign(), board).unwrap();
        assert_eq!(wired(board, &wiring.pcf()), Ok(wiring));
    }
}

#[test]
fn ports_that_are_left_out_take_the_pins_that_stay_free() {
    let pcf = "\tset_io -nowarn latch m1# mine\nset_io -pullup yes carrier J11\n";
    let wiring = wired(Board::AlchitryCu, pcf).unwrap();
    for row in [
        "| `latch` | Bank A pin 2 | M1 |",
        "| `oe_n` | Bank A pin 3 | L1 |",
        "| `carrier` | your own pin | J11 |",
        "| `rx` | USB serial | P14 |",
    ] {
        assert!(wiring.table().contains(row), "{row} is not in\n{}", wiring.table());
    }
    assert!(
        wiring.pcf().contains("-pullup yes carrier") && wiring.pcf().contains("-pullup yes oe_n")
    );
}

#[test]
fn a_line_that_cannot_be_used_is_named_with_its_cause() {
    for (line, cause) in [
        ("set_io row[4] 2", "the design has no port `row[4]`; it has clock, tx, oe_n, row[0]"),
        ("set_io oe_n 5", "icebreaker's SG48 package has no signal pin `5`"),
        ("set_io oe_n 4", "pin 4 is already used by `latch`, on line 1"),
        ("set_io latch 2", "`latch` already has a pin, on line 1"),
        ("set_io oe_n 6", "pin 6 is already used by `rx` (USB serial)"),
        ("set_io oe_n 35", "pin 35 is icebreaker's oscillator"),
        ("set_io oe_n 16", "pin 16 is icebreaker's configuration flash"),
        ("set_io clock 2", "`clock` must stay on pin 35"),
        ("set_io oe_n", "write `set_io PORT PIN`"),
        ("set_io oe_n 2 3", "write `set_io PORT PIN`"),
        ("set_io -pullup oe_n 2", "cannot use `-pullup` here"),
        ("set_frequency clock 100", "on icebreaker, write `set_frequency clock 12`"),
        ("LOCATE oe_n", "`LOCATE` is not a command"),
    ] {
        let error = wired(Board::Icebreaker, &format!("set_io latch 4\n\n{line}")).unwrap_err();
        assert!(error.starts_with(&format!("my.pcf: line 3: {cause}")), "{error}");
    }
}

/// Mostly lines that could be right, on few enough pins that they clash.
fn any_line() -> impl Strategy<Value = String> {
    prop_oneof![
        8 => "set_io (-nowarn |-pullup (yes|no) )?(latch|oe_n|rx|carrier|row\\[[0-3]\\]) [1-4]?[2-8]",
        1 => "((set_io|set_frequency|clock|-pullup|yes|12|35|#|\\PC{1,3})[ \t]){0,5}",
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_file_is_refused_by_line_or_gives_each_port_its_own_pin(
        lines in prop::collection::vec(any_line(), 0..5),
    ) {
        match wired(Board::Icebreaker, &lines.join("\n")) {
            Ok(wiring) => prop_assert_eq!(wired(Board::Icebreaker, &wiring.pcf()), Ok(wiring)),
            Err(error) => prop_assert!(error.starts_with("my.pcf: line "), "{}", error),
        }
    }
}
