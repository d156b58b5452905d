//! What a simulator refuses, when it falls back on stepping, and what it records.

use std::fs::{self, File};

use glowcast_backend::inputs;
use glowcast_backend::simulation::{Options, SimulationError, Simulator};
use rust_hdl::prelude::*;

use crate::clocks::Timer;

fn timer(options: Options) -> Simulator {
    Simulator::with_options(Timer::default(), inputs![clock, enable], options).unwrap()
}

#[track_caller]
fn message<T>(outcome: Result<T, SimulationError>) -> String {
    outcome.err().expect("it is refused").to_string()
}

#[test]
fn a_bad_request_is_refused_with_the_reason() {
    for mut timer in [Options::default(), Options::default().stepped()].map(timer) {
        let unknown = "there is no signal `count`; the top level shows clock, enable, done";
        assert_eq!(message(timer.get("count")), unknown);
        assert_eq!(message(timer.set("done", 1)), "`done` cannot be set: it is no input");
        assert_eq!(message(timer.set("enable", 2)), "2 does not fit in the 1 bits of `enable`");
        assert!(message(timer.record(Vec::new(), 0)).contains("0 Hz"));
    }
}

#[test]
fn an_input_that_is_not_listed_is_refused() {
    let refusal = message(Simulator::new(Timer::default(), inputs![clock]));
    assert_eq!(refusal, "the input `enable` is missing from `inputs![...]`");
}

#[test]
fn a_list_of_blocks_is_refused() {
    let outcome = Simulator::new([Timer::default(), Timer::default()], inputs![]);
    assert!(matches!(outcome, Err(SimulationError::NotABlock)));
}

/// Declares a block with an input `a`, an output `y`, a local `other`, and this logic.
macro_rules! gate {
    ($($update:tt)*) => {{
        #[derive(LogicBlock, Default)]
        struct Gate {
            a: Signal<In, Bit>,
            y: Signal<Out, Bit>,
            other: Signal<Local, Bit>,
        }

        impl Logic for Gate {
            $($update)*
        }
        Gate::default()
    }};
}

#[test]
fn a_combinational_loop_is_named_or_else_seen_to_oscillate() {
    let ring = || {
        gate! {
            #[hdl_gen]
            fn update(&mut self) {
                self.y.next = self.other.val();
                self.other.next = self.y.val() ^ self.a.val();
            }
        }
    };
    let refusal = message(Simulator::new(ring(), inputs![a]));
    assert_eq!(refusal, "a combinational loop runs through other");
    let stepped = Simulator::with_options(ring(), inputs![a], Options::default().stepped());
    assert!(matches!(stepped.unwrap().set("a", 1), Err(SimulationError::Oscillates)));
}

/// Each flip-flop's change is the other's edge.
#[derive(LogicBlock, Default)]
struct Chase {
    a: Signal<In, Bit>,
    y: Signal<Out, Bit>,
    flops: [Toggled; 2],
}

#[derive(LogicBlock, Default)]
struct Toggled {
    edge_in: Signal<In, Bit>,
    q: Signal<Out, Bit>,
}

impl Logic for Toggled {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Custom("always @(posedge edge_in) if (q) q <= 0; else q <= 1;".into())
    }
}

impl Logic for Chase {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.flops[0].q.val() ^ self.flops[1].q.val();
        self.flops[0].edge_in.next = self.a.val() && !self.y.val();
        self.flops[1].edge_in.next = self.y.val();
    }
}

#[test]
fn clocks_that_drive_each_other_for_ever_are_an_error() {
    let mut chase = Simulator::new(Chase::default(), inputs![a]).unwrap();
    assert!(matches!(chase.set("a", 1), Err(SimulationError::Oscillates)));
}

#[test]
fn what_cannot_be_compiled_is_stepped_and_says_why() {
    let plain_rust = gate! {
        fn update(&mut self) {
            self.y.next = self.a.val();
        }
    };
    let latch = gate! {
        #[hdl_gen]
        fn update(&mut self) {
            if self.a.val() {
                self.y.next = true;
            }
        }
    };
    let odd_verilog = gate! {
        fn update(&mut self) {
            self.y.next = self.a.val();
        }

        fn hdl(&self) -> Verilog {
            Verilog::Custom("assign y = a | a;".into())
        }
    };
    for (simulator, reason) in [
        (Simulator::new(plain_rust, inputs![a]), "`update` has no `#[hdl_gen]`"),
        (Simulator::new(latch, inputs![a]), "`y` is a latch"),
        (Simulator::new(odd_verilog, inputs![a]), "more than registers and memories, at `| a;`"),
    ] {
        let mut simulator = simulator.unwrap();
        let why = simulator.why_stepped().unwrap();
        assert!(why.contains(reason), "{why}");
        simulator.set("a", 1).unwrap();
        assert_eq!(simulator.get("y").unwrap(), 1);
    }
}

#[test]
fn a_recording_has_every_signal_and_is_the_same_when_stepped() {
    let (folder, inside) = (tempfile::tempdir().unwrap(), Options::default().inner_signals());
    let [compiled, stepped] = [inside, inside.stepped()].map(|options| {
        let (mut timer, path) = (timer(options), folder.path().join("waves.vcd"));
        timer.record(File::create(&path).unwrap(), 1_000_000).unwrap();
        timer.set("enable", 1).unwrap();
        timer.run(5).unwrap();
        timer.stop_recording().unwrap();
        fs::read_to_string(path).unwrap()
    });
    assert_eq!(compiled, stepped);
    assert!(compiled.contains("$var wire 10 $ count [9:0] $end"), "{compiled}");
    assert!(compiled.ends_with("#4500000\n0!\n#5000000\n1!\nb0000000101 $\n"), "{compiled}");
}
