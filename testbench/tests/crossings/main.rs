//! Every path between two clocks, or from a pin, enters a synchronizer or is named here with its reason.
#![cfg(feature = "tools")]

mod netlist;

use std::collections::BTreeSet;

use glowcast_hdl::Gateware;
use glowcast_hdl::export::export;
use glowcast_testbench::verilog::Netlist;
use netlist::crossings;

/// The design, the sources, the block or register that they reach, and why that is safe.
type Named = (&'static str, &'static [&'static str], &'static str, &'static str);

const SYNCHRONOUS: &str = "a core's input, which its port table asks to be synchronous";
const PAST_THE_WATCHDOG: &str =
    "a synchronizer behind the watchdog's gate, whose other inputs are its clock's";

#[rustfmt::skip]
const NAMED: &[Named] = &[
    ("led-interface", &["bus", "address_strobe", "data_strobe", "write_page", "show_page"], "store", SYNCHRONOUS),
    ("led-interface", &["row_counter.count"], "store",
        "taken only once the toggle of the same step is through its synchronizer"),
    ("led-interface", &["crossing.seen", "watchdog.is_resting", "watchdog.clocked"], "row_counter",
        "steady whenever a carrier in range falls. A wilder one can skip rows, and any count wraps"),
    ("sign", &["carrier"], "display.scan.shutter.high.first", PAST_THE_WATCHDOG),
    ("station", &["carrier"], "display.scan.shutter.high.first", PAST_THE_WATCHDOG),
    ("sign", &[
        "fine.high", "display.scan.shutter.open", "display.scan.shutter.mask.slots",
        "display.scan.hub.sequencer.has_row", "display.scan.hub.shifter.flashing",
        "display.scan.hub.shifter.has_one", "display.player.shutter.open",
        "display.player.shutter.mask.slots", "display.player.hub.sequencer.has_row",
        "display.player.reader.strobing",
    ], "serializer", "taken half way through the slow cycle. `glowcast build` checks the routed delay"),
    ("sign", &["adc_data"], "reader.word", "it follows the sign's own bit clock, and is read once settled"),
    ("sign", &["flash_in"], "link.stored.reader.shifter", "it follows the sign's own SPI clock, likewise"),
    ("messages", &["bus"], "port.first", "used only while the handshake holds it steady"),
    ("switch-scanner", &["request", "segments"], "scanner", SYNCHRONOUS),
    ("thermostat", &["temperature"], "sensor.first", "taken only once all of its bits have held still"),
    ("label", &["buttons_n"], "buttons", "a synchronizer behind an inverter"),
    ("appender", &["rail_rx"], "receiver.line.first", "a synchronizer behind a gate, whose other input is its clock's"),
];

/// Prints each crossing, and fails on one that is not accounted for, or a name that is not used.
fn all_are_accounted_for<D: Gateware>() {
    let found = D::variants().into_iter().flat_map(|design| {
        let export = export(&design).unwrap();
        crossings((&export).into())
    });
    let named = Vec::from_iter(NAMED.iter().filter(|it| it.0 == D::command()));
    let mut unused: BTreeSet<_> =
        named.iter().flat_map(|it| it.1.iter().map(|&from| (from, it.2))).collect();
    let mut unsafe_paths = Vec::new();
    for crossing in BTreeSet::from_iter(found) {
        let (from, to) = (crossing.from.as_str(), &crossing.to);
        let is_inside = |block| format!("{to}.").starts_with(&format!("{block}."));
        if crossing.is_synchronized {
            println!("{from} -> {to}: a synchronizer");
        } else if let Some((.., block, reason)) =
            named.iter().find(|it| it.1.contains(&from) && is_inside(it.2))
        {
            println!("{from} -> {to}: {reason}");
            unused.retain(|pair| *pair != (from, *block));
        } else {
            unsafe_paths.push(format!("{from} -> {to}"));
        }
    }
    assert!(unsafe_paths.is_empty(), "no synchronizer and no reason: {unsafe_paths:#?}");
    assert!(unused.is_empty(), "named, but no such path: {unused:?}");
}

macro_rules! crossings {
    ($name:ident, $design:ty) => {
        #[test]
        fn $name() {
            all_are_accounted_for::<$design>();
        }
    };
}
glowcast_spec::for_each_design!(crossings);

#[test]
fn only_two_bare_flip_flops_count_as_a_synchronizer() {
    let text = "module it (input a, b, pin, output reg [4:0] out);
        reg source, good, gated, inverted, lone;
        reg ram [0:1];
        always @(posedge a) begin source <= !source; ram[source] <= source; end
        always @(posedge b) good <= source;
        always @(posedge b) gated <= source & out[4];
        always @(posedge b) inverted <= !pin;
        always @(posedge b) lone <= pin;
        always @(posedge b) out <= {good, gated, inverted, lone ^ out[0], ram[out[1]]};
    endmodule";
    let found = crossings(Netlist { module: "it", text });
    let found = Vec::from_iter(found.iter().map(|it| (&*it.from, &*it.to, it.is_synchronized)));
    let expected = [
        ("pin", "inverted", false),
        ("pin", "lone", false),
        ("ram", "out", false),
        ("source", "gated", false),
        ("source", "good", true),
    ];
    assert_eq!(found, expected);
}
