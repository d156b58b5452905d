//! Proves that a mutant behaves as the design does, for all inputs and all time.

use crate::verilog::ToolError;
use crate::verilog::tool::Scratch;

/// Equivalent mutants are proved in well under this. Longer searches only find deep differences.
const SECONDS: u32 = 2;

/// Whether `design.il` is provably unchanged by `change`, the arguments of a `mutate` command for `cell`.
///
/// It tries the cell's own block first, with that block's inputs free. A
/// counter that counts in another order is the same at its block's ports, but too deep for a proof of the whole.
pub(super) fn is_proved(scratch: &Scratch, change: &str, cell: &str) -> Result<bool, ToolError> {
    if let Some(block) = cell.rfind(".$").map(|end| &cell[..=end]) {
        let apart = format!(
            "submod -name part c:{}*; delete design; rename part design",
            block.replace('\\', "?")
        );
        let engines = [format!("scorr; reach -F 100000 -T {SECONDS}"), format!("pdr -T {SECONDS}")];
        if is_proved_of(scratch, &apart, change, &engines)? {
            return Ok(true);
        }
    }
    // Two cycles make one step, since a register that is used in every second cycle may be inverted in each.
    is_proved_of(
        scratch,
        "",
        change,
        &[format!("frames -F 2; lcorr; scorr -F 2; pdr -T {SECONDS}")],
    )
}

/// The RAMs are cut out: what goes into them must match, and both sides read the same arbitrary
/// words. That can miss an equivalence, and cannot invent one.
fn is_proved_of(
    scratch: &Scratch,
    apart: &str,
    change: &str,
    engines: &[String],
) -> Result<bool, ToolError> {
    // With one clock a step can be a whole cycle, which halves the work.
    let one_clock = "select -assert-none t:$*dff* r:CLK_POLARITY=1'0 %i; \
                     select -assert-max 1 t:$*dff* %x:+[CLK] t:$*dff* %d; \
                     select -assert-none t:$*dff* %x:+[CLK] t:$*dff* %d i:* %d";
    let write = |check: &str, clocks: &str| {
        let script = format!(
            "read_rtlil design.il\n{apart}\ncopy design original\nmutate {change}\n{check}\nzinit -all\n\
             expose -evert t:$mem_v2\nmiter -equiv -flatten original design miter\n\
             hierarchy -top miter\nsetundef -zero\n{clocks}\ntechmap\nopt_clean\naigmap\n\
             setundef -undriven -zero\nwrite_aiger -zinit miter.aig\n"
        );
        scratch.write("miter.ys", &script)?;
        scratch.run("yosys", &["-q", "miter.ys"])
    };
    write(&format!("cd design; {one_clock}; cd"), "dffunmap")
        .or_else(|_| write("", "clk2fflogic"))?;
    for engine in engines {
        let prove = format!("read miter.aig; strash; scleanup; {engine}; print_status");
        let log = scratch.run("yosys-abc", &["-c", &prove])?;
        if log.contains("Status = 1") || log.contains("Status = 0") {
            return Ok(log.contains("Status = 1"));
        }
    }
    Ok(false)
}
