//! Runs a streamer on a serial port, in real time.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use glowcast_spec::sign::link::{BAUD, Dialect};

use super::{LinkError, StreamError, Streamer};
use crate::port::{Port, PortError};

/// Half the time between two polls.
const TURN: Duration = Duration::from_millis(1);
/// Enough to fill both of the board's queues. The bound lets statuses in even if the port is slow.
const FRAMES_PER_TURN: usize = 24;
/// It calls a board at each rate for this long, which is several round trips.
const CALL: Duration = Duration::from_millis(100);

/// Why sending stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum SendError {
    #[error(transparent)]
    Port(#[from] PortError),
    #[error("{path}: {cause}")]
    Link { path: PathBuf, cause: LinkError },
    #[error(transparent)]
    Content(StreamError),
}

/// A sign's port, and the clock that its [`Streamer`] goes by.
pub struct Sender {
    port: Port,
    baud: u32,
    opened: Instant,
}

impl Sender {
    /// Opens the port. The board is first called in [`turn`](Self::turn), at each rate that a sign can have.
    ///
    /// # Errors
    /// See [`Port::open`].
    pub fn open(path: &Path) -> Result<Self, PortError> {
        Ok(Self { port: Port::open(path, BAUD)?, baud: BAUD, opened: Instant::now() })
    }

    /// Sends what is due, and listens for up to a millisecond. Call it without pause.
    ///
    /// # Errors
    /// See [`SendError`].
    pub fn turn(&mut self, streamer: &mut Streamer) -> Result<(), SendError> {
        let (now, mut bytes) = (self.opened.elapsed(), Vec::new());
        self.tune(streamer.link().baud(), now)?;
        for _ in 0..FRAMES_PER_TURN {
            let frame = streamer.transmit_live(now).map_err(|error| self.explain(error))?;
            let Some(frame) = frame else { break };
            bytes.extend(frame);
        }
        self.port.write(&bytes)?;
        streamer.receive(&self.port.read(TURN)?).map_err(|error| self.explain(error))
    }

    fn tune(&mut self, heard: Option<u32>, now: Duration) -> Result<(), PortError> {
        let call = (now.as_millis() / CALL.as_millis()) as usize;
        let baud = heard.unwrap_or(Dialect::ALL[call % Dialect::ALL.len()].baud);
        if std::mem::replace(&mut self.baud, baud) == baud {
            return Ok(());
        }
        // An adapter that is too slow for one kind of sign may still have the other behind it.
        self.port.set_baud(baud).or_else(|error| if heard.is_some() { Err(error) } else { Ok(()) })
    }

    fn explain(&self, error: StreamError) -> SendError {
        match error {
            StreamError::Link(cause) => SendError::Link { path: self.port.path().into(), cause },
            other => SendError::Content(other),
        }
    }
}
