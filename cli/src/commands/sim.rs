//! `glowcast sim`.

use anyhow::Result;
use clap::Subcommand;
use glowcast_spec::Design;
use glowcast_spec::epaper::EpaperParams;
use glowcast_spec::label::LabelParams;
use glowcast_spec::messages::MessagesParams;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::SignParams;
use glowcast_spec::station::StationParams;
use glowcast_spec::switches::{KeypadParams, ThermostatParams};

use crate::session::SimOptions;
use crate::{epaper, label, messages, receiver, sign, station, switches};

/// Simulate a design, and write what the devices on its pins saw
#[derive(clap::Args)]
#[command(subcommand_value_name = "DESIGN", subcommand_help_heading = "Designs")]
#[command(disable_help_subcommand = true)]
pub(crate) struct Sim {
    #[command(subcommand)]
    design: Simulation,
    #[command(flatten)]
    options: SimOptions,
}

#[derive(Subcommand)]
enum Simulation {
    #[command(about = SignParams::SUMMARY)]
    Sign(sign::Sim),
    #[command(about = ReceiverParams::SUMMARY)]
    Receiver(receiver::Sim),
    #[command(about = MessagesParams::SUMMARY)]
    Messages(messages::Sim),
    #[command(about = ThermostatParams::SUMMARY)]
    Thermostat(switches::ThermostatSim),
    #[command(about = KeypadParams::SUMMARY)]
    Keypad(switches::KeypadSim),
    #[command(about = StationParams::SUMMARY)]
    Station(station::Sim),
    #[command(about = LabelParams::SUMMARY)]
    Label(label::LabelSim),
    #[command(about = label::STORE.1)]
    Store(label::StoreSim),
    #[command(about = EpaperParams::SUMMARY)]
    Epaper(epaper::Sim),
}

impl Sim {
    pub(crate) fn run(&self) -> Result<()> {
        match &self.design {
            Simulation::Sign(sim) => sim.run(&self.options),
            Simulation::Receiver(sim) => sim.run(&self.options),
            Simulation::Messages(sim) => sim.run(&self.options),
            Simulation::Thermostat(sim) => sim.run(&self.options),
            Simulation::Keypad(sim) => sim.run(&self.options),
            Simulation::Station(sim) => sim.run(&self.options),
            Simulation::Label(sim) => sim.run(&self.options),
            Simulation::Store(sim) => sim.run(&self.options),
            Simulation::Epaper(sim) => sim.run(&self.options),
        }
    }
}
