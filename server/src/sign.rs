//! What a server needs of a sign, and a real one on a serial port.

use std::error::Error;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use glowcast_host::sign::{Sender, Streamer};
use glowcast_spec::sign::Frame;

/// Between two tries to open a port.
const RETRY: Duration = Duration::from_millis(200);

/// A sign at the far end of a serial line.
pub trait Sign {
    /// Passes bytes between the streamer and the sign for about a millisecond, and says how much of
    /// the sign's time that took.
    ///
    /// # Errors
    /// If the sign is lost. The next call has a new streamer, and should look for the sign again.
    fn turn(&mut self, streamer: &mut Streamer) -> Result<Duration, Box<dyn Error>>;

    /// What watches the sign's light, if anything does.
    fn witness(&mut self) -> Option<&mut dyn Witness> {
        None
    }
}

/// An eye and an optical receiver before a sign.
pub trait Witness {
    /// What the panel shows, if that has changed since the last call.
    fn take_frame(&mut self) -> Option<Frame>;

    /// The 48 kHz samples heard since the last call.
    fn take_sound(&mut self) -> Vec<f32>;

    /// Moves the receiver, to anywhere from 0.1 to 1000 m.
    fn stand_at(&mut self, distance_m: f64);

    /// The receiver's distance in meters, and its lens in a few words.
    fn place(&self) -> (f64, String);
}

/// A board on a serial port. It may be unplugged and plugged in again at any time.
pub struct Board {
    path: PathBuf,
    sender: Option<Sender>,
    last_turn: Instant,
}

impl Board {
    /// The port need not exist yet.
    pub fn new(path: PathBuf) -> Self {
        Self { path, sender: None, last_turn: Instant::now() }
    }
}

impl Sign for Board {
    fn turn(&mut self, streamer: &mut Streamer) -> Result<Duration, Box<dyn Error>> {
        let mut sender = match self.sender.take() {
            Some(sender) => sender,
            None => {
                thread::sleep(RETRY);
                self.last_turn = Instant::now();
                Sender::open(&self.path)?
            }
        };
        sender.turn(streamer)?;
        self.sender = Some(sender);
        let before = std::mem::replace(&mut self.last_turn, Instant::now());
        Ok(self.last_turn - before)
    }
}
