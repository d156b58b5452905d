//! Mutation testing: would the lockstep tests notice a fault in the gateware?
//!
//! yosys makes each mutant by inverting or tying off one bit of one cell. A mutant is *killed* if
//! its pins part from the model's under the stimulus of the tests. One that is not may be proved
//! *equivalent* to the design. What is left shows where the tests are weak.

mod equivalence;
mod trial;

use glowcast_hdl::export::export;

use crate::lockstep::Exercised;
use crate::verilog::ToolError;
use crate::verilog::tool::Scratch;

/// What became of a design's mutants.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Score {
    /// How many a test noticed.
    pub killed: usize,
    /// How many no test could notice.
    pub equivalent: usize,
    /// For each of the others, what was changed, and the line of the export that it came from.
    pub survivors: Vec<String>,
}

impl Score {
    /// The killed share of those not shown equivalent, in percent.
    pub fn percent(&self) -> f64 {
        100.0 * self.killed as f64 / (self.killed + self.survivors.len()) as f64
    }
}

/// Tries `count` mutants of a design, chosen by `seed` from the instance `part`, or from all of it if that is empty.
///
/// # Errors
/// If yosys or the C++ compiler is missing or fails, or the design fails with no mutation at all.
pub fn score<D: Exercised>(
    design: &D,
    part: &str,
    count: u8,
    seed: u32,
) -> Result<Score, ToolError> {
    let (scratch, export) = (Scratch::new()?, export(design).map_err(std::io::Error::other)?);
    scratch.write("design.v", &export.text)?;
    // yosys cannot write a RAM whose own ports are mutated. The cells that drive them can be.
    // A mutated flip-flop loses its power-up value, so all are made to start at zero.
    // A `case` stays logic: as a ROM it would be neither mutated nor cut out of the proofs.
    let prepare = format!(
        "read_verilog design.v; proc -norom; prep -flatten -top {}; rename -top design; zinit -all; \
         write_rtlil design.il; \
         mutate -list {count} -seed {seed} -ctrl mutant 8 1 -o mutants.ys c:*{part}* t:$mem_v2 %d; \
         script mutants.ys; zinit -all; write_rtlil mutants.il",
        export.module
    );
    scratch.run("yosys", &["-q", "-p", &prepare])?;
    let mutants = std::fs::read_to_string(scratch.path().join("mutants.ys"))?;
    let mutants = Vec::from_iter(mutants.lines());
    let killed = trial::run(&scratch, design, mutants.len() as u8)?;

    let mut score = Score::default();
    for (mutant, killed) in mutants.into_iter().zip(killed) {
        // Without the switch that selects it among the others.
        let change = mutant.splitn(6, ' ').last().unwrap_or_default();
        if killed {
            score.killed += 1;
        } else if equivalence::is_proved(&scratch, change, value(change, "-cell"))? {
            score.equivalent += 1;
        } else {
            score.survivors.push(describe(change, &export.text));
        }
    }
    Ok(score)
}

fn values<'a>(change: &'a str, flag: &'a str) -> impl Iterator<Item = &'a str> {
    let words = change.split(' ');
    words.clone().zip(words.skip(1)).filter(move |pair| pair.0 == flag).map(|pair| pair.1)
}

fn value<'a>(change: &'a str, flag: &'a str) -> &'a str {
    values(change, flag).next().unwrap_or_default()
}

fn describe(change: &str, verilog: &str) -> String {
    let [mode, cell, port, bit, wire] =
        ["-mode", "-cell", "-port", "-portbit", "-wire"].map(|flag| value(change, flag));
    // A cell is tagged with the instances around it too, which come earlier in the file.
    let line_of = |source: &str| source.split([':', '.']).nth(2)?.parse::<usize>().ok();
    let line = values(change, "-src").filter_map(line_of).max().unwrap_or(0);
    let text = verilog.lines().nth(line.wrapping_sub(1)).unwrap_or_default().trim();
    let cell = cell.trim_start_matches("$flatten\\");
    format!("{mode} on {port}[{bit}] of {cell} {wire}, line {line}: {text}")
}
