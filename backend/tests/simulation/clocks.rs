//! Derived clocks, falling edges, and the cycles that need not be run.

use glowcast_backend::inputs;
use glowcast_backend::simulation::Simulator;
use rust_hdl::prelude::*;

use crate::assert_compiles_faithfully;

#[derive(LogicBlock, Default)]
struct AsClock {
    level: Signal<In, Bit>,
    clock: Signal<Out, Clock>,
}

impl Logic for AsClock {
    fn update(&mut self) {
        self.clock.next = self.level.val().into();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Wrapper(Wrapper { code: "assign clock = level;".into(), cores: String::new() })
    }
}

/// More stages than one word has flags for.
const STAGES: usize = 40;

/// Each stage is clocked by the one before it.
#[derive(LogicBlock)]
struct Ripple {
    clock: Signal<In, Clock>,
    enable: Signal<In, Bit>,
    last: Signal<Out, Bit>,
    stages: [DFF<Bit>; STAGES],
    clocks: [AsClock; STAGES],
}

impl Logic for Ripple {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..STAGES {
            self.stages[i].d.next = !self.stages[i].q.val();
            self.clocks[i].level.next = self.stages[i].q.val();
        }
        for i in 1..STAGES {
            self.stages[i].clock.next = self.clocks[i - 1].clock.val();
        }
        self.stages[0].clock.next = self.clock.val();
        self.stages[0].d.next = self.stages[0].q.val() ^ self.enable.val();
        self.last.next = self.stages[39].q.val() ^ self.stages[2].q.val();
    }
}

#[test]
fn an_edge_ripples_through_derived_clocks() {
    let ripple = || Ripple {
        clock: Signal::default(),
        enable: Signal::default(),
        last: Signal::default(),
        stages: std::array::from_fn(|_| DFF::default()),
        clocks: std::array::from_fn(|_| AsClock::default()),
    };
    assert_compiles_faithfully(ripple, inputs![clock, enable], &["enable"]);
}

#[derive(LogicBlock, Default)]
struct FallingDff {
    clock: Signal<In, Clock>,
    d: Signal<In, Bits<8>>,
    q: Signal<Out, Bits<8>>,
}

impl Logic for FallingDff {
    fn update(&mut self) {
        if self.clock.neg_edge() {
            self.q.next = self.d.val();
        }
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom("always @(negedge clock) q <= d;".into())
    }
}

#[derive(LogicBlock, Default)]
struct BothEdges {
    clock: Signal<In, Clock>,
    step: Signal<In, Bits<8>>,
    total: Signal<Out, Bits<8>>,
    rising: DFF<Bits<8>>,
    falling: FallingDff,
    inverted: DFF<Bits<8>>,
}

impl Logic for BothEdges {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rising, falling);
        self.inverted.clock.next = !self.clock.val();
        self.rising.d.next = self.inverted.q.val() + self.step.val();
        self.falling.d.next = self.rising.q.val() + self.inverted.q.val();
        self.inverted.d.next = self.falling.q.val() ^ self.step.val();
        self.total.next = self.falling.q.val();
    }
}

#[test]
fn registers_on_both_edges_see_each_other() {
    assert_compiles_faithfully(BothEdges::default, inputs![clock, step], &["step", "clock"]);
}

#[derive(LogicBlock, Default)]
struct Forwarder {
    clock: Signal<In, Clock>,
    forwarded: Signal<Out, Clock>,
}

impl Logic for Forwarder {
    #[hdl_gen]
    fn update(&mut self) {
        self.forwarded.next = self.clock.val();
    }
}

#[test]
fn a_clock_that_is_an_output_moves_in_every_cycle() {
    let mut forwarder = Simulator::new(Forwarder::default(), inputs![clock]).unwrap();
    assert_eq!([(); 2].map(|()| forwarder.run_to_change(9).unwrap()), [1, 1]);
}

/// Counts to 1000 while `enable` is high, and stays there.
#[derive(LogicBlock, Default)]
pub struct Timer {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    done: Signal<Out, Bit>,
    count: DFF<Bits<10>>,
}

impl Logic for Timer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.done.next = self.count.q.val() == 1000;
        if self.enable.val() && !self.done.val() {
            self.count.d.next = self.count.q.val() + 1;
        }
    }
}

#[test]
fn the_main_clock_can_be_set_by_hand_between_runs() {
    assert_compiles_faithfully(Timer::default, inputs![clock, enable], &["enable", "clock"]);
}

#[test]
fn a_run_stops_at_a_change_and_leaps_when_nothing_can_change() {
    let mut timer = Simulator::new(Timer::default(), inputs![clock, enable]).unwrap();
    timer.run(u64::MAX).unwrap();
    timer.set("enable", 1).unwrap();
    assert_eq!(timer.run_to_change(0).unwrap(), 0);
    assert_eq!(timer.run_to_change(400).unwrap(), 400);
    assert_eq!(timer.run_to_change(u64::MAX).unwrap(), 600);
    assert_eq!(timer.run_to_change(u64::MAX).unwrap(), u64::MAX);
    assert_eq!(timer.get("done").unwrap(), 1);
}
