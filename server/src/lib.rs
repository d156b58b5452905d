//! A live glowcast sign: what plays when, its web page, HTTP and DDP.
//!
//! ```text
//! HTTP thread -> desk -> state folder
//!                 | cues                     loader thread: files -> shows and sounds
//!                 v                            |
//! DDP thread -> player <-----------------------+
//!                 |  \-> monitor -> HTTP thread: status, frames, what is heard
//!                 v
//!                sign
//! ```
//!
//! The player has the thread that calls [`Server::run`]. It reads no file and waits for no client,
//! which is why nothing that they do can make a gap in the sound.

mod book;
mod ddp;
mod desk;
mod dial;
mod dimming;
mod folder;
mod http;
mod item;
mod library;
mod monitor;
mod player;
mod refusal;
mod rota;
mod sign;
mod studio;

use std::io;
use std::net::{SocketAddr, TcpListener, UdpSocket};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};

use desk::Desk;
use folder::Folder;
use monitor::Monitor;
use player::Player;

pub use folder::StateError;
#[doc(hidden)]
pub use http::routes;
pub use player::Event;
pub use sign::{Board, Sign, Witness};

/// Where a server listens, and where it keeps its state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The folder of the playlist and the uploaded files. It is made if it is missing.
    pub state: PathBuf,
    /// The address for HTTP.
    pub listen: SocketAddr,
    /// The address for DDP, if it is wanted.
    pub ddp: Option<SocketAddr>,
    /// What every request must carry. With `None`, loopback needs no token, and for any other
    /// address one is made and kept in the state.
    pub token: Option<String>,
}

impl Options {
    /// No DDP, and no token of one's own.
    pub fn new(state: PathBuf, listen: SocketAddr) -> Self {
        Self { state, listen, ddp: None, token: None }
    }
}

/// Why a server could not start.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum StartError {
    #[error(transparent)]
    State(#[from] StateError),
    #[error("cannot listen for {protocol} on {address}: {cause}")]
    Listen { protocol: &'static str, address: SocketAddr, cause: io::Error },
    #[error("a token must have at least 16 characters, and only letters, digits, - and _")]
    Token,
}

/// A sign's server. It answers from when it is opened until it is dropped.
pub struct Server {
    player: Player,
    http: http::Listener,
    ddp: Option<ddp::Listener>,
    token: Option<String>,
}

impl Server {
    /// Opens the state and the sockets.
    ///
    /// # Errors
    /// See [`StartError`].
    pub fn open(options: &Options) -> Result<Self, StartError> {
        let failed =
            |protocol, address| move |cause| StartError::Listen { protocol, address, cause };
        let tcp = TcpListener::bind(options.listen).map_err(failed("HTTP", options.listen))?;
        let monitor = Arc::new(Monitor::default());
        let ddp = options.ddp.map(|address| {
            let start = |socket| ddp::Listener::start(socket, Arc::clone(&monitor));
            UdpSocket::bind(address).and_then(start).map_err(failed("DDP", address))
        });
        let ddp = ddp.transpose()?;
        let folder = Folder::open(&options.state)?;
        let token = http::token_for(options.listen.ip(), options.token.clone(), &folder)?;
        let (cues, heard) = mpsc::channel();
        let desk = Desk::open(folder, cues, Arc::clone(&monitor))?;
        let player = Player::new(heard, monitor, desk.library());
        let http = http::Listener::start(tcp, desk, token.clone());
        Ok(Self { player, http: http.map_err(failed("HTTP", options.listen))?, ddp, token })
    }

    /// The address that HTTP is on.
    pub fn address(&self) -> SocketAddr {
        self.http.address
    }

    /// The address that DDP is on.
    pub fn ddp_address(&self) -> Option<SocketAddr> {
        self.ddp.as_ref().map(|ddp| ddp.address)
    }

    /// What requests must carry, if anything.
    pub fn token(&self) -> Option<&str> {
        self.token.as_deref()
    }

    /// Keeps `sign` playing until `stop` is set, and gives `tell` what its keeper should know.
    pub fn run(&mut self, sign: &mut dyn Sign, stop: &AtomicBool, mut tell: impl FnMut(Event)) {
        while !stop.load(Ordering::Relaxed) {
            self.player.turn(sign);
            self.player.take_events().for_each(&mut tell);
        }
    }
}

/// Nothing here is left half changed under a lock, so one request's panic need not end the sign.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
