//! The `glowcast` command, as a user runs it.

#[cfg(feature = "tools")]
mod bitstream;
mod build;
#[cfg(feature = "tools")]
mod circuit;
mod color;
#[cfg(unix)]
mod desk;
mod engines;
mod epaper;
#[cfg(feature = "tools")]
mod example;
mod export;
#[cfg(feature = "tools")]
mod export_tools;
#[cfg(unix)]
mod faults;
#[cfg(unix)]
mod flash;
mod help;
mod layers;
mod messages;
mod paths;
mod receiver;
mod released;
#[cfg(unix)]
mod running;
#[cfg(unix)]
mod send;
#[cfg(unix)]
mod send_labels;
#[cfg(unix)]
mod serve;
mod sign;
mod station;
mod store;
mod support;
mod switches;
#[cfg(unix)]
mod text;
