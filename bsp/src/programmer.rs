//! Writes a bitstream to a board's flash, through iceprog, openFPGALoader or icesprog.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::str::FromStr;
use std::{env, fs};

use crate::{Board, bitstream};

const ACCESS: &str =
    "on Linux, add the udev rule in docs/build/bring-up.md and plug the board in again";

const COMPLAINTS: [&str; 3] = ["fail", "failed", "error"];

/// A program that writes a board's flash over USB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Programmer {
    /// IceStorm's, for every board with an FTDI chip.
    Iceprog,
    /// For those but the Alchitry Cu.
    OpenFpgaLoader,
    /// The iCESugar's own.
    Icesprog,
}

impl Programmer {
    /// In order of preference.
    const ALL: [Self; 3] = [Self::Iceprog, Self::OpenFpgaLoader, Self::Icesprog];

    fn program(self) -> &'static str {
        match self {
            Self::Iceprog => "iceprog",
            Self::OpenFpgaLoader => "openFPGALoader",
            Self::Icesprog => "icesprog",
        }
    }

    fn source(self) -> &'static str {
        match self {
            Self::Iceprog => "on Debian or Ubuntu: sudo apt install fpga-icestorm",
            Self::OpenFpgaLoader => "on Debian or Ubuntu: sudo apt install openfpgaloader",
            Self::Icesprog => {
                "it is in the tools folder of github.com/wuxx/icesugar; or copy the file to the \
                 board's iCELink drive"
            }
        }
    }

    /// Each then writes the flash, and all but icesprog read it back.
    fn options(self) -> &'static [&'static str] {
        match self {
            Self::Iceprog => &[],
            Self::Icesprog => &["-w"],
            // Without a type, it skips a file whose name has no extension.
            Self::OpenFpgaLoader => {
                &["-b", "ice40_generic", "-f", "--verify", "--file-type", "bin"]
            }
        }
    }

    fn supports(self, board: Board) -> bool {
        (self == Self::Icesprog) == (board == Board::Icesugar)
            && (self, board) != (Self::OpenFpgaLoader, Board::AlchitryCu)
    }

    fn usual_for(board: Board) -> Self {
        if board == Board::Icesugar { Self::Icesprog } else { Self::Iceprog }
    }

    fn is_installed(self) -> bool {
        let file = format!("{}{}", self.program(), env::consts::EXE_SUFFIX);
        env::split_paths(&env::var_os("PATH").unwrap_or_default())
            .any(|it| it.join(&file).is_file())
    }
}

impl FromStr for Programmer {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        (Self::ALL.into_iter().find(|it| it.program().eq_ignore_ascii_case(text)))
            .ok_or("the programmers are iceprog, openfpgaloader and icesprog")
    }
}

/// Why a board's flash was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum FlashError {
    #[error("{path}: {cause}")]
    File { path: PathBuf, cause: String },
    #[error("{} does not know {board}; use {}", programmer.program(), Programmer::usual_for(*board).program())]
    Unsupported { programmer: Programmer, board: Board },
    #[error(
        "{} is not on the PATH; install it ({})",
        .0.program(),
        .0.source()
    )]
    ToolMissing(Programmer),
    // iceprog and icesprog say the same when they find a board that they may not open.
    #[error(
        "{} found no board; plug it in with a USB cable that carries data. If it is plugged in, \
         you may lack permission: {ACCESS}",
        .0.program()
    )]
    NoBoard(Programmer),
    #[error("{} has no permission to open the board; {ACCESS}", .0.program())]
    NoPermission(Programmer),
    #[error("cannot run {}: {cause}", programmer.program())]
    CannotRun { programmer: Programmer, cause: io::Error },
    #[error("{} failed ({status}); the flash may be partly written", programmer.program())]
    Failed { programmer: Programmer, status: ExitStatus },
    #[error("{} said \"{line}\"; the flash may be partly written", programmer.program())]
    Complained { programmer: Programmer, line: String },
    #[error(
        "{0} has an SST26 flash, which is locked at every power-up, and iceprog does not unlock it; \
         write the .bin file with Alchitry's own loader"
    )]
    Locked(Board),
}

/// A checked bitstream, and the command that writes it to a board.
#[derive(Clone, Debug)]
pub struct Flashing {
    programmer: Programmer,
    file: String,
}

