//! What the command says. A closed pipe silences it, and is no reason to stop the work.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};

pub(crate) fn say(line: impl Display) {
    let _ = writeln!(stdout(), "{}", printable(line));
}

/// For a command whose output is all its work, and so must not be lost to a full disk.
pub(crate) fn deliver(output: &[u8]) -> Result<()> {
    match stdout().write_all(output).and_then(|()| stdout().flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// `text` with its control characters spelled out, but for the ends of lines. A terminal would
/// obey them, and a page may not hold them.
pub(crate) fn printable(text: impl Display) -> String {
    let spell = |it: char| match it.is_control() && it != '\n' {
        true => it.escape_default().to_string(),
        false => it.to_string(),
    };
    text.to_string().chars().map(spell).collect()
}

pub(crate) fn warn(warning: impl Display) {
    let _ = writeln!(stderr(), "warning: {}", printable(warning));
}

pub(crate) fn fail(error: &anyhow::Error) -> ExitCode {
    // A library's message often ends with that of its cause.
    let causes = error.chain().map(ToString::to_string);
    let message = causes
        .reduce(|all, cause| if all.contains(&cause) { all } else { format!("{all}: {cause}") });
    let _ = writeln!(stderr(), "error: {}", printable(message.unwrap_or_default()));
    ExitCode::FAILURE
}

/// Names and values, as lines of two columns.
pub(crate) fn columns(rows: &[(String, String)]) -> String {
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().map(|(name, value)| format!("  {name:width$}  {value}\n")).collect()
}

pub(crate) fn table(rows: &[(String, String)]) {
    columns(rows).lines().for_each(say);
}

pub(crate) fn wrote(files: &[PathBuf]) {
    files.iter().for_each(|file| say(format_args!("wrote {}", file.display())));
}
