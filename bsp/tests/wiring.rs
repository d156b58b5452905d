//! Pin assignments, and the files in `constraints/` that record them.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs};

use glowcast_bsp::{Board, BuildError, Wiring};
use glowcast_hdl::Gateware;
use glowcast_spec::sign::{Connector, HubParams, MatrixParams, Modulator, SignParams};

fn hub(connector: Connector, rows: u32) -> SignParams {
    SignParams::hub(HubParams::new(connector, 64, rows).unwrap())
}

fn is_blessing() -> bool {
    env::var("GLOWCAST_BLESS").is_ok_and(|value| value == "1")
}

fn constraints_of<D: Gateware>(files: &mut BTreeMap<String, String>) {
    for board in Board::all().filter(|_| !D::IS_CORE) {
        match Wiring::of(&D::default(), board) {
            Ok(wiring) => {
                drop(files.insert(format!("{}-{board}.pcf", D::file_name()), wiring.pcf()))
            }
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
    for connector in [Connector::Hub75, Connector::Hub08] {
        for board in Board::all() {
            let wiring = Wiring::of(&hub(connector, 32), board).unwrap();
            wanted.insert(format!("sign-{connector}-{board}.pcf"), wiring.pcf());
        }
    }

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

    if is_blessing() {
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
        "led-interface needs 66 header pins and icestick has 24; use hx8k-breakout or alchitry-cu-v2"
    );
}

/// Every board's cable in one table: they differ in the last column only.
fn cables(sign: &SignParams) -> String {
    let mut rows = Vec::new();
    for board in Board::all() {
        let cable = Wiring::of(sign, board).unwrap().cable().unwrap();
        for (index, line) in
            cable.replace("Header position", &format!("`{board}`")).lines().enumerate()
        {
            match rows.get_mut(index) {
                None => rows.push(line.to_owned()),
                Some(row) => *row += &format!("{}|", line.rsplit('|').nth(1).unwrap()),
            }
        }
    }
    rows.join("\n")
}

#[test]
fn the_bring_up_guides_cables_are_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/build/bring-up.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (before, rest) = page.split_once("<!-- cables -->").unwrap();
    let (_, after) = rest.split_once("<!-- /cables -->").unwrap();
    let tables = [Connector::Hub75, Connector::Hub08].map(|it| cables(&hub(it, 32))).join("\n\n");
    let wanted = format!("{before}<!-- cables -->\n{tables}\n<!-- /cables -->{after}");
    if is_blessing() {
        fs::write(path, wanted).unwrap();
    } else {
        assert!(page == wanted, "docs/build/bring-up.md is outdated; rerun with GLOWCAST_BLESS=1");
    }
}

#[test]
fn every_size_of_panel_has_the_same_cable() {
    for board in Board::all() {
        let cable =
            |connector, rows| Wiring::of(&hub(connector, rows), board).unwrap().cable().unwrap();
        assert_eq!(cable(Connector::Hub75, 16), cable(Connector::Hub75, 32));
        assert_eq!(cable(Connector::Hub75, 64), cable(Connector::Hub75, 32));
        assert_eq!(cable(Connector::Hub08, 16), cable(Connector::Hub08, 32));
    }
}

#[test]
fn hub75_has_the_pmods_pins_unless_the_user_takes_them() {
    let pins = |pcf| {
        let sign = hub(Connector::Hub75, 32);
        let wiring = Wiring::with_pins(&sign, Board::Icebreaker, pcf, Path::new("my.pcf")).unwrap();
        let pcf = wiring.pcf().replace("-pullup yes ", "");
        let lines = pcf.lines().filter_map(|line| line.strip_prefix("set_io ")?.split('#').next());
        lines.skip(1).take(14).map(str::trim).collect::<Vec<_>>().join(", ")
    };
    let pmod = "r1 4, g1 2, b1 47, r2 3, g2 48, b2 46, address[0] 43, address[1] 38, \
                address[2] 34, address[3] 31, address[4] 28, shift_clock 32, latch 36, oe_n 42";
    assert_eq!(pins(""), pmod);
    assert_eq!(
        pins("set_io latch 4"),
        pmod.replace("r1 4", "r1 45").replace("latch 36", "latch 4")
    );
}

#[test]
fn an_inverted_oe_is_not_pulled_up() {
    for inverted in [false, true] {
        let panel =
            HubParams::new(Connector::Hub08, 64, 16).unwrap().with_inversion(false, inverted);
        let pcf = Wiring::of(&SignParams::hub(panel), Board::Icestick).unwrap().pcf();
        assert_eq!(pcf.contains("-pullup yes oe_n"), !inverted, "{pcf}");
    }
}
