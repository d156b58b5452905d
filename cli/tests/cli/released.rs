//! The options, ports, files and report keys of commit b0d645c still work.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use glowcast_bsp::{Board, Wiring};
use glowcast_spec::sign::{Connector, HubParams, SignParams};
use serde_json::Value;

use crate::support::Folder;

fn read(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../testbench/tests/released/b0d645c");
    fs::read_to_string(folder.join(name)).unwrap().replace("\r\n", "\n")
}

#[test]
fn every_variant_keeps_its_ports_and_has_no_new_input() {
    let list = read("ports.txt");
    assert_eq!(list.matches("input clock").count(), list.split_terminator("\n\n").count());
    for variant in list.split_terminator("\n\n") {
        let (options, old) = variant.split_once('\n').unwrap();
        let folder = Folder::new();
        folder.run(&format!("export {options} --name it --out ."));
        let verilog = folder.read("it.v");
        let lines = verilog.lines().skip_while(|it| *it != "module it (").skip(1);
        let new = BTreeSet::from_iter(lines.take_while(|it| *it != ");").map(|line| {
            let words = line.split("//").next().unwrap().split([' ', ',']);
            Vec::from_iter(words.filter(|it| !["", "wire", "reg"].contains(it))).join(" ")
        }));
        let old = BTreeSet::from_iter(old.lines().map(|it| it.trim().to_owned()));
        assert!(new.is_superset(&old), "{options} lacks {:?}", old.difference(&new));
        assert!(!new.difference(&old).any(|it| it.starts_with("in")), "{options}: {new:?}");
    }
}

/// The path of every key, through objects and lists.
fn keys(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    found.insert(path.to_owned());
    match value {
        Value::Object(all) => {
            all.iter().for_each(|(key, it)| keys(it, &format!("{path}.{key}"), found))
        }
        Value::Array(all) => all.iter().for_each(|it| keys(it, path, found)),
        _ => {}
    }
}

#[test]
fn every_report_keeps_its_keys() {
    for design in "sign receiver messages thermostat keypad station label store epaper".split(' ') {
        let folder = Folder::new();
        folder.run(&format!("sim {design} --seconds 0.2 --out ."));
        let [mut old, mut new] = [BTreeSet::new(), BTreeSet::new()];
        keys(
            &serde_json::from_str(&read(&format!("reports/{design}.json"))).unwrap(),
            "",
            &mut old,
        );
        keys(&folder.json("report.json"), "", &mut new);
        assert!(new.is_superset(&old), "{design} lacks {:?}", old.difference(&new));
    }
}

#[test]
fn its_message_file_price_list_and_pin_file_open() {
    let folder = Folder::new();
    for name in ["messages.csv", "prices.csv"] {
        folder.write(name, read(name));
    }
    folder.run("sim messages messages.csv --select 7 --value 245 --out m");
    assert!(folder.read("m/report.json").contains("OVEN TEMP   =245"));
    folder.run("sim store prices.csv --out s");
    assert!(folder.read("s/report.json").contains("0.53/L"));

    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let pins = read("sign-hub75-icebreaker.pcf");
    let now = Wiring::with_pins(&sign, Board::Icebreaker, &pins, "pins".as_ref()).unwrap().pcf();
    let places = |pcf: &str| {
        let lines = pcf.lines().filter(|it| it.starts_with("set_io"));
        BTreeSet::from_iter(lines.map(|it| it.split('#').next().unwrap().trim().to_owned()))
    };
    assert_eq!(places(&now), places(&pins));
}
