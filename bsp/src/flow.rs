//! From a design to a bitstream, and back.

use std::sync::atomic::AtomicBool;

use glowcast_hdl::Gateware;
use glowcast_hdl::export::export;
use glowcast_spec::Design;
use glowcast_spec::receiver::ReceiverParams;

use crate::board::mhz;
use crate::clocking::Clocking;
use crate::netlist::Netlist;
use crate::report::Layout;
use crate::tool::{ICEBOX_VLOG, ICEPACK, ICEUNPACK, NEXTPNR, Workspace, YOSYS};
use crate::top::{Instance, RECEIVER_CLOCK};
use crate::{Board, BuildError, Report, Wiring, bitstream, spram, top};

/// Tried in turn until a layout is found that meets timing. Fixed, so that the same tools always make the same
/// bitstream.
const SEEDS: [&str; 4] = ["1", "2", "3", "4"];
/// A layout that reaches less than this share of a clock is not worth another seed.
const NEAR_MISS: f64 = 0.8;

/// A design, built for a board.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Build {
    /// What to load on the board.
    pub bitstream: Vec<u8>,
    /// Where its ports are.
    pub wiring: Wiring,
    /// Its size and speed.
    pub report: Report,
    /// Each command that ran, and what it printed.
    pub log: String,
}

/// Builds `design` for `board`, calling `on_step` with a few words as each step starts.
///
/// # Errors
/// If the design does not fit the board or misses timing, or if a tool is missing or fails.
pub fn build<D: Gateware>(
    design: &D,
    board: Board,
    on_step: &mut dyn FnMut(&str),
) -> Result<Build, BuildError> {
    build_wired(design, Wiring::of(design, board)?, None, on_step)
}

/// As [`build`], on the board and pins of `wiring`, which must have been made for `design`.
///
/// Setting `stop` ends the tools and removes their files. With it, they run in a process group of
/// their own, which Ctrl-C does not reach.
///
/// # Errors
/// As [`build`].
pub fn build_wired<D: Gateware>(
    design: &D,
    wiring: Wiring,
    stop: Option<&AtomicBool>,
    on_step: &mut dyn FnMut(&str),
) -> Result<Build, BuildError> {
    let board = wiring.board();
    let (verilog, clocking) = board_verilog(design, &wiring)?;
    let mut workspace = Workspace::new()?;
    workspace.stop = stop;
    workspace.check_versions()?;
    let frequency =
        |it: ReceiverParams| format!("set_frequency {RECEIVER_CLOCK} {}\n", mhz(it.clock_hz()));
    workspace
        .write("pins.pcf", wiring.pcf() + &wiring.receiver.map(frequency).unwrap_or_default())?;

    on_step("Synthesizing");
    synthesize(&mut workspace, &verilog, top::MODULE)?;
    let netlist: Netlist = workspace.read_json(YOSYS, "netlist.json")?;

    on_step("Placing and routing");
    // Packing comes first because a placer that runs out of room writes no report.
    nextpnr(&mut workspace, board, &["--pcf", "pins.pcf", "--pack-only"])?.check_fit(board)?;
    // nextpnr works out the PLL's frequency from the oscillator's. Every other clock gets `--freq`:
    // exact for a divider's, and more than enough for one that the design samples, like the carrier.
    let clock_mhz = mhz(design.inner_clock_hz()).to_string();
    let options = ["--pcf", "pins.pcf", "--asc", "layout.asc", "--freq", &clock_mhz];
    let mut place = |seed| {
        let layout = nextpnr(&mut workspace, board, &[&options[..], &["--seed", seed]].concat())?;
        layout.report(D::NAME, board, |net| netlist.clock_name(net, clocking))
    };
    let report = SEEDS[1..].iter().fold(place(SEEDS[0]), |report, seed| match report {
        Err(BuildError::MissedTiming { required_mhz, achieved_mhz, .. })
            if achieved_mhz > NEAR_MISS * required_mhz =>
        {
            place(seed)
        }
        Err(BuildError::ToolFailed { log_tail, .. }) if log_tail.contains("legal placement") => {
            place(seed)
        }
        settled => settled,
    })?;

    on_step("Writing the bitstream");
    workspace.run(ICEPACK, &["layout.asc", "bitstream.bin"])?;
    let bitstream = workspace.read(ICEPACK, "bitstream.bin")?;
    // icepack reports success even when the disk had no room for its file.
    if bitstream::device(&bitstream).is_err() {
        return Err(workspace.failure(ICEPACK, "its bitstream is not whole: is TMPDIR full?"));
    }
    Ok(Build { bitstream, wiring, report, log: workspace.log })
}

/// All that goes in the FPGA.
fn board_verilog<D: Gateware>(
    design: &D,
    wiring: &Wiring,
) -> Result<(String, Clocking), BuildError> {
    let (board, own) = (wiring.board(), export(design)?);
    let instance = Instance { module: &own.module, pinout: design.pinout() };
    let Some(receiver) = wiring.receiver else {
        let clocking = Clocking::of(design, board)?;
        let top = top::board_top(&instance, None, board, clocking);
        return Ok((own.text + &top, clocking));
    };
    let (clocking, divider) = Clocking::shared(design, board, receiver.clock_hz())?;
    let other = export(&receiver)?;
    let beside = (Instance { module: &other.module, pinout: receiver.pinout() }, divider);
    let top = top::board_top(&instance, Some(beside), board, clocking);
    Ok((own.text + &other.text + &top, clocking))
}

