//! The labels' wire, on a serial port.

use std::path::Path;
use std::time::{Duration, Instant};

use glowcast_spec::label::wire::{BAUD, GAP_BITS};

use super::visit::PROBE_TRIES;
use super::{Command, Message, Reply, Request};
use crate::port::{Port, PortError};

/// A USB adapter may keep bytes for 16 ms each way before it passes them on.
const LATENCY: Duration = Duration::from_millis(40);

/// A port with labels on it. It may or may not hear its own bytes.
pub struct Bus {
    port: Port,
}

impl Bus {
    /// Opens a port at the wire's rate.
    ///
    /// # Errors
    /// As [`Port::open`].
    pub fn open(path: &Path) -> Result<Self, PortError> {
        Ok(Self { port: Port::open(path, BAUD)? })
    }

    /// Sends `request`, and gives what was heard until its reply or its timeout.
    ///
    /// # Errors
    /// If the port has gone.
    pub fn exchange(&mut self, request: &Request) -> Result<Vec<u8>, PortError> {
        // Labels need a gap, and a reply that came too late must not pass for this one's. A wire
        // that never falls quiet only costs the request.
        let gap = Duration::from_secs((GAP_BITS + 10).into()) / BAUD;
        let start = Instant::now();
        while !self.port.read(gap)?.is_empty() && start.elapsed() < request.timeout {}

        self.port.write(&request.bytes)?;
        let (deadline, mut heard) = (Instant::now() + request.timeout + LATENCY, Vec::new());
        while request.reply_in(&heard).is_none()
            && let Some(left) = deadline.checked_duration_since(Instant::now())
        {
            heard.extend(self.port.read(left)?);
        }
        Ok(heard)
    }

    /// The status of the label at `address`, if there is one. This does not change it.
    ///
    /// # Errors
    /// If the port has gone.
    pub fn probe(&mut self, address: u16) -> Result<Option<Reply>, PortError> {
        self.ask(&Message { address, freeze: false, command: Command::PROBE })
    }

    /// Sends a message until its label answers, or eight times.
    ///
    /// # Errors
    /// If the port has gone.
    pub fn ask(&mut self, message: &Message) -> Result<Option<Reply>, PortError> {
        let request = message.request();
        for _ in 0..PROBE_TRIES {
            let reply = request.reply_in(&self.exchange(&request)?);
            if reply.as_ref().is_some_and(|it| it.address == message.address) {
                return Ok(reply);
            }
        }
        Ok(None)
    }
}
