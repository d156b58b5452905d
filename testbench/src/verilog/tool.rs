//! Outside programs, run in a scratch folder.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use tempfile::TempDir;

/// Why an outside simulator or prover gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ToolError {
    /// It is not installed.
    #[error("`{0}` is not installed: scripts/test installs it")]
    Missing(String),
    /// It ran and failed.
    #[error("`{program}` failed:\n{output}")]
    Failed {
        /// Its name.
        program: String,
        /// The end of what it printed.
        output: String,
    },
    /// Its files could not be written or read.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A folder that is deleted with this value.
pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> io::Result<Self> {
        tempfile::Builder::new().prefix("glowcast-").tempdir().map(Self)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) -> io::Result<()> {
        fs::write(self.path().join(name), text)
    }

    /// Runs a program here, and returns its standard output.
    pub fn run(&self, program: &str, arguments: &[&str]) -> Result<String, ToolError> {
        let mut command = Command::new(program);
        let output = command.args(arguments).current_dir(self.path()).stdin(Stdio::null()).output();
        let output = output.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => ToolError::Missing(program.to_owned()),
            _ => error.into(),
        })?;
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
        if output.status.success() {
            return Ok(out);
        }
        let lines: Vec<&str> = out.lines().chain(err.lines()).collect();
        let output = lines[lines.len().saturating_sub(30)..].join("\n");
        Err(ToolError::Failed { program: program.to_owned(), output })
    }
}
