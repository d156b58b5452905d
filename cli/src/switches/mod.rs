//! The thermostat, the keypad and their scanner on the command line.

pub(crate) mod front;
mod hardware;
mod keypad;
mod thermostat;

pub(crate) use hardware::{Core, Hardware, Thermostat};
pub(crate) use keypad::{KeypadSim, key};
pub(crate) use thermostat::ThermostatSim;

use glowcast_spec::time::{MILLISECOND, Picos};

/// From one frame of the animation to the next.
pub(crate) const FRAME: Picos = 20 * MILLISECOND;
