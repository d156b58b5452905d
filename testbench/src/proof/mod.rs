//! Unbounded proofs on the exported Verilog, with yosys and ABC. docs/develop/proofs.md says how to add one.
//!
//! A [`Proof`] passes only if its assertions hold for ever, each of its cover points is reached,
//! and each of its broken variants fails the assertion that it names.

mod prover;
mod source;

use std::path::{Path, PathBuf};

use glowcast_hdl::Gateware;
use glowcast_hdl::export::{Export, ExportError, export};

use crate::verilog::ToolError;
use prover::{Goal, Model, Verdict};

/// A design with properties to prove.
pub trait Proved: Gateware {
    /// The proofs for these parameters.
    fn proofs(&self) -> Vec<Proof>;

    /// The parameter sets to prove, which may be smaller than any that is worth building.
    fn proved_variants() -> Vec<Self> {
        Self::variants()
    }
}

/// A harness round an export, and the faults that it must catch.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    name: &'static str,
    harness: &'static str,
    includes: Vec<(&'static str, &'static str)>,
    parameters: Vec<(&'static str, u64)>,
    part: Option<&'static str>,
    free_clocks: bool,
    one_word_rams: bool,
    exhaustive: bool,
    cuts: Vec<&'static str>,
    faults: Vec<Fault>,
}

/// An edit of the export, and the assertion that it must break.
#[derive(Clone, Debug)]
struct Fault {
    assertion: &'static str,
    from: String,
    to: String,
}

impl Proof {
    /// `harness` is SystemVerilog: a module `proof`, with an input `clock`, round `` `DUT dut ``.
    /// Its other inputs take any value in every cycle. Label each assertion and cover point.
    pub fn new(name: &'static str, harness: &'static str) -> Self {
        Self { name, harness, ..Self::default() }
    }

    /// Sets a parameter of the harness.
    #[must_use]
    pub fn parameter(mut self, name: &'static str, value: impl Into<u64>) -> Self {
        self.parameters.push((name, value.into()));
        self
    }

    /// Provides a file that the harness includes.
    #[must_use]
    pub fn include(mut self, name: &'static str, text: &'static str) -> Self {
        self.includes.push((name, text));
        self
    }

    /// Makes `DUT` the module of an instance inside the design, such as `samples.fifo`.
    #[must_use]
    pub fn of_part(self, path: &'static str) -> Self {
        Self { part: Some(path), ..self }
    }

    /// Lets every clock change at any step. Without this, a step is one cycle of the only clock.
    #[must_use]
    pub fn free_clocks(self) -> Self {
        Self { free_clocks: true, ..self }
    }

    /// Cuts each RAM down to one `word`, at any one address, `watched`. The word starts with any
    /// value, and every other address reads as anything, so what holds then holds for the whole RAM.
    #[must_use]
    pub fn one_word_rams(self) -> Self {
        Self { one_word_rams: true, ..self }
    }

    /// Proves it by finding every state that can be reached, with decision diagrams. That needs no
    /// lemmas, and suits long counts in no more than about fifty flip-flops.
    #[must_use]
    pub fn exhaustive(self) -> Self {
        Self { exhaustive: true, ..self }
    }

    /// Lets a signal inside the design, such as `shutter.open`, take any value at any step. What
    /// holds then holds whatever drives it, and the prover is spared that logic.
    #[must_use]
    pub fn cut(mut self, path: &'static str) -> Self {
        self.cuts.push(path);
        self
    }

    /// Adds a broken variant: with every `from` in the export replaced by `to`, `assertion` must fail.
    #[must_use]
    pub fn broken(mut self, assertion: &'static str, from: &str, to: &str) -> Self {
        self.faults.push(Fault { assertion, from: from.to_owned(), to: to.to_owned() });
        self
    }

    /// What it is called in errors.
    pub fn name(&self) -> &'static str {
        self.name
    }

    fn check(&self, export: &Export, waves: &Path) -> Result<(), Failure> {
        if self.faults.is_empty() {
            return Err(Failure::Lacks("a broken variant".into()));
        }
        let model = Model::new(self, export, false)?;
        match model.solve(Goal::Assertions)? {
            Verdict::Never => {}
            Verdict::Unknown => return Err(Failure::Undecided),
            Verdict::Found { label, step } => {
                model.replay(waves)?;
                return Err(Failure::False { assertion: label, step, waves: waves.to_owned() });
            }
        }

        let model = Model::new(self, export, true)?;
        let covers = model.covers()?;
        if covers.is_empty() {
            return Err(Failure::Lacks("a cover point".into()));
        }
        for cover in &covers {
            if !matches!(model.solve(Goal::Cover(cover))?, Verdict::Found { .. }) {
                return Err(Failure::Unreached(cover.clone()));
            }
        }

        for Fault { assertion, from, to } in &self.faults {
            if !export.text.contains(from) {
                return Err(Failure::Lacks(format!("`{from}` in the export, to break")));
            }
            let mut broken = export.clone();
            broken.text = export.text.replace(from, to);
            let verdict = Model::new(self, &broken, true)?.solve(Goal::Assertion(assertion))?;
            if !matches!(verdict, Verdict::Found { .. }) {
                return Err(Failure::Uncaught { assertion, from: from.clone(), to: to.clone() });
            }
        }
        Ok(())
    }
}

/// A proof that did not pass.
#[derive(Debug, thiserror::Error)]
#[error("{design}, proof `{proof}`: {failure}")]
#[non_exhaustive]
pub struct ProofError {
    /// The design and its options.
    pub design: String,
    /// The proof's name.
    pub proof: &'static str,
    /// What went wrong.
    pub failure: Failure,
}

/// The ways in which a proof does not pass.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// There is a counterexample.
    #[error("`{assertion}` fails at step {step}: see {}", waves.display())]
    False {
        /// The label of the one that fails.
        assertion: String,
        /// How long it takes.
        step: usize,
        /// The counterexample, as a VCD.
        waves: PathBuf,
    },
    /// The prover ran out of time.
    #[error("its assertions were neither proved nor refuted in {limit} s", limit = prover::LIMIT_SECONDS)]
    Undecided,
    /// The proof may be vacuous.
    #[error("no trace was found that reaches the cover point `{0}`")]
    Unreached(String),
    /// The proof may be too weak.
    #[error("no trace was found that fails `{assertion}` with `{from}` changed to `{to}`")]
    Uncaught {
        /// The label of the one that should fail.
        assertion: &'static str,
        /// The text of the export.
        from: String,
        /// What took its place.
        to: String,
    },
    /// The proof is incomplete.
    #[error("it lacks {0}")]
    Lacks(String),
    /// The design has no Verilog.
    #[error(transparent)]
    Export(#[from] ExportError),
    /// yosys or ABC gave no answer.
    #[error(transparent)]
    Tool(#[from] ToolError),
}

/// Runs one proof on a design. A counterexample is left in `folder`.
///
/// # Errors
/// See [`Failure`].
pub fn prove<D: Gateware>(design: &D, proof: &Proof, folder: &Path) -> Result<(), Box<ProofError>> {
    let waves = folder.join(format!("{}-{}.vcd", D::NAME, proof.name));
    let outcome = export(design).map_err(Failure::from).and_then(|text| proof.check(&text, &waves));
    let design = format!("{} {}", D::NAME, design.options());
    outcome.map_err(|failure| Box::new(ProofError { design, proof: proof.name, failure }))
}
