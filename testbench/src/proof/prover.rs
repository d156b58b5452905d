//! yosys turns a harness into an and-inverter graph, and ABC decides whether its goal can happen.

use std::fs;
use std::path::Path;

use glowcast_hdl::export::Export;

use super::{Proof, source};
use crate::verilog::ToolError;
use crate::verilog::tool::Scratch;

/// How long ABC may take over one question.
pub(super) const LIMIT_SECONDS: u32 = 120;

/// Reaching a cover point is failing the assertion of its opposite.
const COVER_AS_ASSERTION: &str =
    r"module \$cover (input A, EN); \$assert _TECHMAP_REPLACE_ (.A(!A), .EN(EN)); endmodule";

/// What ABC looks for.
#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    /// Any assertion failing. Only this goal is expected never to happen.
    Assertions,
    /// The assertion with this label failing.
    Assertion(&'a str),
    /// The cover point with this label holding.
    Cover(&'a str),
}

pub(super) enum Verdict {
    Never,
    Found { label: String, step: usize },
    Unknown,
}

/// A harness and its design, flattened.
pub(super) struct Model {
    scratch: Scratch,
    free_clocks: bool,
    exhaustive: bool,
}

impl Model {
    /// While `searching` for a trace, inputs may be narrowed: what is found is still a real trace.
    pub fn new(proof: &Proof, export: &Export, searching: bool) -> Result<Self, ToolError> {
        let scratch = Scratch::new()?;
        let regular_clock = searching && proof.free_clocks;
        let mut joins = String::new();
        let mut harness = source::without_probes(proof.harness, &mut joins);
        if regular_clock {
            harness = source::with_regular_clock(&harness);
        }
        scratch.write("harness.sv", &harness)?;
        let mut driven: Vec<&str> = source::assigned(&harness).collect();
        let mut read = harness.clone();
        for (name, text) in &proof.includes {
            // One that is included by another comes after it.
            if !read.contains(name) {
                continue;
            }
            read += text;
            scratch.write(name, &source::without_probes(text, &mut joins))?;
            driven.extend(source::assigned(text));
        }
        let abstracted = proof.one_word_rams.then(|| source::with_one_word_rams(&export.text));
        scratch.write("design.v", abstracted.as_ref().unwrap_or(&export.text))?;
        scratch.write("cover.v", COVER_AS_ASSERTION)?;

        let part = proof.part.map(|path| format!("_{}", path.replace('.', "_")));
        let parameters =
            proof.parameters.iter().map(|(name, value)| format!("-chparam {name} {value}"));
        let unplug = driven.iter().map(|name| format!("delete -input proof/w:{name}; "));
        let cuts: String = proof
            .cuts
            .iter()
            .map(|path| format!("select -assert-count 1 w:dut.{path}; cutpoint w:dut.{path}; "))
            .collect();
        let script = format!(
            "read_verilog -formal -sv -defer -noautowire -DDUT={top}{part} {search} design.v harness.sv
             hierarchy -check -top proof {parameters}; {unplug}
             proc; flatten; cd proof; {joins} {cuts} cd
             opt_clean; check -assert; memory_collect
             tee -q -o covers select -list t:$cover; write_rtlil model.il",
            top = export.module,
            part = part.unwrap_or_default(),
            search = if searching { "-DSEARCHING" } else { "" },
            parameters = parameters.collect::<Vec<_>>().join(" "),
            unplug = if searching { unplug.collect() } else { String::new() },
        );
        let model = Self { scratch, free_clocks: proof.free_clocks, exhaustive: proof.exhaustive };
        model.yosys(&script)?;
        Ok(model)
    }

    /// The labels of the cover points.
    pub fn covers(&self) -> Result<Vec<String>, ToolError> {
        self.labels("covers")
    }

    pub fn solve(&self, goal: Goal) -> Result<Verdict, ToolError> {
        let (select, engine) = match goal {
            Goal::Assertions => {
                let engine = match self.exhaustive {
                    true => "scorr -F 2; dretime; reach -F 10000 -B 1000000",
                    // A free clock's flip-flop shows what it sampled only a step later.
                    false if self.free_clocks => "scorr -F 2 -C 100000; pdr",
                    false => "scorr -C 100000; pdr",
                };
                ("select -assert-min 1 t:$assert; delete t:$cover".into(), engine)
            }
            Goal::Assertion(label) | Goal::Cover(label) => {
                let select = format!(
                    "select -assert-count 1 c:{label}; delete t:$assert t:$cover %u c:{label} %d
                     techmap -map cover.v t:$cover"
                );
                (select, "scleanup; bmc3 -F 5000")
            }
        };
        // Without `clk2fflogic` every register steps together, which is true only of one clock.
        let clocks = if self.free_clocks {
            "clk2fflogic"
        } else {
            "select -assert-none t:$dff %x:+[CLK] t:$dff %d w:clock %a %d
             select -assert-none t:$dff r:CLK_POLARITY=1'0 %i"
        };
        self.yosys(&format!(
            "read_rtlil model.il; {select}
             opt_clean; memory_map; opt_clean; {clocks}
             opt -fast -keepdc -noff; setundef -anyseq; write_rtlil goal.il
             techmap; setundef -anyseq; dffunmap; aigmap; opt_clean
             write_aiger -zinit -I -B -no-startoffset -map goal.aim goal.aig
             tee -q -o outputs select -list t:$assert"
        ))?;
        let script = format!(
            "read goal.aig; fold; strash; {engine} -T {LIMIT_SECONDS}; write_cex -a goal.aiw"
        );
        let log = self.scratch.run("yosys-abc", &["-c", &script])?;
        let number_after = |words: &str| -> Option<usize> {
            let line = log.lines().find(|line| line.contains("was asserted in frame"))?;
            line.split_once(words)?.1.split([' ', '.']).next()?.parse().ok()
        };
        let labels = self.labels("outputs")?;
        let label = number_after("Output ").and_then(|output| labels.into_iter().nth(output));
        Ok(match label.zip(number_after("in frame ")) {
            Some((label, step)) => Verdict::Found { label, step },
            None if log.contains("Property proved") || log.contains("proved unreachable") => {
                Verdict::Never
            }
            None => Verdict::Unknown,
        })
    }

    /// Writes the trace that was just found as a VCD.
    pub fn replay(&self, waves: &Path) -> Result<(), ToolError> {
        // `sim` loses the power-up value of a register that has no clock, so each is given one.
        let mut netlist = String::new();
        for line in fs::read_to_string(self.scratch.path().join("goal.il"))?.lines() {
            netlist += &match line.strip_prefix("  cell $ff ") {
                Some(name) => {
                    format!(
                        "cell $dff {name}\nparameter \\CLK_POLARITY 1\nconnect \\CLK \\proof_step\n"
                    )
                }
                None if line == "module \\proof" => {
                    format!("{line}\nwire input 9999 \\proof_step\n")
                }
                None => format!("{line}\n"),
            };
        }
        self.scratch.write("replay.il", &netlist)?;
        // Only the inputs are taken from the trace, whose registers are those that ABC kept.
        let map = fs::read_to_string(self.scratch.path().join("goal.aim"))?;
        let inputs = map.split_inclusive('\n').filter(|line| line.starts_with("input "));
        self.scratch.write("goal.aim", &inputs.collect::<String>())?;
        let clock = if self.free_clocks { "proof_step" } else { "clock" };
        self.yosys(&format!(
            "read_rtlil replay.il; sim -clock {clock} -r goal.aiw -map goal.aim -vcd goal.vcd"
        ))?;
        fs::copy(self.scratch.path().join("goal.vcd"), waves)?;
        Ok(())
    }

    fn labels(&self, file: &str) -> Result<Vec<String>, ToolError> {
        let list = fs::read_to_string(self.scratch.path().join(file))?;
        Ok(list.lines().filter_map(|line| line.strip_prefix("proof/")).map(Into::into).collect())
    }

    fn yosys(&self, script: &str) -> Result<(), ToolError> {
        self.scratch.write("script.ys", script)?;
        self.scratch.run("yosys", &["-q", "-s", "script.ys"]).map(drop)
    }
}