/// The logic cells that `design` takes with every port in use, on any iCE40.
///
/// # Errors
/// If a tool is missing or fails.
pub fn logic_cells<D: Gateware>(design: &D) -> Result<u32, BuildError> {
    let export = export(design)?;
    let mut workspace = Workspace::new()?;
    synthesize(&mut workspace, &export.text, &export.module)?;
    Ok(nextpnr(&mut workspace, Board::Hx8kBreakout, &["--pack-only"])?.logic_cells().used)
}

/// The circuit in `bitstream`, as a Verilog module `bitstream` with the design's port names.
///
/// A connector's line that the design lacks is a port of its own, such as `spare_address_4`.
/// Its `clock` is the board's oscillator. RAMs and PLLs are instances of Lattice's cells:
/// yosys's `ice40/cells_sim.v` models the first, and leaves the second empty.
///
/// # Errors
/// If `bitstream` is not one, or if a tool is missing.
#[doc(hidden)]
pub fn unpack(bitstream: &[u8], wiring: &Wiring) -> Result<String, BuildError> {
    let mut workspace = Workspace::new()?;
    workspace.write("bitstream.bin", bitstream)?;
    workspace.write("pins.pcf", wiring.bare_pcf())?;
    workspace.run(ICEUNPACK, &["bitstream.bin", "layout.asc"])?;
    let package = wiring.board().facts().package;
    // `-c` gathers wires into buses.
    let options = ["-c", "-n", "bitstream", "-d", package, "-p", "pins.pcf", "layout.asc"];
    let verilog = spram::with_sprams(&workspace.run(ICEBOX_VLOG, &options)?);
    Ok(with_ports_declared_in_the_body(&verilog).unwrap_or(verilog))
}

/// `icebox_vlog` declares its ports in the header and again as wires, which Verilator refuses.
/// The older style of header allows that.
fn with_ports_declared_in_the_body(verilog: &str) -> Option<String> {
    let (before, rest) = verilog.split_once("module bitstream (")?;
    let (ports, body) = rest.split_once(");")?;
    let names: Vec<_> = ports.split(',').filter_map(|it| it.split_whitespace().last()).collect();
    // An escaped name ends at a space.
    let (names, ports) = (names.join(" , "), ports.replace(',', ";"));
    Some(format!("{before}module bitstream ({names} );\n{ports};{body}"))
}

fn synthesize(workspace: &mut Workspace, verilog: &str, top: &str) -> Result<(), BuildError> {
    workspace.write("design.v", verilog)?;
    // The eight cells of a tile share one clock enable and one reset. Those that serve only a few
    // registers leave tiles part empty, and a design that is 85% of an HX1K then cannot be placed.
    let registers = "dfflegalize -cell $_DFF_?_ 0 -cell $_DFFE_?P_ 0 -cell $_SDFF_?P?_ 0 \
                     -cell $_SDFFCE_?P?P_ 0 -mince 8 -minsrst 8";
    // Most comparisons are with a constant. As gates they shrink to a lookup table or two, where a
    // carry chain would take a cell for every bit.
    let comparisons = "opt_expr; opt_clean; wreduce; techmap t:$lt t:$le t:$gt t:$ge";
    // yosys knows nothing of clocks. It would fold slow logic into the one lookup table that a path
    // at 120 MHz has time for, so that block is mapped by itself.
    let apart = "setattr -mod -set keep_hierarchy 1 *_serializer";
    let script = format!(
        "read_verilog design.v; {apart}; synth_ice40 -top {top} -run :coarse; {comparisons}; \
         synth_ice40 -run coarse:map_ffs; {registers}; synth_ice40 -run map_ffs:; \
         setattr -mod -unset keep_hierarchy; flatten; opt_clean; write_json netlist.json"
    );
    workspace.run(YOSYS, &["-p", &script]).map(drop)
}

fn nextpnr(
    workspace: &mut Workspace,
    board: Board,
    options: &[&str],
) -> Result<Layout, BuildError> {
    let facts = board.facts();
    let part = [&format!("--{}", facts.device), "--package", facts.package];
    let files = ["--json", "netlist.json", "--report", "report.json"];
    // Timing is judged from the report, which says by how much it was missed.
    let policy = ["--timing-allow-fail"];
    workspace.run(NEXTPNR, &[&part[..], &files, &policy, options].concat())?;
    workspace.read_json(NEXTPNR, "report.json")
}

#[cfg(all(test, feature = "tools"))]
mod tests {
    use super::*;

    #[test]
    fn too_much_memory_does_not_fit() {
        let verilog = "module big (input clock, write, d, input [16:0] address, output reg q);
            reg words [0:131071];
            always @(posedge clock) if (write) words[address] <= d; else q <= words[address];
        endmodule";
        let mut workspace = Workspace::new().unwrap();
        synthesize(&mut workspace, verilog, "big").unwrap();
        let layout = nextpnr(&mut workspace, Board::Icestick, &["--pack-only"]).unwrap();
        let error = layout.check_fit(Board::Icestick).unwrap_err().to_string();
        assert!(error.contains("it needs 32 block RAMs and the FPGA has 16"), "{error}");
    }
}
