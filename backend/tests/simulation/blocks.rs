//! Compiled blocks do what the same blocks do when rust-hdl steps them.

use glowcast_backend::inputs;
use rust_hdl::prelude::*;
use rust_hdl::widgets::edge_ff::EdgeDFF;

use crate::assert_compiles_faithfully;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Adding,
    Swapping,
    Loading,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Pair {
    low: Bits<3>,
    high: Bits<5>,
}

#[derive(LogicBlock, Default)]
struct Machine {
    clock: Signal<In, Clock>,
    a: Signal<In, Bits<8>>,
    b: Signal<In, Bits<3>>,
    y: Signal<Out, Bits<8>>,
    early: Signal<Out, Bits<8>>,
    phase: DFF<Phase>,
    left: DFF<Bits<8>>,
    right: DFF<Bits<8>>,
    line: [DFF<Bits<8>>; 4],
    pair: DFF<Pair>,
    scratch: Signal<Local, Bits<8>>,
}

impl Logic for Machine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, left, right, pair);
        match self.phase.q.val() {
            Phase::Adding => {
                self.left.d.next = self.left.q.val() + self.a.val();
                if self.b.val() > 4 {
                    self.phase.d.next = Phase::Swapping;
                }
            }
            Phase::Swapping => {
                self.left.d.next = self.right.q.val();
                self.right.d.next = self.left.q.val();
                self.phase.d.next = Phase::Loading;
            }
            Phase::Loading => {
                self.pair.d.next.low = self.b.val();
                self.pair.d.next.high = self.right.q.val().get_bits::<5>(2);
                self.phase.d.next = Phase::Adding;
            }
        }
        for i in 0..4 {
            self.line[i].clock.next = self.clock.val();
        }
        self.line[0].d.next = self.right.q.val() ^ bit_cast::<8, 5>(self.pair.q.val().high);
        for i in 1..4 {
            self.line[i].d.next = self.line[i - 1].q.val();
        }

        self.scratch.next = self.a.val() >> self.b.val();
        self.early.next = self.scratch.val();
        self.scratch.next = self.scratch.val().replace_bit(self.b.val().index(), true);
        match self.b.val().index() {
            0 => self.y.next = self.scratch.val(),
            0x3 => self.y.next = self.left.d.val(),
            _ => self.y.next = self.line[3].q.val(),
        }
    }
}

#[test]
fn branches_loops_fields_and_registers_that_swap() {
    assert_compiles_faithfully(Machine::default, inputs![clock, a, b], &["a", "b"]);
}

#[derive(LogicBlock, Default)]
struct Arithmetic {
    clock: Signal<In, Clock>,
    a: Signal<In, Signed<16>>,
    b: Signal<In, Signed<16>>,
    byte: Signal<In, Bits<4>>,
    is_less: Signal<Out, Bit>,
    product: Signal<Out, Signed<32>>,
    unsigned_product: Signal<Out, Bits<32>>,
    narrowed: Signal<Out, Signed<5>>,
    picked: Signal<Out, Bits<8>>,
    total: DFF<Signed<100>>,
    history: DFF<Bits<150>>,
}

impl Logic for Arithmetic {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, total, history);
        self.is_less.next = self.a.val() < -self.b.val();
        self.product.next = self.a.val() * self.b.val();
        self.unsigned_product.next = unsigned_cast(self.a.val()) * unsigned_cast(self.b.val());
        self.narrowed.next = signed_bit_cast::<5, 32>(self.product.val());
        self.total.d.next = self.total.q.val() - signed_bit_cast::<100, 32>(self.product.val());
        self.history.d.next =
            (self.history.q.val() << 7) + bit_cast::<150, 100>(unsigned_cast(self.total.q.val()));
        self.picked.next = self.history.q.val().get_bits::<8>(self.byte.val().index() * 8 + 20);
    }
}

#[test]
fn signed_and_wide_arithmetic() {
    assert_compiles_faithfully(
        Arithmetic::default,
        inputs![clock, a, b, byte],
        &["a", "b", "byte"],
    );
}

fn contents<const N: usize>(entries: u64) -> impl Iterator<Item = Bits<N>> {
    (1..=entries).map(|entry| !bit_cast::<N, 16>((entry * 77).into()))
}

#[test]
fn a_ram_with_two_clocks() {
    assert_compiles_faithfully(
        || RAM::<Bits<70>, 3>::from(contents(5)),
        inputs![read_address, read_clock, write_address, write_clock, write_data, write_enable],
        &["read_address", "write_address", "write_clock", "write_data", "write_enable"],
    );
}

#[test]
fn both_kinds_of_rom() {
    let (rom, clocked) = (ROM::<Bits<9>, 4>::from, SyncROM::<Bits<9>, 4>::from);
    assert_compiles_faithfully(|| rom(contents(11)), inputs![address], &["address"]);
    assert_compiles_faithfully(|| clocked(contents(11)), inputs![address, clock], &["address"]);
}

#[test]
fn flip_flops_that_do_not_start_at_zero() {
    let preset = bits::<8>(0xA5);
    assert_compiles_faithfully(|| DFFWithInit::new(preset), inputs![d, clock], &["d"]);
    assert_compiles_faithfully(|| EdgeDFF::new(preset), inputs![d, clk], &["d"]);
}

#[test]
fn a_fifo_on_one_clock() {
    assert_compiles_faithfully(
        SynchronousFIFO::<Bits<8>, 3, 4, 1>::default,
        inputs![clock, read, write, data_in],
        &["read", "write", "data_in"],
    );
}

#[test]
fn a_fifo_between_two_clocks() {
    assert_compiles_faithfully(
        AsynchronousFIFO::<Bits<8>, 3, 4, 1>::default,
        inputs![read, read_clock, write, write_clock, data_in],
        &["read", "write", "write_clock", "write_clock", "data_in"],
    );
}

#[test]
fn interfaces_that_are_linked_and_joined() {
    assert_compiles_faithfully(
        SyncFIFO::<Bits<8>, 3, 4, 1>::default,
        inputs![clock, bus_write.data, bus_write.write, bus_read.read],
        &["bus_write_data", "bus_write_write", "bus_read_read"],
    );
}
