//! Controls a message display that has an LCD and a serial port.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use glowcast_spec::messages::lcd::{BAUD, REFUSED};

use crate::port::{Port, PortError};

/// The display answers within a byte's time. This is for the USB adapter, and a busy PC.
const PATIENCE: Duration = Duration::from_millis(500);
const TRIES: usize = 4;

/// Why a request was not carried out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum RemoteError {
    #[error(transparent)]
    Port(#[from] PortError),
    #[error("{path}: the display refuses {request:?}")]
    Refused { path: PathBuf, request: String },
    #[error(
        "{path}: no display answers: check the port, and that the board holds `messages --display hd44780`"
    )]
    Silent { path: PathBuf },
}

/// The serial port of a display.
pub struct Remote(Port);

impl Remote {
    /// Opens the port.
    ///
    /// # Errors
    /// As [`Port::open`].
    pub fn open(path: &Path) -> Result<Self, PortError> {
        Port::open(path, BAUD).map(Self)
    }

    /// Sends digits and one of [the letters](glowcast_spec::messages::lcd), until it is answered.
    ///
    /// # Errors
    /// See [`RemoteError`].
    pub fn request(&mut self, digits: &str, letter: u8) -> Result<(), RemoteError> {
        let (request, path) = (format!("{digits}{}", char::from(letter)), self.0.path().into());
        for _ in 0..TRIES {
            // The space discards any digits that noise has left.
            self.0.write(format!(" {request}").as_bytes())?;
            let deadline = Instant::now() + PATIENCE;
            while let Some(left) = deadline.checked_duration_since(Instant::now()) {
                match self.0.read(left)?.last() {
                    Some(&reply) if reply == letter => return Ok(()),
                    Some(&REFUSED) => return Err(RemoteError::Refused { path, request }),
                    _ => {}
                }
            }
        }
        Err(RemoteError::Silent { path })
    }
}
