//! Expressions that rust-hdl's own generator gets wrong give the same values in Icarus as in Rust.

use std::fs;
use std::process::Command;

use glowcast_backend::verilog::export_block;
use rust_hdl::prelude::*;

/// What `bench` prints, a line at a time.
fn icarus(design: &str, bench: &str) -> Vec<String> {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("all.v"), format!("{design}\n{bench}")).unwrap();
    let run = |tool: &str, arguments: &[&str]| {
        let output = Command::new(tool).args(arguments).current_dir(&dir).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && complaints.is_empty(), "{complaints}\n{design}");
        String::from_utf8(output.stdout).unwrap()
    };
    run("iverilog", &["-g2005", "-o", "all.vvp", "all.v"]);
    run("vvp", &["-n", "all.vvp"]).lines().map(str::to_owned).collect()
}

/// Every `a` with every `b`, and an `m` that wanders. `inputs` gives the same values.
const BENCH: &str = r#"
module bench;
    reg clock = 0;
    reg [7:0] a, b, m;
    wire [15:0] y;
    integer i;
    dut dut(.clock(clock), .a(a), .b(b), .m(m), .y(y));
    initial for (i = 0; i < 65536; i = i + 1) begin
        {a, b} = i;
        m = i % 251;
        #1 clock = 1;
        #1 $display("%0d", y);
        clock = 0;
    end
endmodule
"#;

fn inputs(step: u64) -> [u64; 3] {
    [step >> 8, step & 0xFF, step % 251]
}

/// A test that a `circuit!` with these fields and this logic gives the same `y` both ways.
macro_rules! agrees {
    ($test:ident, [$($field:ident: $type:ty),*], $($update:tt)*) => {
        #[test]
        fn $test() {
            circuit!(Dut $(, $field: $type)*);
            impl Logic for Dut {
                $($update)*
            }
            let mut dut = Dut::connected();
            let verilog = export_block(&mut dut, "dut").unwrap();
            let printed = icarus(&verilog, BENCH);
            assert_eq!(printed.len(), 1 << 16);
            assert!(printed.iter().any(|y| *y != printed[0]), "the output never changes");
            for (step, y) in (0..).zip(printed) {
                [dut.a.next, dut.b.next, dut.m.next] = inputs(step).map(Bits::from);
                for level in [false, true] {
                    dut.clock.next = level.into();
                    assert!(simulate(&mut dut, 100));
                }
                assert_eq!(y, dut.y.val().index().to_string(), "{:?}\n{verilog}", inputs(step));
            }
        }
    };
}

agrees!(
    and_binds_tighter_than_a_comparison,
    [],
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bit_cast::<16, 1>((self.m.val() & self.b.val() == self.b.val()).into());
    }
);

agrees!(
    arithmetic_wraps_before_it_is_compared,
    [],
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bit_cast::<16, 1>(((self.a.val() + 1) == 0).into())
            | (bit_cast::<16, 1>(((self.b.val() - 3) == 255).into()) << 1)
            | (bit_cast::<16, 1>(((!self.a.val()) == 0).into()) << 2)
            | (bit_cast::<16, 1>((self.a.val() + self.b.val() < self.m.val()).into()) << 3);
    }
);

agrees!(a_sum_wraps_before_it_is_shifted, [sum: Signal<Local, Bits<8>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.sum.next = self.a.val() + 1;
        self.y.next = bit_cast::<16, 8>(self.sum.val() >> 1) ^ bit_cast::<16, 8>(self.b.val() << 3);
    }
);

agrees!(
    a_widened_sum_has_no_carry,
    [],
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bit_cast::<16, 9>(bit_cast::<9, 8>(self.a.val() + self.b.val()));
    }
);

agrees!(
    a_widened_complement_has_no_high_ones,
    [],
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bit_cast::<16, 8>(!self.a.val()) - !bit_cast::<16, 8>(self.b.val() & 3);
    }
);

agrees!(
    operators_keep_their_grouping,
    [],
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bit_cast::<16, 8>(self.a.val() - (self.b.val() - self.m.val()))
            ^ (bit_cast::<16, 8>((self.a.val() | self.b.val()) & !!self.m.val()) << 8);
    }
);

agrees!(reductions_and_variable_places_see_the_whole_type, [place: Signal<Local, Bits<3>>],
    #[hdl_gen]
    fn update(&mut self) {
        self.place.next = self.m.val().get_bits::<3>(2);
        self.y.next = bit_cast::<16, 8>(self.a.val() << self.place.val())
            | (bit_cast::<16, 1>(self.b.val().get_bit(self.place.val().index()).into()) << 8)
            | (bit_cast::<16, 1>((self.a.val() & 0x7F).all().into()) << 9)
            | (bit_cast::<16, 1>((self.a.val() + self.b.val()).any().into()) << 10)
            | (bit_cast::<16, 1>((self.b.val() - 1).xor().into()) << 11);
    }
);

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Phase {
    Adding,
    Holding,
    Loading,
}

agrees!(registers_start_defined_and_take_their_last_assignment, [total: DFF<Bits<16>>, phase: DFF<Phase>],
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, total, phase);
        self.y.next = self.total.q.val();
        match self.phase.q.val() {
            Phase::Adding => {
                self.total.d.next = self.total.q.val() + bit_cast::<16, 8>(self.b.val());
                if self.m.val() > self.a.val() {
                    self.phase.d.next = Phase::Holding;
                }
            }
            Phase::Holding => self.phase.d.next = Phase::Loading,
            _ => {
                self.total.d.next = bit_cast::<16, 8>(self.m.val());
                self.phase.d.next = Phase::Adding;
            }
        }
        if self.b.val() == 9 {
            self.total.d.next = 0xFFF0.into();
        }
    }
);

#[derive(LogicInterface, Default)]
struct Operand {
    value: Signal<In, Bits<8>>,
}

#[derive(LogicBlock, Default)]
struct Subtractor {
    pub left: Operand,
    pub right: Operand,
    pub difference: Signal<Out, Bits<8>>,
}

impl Logic for Subtractor {
    #[hdl_gen]
    fn update(&mut self) {
        self.difference.next = self.left.value.val() - self.right.value.val();
    }
}

agrees!(
    the_signals_of_two_interfaces_stay_apart,
    [inner: Subtractor],
    #[hdl_gen]
    fn update(&mut self) {
        self.inner.left.value.next = self.a.val();
        self.inner.right.value.next = self.b.val();
        self.y.next = bit_cast::<16, 8>(self.inner.difference.val());
    }
);
