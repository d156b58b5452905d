use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::sign::SignParams;
use glowcast_spec::time::{MILLISECOND, Picos, SECOND};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::{Scenario, view};
use glowcast_testbench::trace::{Signals, Tracer};
use vcd::{Command, Parser, Value};

use crate::support::*;

/// The VCD and the save file of the first 1.5 ms, written in three parts.
fn trace(signals: &Signals) -> (Vec<u8>, String) {
    let (sign, length) = (SignParams::default(), 3 * MILLISECOND / 2);
    let mut engine = Engine::new(&sign, EngineKind::Model).unwrap();
    let mut scenario =
        Scenario::new(&sign, Some(Show::still(random_picture(&sign, 1))), Audio::silence());
    let mut vcd = Vec::new();
    let mut tracer = Tracer::new(&sign, signals, length, &mut vcd).unwrap();
    engine.record(length);
    for part in 1..=3 {
        scenario.run(&mut engine, part * MILLISECOND).unwrap();
        tracer.write(&engine.take_tape()).unwrap();
    }
    let save_file = tracer.save_file("waves.vcd", &view(&sign));
    tracer.finish().unwrap();
    (vcd, save_file)
}

fn changes(vcd: &[u8], path: &[&str]) -> Vec<(Picos, Value)> {
    let mut parser = Parser::new(vcd);
    let code = parser.parse_header().unwrap().find_var(path).unwrap().code;
    let mut now = 0;
    let change = |command| match command {
        Command::Timestamp(at) => {
            assert!(at > now || at == 0);
            now = at;
            None
        }
        Command::ChangeScalar(id, value) if id == code => Some((now, value)),
        _ => None,
    };
    parser.map(Result::unwrap).filter_map(change).collect()
}

#[test]
fn a_trace_of_the_inside_has_the_same_pins_as_a_trace_of_the_pins() {
    let ((pins, _), (inside, save_file)) =
        (trace(&Signals::Pins), trace(&view(&SignParams::default()).signals()));
    for pin in ["rx", "tx", "oe_n", "latch"] {
        let of_pins = changes(&pins, &["sign", pin]);
        assert!(of_pins.len() > 50 && of_pins == changes(&inside, &["sign", pin]), "{pin}");
    }
    let first_write =
        changes(&inside, &["sign", "display", "scan", "store", "comparator", "we_n"])[1].0;
    assert!(save_file.contains(&format!(" {first_write}\n")), "{save_file}");
    assert!(save_file.contains("\nsign.display.scan.store.bus[7:0]\n"), "{save_file}");
}

#[test]
fn an_unknown_name_is_refused_and_a_long_trace_is_not() {
    let refusal = |names: &str| {
        let tracer =
            Tracer::new(&SignParams::default(), &names.parse().unwrap(), SECOND, Vec::new());
        tracer.err().map(|error| error.to_string())
    };
    assert!(refusal("oe_n,nope").unwrap().contains("no signal `nope`"));
    assert_eq!(refusal("we_n"), None);
    assert_eq!(refusal("oe_n, rx"), None);
}
