//! Proves that a mutant behaves as the design does, for all inputs and all time.

use std::fmt::Write;
use std::fs;

use crate::verilog::ToolError;
use crate::verilog::tool::Scratch;

/// Equivalent mutants are proved in well under this. Longer searches only find deep differences.
const SECONDS: u32 = 1;

/// A circuit whose output rises if `design.il` and the chosen one of `mutants.il` differ.
///
/// The RAMs are cut out: what goes into them must match, and both sides read the same arbitrary
/// words. That can miss an equivalence, and cannot invent one.
pub(super) struct Miter<'a> {
    scratch: &'a Scratch,
    /// With a step for each level of a clock.
    by_edges: String,
    /// With a step for each cycle, which halves the work, if the design has one clock.
    by_cycles: Option<String>,
}

impl<'a> Miter<'a> {
    pub fn new(scratch: &'a Scratch) -> Result<Self, ToolError> {
        let blif = |clocks: &str| -> Result<String, ToolError> {
            let script = format!(
                "read_rtlil design.il; rename design original; add -input mutant 8 original; \
                 read_rtlil mutants.il; expose -evert t:$mem_v2; \
                 miter -equiv -flatten original design miter; hierarchy -top miter; setundef -zero; \
                 {clocks}; zinit -all; techmap; setundef -undriven -zero; opt_clean -purge; write_blif miter.blif"
            );
            scratch.run("yosys", &["-q", "-p", &script])?;
            Ok(fs::read_to_string(scratch.path().join("miter.blif"))?)
        };
        let one_clock = "read_rtlil design.il; select -assert-none t:$*dff* r:CLK_POLARITY=1'0 %i; \
                         select -assert-none t:$*dff* %x:+[CLK] t:$*dff* %d w:clock %a %d";
        let has_one_clock = scratch.run("yosys", &["-q", "-p", one_clock]).is_ok();
        let by_cycles = has_one_clock.then(|| blif("dffunmap")).transpose()?;
        Ok(Self { scratch, by_edges: blif("clk2fflogic")?, by_cycles })
    }

    /// Whether mutant `number` provably changes nothing.
    pub fn is_proved(&self, number: u8, changes_a_clock: bool) -> Result<bool, ToolError> {
        let (blif, frames) = match &self.by_cycles {
            Some(blif) if !changes_a_clock => (blif, 2),
            _ => (&self.by_edges, 3),
        };
        let (mut blif, mut constants) = (blif.clone(), String::new());
        for bit in 0..8 {
            // It is first named among the inputs.
            blif = blif.replacen(&format!(" in_mutant[{bit}]"), "", 1);
            let table = if number >> bit & 1 == 1 { "1\n" } else { "" };
            write!(constants, "\n.names in_mutant[{bit}]\n{table}").expect("it is a string");
        }
        self.scratch.write("one.blif", &blif.replacen("\n.end", &(constants + "\n.end"), 1))?;
        let prove = format!(
            "read_blif -n one.blif; strash; scleanup; lcorr; scorr -F {frames}; pdr -T {SECONDS}; print_status"
        );
        Ok(self.scratch.run("yosys-abc", &["-c", &prove])?.contains("Status = 1"))
    }
}
