//! Pin assignments, and the files in `constraints/` that record them.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use glowcast_bsp::{Board, BuildError, Wiring};
use glowcast_hdl::Gateware;
use glowcast_spec::sign::{MatrixParams, Modulator, SignParams};

fn constraints_of<D: Gateware>(files: &mut BTreeMap<String, String>) {
    for board in Board::ALL.into_iter().filter(|_| !D::IS_CORE) {
        match Wiring::of(&D::default(), board) {
            Ok(wiring) => drop(files.insert(format!("{}-{board}.pcf", D::NAME), wiring.pcf())),
            Err(BuildError::TooFewPins { .. }) => {}
            Err(error) => panic!("{error}"),
        }
    }
}

#[test]
fn the_constraints_files_are_current() {
    let mut wanted = BTreeMap::new();
    macro_rules! add {
        ($name:ident, $design:ty) => {
            constraints_of::<$design>(&mut wanted);
        };
    }
    glowcast_spec::for_each_design!(add);

    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../constraints");
    let present = fs::read_dir(&directory).into_iter().flatten();
    let present = present.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut wrong: Vec<_> =
        present.filter(|name| name.ends_with(".pcf") && !wanted.contains_key(name)).collect();
    for (name, text) in &wanted {
        let found = fs::read_to_string(directory.join(name)).unwrap_or_default();
        if !found.lines().eq(text.lines()) {
            wrong.push(name.clone());
        }
    }

    if env::var("GLOWCAST_BLESS").is_ok_and(|value| value == "1") {
        fs::create_dir_all(&directory).unwrap();
        for name in wrong.drain(..) {
            match wanted.get(&name) {
                Some(text) => fs::write(directory.join(name), text).unwrap(),
                None => fs::remove_file(directory.join(name)).unwrap(),
            }
        }
    }
    assert!(wrong.is_empty(), "missing, outdated or stale: {wrong:?}; rerun with GLOWCAST_BLESS=1");
}

#[test]
fn serial_goes_to_usb_and_the_rest_to_the_headers_outputs_first() {
    let sign = SignParams::default().with_modulator(Modulator::External);
    let table = Wiring::of(&sign, Board::Icebreaker).unwrap().table();
    for row in [
        "| `rx` | USB serial | 6 |",
        "| `tx` | USB serial | 9 |",
        "| `oe_n` | Pmod 1A pin 1 | 4 |",
        "| `row[3]` | Pmod 1A pin 7 | 3 |",
        "| `carrier` | Pmod 2 pin 3 | 21 |",
    ] {
        assert!(table.contains(row), "{row} is not in\n{table}");
    }
}

#[test]
fn only_oe_n_and_inputs_that_idle_high_are_pulled_up() {
    let sign = SignParams::default().with_modulator(Modulator::External);
    let pcf = Wiring::of(&sign, Board::AlchitryCu).unwrap().pcf();
    let pulled_up = pcf.lines().filter_map(|line| line.strip_prefix("set_io -pullup yes "));
    let pulled_up: Vec<_> = pulled_up.map(|line| line.split('#').next().unwrap().trim()).collect();
    assert_eq!(pulled_up, ["oe_n M1", "rx P14"]);
}

#[test]
fn too_few_pins_names_the_boards_that_have_enough() {
    let error = Wiring::of(&MatrixParams::default(), Board::Icestick).unwrap_err();
    assert_eq!(
        error.to_string(),
        "led-interface needs 66 header pins and icestick has 24; use hx8k-breakout"
    );
}
