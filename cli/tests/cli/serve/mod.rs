//! `serve`, through its sockets. Tests wait for events or for the sign's own time.

mod client;
mod content;
mod contract;
mod ddp;
#[cfg(feature = "tools")]
mod page;
mod safety;
mod survival;
