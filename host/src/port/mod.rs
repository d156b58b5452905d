//! A serial port, 8N1 with no handshake wires, whose errors say what to do about them.

#[cfg(unix)]
mod pty;

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serialport::{ClearBuffer, SerialPort};

#[cfg(unix)]
pub use pty::Pty;

/// With no handshake wires, a working port makes room far sooner than this at any baud rate.
const WRITE_PATIENCE: Duration = Duration::from_secs(5);

/// Why a port could not be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum PortError {
    #[error("{path}: no such port: check the name, and that the board is plugged in")]
    Missing { path: PathBuf },
    #[error("{path}: this is not a serial port")]
    NotAPort { path: PathBuf },
    #[error("{path}: the port is busy: close the other program that is using it")]
    Busy { path: PathBuf },
    #[error("{path}: no permission to use the port: join its group (often dialout or uucp)")]
    Denied { path: PathBuf },
    #[error("{path}: cannot use this as a serial port at {baud} baud: {cause}")]
    Unusable { path: PathBuf, baud: u32, cause: String },
    #[error("{path}: the port has stopped taking bytes")]
    Stalled { path: PathBuf },
    #[error("{path}: the port has gone: was the board unplugged?")]
    Unplugged { path: PathBuf, source: io::Error },
}

/// An open port, which no other program can open meanwhile.
pub struct Port {
    path: PathBuf,
    device: Box<dyn SerialPort>,
    has_rate: bool,
}

impl Port {
    /// Opens a port, and discards whatever an earlier program left unread.
    ///
    /// # Errors
    /// If it is missing, busy, forbidden or no serial port.
    pub fn open(path: &Path, baud: u32) -> Result<Self, PortError> {
        if path.is_file() || path.is_dir() {
            return Err(PortError::NotAPort { path: path.into() });
        }
        let refused = |error| refusal(path, baud, error);
        // The crate takes only Unicode names, as devices have. A link to one may have any.
        let target = path.to_str().is_none().then(|| path.canonicalize().ok()).flatten();
        let name = target.as_deref().unwrap_or(path).to_string_lossy();
        let (device, has_rate) =
            open_at(baud, |baud| serialport::new(&*name, baud).open()).map_err(refused)?;
        device.clear(ClearBuffer::Input).map_err(refused)?;
        Ok(Self { path: path.into(), device, has_rate })
    }

    /// The name that it was opened by.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Changes the rate.
    pub(crate) fn set_baud(&mut self, baud: u32) -> Result<(), PortError> {
        let set = if self.has_rate { self.device.set_baud_rate(baud) } else { Ok(()) };
        set.map_err(|error| refusal(&self.path, baud, error))
    }

    /// Sends all of `bytes`.
    ///
    /// # Errors
    /// If the port has gone, or takes nothing for five seconds.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        self.set_timeout(WRITE_PATIENCE)?;
        self.device.write_all(bytes).map_err(|error| match error.kind() {
            ErrorKind::TimedOut => PortError::Stalled { path: self.path.clone() },
            _ => self.unplugged(error),
        })
    }

    /// The bytes that have arrived, after waiting at most `patience` for the first. There may be
    /// none: only a protocol knows how much silence is too much.
    ///
    /// # Errors
    /// If the port has gone.
    pub fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        self.set_timeout(patience)?;
        let mut bytes = [0; 4096];
        match self.device.read(&mut bytes) {
            Ok(0) => Err(self.unplugged(ErrorKind::UnexpectedEof.into())),
            Ok(count) => Ok(bytes[..count].to_vec()),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                Ok(Vec::new())
            }
            Err(error) => Err(self.unplugged(error)),
        }
    }

    fn set_timeout(&mut self, timeout: Duration) -> Result<(), PortError> {
        self.device.set_timeout(timeout).map_err(|error| self.unplugged(error.into()))
    }

    fn unplugged(&self, source: io::Error) -> PortError {
        PortError::Unplugged { path: self.path.clone(), source }
    }
}

