//! Proves that a mutant behaves as the design does, for all inputs and all time.

use crate::verilog::ToolError;
use crate::verilog::tool::Scratch;

/// Equivalent mutants are proved in well under this. Longer searches only find deep differences.
const SECONDS: u32 = 2;

/// Whether `design.il` is provably unchanged by the arguments of a `mutate` command.
///
/// The RAMs are cut out: what goes into them must match, and both sides read the same arbitrary
/// words. That can miss an equivalence, and cannot invent one.
pub(super) fn is_proved(scratch: &Scratch, change: &str) -> Result<bool, ToolError> {
    let script = format!(
        "read_rtlil design.il\ncopy design original\nmutate {change}\nzinit -all\n\
         expose -evert t:$mem_v2\nmiter -equiv -flatten original design miter\n\
         hierarchy -top miter\nsetundef -zero\nclk2fflogic\ntechmap\nopt_clean\naigmap\n\
         setundef -undriven -zero\nwrite_aiger -zinit miter.aig\n"
    );
    scratch.write("miter.ys", &script)?;
    scratch.run("yosys", &["-q", "miter.ys"])?;
    let prove =
        format!("read miter.aig; strash; scleanup; scorr -F 3; pdr -T {SECONDS}; print_status");
    Ok(scratch.run("yosys-abc", &["-c", &prove])?.contains("Status = 1"))
}