impl Flashing {
    /// Checks `file`, and runs nothing. With no `programmer`, takes the first that is installed and
    /// knows the board, or else the usual one.
    ///
    /// # Errors
    /// If `file` is not a whole bitstream for the board's FPGA, or `programmer` cannot write it.
    pub fn plan(
        file: &Path,
        board: Board,
        programmer: Option<Programmer>,
    ) -> Result<Self, FlashError> {
        if board == Board::AlchitryCuV2 {
            return Err(FlashError::Locked(board));
        }
        let installed =
            || Programmer::ALL.into_iter().find(|it| it.supports(board) && it.is_installed());
        let programmer = programmer.or_else(installed).unwrap_or(Programmer::usual_for(board));
        if !programmer.supports(board) {
            return Err(FlashError::Unsupported { programmer, board });
        }
        let refusal = |cause| FlashError::File { path: file.into(), cause };
        check(file, board).map_err(refusal)?;
        let name =
            file.to_str().ok_or_else(|| refusal("the name is not Unicode; rename it".into()))?;
        // A programmer would take `-b` for an option, and `-` for its standard input.
        let file = if name.starts_with('-') { format!("./{name}") } else { name.to_owned() };
        Ok(Self { programmer, file })
    }

    /// The command that [`run`](Self::run) runs, quoted for a POSIX shell.
    pub fn command_line(&self) -> String {
        let words =
            [&[self.programmer.program()], self.programmer.options(), &[&self.file]].concat();
        shlex::try_join(words).expect("the name of a file that opened has no NUL")
    }

    /// Writes the flash, and copies what the programmer prints to `progress` as it comes.
    ///
    /// # Errors
    /// If the programmer is missing, cannot reach the board, or fails.
    pub fn run(&self, progress: &mut dyn Write) -> Result<(), FlashError> {
        let programmer = self.programmer;
        let (status, printed) = self.relay(progress).map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => FlashError::ToolMissing(programmer),
            _ => FlashError::CannotRun { programmer, cause },
        })?;
        let said = |phrases: &[&str]| phrases.iter().any(|phrase| printed.contains(phrase));
        // openFPGALoader exits with 0 after a failed write or verify of an iCE40's flash, and
        // icesprog after a failed write.
        let is_complaint = |line: &&str| {
            let line = line.to_lowercase();
            let mut words = line.split(|it: char| !it.is_ascii_alphabetic());
            let is_ours = line.contains(&self.file.to_lowercase());
            !is_ours
                && (words.any(|word| COMPLAINTS.contains(&word))
                    || line.contains("protection is set"))
        };
        let plain = without_colors(&printed);
        let complaint = plain
            .split(['\n', '\r'])
            .find(is_complaint)
            .filter(|_| programmer != Programmer::Iceprog);
        if status.success() {
            complaint.map_or(Ok(()), |line| {
                Err(FlashError::Complained { programmer, line: line.trim().into() })
            })
        } else if said(&["usb_open() failed", "LIBUSB_ERROR_ACCESS"]) {
            Err(FlashError::NoPermission(programmer))
        } else if said(&["Can't find iCE FTDI USB device", "device not found", "iCELink open fail"])
        {
            Err(FlashError::NoBoard(programmer))
        } else {
            Err(FlashError::Failed { programmer, status })
        }
    }

    fn relay(&self, progress: &mut dyn Write) -> io::Result<(ExitStatus, String)> {
        let (mut reader, writer) = io::pipe()?;
        let mut child = Command::new(self.programmer.program())
            .args(self.programmer.options())
            .arg(&self.file)
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()?;
        let (mut printed, mut buffer) = (Vec::new(), [0; 1024]);
        loop {
            let count = match reader.read(&mut buffer) {
                Ok(0) => return Ok((child.wait()?, String::from_utf8_lossy(&printed).into())),
                Err(cause) if cause.kind() == ErrorKind::Interrupted => continue,
                count => count?,
            };
            printed.extend(&buffer[..count]);
            // A closed terminal is no reason to leave the flash half written.
            let _ = progress.write_all(&buffer[..count]);
        }
    }
}

/// A color's code ends in a letter, which would run into the word after it.
fn without_colors(printed: &str) -> String {
    let mut parts = printed.split('\x1B');
    let first = parts.next().into_iter();
    first.chain(parts.map(|part| part.split_once('m').map_or(part, |(_, rest)| rest))).collect()
}

fn check(file: &Path, board: Board) -> Result<(), String> {
    let unreadable = |cause: io::Error| match cause.kind() {
        ErrorKind::NotFound => "no such file".to_owned(),
        _ => format!("cannot read the file: {cause}"),
    };
    let metadata = file.metadata().map_err(unreadable)?;
    // The programmer reads it again, which a pipe would not allow.
    if !metadata.is_file() {
        return Err("this is a folder or a pipe; give the .bin file itself".into());
    }
    if metadata.len() > board.flash_bytes() as u64 {
        return Err(format!(
            "the file is larger than the limit of {} MiB",
            board.flash_bytes() >> 20
        ));
    }
    let wanted = board.facts().device;
    match bitstream::device(&fs::read(file).map_err(unreadable)?).map_err(|it| it.to_string())? {
        Some(device) if device != wanted => Err(format!(
            "the bitstream is for an iCE40 {}, and {board} has the {}; give the --board that it \
             was built for",
            device.to_uppercase(),
            wanted.to_uppercase(),
        )),
        _ => Ok(()),
    }
}
