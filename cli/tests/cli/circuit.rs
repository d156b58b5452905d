//! The circuit in a bitstream, compiled. A PLL is analog, so a stand-in takes its place, and the
//! bench makes the clock that the PLL would.

use std::{env, fs};

use glowcast_spec::Design;
use glowcast_spec::pins::{LOCKED, OpenDrain, Pinout};
use glowcast_spec::time::{MICROSECOND, Picos};
use glowcast_testbench::engine::{Change, Tape};
use glowcast_testbench::verilog::{Compiled, Netlist};

/// A design's pins, and the clock of its PLL.
#[derive(Clone, Debug, Default)]
struct Geared<D>(D, u32);

impl<D: Design> Design for Geared<D> {
    const NAME: &'static str = D::NAME;
    const SUMMARY: &'static str = D::SUMMARY;

    fn clock_hz(&self) -> u32 {
        self.1
    }

    fn pinout(&self) -> Pinout {
        self.0.pinout()
    }

    fn options(&self) -> String {
        self.0.options()
    }

    fn variants() -> Vec<Self> {
        Vec::new()
    }
}

pub struct Circuit<D> {
    compiled: Compiled<Geared<D>>,
    /// How much later than the model it starts.
    delay: Picos,
}

impl<D: Design> Circuit<D> {
    /// `pll_mhz` is given if the board divides its PLL's output to make the design's clock.
    pub fn new(design: &D, verilog: &str, pll_mhz: Option<u32>) -> Self {
        let clock_hz = pll_mhz.map_or(design.clock_hz(), |mhz| mhz * 1_000_000);
        let mut verilog = verilog.to_owned();
        if let Some(mhz) = pll_mhz {
            // The divider takes three edges to start.
            let wait = mhz + clock_hz / design.clock_hz() - 3;
            let timer = format!(
                "reg [8:0] waited = 0; wire {LOCKED} = waited == {wait};
                 always @(posedge clock) if (!{LOCKED}) waited <= waited + 1;"
            );
            verilog = without_the_pll(&verilog, &timer);
        } else if verilog.contains("SB_PLL40") {
            verilog = without_the_pll(&verilog, &format!("input {LOCKED};"));
            verilog =
                verilog.replace("module bitstream (", &format!("module bitstream ({LOCKED}, "));
        }
        if let Some(pin) = design.pinout().open_drain {
            verilog = without_the_pad(&verilog, pin);
        }
        let netlist = Netlist { module: "bitstream", text: &(cell_models() + &verilog) };
        let compiled = Compiled::new(&Geared(design.clone(), clock_hz), netlist);
        let delay = pll_mhz.map_or(0, |_| MICROSECOND);
        Self { compiled: compiled.unwrap_or_else(|error| panic!("{error}")), delay }
    }

    pub fn replay(&self, tape: &Tape) -> Tape {
        let mut late = tape.clone();
        late.end += self.delay;
        late.inputs[1..].iter_mut().for_each(|change| change.at += self.delay);
        let mut played = self.compiled.replay(&late).unwrap();
        played.end -= self.delay;
        let back = |change: &mut Change| change.at = change.at.saturating_sub(self.delay);
        played.inputs.iter_mut().chain(&mut played.outputs).for_each(back);
        played
    }
}

/// Wires the PLL's output to `clock`, and its lock to what `lock` declares.
fn without_the_pll(verilog: &str, lock: &str) -> String {
    let (before, rest) = verilog.split_once("SB_PLL40").unwrap();
    let (cell, after) = rest.split_once(");\n").unwrap();
    let net = |port: &str| cell.split_once(&format!(".{port}(")).unwrap().1.split(')').next();
    let (output, locked) = (net("PLLOUTGLOBAL").unwrap(), net("LOCK").unwrap());
    format!("{before}{lock}\nassign {output} = clock, {locked} = {LOCKED};\n{after}")
}

/// Makes an open-drain pin the design's two ports again. If the pad would drive it high, the output
/// stays high, and so parts from the model's.
fn without_the_pad(verilog: &str, OpenDrain { name, input, output, .. }: OpenDrain) -> String {
    let (input, output) = (input.name(), output.name());
    let (before, rest) = verilog.split_once(&format!("assign {name} = ")).unwrap();
    let (driver, after) = rest.split_once(": 1'bz;").unwrap();
    format!("{before}assign {name} = {input}, {output} = {driver}: 1'b1;{after}")
        .replacen(&format!("inout {name};"), &format!("input {input}; output {output};"), 1)
        .replacen(&format!(" {name} ,"), &format!(" {input} , {output} ,"), 1)
}

/// yosys's models of Lattice's cells, for the block RAMs.
fn cell_models() -> String {
    let path = env::var_os("PATH").unwrap();
    let yosys = env::split_paths(&path).find_map(|it| it.join("yosys").canonicalize().ok());
    let models = yosys.unwrap().with_file_name("../share/yosys/ice40/cells_sim.v");
    let text = fs::read_to_string(&models).unwrap_or_else(|error| panic!("{models:?}: {error}"));
    format!("`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{text}")
}
