//! What the command says. A closed pipe silences it, and is no reason to stop the work.

use std::fmt::Display;
use std::io::{Write, stderr, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

pub(crate) fn say(line: impl Display) {
    let _ = writeln!(stdout(), "{line}");
}

pub(crate) fn warn(warning: impl Display) {
    let _ = writeln!(stderr(), "warning: {warning}");
}

pub(crate) fn fail(error: &anyhow::Error) -> ExitCode {
    // A library's message often ends with that of its cause.
    let causes = error.chain().map(ToString::to_string);
    let message = causes
        .reduce(|all, cause| if all.contains(&cause) { all } else { format!("{all}: {cause}") });
    let _ = writeln!(stderr(), "error: {}", message.unwrap_or_default());
    ExitCode::FAILURE
}

/// Names and values, in two columns.
pub(crate) fn table(rows: &[(String, String)]) {
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().for_each(|(name, value)| say(format_args!("  {name:width$}  {value}")));
}

pub(crate) fn wrote(files: &[PathBuf]) {
    files.iter().for_each(|file| say(format_args!("wrote {}", file.display())));
}
