//! `glowcast serve`.

mod emulated;

use std::net::SocketAddr;
use std::path::PathBuf;

use anyhow::Result;
use glowcast_server::{Board, Event, Options, Server, Sign};
use glowcast_spec::Design;

use super::{Hardware, Room};
use crate::{console, interrupt};
use emulated::Emulated;

/// Keep a sign running, with a web page, a playlist, an HTTP API and DDP
///
/// Without --port it runs an emulated sign, which the hardware and receiver options describe. A
/// board says itself what it is. Set GLOWCAST_TOKEN to choose the token.
#[derive(clap::Args)]
pub(crate) struct Serve {
    /// The board's serial port. It may be unplugged and plugged in again [default: an emulated sign]
    #[arg(long, value_name = "PATH")]
    port: Option<PathBuf>,
    /// Where the page and the API are. On any address but loopback they need a token
    #[arg(long, value_name = "ADDR:PORT", default_value = "127.0.0.1:8080")]
    listen: SocketAddr,
    /// Take pixels by DDP here, usually on port 4048. DDP has no token [default: off]
    #[arg(long, value_name = "ADDR:PORT")]
    ddp: Option<SocketAddr>,
    /// The folder that keeps the playlist and the uploaded files
    #[arg(long, value_name = "DIR", default_value = "out/serve")]
    state: PathBuf,
    /// Run the emulated sign as fast as it can go, for the benchmark of memory
    #[arg(long, hide = true, conflicts_with = "port")]
    unpaced: bool,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    room: Room,
}

impl Serve {
    pub(crate) fn run(&self) -> Result<()> {
        let stop = interrupt::defer();
        let mut sign: Box<dyn Sign> = match &self.port {
            Some(port) => Box::new(Board::new(port.clone())),
            None => {
                let (sign, receiver) = (self.hardware.design()?, self.hardware.receiver());
                Box::new(Emulated::new(sign, receiver, self.room.optics(), !self.unpaced)?)
            }
        };
        let mut options = Options::new(self.state.clone(), self.listen);
        options.ddp = self.ddp;
        options.token = std::env::var_os("GLOWCAST_TOKEN").map(|it| it.to_string_lossy().into());
        let mut server = Server::open(&options)?;

        let token = server.token().map(|token| format!("?token={token}")).unwrap_or_default();
        console::say(format_args!("page: http://{}/{token}", server.address()));
        if server.address().ip().is_unspecified() {
            console::say("  from another device, put this computer's address or name in that one");
        }
        if let Some(address) = server.ddp_address() {
            console::say(format_args!("DDP: {address}"));
            if !address.ip().is_loopback() {
                console::warn(
                    "DDP has no token: anyone who can reach this port can draw on the sign",
                );
            }
        }
        console::say(format_args!("state: {}", self.state.display()));
        let place = self.port.as_ref().map_or("emulated".into(), |port| port.display().to_string());
        server.run(&mut *sign, stop, |event| match event {
            Event::Found(sign) => console::say(format_args!("{place}: sign {}", sign.options())),
            Event::Trouble(trouble) => console::warn(trouble),
            _ => {}
        });
        Ok(())
    }
}