/// Opens a port, and says whether it has a rate. macOS refuses one for a pseudo-terminal, as "not a
/// typewriter", and `serialport` takes 0 to mean none.
fn open_at<T>(
    baud: u32,
    open: impl Fn(u32) -> serialport::Result<T>,
) -> serialport::Result<(T, bool)> {
    match open(baud) {
        Err(error) if error.description.contains("Not a typewriter") => {
            open(0).map(|port| (port, false)).or(Err(error))
        }
        opened => opened.map(|port| (port, true)),
    }
}

fn refusal(path: &Path, baud: u32, error: serialport::Error) -> PortError {
    use serialport::ErrorKind::{Io, NoDevice};
    let path = path.to_owned();
    match error.kind {
        Io(ErrorKind::NotFound) => PortError::Missing { path },
        Io(ErrorKind::PermissionDenied) => PortError::Denied { path },
        // On Windows the same kind also stands for a missing port.
        NoDevice if cfg!(unix) => PortError::Busy { path },
        _ => PortError::Unusable { path, baud, cause: error.description },
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn every_byte_passes_unchanged_both_ways_and_stale_ones_are_dropped() {
        let (mut pty, all) = (Pty::open().unwrap(), Vec::from_iter(0..=u8::MAX));
        pty.write(b"stale").unwrap();
        let mut port = Port::open(pty.path(), 9600).unwrap();
        port.write(&all).unwrap();
        pty.write(&all).unwrap();
        let (mut there, mut back) = (Vec::new(), Vec::new());
        while there.len() < all.len() || back.len() < all.len() {
            there.extend(pty.read(100).unwrap());
            back.extend(port.read(Duration::from_millis(1)).unwrap());
        }
        assert_eq!([there, back], [all.clone(), all]);
    }

    #[test]
    fn a_port_is_busy_until_it_is_closed() {
        let pty = Pty::open().unwrap();
        let first = Port::open(pty.path(), 9600).unwrap();
        assert!(matches!(Port::open(pty.path(), 9600), Err(PortError::Busy { .. })));
        drop(first);
        assert!(Port::open(pty.path(), 9600).is_ok());
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_link_to_a_port_may_have_a_name_that_is_not_unicode() {
        use std::{ffi::OsStr, os::unix::ffi::OsStrExt};

        let (pty, folder) = (Pty::open().unwrap(), tempfile::tempdir().unwrap());
        let link = folder.path().join(OsStr::from_bytes(b"p\xF6rt"));
        std::os::unix::fs::symlink(pty.path(), &link).unwrap();
        assert!(Port::open(&link, 9600).is_ok());
    }

    #[test]
    fn a_port_that_goes_is_unplugged() {
        let pty = Pty::open().unwrap();
        let mut port = Port::open(pty.path(), 9600).unwrap();
        drop(pty);
        assert!(matches!(port.read(WRITE_PATIENCE), Err(PortError::Unplugged { .. })));
        assert!(matches!(port.write(b"x"), Err(PortError::Unplugged { .. })));
    }

    #[test]
    fn a_pty_that_nobody_reads_drops_bytes_rather_than_wait() {
        let mut pty = Pty::open().unwrap();
        assert!((0..1000).all(|_| pty.write(&[0; 1000]).is_ok()));
    }

    #[test]
    fn a_pseudo_terminal_that_refuses_any_rate_is_opened_with_none() {
        let refusing = |description: &str| {
            let error = serialport::Error::new(serialport::ErrorKind::Unknown, description);
            open_at(9600, |baud| if baud == 0 { Ok(baud) } else { Err(error.clone()) }).ok()
        };
        assert_eq!(refusing("Not a typewriter"), Some((0, false)));
        assert_eq!(refusing("Invalid argument"), None);
    }

    /// No file mode would stop a test that runs as root.
    #[test]
    fn a_forbidden_port_names_the_remedy() {
        let error = io::Error::from(ErrorKind::PermissionDenied).into();
        assert!(refusal(Path::new("p"), 9600, error).to_string().contains("dialout"));
    }
}
