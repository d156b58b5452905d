//! What cannot be printed faithfully is refused, with the reason.

use glowcast_backend::verilog::export_block;
use rust_hdl::prelude::*;

#[track_caller]
fn assert_refused(mut block: impl Block, reason: &str) {
    let message = export_block(&mut block, "dut").unwrap_err().to_string();
    assert!(message.starts_with("cannot export dut: ") && message.contains(reason), "{message}");
}

/// A test that a `circuit!` with these fields and this logic is refused.
macro_rules! refused {
    ($test:ident, $reason:literal, [$($fields:tt)*], $($update:tt)*) => {
        #[test]
        fn $test() {
            circuit!(Dut, $($fields)*);
            impl Logic for Dut {
                $($update)*
            }
            assert_refused(Dut::connected(), $reason);
        }
    };
}

refused!(multiplication_is_refused, "multiplication", [wide: Signal<Local, Bits<16>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.wide.next = bit_cast::<16, 8>(self.a.val());
        self.y.next = bit_cast::<16, 32>(self.wide.val() * self.wide.val());
    }
);

refused!(signed_values_are_refused, "signed values", [copy: Signal<Local, Signed<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.copy.next = signed_cast(self.a.val());
        self.y.next = bit_cast::<16, 8>(unsigned_cast(self.copy.val()));
    }
);

refused!(a_signed_register_is_refused, "`held` is signed", [held: DFF<Signed<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.y.next = bit_cast::<16, 1>((self.held.q.val() < self.held.q.val()).into());
    }
);

refused!(a_very_wide_signal_is_refused, "`wide` is wider than 128", [wide: Signal<Local, Bits<129>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.wide.next = bit_cast::<129, 8>(self.a.val());
        self.y.next = self.wide.val().get_bits::<16>(0);
    }
);

#[test]
fn a_bidirectional_port_is_refused_in_hand_written_verilog_too() {
    assert_refused(TristateBuffer::<Bit>::default(), "`bus` is bidirectional");
}

refused!(a_variable_right_shift_is_refused, "use `get_bits`", [shifted: Signal<Local, Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.shifted.next = self.a.val() >> self.b.val();
        self.y.next = bit_cast::<16, 8>(self.shifted.val());
    }
);

refused!(a_right_shift_of_a_sum_is_refused, "assign that to a local", [half: Signal<Local, Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.half.next = (self.a.val() + 1) >> 1;
        self.y.next = bit_cast::<16, 8>(self.half.val());
    }
);

refused!(a_change_after_a_read_is_refused, "`copy` is assigned after", [copy: Signal<Local, Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.copy.next = self.a.val();
        self.y.next = bit_cast::<16, 8>(self.copy.val());
        self.copy.next = self.b.val();
    }
);

refused!(reading_a_flip_flops_input_is_refused, "reads back", [held: DFF<Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.y.next = bit_cast::<16, 8>(self.held.d.val());
    }
);

const LIMIT: u64 = 7;

refused!(a_rust_constant_is_refused, "`LIMIT` is no signal", [sum: Signal<Local, Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.next = self.a.val() + LIMIT;
        self.y.next = bit_cast::<16, 8>(self.sum.val());
    }
);

refused!(a_signal_named_by_a_keyword_is_refused, "`table` is reserved", [table: Signal<Local, Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.table.next = self.a.val();
        self.y.next = bit_cast::<16, 8>(self.table.val());
    }
);

refused!(a_block_named_by_a_keyword_is_refused, "`sequence` is reserved", [sequence: BitSynchronizer],
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sequence);
        self.sequence.sig_in.next = self.a.val().any();
        self.y.next = bit_cast::<16, 1>(self.sequence.sig_out.val().into());
    }
);

refused!(an_undriven_signal_is_refused, "checks fail", [open: Signal<Local, Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bit_cast::<16, 8>(self.a.val());
    }
);
