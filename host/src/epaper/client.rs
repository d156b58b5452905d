//! What the PC's ends of both writers share.

use std::path::Path;
use std::time::{Duration, Instant};

use glowcast_spec::sign::link::BAUD;

use super::{ModuleWriter, Writer};
use crate::port::Port;
use crate::sign::{LinkError, SendError};

/// Has something for a writer. [`Writer`] describes the methods.
#[allow(missing_docs, clippy::missing_errors_doc, reason = "`Writer` describes them")]
pub trait Client {
    fn is_idle(&self) -> bool;
    fn transmit(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError>;
    fn receive(&mut self, bytes: &[u8]) -> Result<(), LinkError>;
}

macro_rules! client {
    ($($writer:ty),*) => {$(
        impl Client for $writer {
            fn is_idle(&self) -> bool {
                self.is_idle()
            }

            fn transmit(&mut self, now: Duration) -> Result<Option<Vec<u8>>, LinkError> {
                self.transmit(now)
            }

            fn receive(&mut self, bytes: &[u8]) -> Result<(), LinkError> {
                self.receive(bytes)
            }
        }
    )*};
}
client!(Writer, ModuleWriter);

/// Talks on a serial port until the board has all that `client` has for it.
///
/// # Errors
/// If the port fails, or has no such board.
pub fn deliver(client: &mut dyn Client, path: &Path) -> Result<(), SendError> {
    let (mut port, start) = (Port::open(path, BAUD)?, Instant::now());
    let explain = |cause| SendError::Link { path: path.into(), cause };
    while !client.is_idle() {
        let now = start.elapsed();
        while let Some(frame) = client.transmit(now).map_err(explain)? {
            port.write(&frame)?;
        }
        client.receive(&port.read(Duration::from_millis(1))?).map_err(explain)?;
    }
    Ok(())
}
